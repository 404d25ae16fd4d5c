#pragma once

#include <algorithm>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

struct tangent {
    double value = 0;
    double slope = 0;
};

/// The root of a rising function whose values are of order 1, by Newton's method with bisection behind it.
/// A slope that is not exact is checked against the secant, which replaces it if it is unknown or far off.
/// Boost's version needs a finite bracket and a usable slope everywhere. The result is infinite if the function
/// keeps its sign to the end of the line, and unknown if it cannot be evaluated.
inline double newton_root(function_ref<tangent(double)> f, double x, double step, bool is_exact = true) {
    constexpr int max_iterations = 600;      // enough to stride to the largest double and bisect back
    constexpr double last_residual = 2e-11;  // after the last step: the noise in a function that is an integral
    constexpr double local_residual = 0.1;   // within which a secant is as good as the slope
    constexpr double worst_mismatch = 0.1;   // beyond which the slope would gain less than a digit a step
    // Allows for the curvature in the square of the residual that an exact step leaves.
    constexpr double exact_margin = 20;
    constexpr double longest_move = 8;       // in steps, while there is no bracket
    constexpr int steps_between_checks = 3;  // by then the residual must have halved, or a bisection follows
    const double resolution = step * position_resolution;
    double lower = -infinity;
    double upper = infinity;
    double previous_x = unknown;
    tangent previous{infinity, unknown};
    double acceleration = 2;
    for (int iteration = 0; iteration < max_iterations && is_finite(x); ++iteration) {
        const auto [value, slope] = f(x);
        if (is_nan(value) || value == 0) {
            return value == 0 ? x : unknown;
        }
        (value < 0 ? lower : upper) = x;
        const double secant = !is_exact && (std::abs(previous.value) < local_residual || is_nan(slope))
                                  ? (value - previous.value) / (x - previous_x)
                                  : unknown;
        const double mismatch = std::abs(2 * secant / (slope + previous.slope) - 1);
        const double used = is_nan(slope) || (mismatch > worst_mismatch && secant > 0) ? secant : slope;
        const double move = used > 0 && is_finite(used) ? -value / used : unknown;
        const double inexact_shrinkage = mismatch < 1 ? std::max(mismatch, std::abs(value)) : 1;
        const double shrinkage = is_exact ? exact_margin * std::abs(value) : inexact_shrinkage;
        if (std::abs(value) * shrinkage < last_residual && std::abs(move) < step) {
            return std::clamp(x + move, lower, upper);
        }
        const bool gaining = std::abs(value) < std::abs(previous.value) / 2 || iteration % steps_between_checks != 0;
        previous_x = x;
        previous = {value, slope};
        const bool bracketed = is_finite(upper - lower);
        if (bracketed && upper - lower <= resolution + 4 * epsilon * std::abs(x)) {
            return upper;
        }
        if (gaining && x + move > lower && x + move < upper && (bracketed || std::abs(move) < longest_move * step)) {
            x += move;
        } else if (bracketed) {
            x = lower + (upper - lower) / 2;
        } else {
            step *= acceleration;
            acceleration *= 2;
            x += value < 0 ? step : -step;
        }
    }
    return is_finite(x) ? unknown : x;
}

}  // namespace lifetest::detail
