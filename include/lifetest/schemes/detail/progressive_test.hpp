#pragma once

#include <cstddef>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/schemes/scheme.hpp>

// What all tests share that take working units off at each failure.
namespace lifetest::detail {

/// One for each planned failure, and all that are removed.
inline std::size_t progressive_units(const std::vector<std::size_t>& removals) {
    std::size_t total = require_count("the number of removals", removals.size());
    for (std::size_t i = 0; i < removals.size(); ++i) {
        if (removals[i] > max_count) {
            require_count(indexed("removals", i), removals[i], 0);
        }
        total += removals[i];
    }
    return total;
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

}  // namespace lifetest::detail
