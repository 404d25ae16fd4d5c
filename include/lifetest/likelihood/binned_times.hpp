#pragma once

#include <cstddef>
#include <numbers>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/schemes/likelihood.hpp>

namespace lifetest::detail {

/// About this many weighted means of neighbouring times. The bins shrink towards both ends, so that the first and the
/// last time stand alone, as a threshold or a small population needs.
template <on_demand = 0>
std::vector<weighted_time> in_bins(std::vector<weighted_time> times, std::size_t bins) {
    sort_by_time(times);
    std::vector<weighted_time> merged;
    double last_bin = unknown;
    for (std::size_t i = 0; i < times.size(); ++i) {
        const double share = (static_cast<double>(i) + 0.5) / static_cast<double>(times.size());
        const double bin = std::floor(std::acos(1 - 2 * share) / std::numbers::pi * static_cast<double>(bins));
        if (bin != last_bin || i == 1 || i + 1 == times.size()) {
            merged.push_back({times[i].time, 0});
        }
        weighted_time& own = merged.back();
        own.weight += times[i].weight;
        own.time += (times[i].time - own.time) * times[i].weight / own.weight;
        last_bin = bin;
    }
    return merged;
}

}  // namespace lifetest::detail
