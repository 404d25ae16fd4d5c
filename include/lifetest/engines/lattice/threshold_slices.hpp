#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/lattice/region_outline.hpp>
#include <lifetest/numerics/linear/extreme_search.hpp>
#include <lifetest/numerics/search/polish.hpp>
#include <lifetest/numerics/search/roots.hpp>

namespace lifetest::detail {

/// The coordinate at `place` below which g is -infinity, on the line through `u`. Unknown if there is none.
template <on_demand = 0>
double where_it_vanishes(const sparse_function<>& g, vector u, std::size_t place, double wall) {
    const double inside = u[place];
    const auto side_of = [&](double x) {
        u[place] = x;
        return g.value(u) > -infinity ? infinity : -infinity;
    };
    return side_of(wall) > 0 ? unknown
                             : root_between<double>(curve{side_of}, wall, inside, -infinity, infinity, epsilon);
}

/// The logarithm of a hazard has a cusp or a pole where the threshold at `place` reaches its time, but it is smooth
/// with the threshold held. So this gives its greatest value above the cut from slices at gaps that shrink
/// geometrically. `inside` is a point at which g is finite. The value is unknown for a function that has no such edge.
template <on_demand = 0>
[[gnu::cold]] double greatest_over_slices(const region_outline<>& outline, std::size_t place, double cut,
                                          const sparse_function<>& g, const vector& inside) {
    constexpr double least_log_gap = -20;  // whose own rounding then leaves seven digits
    constexpr double step = 0.5;
    constexpr double steady_rise = 1e-6;  // over the last step, where a hazard with a finite limit gains about the gap
    const likelihood_chart<>& chart = outline.chart();
    const vector start = chart.coordinates(chart.positions(inside));
    const double edge = where_it_vanishes(g, start, place, chart.walls_of(place).span().lower);
    double farthest = start[place];
    for (const profile_trace& trace : outline.traces) {
        farthest = std::max(farthest, trace.back().position[place]);
    }
    ascent_result top{start, unknown, conditional_frame<>{covariance_at(outline.tops.front()), place}.frame};
    const auto in_slice = [&](double log_gap) {
        top.position[place] = edge + std::exp(log_gap);
        top = slice_top(chart.likelihood, top.position, top.frame);
        if (!(top.height >= cut)) {
            return -infinity;
        }
        const extreme_value found =
            extreme_search<>{chart.likelihood, top.position, cut, g}.from(top.position, top.frame);
        return found.is_lost ? unknown : found.value;
    };
    const interval log_gaps{least_log_gap, std::log(farthest - edge)};
    graph_point best{unknown, -infinity};
    double last = -infinity;
    double rise = 0;
    for (int i = 0; i * step < log_gaps.length(); ++i) {
        const double log_gap = log_gaps.upper - i * step;
        const double value = in_slice(log_gap);
        if (is_nan(value)) {
            return unknown;
        }
        rise = value - std::exchange(last, value);
        best = value > best.y ? graph_point{log_gap, value} : best;
    }
    if (rise > steady_rise) {
        return infinity;
    }
    if (is_nan(best.x)) {
        return unknown;
    }
    return highest_between(in_slice, {best.x - step, std::min(best.x + step, log_gaps.upper)}, best).y;
}

}  // namespace lifetest::detail
