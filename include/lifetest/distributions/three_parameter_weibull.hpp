#pragma once

#include <lifetest/distributions/weibull.hpp>

namespace lifetest {

/// A Weibull life that starts at `location`. Its likelihood is unbounded, so it is fitted by `rank_regression`.
template <real_number Real = double>
class three_parameter_weibull_distribution : public hazard_model<three_parameter_weibull_distribution<Real>, Real> {
public:
    three_parameter_weibull_distribution(const Real& shape, const Real& scale, const Real& location)
        : wait_{shape, scale}, location_{detail::require_finite("location", location)} {}

    [[nodiscard]] Real shape() const { return wait_.shape(); }
    [[nodiscard]] Real scale() const { return wait_.scale(); }
    [[nodiscard]] Real location() const { return location_; }
    [[nodiscard]] basic_interval<Real> support() const { return {location_, detail::infinite<Real>()}; }

    [[nodiscard]] Real log_hazard(const Real& x) const { return wait_.log_hazard(x - location_); }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const { return wait_.log_cumulative_hazard(x - location_); }
    [[nodiscard]] Real inverse_log_cumulative_hazard(const Real& log_cumulative) const {
        return location_ + wait_.inverse_log_cumulative_hazard(log_cumulative);
    }

    [[nodiscard]] Real mean() const { return location_ + wait_.mean(); }
    [[nodiscard]] Real variance() const { return wait_.variance(); }
    [[nodiscard]] Real mode() const { return location_ + wait_.mode(); }

private:
    weibull_distribution<Real> wait_;
    Real location_;
};

using three_parameter_weibull = three_parameter_weibull_distribution<>;

}  // namespace lifetest
