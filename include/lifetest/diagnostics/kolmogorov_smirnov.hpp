#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/numerics/special/kolmogorov_tail.hpp>

namespace lifetest {

struct kolmogorov_smirnov_result {
    double statistic = 0;  ///< the largest distance between the empirical and the given distribution function
    double p_value = 1;    ///< too large if the distribution was fitted to the same sample
};

namespace detail {

/// The chance that `size` draws from a continuous law lie at least `statistic` away from it.
inline double kolmogorov_smirnov_p_value(std::size_t size, double statistic);

template <on_demand>
struct kolmogorov_smirnov_p_value_definition {
    friend double kolmogorov_smirnov_p_value(std::size_t size, double statistic) {
        require_count("the sample size", size);
        return kolmogorov_tail(size, require_probability("statistic", statistic));
    }
};
static_assert(is_defined<kolmogorov_smirnov_p_value_definition>);

template <life_distribution D>
double kolmogorov_distance(const std::vector<double>& sorted, const D& life) {
    const auto n = static_cast<double>(sorted.size());
    double distance = 0;
    double below = 0;
    for (const double time : sorted) {
        const auto share = static_cast<double>(lifetest::cdf(life, static_cast<real_of<D>>(time)));
        distance = std::max({distance, share - below / n, (below + 1) / n - share});
        ++below;
    }
    return distance;
}

}  // namespace detail

using detail::kolmogorov_smirnov_p_value;

/// The two-sided test of a complete sample, in any order, against a fully specified distribution.
template <life_distribution D>
kolmogorov_smirnov_result kolmogorov_smirnov(std::vector<double> times, const D& life) {
    detail::require_count("the sample size", times.size());
    for (std::size_t i = 0; i < times.size(); ++i) {
        if (!detail::is_finite(times[i])) {
            detail::reject(detail::indexed("times", i), times[i], "be finite");
        }
    }
    std::sort(times.begin(), times.end());
    const double statistic = detail::kolmogorov_distance(times, life);
    return {statistic, kolmogorov_smirnov_p_value(times.size(), statistic)};
}

}  // namespace lifetest
