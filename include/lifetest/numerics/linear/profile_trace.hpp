#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/linear/conditional_frame.hpp>

namespace lifetest::detail {

/// Tops of a surface with one coordinate held at a row of values. The frame of each spans its slice.
using profile_trace = std::vector<ascent_result>;

/// The top of the slice through a point, to the digits that a start or a comparison needs.
template <on_demand = 0>
ascent_result slice_top(const surface& function, vector start, const matrix& frame) {
    constexpr double tolerance = 1e-8;
    constexpr int max_iterations = 60;
    ascent_result top = ascent<>{function, tolerance}.from(std::move(start), frame, max_iterations);
    top.height = function.height(top.position);
    top.frame = top.is_maximum() ? top.frame : frame;
    return top;
}

/// From a maximum to where the coordinate at `place` is `end`, or to the first slice that is lower than `floor`.
template <on_demand = 0>
profile_trace trace_profile(const surface& function, const ascent_result& top, std::size_t place, double end,
                            double floor) {
    constexpr double fewest_steps = 16;
    constexpr double first_step = 0.5;   // in standard errors
    constexpr double slight_fall = 0.3;  // in the root of twice the fall: after less, the steps lengthen
    constexpr double lengthening = 1.6;
    constexpr std::size_t max_size = 80;
    const matrix covariance = covariance_at(top);
    const conditional_frame<> given{covariance, place};
    const double side = end > top.position[place] ? 1 : -1;
    const double longest =
        std::min(std::max(std::abs(end - top.position[place]), 1.0) / fewest_steps, function.units[place]);
    const auto root_at = [&top](const ascent_result& at) { return std::sqrt(2 * std::abs(top.height - at.height)); };
    profile_trace trace{{top.position, top.height, given.frame}};
    vector slopes = given.slopes;
    for (double step = std::min(first_step * std::sqrt(covariance[place][place]), longest);
         trace.back().position[place] != end && trace.back().height >= floor && trace.size() < max_size;) {
        const ascent_result& last = trace.back();
        const double left = std::abs(end - last.position[place]);
        vector still = last.position;
        vector onward = plus_multiple(still, side * std::min(step, left), slopes);
        still[place] = onward[place] = step < left ? onward[place] : end;
        ascent_result next =
            slice_top(function, function.height(onward) > function.height(still) ? onward : still, last.frame);
        if (!is_finite(next.height)) {
            break;
        }
        slopes = multiple(1 / (next.position[place] - last.position[place]),
                          plus_multiple(next.position, -1, last.position));
        step = std::min(std::abs(root_at(next) - root_at(last)) < slight_fall ? lengthening * step : step, longest);
        trace.push_back(std::move(next));
    }
    return trace;
}

}  // namespace lifetest::detail
