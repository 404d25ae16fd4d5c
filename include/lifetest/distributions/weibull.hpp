#pragma once

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/detail/shape_and_scale.hpp>
#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>

namespace lifetest {

/// S(x) = exp(-(x / scale)^shape). Its conjugate rate is scale^-shape.
template <real_number Real = double>
class weibull_distribution : public detail::shape_and_scale<Real>,
                             public hazard_model<weibull_distribution<Real>, Real> {
public:
    using detail::shape_and_scale<Real>::shape_and_scale;

    [[nodiscard]] Real log_hazard(const Real& x) const {
        return x == 0 ? this->log_density_at_zero()
                      : Real(this->log_shape() + log_cumulative_hazard(x) - detail::wide<Real>{x}.log);
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const { return this->shape() * this->scaled(x).log; }
    [[nodiscard]] Real inverse_log_cumulative_hazard(const Real& log_cumulative) const {
        return wide_time(log_cumulative).value;
    }

    [[nodiscard]] Real mean() const { return detail::exp_of(declared_log_mean()); }
    [[nodiscard]] Real variance() const {
        using std::expm1;
        const Real inverse = 1 / this->shape();
        if (this->shape() > 4) {  // Both gamma functions are near 1, so only their excess is kept.
            const Real first = boost::math::tgamma1pm1(inverse, detail::math_policy());
            const Real second = boost::math::tgamma1pm1(Real(2 * inverse), detail::math_policy());
            return this->scale() * this->scale() * (second - first * (2 + first));
        }
        return mean() * mean() *
               expm1(detail::log_gamma<Real>(1 + 2 * inverse) - 2 * detail::log_gamma<Real>(1 + inverse));
    }
    [[nodiscard]] Real mode() const {
        using std::log1p;
        return this->shape() <= 1 ? Real(0) : inverse_log_cumulative_hazard(log1p(Real(-1 / this->shape())));
    }

    [[nodiscard]] Real rate_power() const { return -this->shape(); }

private:
    friend detail::access;

    [[nodiscard]] Real declared_log_mean() const {
        return this->log_scale() + detail::log_gamma<Real>(1 + 1 / this->shape());
    }
    [[nodiscard]] Real declared_log_mean_residual(const Real& age) const {
        const auto order = detail::wide<Real>::from_log(-this->log_shape());
        const auto cumulative = detail::wide<Real>::from_log(log_cumulative_hazard(age));
        return detail::wide<Real>{age}.log + order.log - detail::unit_gamma<Real>{order}.log_hazard_of_log(cumulative);
    }
    [[nodiscard]] static detail::life_structure declared_structure() {
        using role = detail::parameter_role;
        return {&detail::smallest_extreme_value, {role::inverse_scale, role::exp_location}};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return detail::wide<Real>::from_log(this->log_scale() + log_cumulative / this->shape());
    }
};

using weibull = weibull_distribution<>;

}  // namespace lifetest
