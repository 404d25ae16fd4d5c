#pragma once

#include <algorithm>
#include <limits>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/laws/equal_densities.hpp>

namespace lifetest::detail {

/// The shortest interval of a given content. It slides an interval until the density is the same at both ends, or one
/// end meets the end of the support. Intervals that start at an end of the support compete too, in case of a second
/// mode there. Its own intervals are of positions on the axis.
template <on_demand = 0>
class shortest_interval {
public:
    shortest_interval(const quantile_search<>& law, const axis& line, double level)
        : law_{law}, line_{line}, level_{level}, outside_{1 - level}, spread_{law.rough().spread} {}

    /// In values.
    [[nodiscard]] interval find() const {
        const interval start = law_.is_regular() ? bounded_start() : shortest_on_grid();
        interval best = start;
        const auto offer = [&](const interval& other) { best = length(other) <= length(best) ? other : best; };
        // Beside a far longer upper end, two lengths may differ by less than their error. Equal densities then decide.
        double to_beat = 1;
        if (is_finite(start.length()) && start.length() > 0) {
            const std::optional<interval> level =
                law_.is_regular() ? equal_densities<>{law_, line_, outside_}.from(start) : std::nullopt;
            const slid found = level ? slid{*level, true} : slide(start);
            offer(found.range);
            to_beat -= found.has_equal_densities ? acceptable_error : 0;
        }
        const interval ends = line_.range();
        if (ends.lower > -infinity && tails_at(ends.lower + to_beat * length(best)).below >= level_) {
            offer({-infinity, law_.solve(level_, outside_)});
        }
        if (ends.upper < infinity && tails_at(ends.upper - to_beat * length(best)).above >= level_) {
            offer({law_.solve(outside_, level_), infinity});
        }
        const double lower = line_.value(best.lower).value;
        // A nearer end has so little mass beyond it that the tables do not give its density.
        return {lower - ends.lower < epsilon * length(best) ? ends.lower : lower, line_.value(best.upper).value};
    }

private:
    static constexpr double near_pole = 0.1;  ///< as a share of the tails: far more than a slide leaves beyond a pole
    static constexpr double loose_error = 1e-6;  ///< as a share of the tails: enough to see which end is the denser
    static constexpr double clear_gap = 0.01;    ///< in the log densities, which a loose pass cannot get wrong

    [[nodiscard]] double length(const interval& positions) const {
        return line_.value(positions.upper).value - line_.value(positions.lower).value;
    }

    [[nodiscard]] tails tails_at(double value) const {
        const double position = line_.position(value);
        if (is_finite(position)) {
            return law_.at(position, outside_, false);
        }
        return position < 0 ? tails{0, 1, 0} : tails{1, 0, 0};
    }

    [[nodiscard]] interval leaving(double below, double above) const {
        return {law_.solve(below, 1 - below), law_.solve(1 - above, above)};
    }

    /// The equal-tailed interval, or if that is unbounded above, one that shares what the largest double leaves.
    [[nodiscard]] interval bounded_start() const {
        interval start = leaving(outside_ / 2, outside_ / 2);
        if (line_.value(start.upper).value == infinity) {
            const double beyond = start.upper == infinity && law_.mass_at_infinity() > 0
                                      ? law_.mass_at_infinity()
                                      : tails_at(std::numeric_limits<double>::max()).above;
            start = beyond < outside_ ? leaving((outside_ - beyond) / 2, (outside_ + beyond) / 2)
                                      : interval{start.lower, law_.solve(level_, outside_)};
        }
        if (!is_finite(length(start))) {
            if (!is_finite(start.length())) {
                fail<does_not_exist>({"every interval that holds ", level_, " of ", law_.name(),
                                      " is unbounded, so none is the shortest"});
            }
            fail<not_converged>({"the shortest interval of ", law_.name(), " is beyond the range of a double"});
        }
        return start;
    }

