#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/likelihood/tilted_sums.hpp>
#include <lifetest/model/parameter_space.hpp>
#include <lifetest/numerics/search/newton.hpp>
#include <lifetest/numerics/search/peak.hpp>

namespace lifetest::detail {

/// Maximum likelihood for H = rate * T^shape from failures and right-censored times, in a few passes over the data.
/// With d = log T, the shape solves shape * (mean of d tilted by T^shape - mean of d over the failures) = 1, whose
/// logarithm rises almost in a straight line with the log shape.
template <on_demand = 0>
joint_peak fit_power_hazard(const parameter_space& space, const likelihood_terms& terms,
                            const std::optional<joint_peak>& start) {
    const time_transform& g = space.law().facts().structure->g;
    const double top_base = g(space.data().last_alive);
    const std::array<transformed_times<>, 2> parts{transformed_times<>{terms.densities, g, top_base},
                                                   transformed_times<>{terms.survivals, g, top_base}};
    const transformed_times<>::totals failed = parts[0].sum_up();
    const double failures = failed.units;
    const double failure_mean = failed.of_u / failures;
    struct tilted {
        double power = 0;
        double total = 0;
        double mean = 0;
        double variance = 0;
    } last;
    tilted_sums<> passes{parts, start.has_value()};
    const auto equation = [&](double log_power) {
        const double power = std::exp(log_power);
        const std::array<double, 3> sums = passes.at(power);
        const double mean = sums[1] / sums[0];
        last = {power, sums[0], mean, sums[2] / sums[0] - mean * mean};
        const double lead = mean - failure_mean;
        return lead > 0 ? tangent{log_power + std::log(lead), 1 + power * last.variance / lead} : tangent{-1, unknown};
    };
    // The shape is at least -1 / failure_mean. The spread of the failures suggests more, but means little if they are
    // few.
    constexpr double largest_guess = 8;
    constexpr double first_step = 0.25;  // in the log shape: about the error of that guess
    const double spread = failed.of_squares - failures * failure_mean * failure_mean;
    const double guess = std::max(
        -1 / failure_mean, spread > 0 ? std::min(std::sqrt(failures / spread), -largest_guess / failure_mean) : 0);
    const number power = number::from_log(newton_root(
        equation, start && is_finite(start->outer.position) ? start->outer.position : std::log(guess), first_step));
    // The last trial was within 1e-6 of the root, so two terms carry its sum the rest of the way.
    const double rest = power.value - last.power;
    const double log_exposure = std::log(last.total) + rest * (last.mean + rest * last.variance / 2);
    const double log_x = std::log(failures) - log_exposure;
    const double height = parts[0].log_slopes(failed) + failures * (power.log + power.value * failure_mean + log_x - 1);
    return {{power.log, height, 1 / std::sqrt(failures * (1 + power.value * power.value * last.variance))},
            {log_x - power.value * top_base, height, 1 / std::sqrt(failures)}};
}

}  // namespace lifetest::detail
