#pragma once

#include <array>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

/// Two derivatives from one set of evaluations, with a step chosen by the caller. Boost's finite differences fix
/// the step from the size of x, which is wrong for a likelihood whose width shrinks with the sample.
struct derivatives {
    double first = 0;
    double second = 0;
    double first_error = 0;  ///< the change from fourth to sixth order
    double second_error = 0;
};

inline derivatives differentiate(curve f, double x, double f_x, double step) {
    step = (x + step) - x;
    std::array<double, 3> odd{};
    std::array<double, 3> even{};
    for (std::size_t i = 0; i < odd.size(); ++i) {
        const double above = f(x + static_cast<double>(i + 1) * step) - f_x;
        const double below = f(x - static_cast<double>(i + 1) * step) - f_x;
        odd[i] = above - below;
        even[i] = above + below;
    }
    const double first = (45 * odd[0] - 9 * odd[1] + odd[2]) / (60 * step);
    const double second = (270 * even[0] - 27 * even[1] + 2 * even[2]) / (180 * step * step);
    return {first, second, first - (8 * odd[0] - odd[1]) / (12 * step),
            second - (16 * even[0] - even[1]) / (12 * step * step)};
}

/// The slope of a function of unknown form, with the step cut until the estimate settles; unknown if it never does, as
/// at a corner or a jump. `noise` is the error in the function's values.
inline double settled_slope(curve f, double x, double f_x, double step, double noise) {
    constexpr int max_attempts = 12;  // at a quarter of the step each
    constexpr double settled = 1e-7;  // the error of order four; that of the result is about its power 3 / 2
    for (int attempt = 0; attempt < max_attempts; ++attempt, step /= 4) {
        const derivatives found = differentiate(f, x, f_x, step);
        if (is_finite(found.first) && std::abs(found.first_error) <= settled * std::abs(found.first) + noise / step) {
            return found.first;
        }
    }
    return unknown;
}

/// The slope from one side, to third order. A negative step looks to the left.
inline double one_sided_slope(curve f, double x, double step) {
    step = (x + step) - x;
    const double f_x = f(x);
    return (18 * (f(x + step) - f_x) - 9 * (f(x + 2 * step) - f_x) + 2 * (f(x + 3 * step) - f_x)) / (6 * step);
}

}  // namespace lifetest::detail