    /// An irregular law may have several modes, so the slide starts from the best of evenly spaced intervals.
    [[nodiscard]] interval shortest_on_grid() const {
        constexpr int cells = 8;
        interval best = bounded_start();
        for (int cell = 1; cell < cells; ++cell) {
            const interval other =
                2 * cell == cells ? best : leaving(outside_ * cell / cells, outside_ * (cells - cell) / cells);
            best = length(other) < length(best) ? other : best;
        }
        return best;
    }

    [[nodiscard]] double log_density(double position, const tails& at) const {
        return is_finite(position) ? std::log(at.density) - line_.log_slope(position) : unknown;
    }

    /// How far from `start` an end of the support is as good as reached: within 1e-10 of the way, or 1e-11 of its
    /// value.
    [[nodiscard]] double distance_to_end(double start, double direction) const {
        const double end = direction < 0 ? line_.range().lower : line_.range().upper;
        if (!is_finite(end)) {
            return infinity;
        }
        const double furthest = -std::log(target_error);
        return end == 0 ? furthest
                        : std::clamp(std::log(std::abs(line_.value(start).value / end - 1) / (target_error / 10)), 0.0,
                                     furthest);
    }

    /// An interval whose leading end moves outward while the trailing one follows, so that the content stays.
    struct sliding {
        double direction = 0;
        double leading = 0;
        double trailing = 0;

        [[nodiscard]] interval range() const { return {std::min(leading, trailing), std::max(leading, trailing)}; }
    };

    /// Moves the leading end, and gives the log density at the trailing end less that at the leading one.
    [[nodiscard]] double move_to(sliding& ends, double leading, bool precise) const {
        ends.leading = leading;
        tails at = precise ? tails{.density = unknown} : law_.loosely_at(leading, loose_error * outside_);
        at = is_nan(at.density) ? law_.at(leading, outside_ / 8, true) : at;
        const double behind = outside_ - (ends.direction < 0 ? at.below : at.above);
        if (!(behind > 0)) {
            return behind - infinity;
        }
        ends.trailing = ends.direction < 0 ? law_.solve(1 - behind, behind, ends.trailing)
                                           : law_.solve(behind, 1 - behind, ends.trailing);
        if (!is_finite(ends.trailing)) {
            return infinity;
        }
        const tails other =
            precise ? law_.at(ends.trailing, behind, true) : law_.with_some_density(ends.trailing, behind);
        return log_density(ends.trailing, other) - log_density(leading, at);
    }

    /// A loose pass can only miss mass, so a leading density that it finds clearly higher is higher.
    [[nodiscard]] double density_gap(sliding& ends, double leading, bool likely_close) const {
        double gap = move_to(ends, leading, likely_close);
        if (likely_close ? is_nan(gap) : !(gap < -clear_gap)) {
            gap = move_to(ends, leading, !likely_close);
            gap = !likely_close || gap < -clear_gap ? gap : unknown;
        }
        return std::abs(gap) < 2 * target_error ? 0 : gap;
    }

    [[nodiscard]] double next_distance(double distance, double last) const {
        constexpr double well_out = 4;  // spreads, past which the end of the support is the likeliest place
        return distance > well_out * spread_ && last < infinity ? last
                                                                : std::min(std::max(3 * distance, spread_ / 2), last);
    }

    /// Whether the leading end is clearly the denser all the way to the end of the support, wherever the trailing one
    /// is. That saves following it.
    [[nodiscard]] bool rises_to_end(const sliding& ends, double trailing_density, double last) const {
        const double innermost = ends.direction < 0 ? law_.solve(level_, outside_) : law_.solve(outside_, level_);
        const double highest = larger(
            trailing_density,
            log_density(innermost, is_finite(innermost) ? law_.with_some_density(innermost, outside_) : tails{}));
        for (double distance = 0; distance < last;) {
            distance = next_distance(distance, last);
            const double leading = ends.leading + ends.direction * distance;
            if (!(log_density(leading, law_.loosely_at(leading, loose_error * outside_)) > highest + clear_gap)) {
                return false;
            }
        }
        return true;
    }

