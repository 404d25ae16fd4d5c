#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/laws/event_law.hpp>
#include <lifetest/laws/exceedance.hpp>
#include <lifetest/laws/make_law.hpp>
#include <lifetest/laws/shortest_interval.hpp>
#include <lifetest/numerics/vector/kernels.hpp>

namespace lifetest::detail {

template <on_demand>
law_pointer make_life_law(const any_distribution& life) {
    return share<life_law<>, univariate_law>(life);
}

template <on_demand>
law_pointer make_event_law(const event& wanted, const any_distribution& life) {
    return law_given(grouped_event<>{wanted}, {group_lives(1, life)}, nullptr);
}

template <on_demand>
law_pointer make_mixed_law(const std::vector<any_distribution>& given, const law_pointer& exact) {
    std::vector<group_lives> members;
    members.reserve(given.size());
    for (const any_distribution& life : given) {
        members.push_back({life});
    }
    return law_given(grouped_event<>{event{exact->name(), exposure_kind::from_new, {}, pivot::gamma(1, 1)}},
                     std::move(members), exact);
}

template <on_demand>
interval shortest_of(const univariate_law& law, double level) {
    if (const std::optional<interval> own = law.shortest(level)) {
        return *own;
    }
    const auto& continuous = dynamic_cast<const continuous_law<>&>(law);
    return continuous.displace_shortest(shortest_interval<>{continuous.search(), continuous.line(), level}.find());
}

template <on_demand>
signed_log exponential_excess(double error) {
    double excess = -error - 1;
    if (std::abs(error) < negligible_log) {
        kernels().exp_excess(&error, 1, &excess);
    }
    return error >= negligible_log ? signed_log{error} : signed_log::of(excess);
}

template <on_demand>
number stress_strength_of(const any_distribution& strength, const any_distribution& stress) {
    return chance_of_exceeding(strength, stress);
}

}  // namespace lifetest::detail
