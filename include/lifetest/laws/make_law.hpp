#pragma once

#include <vector>

#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/laws/univariate_law.hpp>
#include <lifetest/model/any_distribution.hpp>
#include <lifetest/model/event.hpp>

// Laws that need no posterior. lifetest::compiled has the definitions built already.

namespace lifetest::detail {

template <on_demand = 0>
law_pointer make_life_law(const any_distribution& life);

/// Of an event with no covariates, if this is the law of life.
template <on_demand = 0>
law_pointer make_event_law(const event& wanted, const any_distribution& life);

/// Of one life from each of the given laws. `exact` is the law that they were drawn from.
template <on_demand = 0>
law_pointer make_mixed_law(const std::vector<any_distribution>& given, const law_pointer& exact);

template <on_demand = 0>
interval shortest_of(const univariate_law& law, double level);

/// e^error - error - 1.
template <on_demand = 0>
signed_log exponential_excess(double error);
template <on_demand = 0>
number stress_strength_of(const any_distribution& strength, const any_distribution& stress);

}  // namespace lifetest::detail

#ifndef LIFETEST_COMPILED
#include <lifetest/laws/make_law.ipp>
#endif
