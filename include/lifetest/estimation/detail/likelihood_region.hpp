#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>

#include <boost/math/tools/minima.hpp>

#include <lifetest/estimation/detail/estimand.hpp>
#include <lifetest/estimation/detail/likelihood_surface.hpp>
#include <lifetest/numerics/normal_tail.hpp>

namespace lifetest::detail {

/// The largest value of a function on [0, 1]: a scan, then Brent's method around the best point.
inline double largest_on_unit_range(curve f) {
    constexpr int cells = 8;
    int best_cell = 0;
    double best = -infinity;
    for (int cell = 0; cell <= cells; ++cell) {
        if (const double value = f(static_cast<double>(cell) / cells); value > best) {
            best = value;
            best_cell = cell;
        }
    }
    if (!is_finite(best)) {
        return best;
    }
    const auto depth = [&](double x) {
        const double value = f(x);
        best = std::max(best, value);
        return value > -1e30 ? -std::min(value, 1e30) : 1e30;
    };
    std::uintmax_t iterations = 100;
    boost::math::tools::brent_find_minima(curve{depth}, std::max(best_cell - 1, 0) / double{cells},
                                          std::min(best_cell + 1, cells) / double{cells}, 22, iterations);
    return best;
}

/// The parameters around the maximum whose log-likelihood is within a cutoff of it. The likelihood-ratio interval of
/// any quantity is the range of its values there.
class likelihood_region {
public:
    likelihood_region(const likelihood_surface& surface, const estimand& wanted, double level)
        : surface_{surface},
          space_{surface.space()},
          wanted_{wanted},
          floor_{surface.top().outer.height - cutoff(level)} {}

    [[nodiscard]] interval range() const {
        interval positions;
        if (!space_.outer()) {
            const auto given_outer = surface_.conditional_at(0);
            positions = {-extreme_in(given_outer, -1), extreme_in(given_outer, 1)};
        } else {
            const auto profile = [this](double outer) { return surface_.profile(outer); };
            positions = above_floor(profile, surface_.top().outer, space_.outer_hints().start);
            if (wanted_.coordinate != space_.outer()->index) {
                positions = {-extreme_over(positions, -1), extreme_over(positions, 1)};
            }
        }
        if (!(positions.lower <= positions.upper)) {
            throw not_converged{"the likelihood-ratio interval of " + wanted_.name + " could not be traced"};
        }
        return {wanted_.line.value(positions.lower).value, wanted_.line.value(positions.upper).value};
    }

private:
    /// Half the chi-squared quantile. For what depends on a threshold at the first failure, the drop is exponential
    /// instead: with r failures and an unknown rate it exceeds c with probability e^(-c (r - 1) / r).
    [[nodiscard]] double cutoff(double level) const {
        const bool outer_at_end = space_.outer() && surface_.top().outer.position == infinity;
        const bool is_inner = space_.inner() && wanted_.only_parameter == space_.inner()->index;
        if (surface_.top().inner.position == infinity || (outer_at_end && !is_inner)) {
            const double failures = space_.data().failures;
            return -std::log1p(-level) * (outer_at_end && failures > 1 ? failures / (failures - 1) : 1);
        }
        const double z = normal_inverse_log_survival(std::log((1 - level) / 2));
        return z * z / 2;
    }

    /// An end is infinite if the curve never falls to the floor on that side.
    [[nodiscard]] interval above_floor(curve f, const peak& top, double fallback_start) const {
        const auto end = [&](double direction) {
            if (!(top.height > floor_) || top.position == direction * infinity) {
                return top.position;
            }
            const auto shortfall = [&](double x) { return floor_ - f(direction * x); };
            const double start = is_finite(top.position) ? top.position : fallback_start;
            const double step = top.width * std::sqrt(2 * (top.height - floor_));
            return direction * root_of_increasing<double>(curve{shortfall}, direction * start, step, 1e-13 * top.width)
                                   .value_or(infinity);
        };
        return {end(-1), end(1)};
    }

    /// The position at a share of a range. A threshold is spread evenly in its value, to reach the ends.
    static double place(const coordinate& which, const interval& positions, double share) {
        const interval values{which.line.value(positions.lower).value, which.line.value(positions.upper).value};
        return which.is_threshold && is_finite(values.length())
                   ? which.line.position(std::lerp(values.lower, values.upper, share))
                   : std::lerp(positions.lower, positions.upper, share);
    }

    /// The largest of sign * position of the quantity in one conditional_likelihood of the region.
    [[nodiscard]] double extreme_in(const likelihood_surface::conditional_likelihood& given_outer, double sign) const {
        const auto g = [&](double inner) { return sign * wanted_.position(given_outer.at(inner)); };
        if (!space_.inner()) {
            return g(0);
        }
        const peak top = surface_.maximise(given_outer);
        if (!top.found()) {
            return unknown;
        }
        const double start = is_finite(top.position) ? 0 : space_.inner_hints(given_outer.base).start;
        const interval ends = above_floor(given_outer, top, start);
        if (wanted_.coordinate == space_.inner()->index) {
            return sign > 0 ? ends.upper : -ends.lower;
        }
        if (wanted_.is_monotone) {
            return std::max(g(ends.lower), g(ends.upper));
        }
        return largest_on_unit_range([&](double share) { return g(place(*space_.inner(), ends, share)); });
    }

    /// The same over all sections. The cosine makes the outline of the region a smooth function at its two tips.
    [[nodiscard]] double extreme_over(interval outer, double sign) const {
        const coordinate& which = *space_.outer();
        const auto extreme_at = [&](double position) { return extreme_in(surface_.conditional_at(position), sign); };
        const double centre =
            is_finite(surface_.top().outer.position) ? surface_.top().outer.position : space_.outer_hints().start;
        double limit = -infinity;
        // Where the region runs to the end of the line, the quantity either settles on the way or has no bound.
        for (double* end : {&outer.lower, &outer.upper}) {
            if (!is_finite(*end) && !(which.is_threshold && is_finite(which.line.value(*end).value))) {
                const double earlier = extreme_at(centre + std::copysign(10.0, *end));
                *end = centre + std::copysign(12.0, *end);
                const double later = extreme_at(*end);
                if (later > earlier + 1) {
                    return infinity;
                }
                // The gap to the limit shrinks with the parameter, by e^2 between the two.
                limit = std::max(limit, later > earlier ? later + (later - earlier) / std::expm1(2.0) : later);
            }
        }
        const auto outline = [&](double share) {
            return extreme_at(place(which, outer, (1 - std::cos(std::numbers::pi * share)) / 2));
        };
        return std::max(limit, largest_on_unit_range(outline));
    }

    const likelihood_surface& surface_;
    const parameter_space& space_;
    const estimand& wanted_;
    double floor_;
};

}  // namespace lifetest::detail