    struct slid {
        interval range;
        bool has_equal_densities = false;
    };

    /// Moves the end with the higher density outward. If that would reach the end of the support, it stays.
    [[nodiscard]] slid slide(const interval& from) const {
        constexpr double nearly_there = 14;  // within 1e-6 of the way to that end, so that rounding may hide the rest
        constexpr double retreat = 3;
        const auto density_at = [&](double position) {
            return log_density(position, law_.with_some_density(position, outside_ / 2));
        };
        const double at_lower = density_at(from.lower);
        const double at_upper = density_at(from.upper);
        if (at_lower == -infinity && at_upper == -infinity) {
            return {from};  // Both ends are atoms.
        }
        sliding ends = at_lower > at_upper || is_nan(at_lower) ? sliding{-1, from.lower, from.upper}
                                                               : sliding{1, from.upper, from.lower};
        const double start = ends.leading;
        double last = distance_to_end(start, ends.direction);
        if (law_.is_regular() && last < infinity && rises_to_end(ends, std::min(at_lower, at_upper), last)) {
            return {from};
        }
        sliding reached = ends;  // the furthest at which the leading end was still the denser
        const auto gap_at = [&](double distance, bool likely_close) {
            const double gap = density_gap(ends, start + ends.direction * distance, likely_close);
            reached = gap <= 0 && ends.direction * (ends.leading - reached.leading) > 0 ? ends : reached;
            return gap;
        };
        graph_point nearer{0, std::min(-std::abs(at_lower - at_upper), -std::numeric_limits<double>::min())};
        graph_point further = nearer;
        while (further.y < 0) {
            nearer = further;
            if (nearer.x >= last) {
                return {from};
            }
            further.x = next_distance(nearer.x, last);
            further.y = gap_at(further.x, false);
            if (is_nan(further.y) && last < infinity && further.x - retreat > nearly_there) {
                last = further.x - retreat;
                further = nearer;
            }
        }
        const auto gap = [&](double distance) { return gap_at(distance, true); };
        const double distance =
            root_between<double>(curve{gap}, nearer.x, further.x, nearer.y, further.y, target_error * spread_);
        const bool is_level = !is_nan(distance) && std::abs(gap(distance)) < clear_gap;
        return {is_level ? ends.range() : at_extreme(reached, !is_nan(distance)), is_level};
    }

    /// Where the densities never meet, the leading end has come to a jump in the density, or to a function's extreme
    /// value. At a pole or an atom there, the last bit of distance holds real weight, so the interval is taken from the
    /// tail.
    [[nodiscard]] interval at_extreme(const sliding& reached, bool is_located) const {
        // A step outward leaves an atom at the leading end behind.
        const tails at =
            law_.at(reached.leading + (is_located ? 0 : reached.direction * target_error * spread_), outside_, false);
        const double beyond = reached.direction < 0 ? at.below : at.above;
        if (beyond < near_pole * outside_ && !(is_located && beyond < target_error)) {
            const double tail = target_error;
            const interval extreme = reached.direction < 0
                                         ? interval{law_.solve(tail, 1 - tail, reached.leading, negligible_mass),
                                                    law_.solve(level_, outside_, reached.trailing)}
                                         : interval{law_.solve(outside_, level_, reached.trailing),
                                                    law_.solve(1 - tail, tail, reached.leading, negligible_mass)};
            if (length(extreme) <= length(reached.range()) * (1 + target_error)) {
                return extreme;
            }
        }
        if (!is_located) {
            fail<not_converged>({"the shortest interval of ", law_.name(), " could not be computed to full accuracy"});
        }
        return reached.range();
    }

    const quantile_search<>& law_;
    const axis& line_;
    double level_;
    double outside_;
    double spread_;
};

}  // namespace lifetest::detail
