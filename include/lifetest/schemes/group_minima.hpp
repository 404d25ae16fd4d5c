#pragma once

#include <cstddef>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/schemes/right_censored.hpp>

namespace lifetest {

/// Groups of `group_size` units, each run until its first failure or until it is censored. The model describes one
/// unit. Fitting `minimum{life, group_size}` to the plain rows gives the same parameters, but describes a group.
class group_minima {
public:
    group_minima(right_censored groups, std::size_t group_size)
        : groups_{std::move(groups)}, group_size_{detail::require_count("group size", group_size)} {}

    [[nodiscard]] const right_censored& groups() const { return groups_; }
    [[nodiscard]] std::size_t group_size() const { return group_size_; }

    /// m f S^(m - 1) for a group that failed, S^m for one that was censored.
    [[nodiscard]] lifetest::likelihood likelihood() const {
        likelihood_terms terms = groups_.likelihood().terms();
        const auto size = static_cast<double>(group_size_);
        for (weighted_time& term : terms.survivals) {
            term.weight *= size;
        }
        for (const auto& [time, weight] : terms.densities) {
            terms.log_constant += weight * std::log(size);
            if (group_size_ > 1) {
                terms.survivals.push_back({time, weight * (size - 1)});
            }
        }
        return terms;
    }

private:
    right_censored groups_;
    std::size_t group_size_;
};

}  // namespace lifetest
