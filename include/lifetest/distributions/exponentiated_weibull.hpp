#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/detail/extended_structure.hpp>
#include <lifetest/distributions/detail/shape_and_scale.hpp>

namespace lifetest {

/// F(x) = (1 - exp(-(x / scale)^shape))^power. Its hazard may rise, fall, or be shaped like a bathtub or a hump.
template <real_number Real = double>
class exponentiated_weibull_distribution : public detail::shape_scale_and_power<Real> {
public:
    using value_type = Real;
    using detail::shape_scale_and_power<Real>::shape_scale_and_power;

    [[nodiscard]] basic_interval<Real> support() const { return {0, detail::infinite<Real>()}; }

    [[nodiscard]] Real log_pdf(const Real& x) const {
        using std::exp;
        if (x <= 0 || !detail::is_finite(x)) {
            const Real order = x == 0 ? Real(this->shape() * this->power() - 1) : Real(1);
            return detail::times_log<Real>(order, -detail::infinite<Real>()) - this->log_scale();
        }
        const Real z = standardise(x);
        const Real log_f = detail::log_cdf_from_log_cumulative(z);
        return this->log_power() + this->log_shape() + log_cdf(x) + (z - log_f) - exp(z) - detail::wide<Real>{x}.log;
    }
    [[nodiscard]] Real log_hazard(const Real& x) const {
        using std::exp;
        const Real z = standardise(x);
        // Far out it is the Weibull's own, and the difference would cancel.
        const bool is_far = exp(std::max<Real>(this->log_power(), 0) - exp(z)) < std::numeric_limits<Real>::epsilon();
        return is_far ? Real(this->log_shape() + z - detail::wide<Real>{x}.log) : Real(log_pdf(x) - log_survival(x));
    }
    [[nodiscard]] Real log_cdf(const Real& x) const {
        using std::exp;
        return -exp(this->log_power() + detail::other_tail(standardise(x)));
    }
    [[nodiscard]] Real log_survival(const Real& x) const {
        return detail::log_cdf_from_log_cumulative<Real>(this->log_power() + detail::other_tail(standardise(x)));
    }
    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const {
        return wide_time(detail::wide<Real>{Real(-log_s)}.log).value;
    }
    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const {
        return wide_time(detail::log_cumulative_from_log_cdf(log_f)).value;
    }

private:
    friend detail::access;

    static constexpr std::array<detail::limiting_law, 2> limits{
        {{"a power law with a longest life", 0, true}, {"an inverse Weibull law", 1}}};

    [[nodiscard]] static detail::extended_structure declared_extension() {
        using role = detail::parameter_role;
        return {{&detail::smallest_extreme_value, {role::inverse_scale, role::exp_location}},
                detail::extension::power_of_cdf,
                &limits};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        const Real z = detail::other_tail<Real>(detail::other_tail(log_cumulative) - this->log_power());
        return detail::wide<Real>::from_log(this->log_scale() + z / this->shape());
    }

    [[nodiscard]] Real standardise(const Real& x) const {
        return this->shape() * this->scaled(x > 0 ? x : Real(0)).log;
    }
};

using exponentiated_weibull = exponentiated_weibull_distribution<>;

}  // namespace lifetest
