#pragma once

#include <array>

#include <lifetest/distributions/detail/extended_structure.hpp>
#include <lifetest/distributions/weibull.hpp>

namespace lifetest {

/// A Weibull life that starts at `location`. Its likelihood is unbounded, so `fit` gives the local maximum, with a
/// location from 0 up to the first failure.
template <real_number Real = double>
class three_parameter_weibull_distribution : public hazard_model<three_parameter_weibull_distribution<Real>, Real> {
public:
    three_parameter_weibull_distribution(const detail::wide<Real>& shape, const detail::wide<Real>& scale,
                                         const detail::wide<Real>& location)
        : wait_{shape, scale}, location_{detail::require_finite("location", location.value)} {}

    static constexpr auto parameter_list() {
        return std::array{parameter_spec{lifetest::shape}, parameter_spec{lifetest::scale},
                          parameter_spec{lifetest::location, parameter_range::non_negative_threshold}};
    }
    [[nodiscard]] std::array<Real, 3> parameters() const { return {shape(), scale(), location_}; }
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
    friend detail::access;

    [[nodiscard]] Real declared_log_mean() const {
        return location_ < 0 ? detail::wide<Real>{mean()}.log
                             : detail::log_add(detail::wide<Real>{location_}.log, detail::access::log_mean(wait_));
    }
    [[nodiscard]] detail::extended_structure declared_extension() const {
        return {detail::access::structure(wait_), detail::extension::threshold};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        const detail::wide<Real> wait = detail::access::wide_time(wait_, log_cumulative);
        return location_ == 0 || !detail::is_finite(wait.value) ? wait
                                                                : detail::wide<Real>{Real(location_ + wait.value)};
    }

    weibull_distribution<Real> wait_;
    Real location_;
};

using three_parameter_weibull = three_parameter_weibull_distribution<>;

}  // namespace lifetest
