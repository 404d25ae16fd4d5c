#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <boost/math/tools/minima.hpp>

#include <lifetest/numerics/roots.hpp>
#include <lifetest/numerics/tabulated_density.hpp>

// The law of a function of a tabulated variable: the probability of the set where the function is below a level.
namespace lifetest::detail {

/// Points, with the function's values, between which the function is monotone.
using monotone_pieces = std::vector<graph_point>;

inline monotone_pieces whole_range(curve f, const interval& range) {
    monotone_pieces ends{{range.lower, f(range.lower)}, {range.upper, f(range.upper)}};
    // An end at which the function is lost to overflow carries no mass worth keeping.
    for (graph_point& end : ends) {
        for (int attempt = 0; attempt < 3 && is_nan(end.y); ++attempt) {
            end.x += (range.lower + range.length() / 2 - end.x) / 8;
            end.y = f(end.x);
        }
    }
    return ends;
}

/// Finds the turning points of a function of unknown form, by a scan of `count` points in each of `ranges`.
inline monotone_pieces turning_points(curve f, const std::vector<interval>& ranges, int count = 10) {
    monotone_pieces scan;
    const auto visit = [&](double x) {
        if (const double y = f(x); !is_nan(y) && (scan.empty() || x > scan.back().x)) {
            scan.push_back({x, y});
        }
    };
    for (const interval& range : ranges) {
        for (int i = 0; i < count; ++i) {
            visit(range.lower + range.length() * i / count);
        }
    }
    visit(ranges.back().upper);
    for (std::size_t i = 1; i + 1 < scan.size(); ++i) {
        const double rise = scan[i].y - scan[i - 1].y;
        if (rise * (scan[i + 1].y - scan[i].y) < 0 && is_finite(scan[i].y)) {
            const double sign = rise > 0 ? -1 : 1;
            const auto place = [&](double share) { return std::lerp(scan[i - 1].x, scan[i + 1].x, share); };
            const auto depth = [&](double share) { return sign * f(place(share)); };
            std::uintmax_t iterations = 100;
            const auto [share, least] = boost::math::tools::brent_find_minima(curve{depth}, 0.0, 1.0, 26, iterations);
            if (least < sign * scan[i].y) {
                scan[i] = {place(share), sign * least};
            }
        }
    }
    return scan;
}

/// The tails of f(X) at `level`, where `law` gives the tails of X and `width` is its scale.
inline tails level_tails(curve f, const monotone_pieces& pieces, double level, function_ref<tails(double)> law,
                         double width) {
    if (pieces.empty() || is_nan(pieces.front().y) || is_nan(pieces.back().y)) {
        return {unknown, unknown, unknown};
    }
    // Never exactly 0, so that a stretch on which f equals the level counts as below it.
    const auto side = [level](double y) { return y == level ? -1e-300 : y - level; };
    const auto excess = [&](double x) { return side(f(x)); };
    tails result;
    tails passed{0, 1, 0};
    const auto credit = [&](bool below, const tails& reached) {
        (below ? result.below : result.above) +=
            reached.below < passed.above ? reached.below - passed.below : passed.above - reached.above;
        passed = reached;
    };
    for (std::size_t i = 0; i + 1 < pieces.size(); ++i) {
        const auto [from, to] = std::pair{pieces[i], pieces[i + 1]};
        if ((from.y <= level) != (to.y <= level)) {
            const double root =
                root_between<double>(curve{excess}, from.x, to.x, side(from.y), side(to.y), 1e-12 * width);
            credit(from.y <= level, law(root));
            const double slope = differentiate(f, root, level, 5e-3 * std::min(width, 1 + std::abs(root))).first;
            result.density += is_finite(1 / slope) ? passed.density / std::abs(slope) : 0;
        }
    }
    credit(pieces.back().y <= level, {1, 0, 0});
    return result;
}

template <density_node Node>
std::vector<interval> ranges_of(const tabulated_density<Node>& law) {
    std::vector<interval> ranges;
    for (const panel<Node>* range : law.panels()) {
        ranges.push_back({range->lower(), range->upper()});
    }
    return ranges;
}

}  // namespace lifetest::detail
