#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include <lifetest/estimation/detail/rate_likelihood.hpp>
#include <lifetest/numerics/newton.hpp>
#include <lifetest/numerics/peak.hpp>

namespace lifetest::detail {

/// Maximum likelihood for H = rate * T^shape from failures and right-censored times, in a few passes over the data.
/// With d = log T, the shape solves shape * (mean of d tilted by T^shape - mean of d over the failures) = 1, whose
/// logarithm rises almost in a straight line with the log shape.
inline joint_peak fit_power_hazard(const rate_likelihood& rates, const likelihood_terms& terms) {
    const double failures = rates.failures();
    const double failure_mean = rates.failure_gaps() / failures;
    struct tilted {
        double power = 0;
        double total = 0;
        double mean = 0;
        double variance = 0;
    } last;
    const auto equation = [&](double log_power) {
        const double power = std::exp(log_power);
        std::array<double, 3> sums{};
        const double* gap = rates.gaps().data();
        for (const auto* part : {&terms.densities, &terms.survivals}) {
            for (const weighted_time& term : *part) {
                const double d = *gap++;
                if (d > -infinity) {
                    const double mass = term.weight * std::exp(power * d);
                    sums[0] += mass;
                    sums[1] += mass * d;
                    sums[2] += mass * d * d;
                }
            }
        }
        const double mean = sums[1] / sums[0];
        last = {power, sums[0], mean, sums[2] / sums[0] - mean * mean};
        const double lead = mean - failure_mean;
        return lead > 0 ? tangent{log_power + std::log(lead), 1 + power * last.variance / lead} : tangent{-1, unknown};
    };
    // The shape is at least -1 / failure_mean. The spread of the failures suggests more, but means little if they are
    // few.
    constexpr double largest_guess = 8;
    constexpr double first_step = 0.25;  // in the log shape: about the error of that guess
    double spread = 0;
    for (std::size_t i = 0; i < terms.densities.size(); ++i) {
        spread += terms.densities[i].weight * (rates.gaps()[i] - failure_mean) * (rates.gaps()[i] - failure_mean);
    }
    const double guess = std::max(
        -1 / failure_mean, spread > 0 ? std::min(std::sqrt(failures / spread), -largest_guess / failure_mean) : 0);
    const number power = number::from_log(newton_root(equation, std::log(guess), first_step));
    // The last pass was within 1e-6 of the root, so two terms carry its sum the rest of the way.
    const double rest = power.value - last.power;
    const double log_exposure = std::log(last.total) + rest * (last.mean + rest * last.variance / 2);
    const double log_x = std::log(failures) - log_exposure;
    const double height = rates.power_log_constant(power) + failures * (log_x - 1);
    return {{power.log, height, 1 / std::sqrt(failures * (1 + power.value * power.value * last.variance))},
            {log_x - power.value * rates.top_base(), height, 1 / std::sqrt(failures)}};
}

}  // namespace lifetest::detail
