#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <span>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/numerics/vector/kernels.hpp>

// The law of the number N that fail among groups of units.
namespace lifetest::detail {

/// The mean and the standard deviation of a count.
struct count_moments {
    double mean = 0;
    double deviation = 0;

    /// The counts that hold all but 1e-17 of the mass. Nine standard deviations hold a normal law, and a small count is
    /// Poisson, whose longer tail needs the rest.
    template <on_demand = 0>
    [[nodiscard]] interval window() const {
        constexpr double normal_deviations = 9;
        constexpr double least_margin = 5;
        constexpr double poisson_margin = 12;
        constexpr double wide_deviation = 0.43;  // from which on the last term is at its limit
        const double half = normal_deviations * deviation + least_margin +
                            (deviation > wide_deviation ? normal_deviations : poisson_margin * std::cbrt(deviation));
        return {std::floor(mean - half), std::ceil(mean + half)};
    }
};

/// log E e^(tilt N).
inline double log_mean_exponential(const binomial_groups& groups, double tilt) {
    double sum = 0;
    for (std::size_t i = 0; i < groups.size; ++i) {
        const double p = groups.p[i];
        sum += groups.units[i] * log_add(p < 0.5 ? std::log1p(-p) : std::log(groups.q[i]), std::log(p) + tilt);
    }
    return sum;
}

/// The probabilities of counts in rising order, from the characteristic function. Only about thirty frequencies matter,
/// however many units there are. Between whole numbers it is a smooth curve if the deviation is above 5. Only the
/// results within the law's window are written, and the range of their places is returned.
template <on_demand = 0>
std::pair<std::size_t, std::size_t> binomial_sum_probabilities(const binomial_groups& groups, const count_moments& law,
                                                               double units, std::span<const double> counts,
                                                               double* result) {
    const interval window{std::max(law.window().lower, 0.0), std::min(law.window().upper, units)};
    const auto first =
        static_cast<std::size_t>(std::lower_bound(counts.begin(), counts.end(), window.lower) - counts.begin());
    const auto last =
        static_cast<std::size_t>(std::upper_bound(counts.begin(), counts.end(), window.upper) - counts.begin());
    if (first < last) {
        // The characteristic function is below exp(-2 variance sin^2(t / 2)).
        const double period = 2 * std::ceil(window.length() / 2) + 1;
        const double sine = std::sqrt(negligible_log / 2) / law.deviation;
        const double harmonics = sine < 1 ? period * std::asin(sine) / std::numbers::pi : period / 2;
        count_probabilities(widest_set(), groups, {period, std::round(law.mean), static_cast<std::size_t>(harmonics)},
                            &counts[first], last - first, result + first);
    }
    return {first, last};
}

}  // namespace lifetest::detail
