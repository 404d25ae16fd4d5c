#pragma once

#include <algorithm>
#include <numbers>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/nested/likelihood_surface.hpp>
#include <lifetest/engines/wanted_ends.hpp>
#include <lifetest/model/estimand.hpp>
#include <lifetest/numerics/approximation/monotone_pieces.hpp>

namespace lifetest::detail {

/// How far towards an end, in units, a function is followed: to where e^-20 of the gap to its limit is left.
inline constexpr double usual_reach = 20;

/// The same, or as far as it can be evaluated. A truncated lognormal's likelihood loses its digits sooner, but nears
/// its limit twice as fast.
inline double reach_towards(curve f, double start, double unit) {
    constexpr double least_reach = 4;
    double reach = usual_reach;
    while (reach > least_reach && is_nan(f(start + reach * unit))) {
        reach *= 0.75;
    }
    return reach;
}

/// The limit of a function of a position towards an end at which the likelihood levels off. There the law nears its
/// limit as e^-distance, so the function either settles at that rate or has no bound.
inline double limit_towards(curve f, double start, double unit, double reach) {
    constexpr double settled = 1e-6;  // a smaller change may be noise, and cannot be growth
    const double stride = reach / 5;  // two of them back, the leading term still rules
    const auto at = [&](double strides) { return f(start + (reach + (strides - 2) * stride) * unit); };
    const double middle = at(1);
    const double last = at(2);
    const double change = last - middle;
    if (!(std::abs(change) > settled) || !is_finite(change)) {
        return is_finite(change) ? last + change / std::expm1(stride) : last;
    }
    const double ratio = change / (middle - at(0));
    return std::abs(ratio) < 0.5 ? last + change * ratio / (1 - ratio) : change * infinity;
}

/// The parameters around the maximum whose log-likelihood is within a cutoff of it. The likelihood-ratio interval of
/// any quantity is the range of its values there.
template <on_demand = 0>
class likelihood_region {
public:
    likelihood_region(const likelihood_surface<>& surface, const estimand& wanted, const wanted_ends& ends)
        : surface_{surface},
          space_{surface.space()},
          wanted_{wanted},
          ends_{ends},
          is_on_edge_{surface.is_on_edge(wanted.only_parameter)},
          floor_{surface.top().outer.height - cutoff()} {}

    [[nodiscard]] interval range() const {
        const auto profile = [this](double outer) { return surface_.profile(outer); };
        const interval outer = space_.outer() ? above_floor(profile, *space_.outer(), surface_.top().outer,
                                                            [this] { return space_.outer_hints(); })
                                              : interval{};
        const auto end = [&](double sign) {
            if (!space_.outer()) {
                return sign * extreme_in(surface_.conditional_at(0), sign);
            }
            if (wanted_.coordinate != space_.outer()->index) {
                return sign * extreme_over(outer, sign);
            }
            return sign < 0 ? outer.lower : outer.upper;
        };
        const interval positions = ends_.from(end, ends_.root() < 0 && !is_on_edge_);
        if (!(positions.lower <= positions.upper)) {
            fail<not_converged>({"the likelihood-ratio interval of ", wanted_.name, " could not be traced"});
        }
        return {wanted_.line.value(positions.lower).value, wanted_.line.value(positions.upper).value};
    }

private:
    /// Half the square of a normal quantile. For what depends on a threshold at the first failure, the drop is
    /// exponential instead: with r failures and an unknown rate it exceeds c with probability e^(-c (r - 1) / r). All
    /// of that lies on one side of the threshold, so a bound takes the same cutoff as an interval.
    [[nodiscard]] double cutoff() const {
        if (is_on_edge_) {
            const double failures = space_.data().failures;
            return -std::log1p(-ends_.level) *
                   (surface_.is_outer_on_edge() && failures > 1 ? failures / (failures - 1) : 1);
        }
        return ends_.root() * ends_.root() / 2;
    }

    /// An end is infinite if the curve never falls to the floor on that side, and unknown if it is declared to but was
    /// lost.
    [[nodiscard]] interval above_floor(curve f, const unknown_parameter& which, const peak& top,
                                       function_ref<search_hints()> hints) const {
        const bool is_inside = is_finite(top.position) && top.open_end == 0;
        const auto end = [&](double direction) {
            if (top.position == direction * infinity || top.open_end == direction) {
                return direction * infinity;
            }
            if (!(top.height > floor_)) {
                return is_inside ? top.position : -direction * infinity;
            }
            const double step = top.width * std::sqrt(2 * (top.height - floor_));
            const double start = direction * (is_inside ? top.position : hints().start);
            constexpr double end_resolution = 1e-13;  // in widths: the rounding in a log-likelihood
            // Much further out, an overflow would pass for a fall.
            constexpr double furthest_widths = 1e30;
            double furthest = 0;
            const auto shortfall = [&](double x) {
                const double gap =
                    std::abs(x - start) < furthest_widths * top.width ? floor_ - f(direction * x) : unknown;
                furthest = is_nan(gap) ? furthest : std::max(furthest, x - start);
                return gap;
            };
            if (surface_.declared().has_limit(which, direction) &&
                f(hints().start + direction * limit_distance * hints().unit) >= floor_) {
                return direction * infinity;
            }
            const std::optional<double> root =
                root_of_increasing<double>(curve{shortfall}, start, step, end_resolution * top.width);
            // An undeclared likelihood that cannot be evaluated this near its top gives no evidence that it stays high.
            constexpr double evident_widths = 12;
            const bool is_lost_early =
                !surface_.declared().is_declared && furthest < evident_widths * std::min(top.width, 1.0);
            return direction *
                   root.value_or(infinity_or_unknown(which.is_threshold ||
                                                     !(surface_.declared().falls(which, direction) || is_lost_early)));
        };
        return {end(-1), end(1)};
    }

