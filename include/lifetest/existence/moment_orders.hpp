#pragma once

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/quantities.hpp>
#include <lifetest/existence/time_moments.hpp>

namespace lifetest::detail {

/// Whether a posterior has a moment of each built-in quantity, and of a predicted time.
template <on_demand = 0>
class moment_orders : public moment_product<> {
public:
    using moment_product<>::moment_product;

    verdict operator()(parameter tag) const {
        const parameter_role role = posterior_.role_of(tag.name());
        return with([&](integrand_orders<>& f) {
            f.add_function_of(role, wanted_.tails());
            f.has_rival_exponential = role == parameter_role::rate && !wanted_.is_power();
        });
    }

    verdict operator()(const reliability& at) const {
        if (law_.transformed(at.time()) == infinity) {
            return verdict::no("since the reliability is 0");
        }
        return survival_power(at.time());
    }

    [[gnu::cold]] verdict operator()(const hazard_rate& at) const {
        const bool is_plain_exponential = posterior_.model().facts().constant_hazard && !is_threshold_law();
        const double time = is_plain_exponential ? 1 : at.time();
        const double y = law_.transformed(time);
        if (!is_finite(y)) {
            return {};  // The hazard is 0 or infinite at an end of the support, which the integral meets at once.
        }
        if (!wanted_.is_power()) {
            return with([&](integrand_orders<>& f) {
                f.hazard_tilt = {y, order_ * law_.units * law_.g.slope(time + law_.age.value_or(0))};
                f.has_rival_exponential = true;
            });
        }
        if (is_threshold_law() && order_ < 0 && ranges_.location.upper > y) {
            return verdict::no("since the hazard is 0 before the location");
        }
        return hazard_power(time, order_);
    }

    verdict operator()(const life_quantile& share) const {
        return time_moments<>{posterior_, wanted_}.of_time(
            {.log_cumulative = std::log(-std::log1p(-share.probability()) / law_.units)});
    }

    verdict operator()(mean_life /*wanted*/) const {
        // With a threshold, the mean is the time at which H reaches 1.
        return is_threshold_law()
                   ? time_moments<>{posterior_, wanted_}.of_time({.log_cumulative = -std::log(law_.units)})
                   : time_moments<>{posterior_, wanted_}.of_time({});
    }

    verdict operator()(const random_time& time) const {
        return time_moments<>{posterior_, wanted_}.of_time(
            {.random = random_time{time.lower_power * law_.rank, time.upper_power * law_.units, time.ages,
                                   time.is_bounded_above}});
    }
};

}  // namespace lifetest::detail
