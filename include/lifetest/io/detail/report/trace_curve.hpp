#pragma once

#include <concepts>
#include <cstddef>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/io/detail/report/plot_axis.hpp>
#include <lifetest/io/detail/report/svg_shapes.hpp>

namespace lifetest::io::detail {

/// The heights of one or more curves at one share of an axis.
struct curve_knot {
    double share = 0;
    std::vector<double> heights;
};

/// The segment whose chord is likely to cut off the most area, judged by the bends at its ends.
inline std::size_t coarsest_segment(const std::vector<curve_knot>& knots) {
    const auto slope = [&knots](std::size_t segment, std::size_t curve) {
        return (knots[segment + 1].heights[curve] - knots[segment].heights[curve]) /
               (knots[segment + 1].share - knots[segment].share);
    };
    std::size_t coarsest = 0;
    double largest = -1;
    for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
        double bend = 1e-9;
        for (std::size_t curve = 0; curve < knots[i].heights.size(); ++curve) {
            bend += i > 0 ? std::abs(slope(i, curve) - slope(i - 1, curve)) : 0;
            bend += i + 2 < knots.size() ? std::abs(slope(i + 1, curve) - slope(i, curve)) : 0;
        }
        const double length = knots[i + 1].share - knots[i].share;
        if (length > 1e-4 && bend * length * length > largest) {
            largest = bend * length * length;
            coarsest = i;
        }
    }
    return coarsest;
}

/// Samples curves at `count` places along `x`, most of them where the curves bend: a height may cost milliseconds.
template <std::invocable<double> Heights>
std::vector<std::vector<plot_point>> trace_curves(const plot_axis& x, std::size_t count, const Heights& heights_at) {
    const auto knot_at = [&](double share) { return curve_knot{share, heights_at(x.value_at(share))}; };
    const std::size_t even = count / 3;
    std::vector<curve_knot> knots;
    for (std::size_t i = 0; i <= even; ++i) {
        knots.push_back(knot_at(static_cast<double>(i) / static_cast<double>(even)));
    }
    while (knots.size() < count) {
        const auto end = knots.begin() + static_cast<std::ptrdiff_t>(coarsest_segment(knots) + 1);
        knots.insert(end, knot_at(((end - 1)->share + end->share) / 2));
    }
    std::vector<std::vector<plot_point>> curves(knots.front().heights.size());
    for (const curve_knot& knot : knots) {
        for (std::size_t curve = 0; curve < curves.size(); ++curve) {
            curves[curve].push_back({x.value_at(knot.share), knot.heights[curve]});
        }
    }
    return curves;
}

template <std::invocable<double> Height>
std::vector<plot_point> trace_curve(const plot_axis& x, std::size_t count, const Height& height_at) {
    return trace_curves(x, count, [&height_at](double value) { return std::vector<double>{height_at(value)}; }).front();
}

}  // namespace lifetest::io::detail
