#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <lifetest/distributions/detail/structure.hpp>
#include <lifetest/schemes/scheme.hpp>

// On the scale of the cumulative hazard, failures are a Poisson process of rate 1 in the total over all units.
namespace lifetest::detail {

/// `user` names what needs to know how long each unit ran.
inline void require_exact_times(const likelihood_terms& terms, const std::string& user) {
    if (!has_exact_times(terms)) {
        fail<invalid_input>(
            {"the data are left- or interval-censored, right-truncated, pooled or lower records, but must hold exact "
             "and right-censored times for ",
             user});
    }
}

/// The logarithm of the sum of the hazard that each unit met while it was watched.
template <life_distribution D>
double log_total_exposure(const D& life, const likelihood_terms& terms) {
    log_sum total;
    for (const auto* part : {&terms.densities, &terms.survivals}) {
        for (const auto& [time, weight] : *part) {
            total.add(weight, detail::log_cumulative_hazard(life, time));
        }
    }
    return total.log();
}

/// Whether a failure ended the data, and not the clock. One that falls on a planned time limit did not.
template <on_demand = 0>
bool ends_at_failure(const likelihood_terms& terms, const std::vector<sample_state>& states) {
    double last = -infinity;
    for (const weighted_time& failure : terms.densities) {
        last = std::max(last, failure.time);
    }
    const auto is_later = [last](const weighted_time& term) { return term.time > last; };
    const auto ran_to_limit = [](const sample_state& state) {
        return !state.survivors.empty() && state.survivors.front().time == state.time_limit;
    };
    return std::none_of(terms.survivals.begin(), terms.survivals.end(), is_later) &&
           std::none_of(states.begin(), states.end(), ran_to_limit);
}

}  // namespace lifetest::detail
