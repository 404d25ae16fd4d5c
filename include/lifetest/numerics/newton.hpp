#pragma once

#include <algorithm>
#include <cmath>

#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

struct tangent {
    double value = 0;
    double slope = 0;
};

/// The root of a rising function whose values are of order 1, by Newton's method with bisection behind it.
/// Boost's version needs a finite bracket and a usable slope everywhere. The result is infinite if the function
/// keeps its sign to the end of the line, and unknown if it cannot be evaluated.
inline double newton_root(function_ref<tangent(double)> f, double x, double step) {
    constexpr int max_iterations = 600;      // enough to stride to the largest double and bisect back
    constexpr double last_residual = 1e-6;   // the residual after one more step is of the order of its square
    constexpr double longest_move = 8;       // in steps, while there is no bracket
    constexpr int steps_between_checks = 3;  // by then the residual must have halved, or a bisection follows
    const double resolution = step * position_resolution;
    double lower = -infinity;
    double upper = infinity;
    double previous = infinity;
    double acceleration = 2;
    for (int iteration = 0; iteration < max_iterations && is_finite(x); ++iteration) {
        const auto [value, slope] = f(x);
        if (is_nan(value) || value == 0) {
            return value == 0 ? x : unknown;
        }
        (value < 0 ? lower : upper) = x;
        const double move = slope > 0 ? -value / slope : unknown;
        if (std::abs(value) < last_residual && std::abs(move) < step) {
            return std::clamp(x + move, lower, upper);
        }
        const bool gaining = std::abs(value) < previous / 2 || iteration % steps_between_checks != 0;
        previous = std::abs(value);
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
