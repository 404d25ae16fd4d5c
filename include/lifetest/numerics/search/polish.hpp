#pragma once

#include <algorithm>
#include <cstdint>

#include <boost/math/tools/minima.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/search/differences.hpp>
#include <lifetest/numerics/search/peak.hpp>

// Locates a top that has been bracketed.

namespace lifetest::detail {

/// Halves the gaps around a top that has a corner or a cliff, where derivatives say nothing.
inline peak bisect_peak(curve f, peak top) {
    constexpr int max_strides = 4;  // the top is within two gaps of the last size
    for (double gap = top.width; gap > position_resolution * (top.width + std::abs(top.position)); gap /= 2) {
        for (const double step : {gap, -gap}) {
            for (int stride = 0; stride < max_strides; ++stride) {
                const double height = f(top.position + step);
                if (!(height > top.height)) {
                    break;
                }
                top.position += step;
                top.height = height;
            }
        }
    }
    return top;
}

/// The derivatives near a top, and the step at which they settled; it is 0 if the top is not smooth.
struct local_shape {
    derivatives slope;
    double step = 0;
    double noise = 0;  ///< in the position of the top, as a share of its width
};

inline local_shape shape_near(curve f, const peak& top) {
    // A log-likelihood of many terms is large, noisy and nearly a parabola, so the first step grows with its size.
    constexpr double share_per_root_height = 0.004;
    constexpr double least_share = 0.015;  // balances rounding against the error of order six
    constexpr double largest_share = 20;
    constexpr int max_attempts = 7;             // at a third of the step each, until rounding takes over
    constexpr double settled = 1e-8;            // the error of order four; that of the result is far smaller
    constexpr double settled_curvature = 1e-3;  // at a corner the two orders differ by 6%, whatever the step
    constexpr double rounding = 30 * epsilon;   // of a sum of terms, through the weights of the differences
    double share = std::clamp(share_per_root_height * std::sqrt(std::abs(top.height)), least_share, largest_share);
    for (int attempt = 0; attempt < max_attempts; ++attempt, share /= 3) {
        const derivatives slope = differentiate(f, top.position, top.height, share * top.width);
        const double width = 1 / std::sqrt(-slope.second);
        const double noise = rounding * (1 + std::abs(top.height) + std::abs(top.position) / width) / share;
        if (width > 0 && std::abs(slope.first_error) * width < settled + noise &&
            std::abs(slope.second_error) * width * width < settled_curvature + noise / share) {
            return {slope, share * top.width, noise};
        }
    }
    return {};
}

/// Moves to where the slope vanishes, which locates a smooth top to nearly all digits.
[[gnu::cold]] inline peak polish(curve f, peak top) {
    constexpr int max_iterations = 40;  // of Newton's method and of halving its step; a smooth top takes three
    constexpr double last_move = 1e-6;  // in widths; the error after it is of the order of its square
    for (int iteration = 0; iteration < max_iterations; ++iteration) {
        const local_shape local = shape_near(f, top);
        if (local.step == 0) {
            break;
        }
        double move = std::clamp(-local.slope.first / local.slope.second, -top.width, top.width);
        double height = f(top.position + move);
        for (int halving = 0; halving < max_iterations && !(height > top.height - clear_drop(top.height)); ++halving) {
            move /= 2;
            height = f(top.position + move);
        }
        top = {top.position + move, height, 1 / std::sqrt(-local.slope.second)};
        if (std::abs(move) < (last_move + local.noise) * top.width) {
            return top;
        }
    }
    return bisect_peak(f, top);
}

/// The highest point in `range`, given one that is as high as both ends. Only its height has full precision.
template <on_demand = 0>
graph_point highest_between(curve f, const interval& range, graph_point best) {
    constexpr int bits = 24;             // near the half of a double's that Brent's method can give
    constexpr int max_iterations = 100;  // golden sections alone would take 35
    constexpr double ceiling = 1e150;    // its parabolas need values whose products are finite
    // At this distance a smooth top has fallen by its square, and a corner has not.
    constexpr double check_share = 1e-6;
    constexpr double smooth_fall = 1e-10;
    const auto visit = [&](double x) {
        const double y = range.contains(x) ? f(x) : unknown;
        best = y > best.y ? graph_point{x, y} : best;
        return y;
    };
    const auto depth = [&](double share) {
        const double y = visit(std::lerp(range.lower, range.upper, share));
        return y > -ceiling ? -std::min(y, ceiling) : ceiling;
    };
    std::uintmax_t iterations = max_iterations;
    boost::math::tools::brent_find_minima(curve{depth}, 0.0, 1.0, bits, iterations);
    const graph_point found = best;
    const double step = check_share * range.length();
    const auto is_level = [&](double x) { return !(std::abs(visit(x) - found.y) > smooth_fall * std::abs(found.y)); };
    if (!is_level(found.x - step) || !is_level(found.x + step)) {
        bisect_peak(visit, {best.x, best.y, step});
    }
    return best;
}

}  // namespace lifetest::detail
