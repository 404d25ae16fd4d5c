#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/schemes/detail/risk_sets.hpp>

namespace lifetest {

/// Where one failure stands on probability paper.
struct plotting_position {
    double time = 0;
    double rank = 0;   ///< Johnson's: it moves up for the suspended units that might have failed sooner
    double share = 0;  ///< (rank - offset) / (units + 1 - 2 offset)
};

/// One for each failure, in rising order. At a tie, failures come before suspensions. The default offset gives
/// Benard's approximation to the median ranks.
template <sampling_scheme S>
std::vector<plotting_position> plotting_positions(const S& data, double offset = 0.3) {
    constexpr std::size_t max_spelled_out = 10'000'000;  // a row's count can be huge, and each failure needs a point
    if (!(offset >= 0 && offset < 1)) {
        detail::reject("offset", offset, "be at least 0 and below 1");
    }
    const likelihood whole = data.likelihood();
    const likelihood_terms& terms = whole.terms();
    const auto is_entry = [](const weighted_time& term) { return term.weight < 0; };
    if (std::any_of(terms.survivals.begin(), terms.survivals.end(), is_entry)) {
        detail::fail<invalid_input>(
            {"the data are records or have late entries, but ranks need units that were watched from new"});
    }
    const std::vector<detail::risk_set> sets = detail::risk_sets(terms);
    double failures = 0;
    for (const detail::risk_set& set : sets) {
        if (set.failed != std::floor(set.failed)) {
            detail::reject(detail::concat({"the number of failures at ", set.time}), set.failed,
                           "be whole to have ranks");
        }
        failures += set.failed;
    }
    if (const std::size_t most = std::max(max_spelled_out, terms.densities.size());
        failures > static_cast<double>(most)) {
        detail::reject("the number of failures", failures, {"be at most ", most, " for each to have a rank"});
    }
    std::vector<plotting_position> points;
    double rank = 0;
    for (const detail::risk_set& set : sets) {
        const double units = sets.front().at_risk;
        const double increment = (units + 1 - rank) / (set.at_risk + 1);
        for (auto left = static_cast<std::size_t>(set.failed); left > 0; --left) {
            rank += increment;
            points.push_back({set.time, rank, (rank - offset) / (units + 1 - 2 * offset)});
        }
    }
    return points;
}

}  // namespace lifetest
