#pragma once

#include <algorithm>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/insertion_sort.hpp>
#include <lifetest/numerics/log_space.hpp>

// The top of a log density or log-likelihood on the whole line. Boost's minimiser needs a bracket, stops at half the
// digits and cannot say that there is no top.

namespace lifetest::detail {

struct graph_point {
    double x = 0;
    double y = 0;
};

/// `height` is -infinity if the curve is nowhere finite, +infinity at a pole, and unknown if rounding hides the top.
struct peak {
    double position = 0;
    double height = unknown;
    double width = 1;  ///< the standard deviation of a normal density with the same curvature
    /// -1 or 1 if the curve does not fall towards that end for as far as it can be followed. The position and the
    /// height are then those of the best point seen.
    double open_end = 0;
    double last_tried = 0;  ///< the furthest position evaluated towards that end

    [[nodiscard]] bool found() const { return is_finite(height) && open_end == 0; }
};

/// The top over an outer position, and that over an inner position there.
struct joint_peak {
    peak outer;
    peak inner;
};

/// A fall that rounding cannot explain, in a sum of many terms that partly cancel.
inline double clear_drop(double height) {
    constexpr double absolute = 1e-6;
    constexpr double relative = 1e-11;
    return absolute + relative * std::abs(height);
}

/// The rounding itself, which is some thousand times less.
inline double likelihood_noise(double height) { return clear_drop(height) / 1000; }

/// Steps double this many times, which covers ordinary distances without leaping over much, and then grow faster.
inline constexpr int doubling_steps = 6;

/// Looks on both sides in turn, out to about 1e10 steps.
inline graph_point first_finite(curve f, double start, double step) {
    constexpr int max_attempts = 32;
    graph_point at{start, f(start)};
    bool resolved = !is_nan(at.y);
    for (int attempt = 0; attempt < max_attempts && !(at.y > -infinity); ++attempt) {
        at.x = start + (attempt % 2 == 0 ? step : -step);
        at.y = f(at.x);
        resolved = resolved || !is_nan(at.y);
        if (attempt % 2 != 0) {
            step *= attempt < 2 * doubling_steps ? 2 : 8;
        }
    }
    const graph_point not_found{start, resolved ? -infinity : unknown};
    return at.y > -infinity ? at : not_found;
}

/// Walks from `best` until the curve has clearly fallen, and returns that point; its y is unknown if it never does.
/// `best` follows the climb, and `behind` is kept at the nearest point passed that is clearly lower.
inline graph_point bracket_peak(curve f, graph_point& best, graph_point& behind, double step) {
    constexpr int max_strides = 60;  // out to about 1e40 steps
    constexpr int max_failures = 6;  // each quarters the step, so this comes within 1e-3 of where the curve is lost
    graph_point last = best;
    for (int stride = 0, failures = 0; stride < max_strides && failures < max_failures && best.y < infinity; ++stride) {
        const graph_point next{last.x + step, f(last.x + step)};
        if (is_nan(next.y)) {
            step /= 4;
            ++failures;
            continue;
        }
        if (next.y < best.y - clear_drop(best.y)) {
            return next;
        }
        if (next.y > best.y) {
            behind = next.y > best.y + clear_drop(next.y) ? best : behind;
            best = next;
        }
        last = next;
        if (failures == 0) {
            step *= stride < doubling_steps ? 2 : 6;
        }
    }
    return {last.x, unknown};
}

/// Shrinks a bracket until both ends, and the parabola through them, are close to the best point in height.
[[gnu::cold]] inline peak narrow_bracket(curve f, graph_point left, graph_point best, graph_point right) {
    constexpr int max_iterations = 400;    // enough to halve the longest bracket down to rounding
    constexpr double close_drop = 1;       // at an end: about 1.4 widths from the top
    constexpr double aimed_drop = 0.4;     // of a new end, so that it is close even if the curve is no parabola
    constexpr double close_gain = 0.25;    // of the parabola's top over the best point
    constexpr double least_share = 0.2;    // of a side that one step keeps, lest it fall short of the top
    constexpr double fewest_points = 1e3;  // a bracket of fewer distinct positions cannot be integrated
    constexpr double flat_top_spans = 8;   // on a flat top the curvature says nothing of how far it extends
    for (int iteration = 0; iteration < max_iterations; ++iteration) {
        const double to_left = best.x - left.x;
        const double to_right = right.x - best.x;
        const double span = std::max(to_left, to_right);
        const double rise = (best.y - left.y) / to_left;
        const double fall = (best.y - right.y) / to_right;
        const double curvature = 2 * (rise + fall) / (to_left + to_right);
        const double shift = (rise * to_right - fall * to_left) / (2 * (rise + fall));
        const double gain = curvature * shift * shift / 2;
        const double resolution = position_resolution * (std::abs(best.x) + span);
        const double left_drop = to_left > resolution ? best.y - left.y : 0;
        const double right_drop = to_right > resolution ? best.y - right.y : 0;
        if (span <= fewest_points * resolution) {
            break;
        }
        const double worst = std::max(left_drop, right_drop);
        if (worst < close_drop + clear_drop(best.y) &&
            (!(gain > close_gain + clear_drop(best.y)) || left_drop * right_drop == 0)) {
            const bool curved = curvature > 0 && std::min(to_left, to_right) > resolution;
            return {best.x, best.y, curved ? std::min(1 / std::sqrt(curvature), flat_top_spans * span) : span};
        }
        const double share = worst < infinity ? std::clamp(std::sqrt(aimed_drop / worst), least_share, 0.5) : 0.5;
        const bool by_parabola = gain > close_gain && (worst < close_drop || iteration % 2 == 0);
        const double into_steeper_side = left_drop > right_drop ? -share * to_left : share * to_right;
        const double x = best.x + (by_parabola ? shift : into_steeper_side);
        const graph_point next{x, f(x)};
        if (!(next.y < infinity)) {
            return {x, next.y};
        }
        if (next.y > best.y) {
            (x < best.x ? right : left) = best;
            best = next;
        } else {
            (x < best.x ? left : right) = next;
        }
    }
    return {best.x, unknown};
}

/// A point within a fraction of a width of a top.
[[gnu::cold]] inline peak find_peak(curve f, double start, double step) {
    constexpr double least_relative_step = 1e-9;  // so that the first step changes more than the last digits
    constexpr double lowest_trusted = -1e9;       // further down, rounding can hide a fall
    step = std::max(step, least_relative_step * std::abs(start));
    graph_point best = first_finite(f, start, step);
    if (!is_finite(best.y)) {
        return {best.x, best.y};
    }
    graph_point left{best.x, unknown};
    graph_point right = bracket_peak(f, best, left, step);
    if (is_nan(left.y) && !is_nan(right.y)) {
        left = bracket_peak(f, best, right, -step);
    }
    if (best.y == infinity) {
        return {best.x, best.y};
    }
    if (!is_nan(left.y) && !is_nan(right.y)) {
        return narrow_bracket(f, left, best, right);
    }
    if (best.y < lowest_trusted) {
        return {best.x, unknown};
    }
    return is_nan(right.y) ? peak{best.x, best.y, step, 1.0, right.x} : peak{best.x, best.y, step, -1.0, left.x};
}

/// Every top that a scan in steps of two widths meets before the curve has fallen by `depth`; the highest is first.
template <on_demand = 0>
[[gnu::cold]] trivial_vector<peak> find_modes(curve f, const peak& first, double depth) {
    constexpr int max_strides = 200;  // bounds the work on a tail that falls slowly
    trivial_vector<peak> tops{first};
    for (const double step : {-2 * first.width, 2 * first.width}) {
        graph_point before{first.position, first.height};
        graph_point at{first.position + step, f(first.position + step)};
        for (int stride = 0; stride < max_strides && at.y > first.height - depth; ++stride) {
            const graph_point next{at.x + step, f(at.x + step)};
            if (at.y > before.y + clear_drop(at.y) && at.y >= next.y) {
                const peak top = step > 0 ? narrow_bracket(f, before, at, next) : narrow_bracket(f, next, at, before);
                if (top.found()) {
                    tops.push_back(top);
                }
            }
            before = at;
            at = next;
        }
    }
    insertion_sort(tops, [](const peak& a, const peak& b) { return a.height > b.height; });
    return tops;
}

/// Whether a search that found no top went far enough for that to count as evidence that there is none. With the usual
/// first step of 0.4, it takes a parameter's logarithm 12 from its start.
inline bool plainly_has_no_top(const peak& top, double start) {
    constexpr double far_in_steps = 30;
    return top.height == infinity ||
           (top.open_end != 0 && top.open_end * (top.last_tried - start) > far_in_steps * top.width);
}

}  // namespace lifetest::detail
