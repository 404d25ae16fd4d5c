#pragma once

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/detail/shape_and_scale.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>

#ifndef LIFETEST_COMPILED
#include <lifetest/distributions/detail/log_gamma_terms.hpp>
#endif

namespace lifetest {

/// f(x) = x^(shape - 1) exp(-x / scale) / (Gamma(shape) scale^shape).
template <real_number Real = double>
class gamma_distribution : public detail::shape_and_scale<Real> {
public:
    using value_type = Real;

    gamma_distribution(const detail::wide<Real>& shape_value, const detail::wide<Real>& scale_value)
        : detail::shape_and_scale<Real>{shape_value, scale_value}, unit_{shape_value} {}

    [[nodiscard]] basic_interval<Real> support() const { return {0, detail::infinite<Real>()}; }

    [[nodiscard]] Real log_pdf(const Real& x) const {
        if (x <= 0) {
            return x < 0 ? Real(-detail::infinite<Real>()) : this->log_density_at_zero();
        }
        return unit_.log_pdf_of_log(this->scaled(x)) - detail::wide<Real>{x}.log;
    }
    [[nodiscard]] Real log_hazard(const Real& x) const {
        return x <= 0 ? log_pdf(x) : Real(unit_.log_hazard_of_log(this->scaled(x)) - detail::wide<Real>{x}.log);
    }
    [[nodiscard]] Real log_survival(const Real& x) const {
        return unit_.log_survival(this->scaled(x > 0 ? x : Real(0)));
    }
    [[nodiscard]] Real log_cdf(const Real& x) const { return unit_.log_cdf(this->scaled(x > 0 ? x : Real(0))); }
    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const {
        return wide_time(detail::wide<Real>{Real(-log_s)}.log).value;
    }
    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const {
        return wide_time(detail::log_cumulative_from_log_cdf(log_f)).value;
    }

    [[nodiscard]] Real mean() const { return this->shape() * this->scale(); }
    [[nodiscard]] Real variance() const { return mean() * this->scale(); }
    [[nodiscard]] Real mode() const { return this->shape() <= 1 ? Real(0) : Real((this->shape() - 1) * this->scale()); }

private:
    friend detail::access;

    [[nodiscard]] Real declared_log_mean() const { return this->log_shape() + this->log_scale(); }
    [[nodiscard]] Real declared_log_mean_residual(const Real& age) const {
        const Real log_mean_beyond =
            this->log_scale() + detail::log_add(this->log_shape(), unit_.log_hazard_of_log(this->scaled(age)));
        return detail::log_excess(log_mean_beyond, detail::wide<Real>{age}.log);
    }
    [[nodiscard]] static detail::life_structure declared_structure() {
        using role = detail::parameter_role;
        return {.roles = {role::inverse_scale, role::exp_location},
                .make_variable = detail::make_log_gamma_variable<>,
                .log_gamma = &detail::loops_of_log_gamma<>};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return detail::wide<Real>::from_log(this->log_scale() + unit_.at_log_cumulative(log_cumulative).log);
    }

    detail::unit_gamma<Real> unit_;
};

using gamma = gamma_distribution<>;

}  // namespace lifetest