    /// The largest value of a function of a position in a range, whose ends may be infinite. `spacing` maps even shares
    /// to shares of the range.
    [[nodiscard]] double largest(curve f, const unknown_parameter& which, interval range, const search_hints& hints,
                                 bool is_smooth, curve spacing) const {
        constexpr double scanned_share = 0.6;  // of the reach towards an open end; `limit_towards` goes on from there
        if (is_nan(range.lower) || is_nan(range.upper)) {
            return unknown;
        }
        const interval values{which.line.value(range.lower).value, which.line.value(range.upper).value};
        // A threshold is spread evenly in its value, to reach the ends.
        const bool by_value = which.is_threshold && is_finite(values.length());
        const double start = start_within(range, hints);
        double limit = -infinity;
        for (double* end : {&range.lower, &range.upper}) {
            if (!by_value && !is_finite(*end)) {
                const double unit = std::copysign(hints.unit, *end);
                const double reach = reach_towards(f, start, unit);
                limit = larger(limit, limit_towards(f, start, unit, reach));
                *end = start + scanned_share * reach * unit;
            }
        }
        if (limit == infinity) {
            return limit;
        }
        const auto at_share = [&](double even) {
            const double share = spacing(even);
            return f(by_value ? which.line.position(std::lerp(values.lower, values.upper, share))
                              : std::lerp(range.lower, range.upper, share));
        };
        return larger(is_smooth ? largest_of_smooth(at_share) : largest_of_any(at_share), limit);
    }

    static double start_within(const interval& range, const search_hints& hints) {
        const double start = std::clamp(hints.start, range.lower, range.upper);
        return is_finite(start) ? start : hints.start;
    }

    /// On [0, 1], for the outline of a declared quantity. That has few turns, unless a threshold or a limit gives it
    /// corners.
    [[nodiscard]] double largest_of_smooth(curve f) const {
        constexpr int plain_cells = 8;
        constexpr int cornered_cells = 32;
        const bool is_plain =
            surface_.declared().existence.is_yes() && !space_.data().truncated && !space_.outer()->is_threshold;
        const int cells = is_plain ? plain_cells : cornered_cells;
        graph_point best{0, -infinity};
        for (int cell = 0; cell <= cells; ++cell) {
            const double x = static_cast<double>(cell) / cells;
            const double y = f(x);
            if (is_nan(y) && cell > 0 && cell < cells) {
                return unknown;
            }
            best = y > best.y ? graph_point{x, y} : best;
        }
        const interval around{std::max(best.x - 1.0 / cells, 0.0), std::min(best.x + 1.0 / cells, 1.0)};
        return is_finite(best.y) ? highest_between(f, around, best).y : best.y;
    }

    static double largest_of_any(curve f) {
        const auto length = [](const interval& range) { return range.length(); };
        const monotone_pieces pieces = function_scan<>{f, length}.run({{0, 0.5}, {0.5, 1}});
        double best = pieces.points.empty() ? unknown : -infinity;
        for (const graph_point& turn : pieces.points) {
            best = std::max(best, turn.y);
        }
        return pieces.unresolved && pieces.unresolved->upper >= best ? unknown : std::max(std::max(best, f(0)), f(1));
    }

    /// The largest of sign * position of the quantity, for one value of the outer parameter.
    [[nodiscard]] double extreme_in(const likelihood_surface<>::conditional_likelihood& likelihood, double sign) const {
        const auto g = [&](double inner) { return sign * wanted_.position(likelihood.at(inner)); };
        if (!space_.inner()) {
            return g(0);
        }
        const peak top = surface_.maximise(likelihood);
        if (!is_finite(top.height)) {
            return unknown;
        }
        const unknown_parameter& which = *space_.inner();
        const interval ends =
            above_floor(likelihood, which, top, [&] { return space_.inner_hints(likelihood.members.base()); });
        if (wanted_.coordinate == which.index) {
            return sign > 0 ? ends.upper : -ends.lower;
        }
        const bool is_closed =
            is_finite(ends.length()) || (which.is_threshold && is_finite(which.line.value(ends.lower).value));
        const search_hints hints = is_closed ? search_hints{} : space_.inner_hints(likelihood.members.base());
        if (!wanted_.is_monotone) {
            return largest(g, which, ends, hints, false, [](double share) { return share; });
        }
        const auto at_end = [&](double end) {
            const bool is_open = std::isinf(end) && !(which.is_threshold && is_finite(which.line.value(end).value));
            return is_open ? limit_towards(g, start_within(ends, hints), std::copysign(hints.unit, end), usual_reach)
                           : g(end);
        };
        return larger(at_end(ends.lower), at_end(ends.upper));
    }

    /// The same over the outer parameter. The cosine makes the outline of the region a smooth function at its two tips.
    [[nodiscard]] double extreme_over(const interval& outer, double sign) const {
        const auto extreme_at = [&](double position) { return extreme_in(surface_.conditional_at(position), sign); };
        const auto towards_tips = [](double share) { return (1 - std::cos(std::numbers::pi * share)) / 2; };
        search_hints hints = space_.outer_hints();
        hints.start = is_finite(surface_.top().outer.position) ? surface_.top().outer.position : hints.start;
        return largest(extreme_at, *space_.outer(), outer, hints, wanted_.built_in.has_value(), towards_tips);
    }

    const likelihood_surface<>& surface_;
    const statistical_model& space_;
    const estimand& wanted_;
    wanted_ends ends_;
    bool is_on_edge_;
    double floor_;
};

}  // namespace lifetest::detail
