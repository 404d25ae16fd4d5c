#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/approximation/monotone_pieces.hpp>
#include <lifetest/numerics/search/roots.hpp>
#include <lifetest/numerics/tails.hpp>

namespace lifetest::detail {

/// The tails of f(X) at `level`, from the probability of the set where f is below it. `law` gives the tails of X, and
/// `width` is its scale.
template <on_demand = 0>
[[gnu::cold]] tails level_tails(curve f, const monotone_pieces& pieces, double level, function_ref<tails(double)> law,
                                double width) {
    constexpr double root_resolution = 1e-12;  // in widths, which is about the probability that it misplaces
    // In widths, and at most of the axis's own scale: an error of 1e-13 at order six.
    constexpr double slope_step = 5e-3;
    const trivial_vector<graph_point>& points = pieces.points;
    if (points.empty() || (pieces.unresolved && pieces.unresolved->contains(level))) {
        return {unknown, unknown, unknown};
    }
    // Never exactly 0, so that a stretch on which f equals the level counts as below it.
    const auto side = [level](double y) { return y == level ? -std::numeric_limits<double>::min() : y - level; };
    // A value within the function's noise of the level ends the search, unless an interpolant smooths it away.
    const double noise = pieces.interpolants.empty() ? pieces.noise * std::abs(level) / 8 : 0;
    const auto excess = [&](double x) {
        const double gap = side(f(x));
        return std::abs(gap) < noise ? 0 : gap;
    };
    tails result;
    tails passed{0, 1, 0};
    const auto credit = [&](bool below, const tails& reached) {
        (below ? result.below : result.above) += mass_between(passed, reached);
        passed = reached;
    };
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
        const auto [from, to] = std::pair{points[i], points[i + 1]};
        if ((from.y <= level) != (to.y <= level)) {
            const double root =
                root_between<double>(curve{excess}, from.x, to.x, side(from.y), side(to.y), root_resolution * width);
            credit(from.y <= level, law(root));
            // A jump across the level adds no density.
            const double slope = settled_slope(f, root, level, slope_step * std::min(width, 1 + std::abs(root)),
                                               log_noise(1 + std::abs(level)) + pieces.noise * std::abs(level));
            result.density += is_finite(1 / slope) ? passed.density / std::abs(slope) : 0;
        }
    }
    credit(points.back().y <= level, {1, 0, 0});
    return result;
}

}  // namespace lifetest::detail
