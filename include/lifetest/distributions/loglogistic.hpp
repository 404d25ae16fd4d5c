#pragma once

#include <limits>

#include <boost/math/constants/constants.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/detail/shape_and_scale.hpp>

namespace lifetest {

/// S(x) = 1 / (1 + (x / scale)^shape). Moments of order `shape` and above are infinite.
template <real_number Real = double>
class loglogistic_distribution : public detail::shape_and_scale<Real> {
public:
    using value_type = Real;
    using detail::shape_and_scale<Real>::shape_and_scale;

    [[nodiscard]] basic_interval<Real> support() const { return {0, detail::infinite<Real>()}; }

    [[nodiscard]] Real log_hazard(const Real& x) const {
        return x == 0 ? this->log_density_at_zero() : Real(this->log_shape() + log_cdf(x) - detail::wide<Real>{x}.log);
    }
    [[nodiscard]] Real log_pdf(const Real& x) const {
        return x < 0 ? Real(-detail::infinite<Real>()) : Real(log_hazard(x) + log_survival(x));
    }
    [[nodiscard]] Real log_survival(const Real& x) const { return -detail::log1p_exp(log_odds(x)); }
    [[nodiscard]] Real log_cdf(const Real& x) const { return -detail::log1p_exp<Real>(-log_odds(x)); }
    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const {
        return at(detail::log1m_exp(log_s) - log_s).value;
    }
    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const { return at(log_f - detail::log1m_exp(log_f)).value; }

    [[nodiscard]] Real mean() const {
        detail::require_moment(*this, 1, "mean");
        return this->scale() * unit_mean();
    }
    /// mean^2 (sin b - b cos b) / (b cos b), by a series, since the difference cancels for a large shape.
    [[nodiscard]] Real variance() const {
        using std::abs, std::cos;
        detail::require_moment(*this, 2, "variance");
        const Real b = angle();
        Real term = b * b / 3;
        Real sum = term;
        for (Real even = 2; abs(term) > sum * std::numeric_limits<Real>::epsilon(); even += 2) {
            term *= -b * b / (even * (even + 3));
            sum += term;
        }
        return mean() * mean() * sum / cos(b);
    }
    [[nodiscard]] Real mode() const {
        using std::log;
        return this->shape() <= 1 ? Real(0) : at(log((this->shape() - 1) / (this->shape() + 1))).value;
    }
    [[nodiscard]] Real tail_index() const { return this->shape(); }

private:
    friend detail::access;

    [[nodiscard]] Real declared_log_mean() const {
        using std::log;
        return this->log_scale() + log(unit_mean());
    }
    [[nodiscard]] static detail::life_structure declared_structure() {
        using role = detail::parameter_role;
        return {&detail::standard_logistic<>, {role::inverse_scale, role::exp_location}};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return at(detail::log_expm1_exp(log_cumulative));
    }

    [[nodiscard]] Real log_odds(const Real& x) const { return this->shape() * this->scaled(x > 0 ? x : Real(0)).log; }
    [[nodiscard]] detail::wide<Real> at(const Real& log_odds) const {
        return detail::wide<Real>::from_log(this->log_scale() + log_odds / this->shape());
    }
    [[nodiscard]] Real angle() const { return boost::math::constants::pi<Real>() / this->shape(); }
    [[nodiscard]] Real unit_mean() const {
        using std::sin;
        return angle() / sin(angle());
    }
};

using loglogistic = loglogistic_distribution<>;

}  // namespace lifetest
