#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/schemes/scheme.hpp>
#include <lifetest/schemes/unit_counts.hpp>

// What all tests share that take working units off at each failure.
namespace lifetest::detail {

/// The sum of counts, each of which is checked.
inline std::size_t total_count(std::string_view name, const std::vector<std::size_t>& counts) {
    std::size_t total = 0;
    for (std::size_t i = 0; i < counts.size(); ++i) {
        if (counts[i] > max_count) {
            require_count(indexed(name, i), counts[i], 0);
        }
        total += counts[i];
    }
    return total;
}

/// One for each planned failure, and all that are removed.
inline std::size_t progressive_units(const std::vector<std::size_t>& removals) {
    return require_count("the number of removals", removals.size()) + total_count("removals", removals);
}

inline void require_rising_failures(const std::vector<double>& failures) {
    require_times("failures", failures);
    for (std::size_t i = 1; i < failures.size(); ++i) {
        if (failures[i] < failures[i - 1]) {
            reject(indexed("failures", i), failures[i],
                   "not be below the one before it, since each is paired with a removal");
        }
    }
}

/// prod n_i f(x_i) S(x_i)^R_i, with n_i units running before the i-th failure.
template <on_demand = 0>
likelihood_terms progressive_terms(const std::vector<double>& failures, const std::vector<std::size_t>& removals,
                                   std::size_t running) {
    likelihood_terms terms{0, unit_weights(failures)};
    for (std::size_t i = 0; i < failures.size(); ++i) {
        terms.log_constant += std::log(static_cast<double>(running));
        running -= 1 + removals[i];
        if (removals[i] > 0) {
            terms.survivals.push_back({failures[i], static_cast<double>(removals[i])});
        }
    }
    return terms;
}

template <on_demand = 0>
removal_stages stages_at(const std::vector<double>& times, const std::vector<std::size_t>& removals) {
    removal_stages stages(times.size());
    for (std::size_t i = 0; i < times.size(); ++i) {
        stages[i] = {times[i], removals[i]};
    }
    return stages;
}

}  // namespace lifetest::detail
