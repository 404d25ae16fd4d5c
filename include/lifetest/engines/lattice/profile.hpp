#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/linear/ascent.hpp>

namespace lifetest::detail {

/// A function of a few of the coordinates.
template <on_demand = 0>
struct sparse_function {
    std::function<double(vector_view)> value;
    trivial_vector<std::size_t> places;

    /// Its differences cost nothing for the coordinates that it is free of.
    [[nodiscard]] expansion expand(vector_view x, const matrix& frame, vector_view units) const {
        const std::size_t size = places.size();
        matrix rows{frame.rows(), size};
        vector own(size);
        vector widths(size);
        vector own_units(size);
        for (std::size_t k = 0; k < size; ++k) {
            for (std::size_t i = 0; i < frame.rows(); ++i) {
                widths[k] = std::hypot(widths[k], frame[i][places[k]]);
            }
            for (std::size_t i = 0; i < frame.rows(); ++i) {
                rows[i][k] = frame[i][places[k]] / widths[k];
            }
            own[k] = x[places[k]];
            own_units[k] = units[places[k]];
        }
        vector at{x.begin(), x.end()};
        const auto of_few = [&](vector_view few) {
            for (std::size_t k = 0; k < size; ++k) {
                at[places[k]] = few[k];
            }
            return value(at);
        };
        return expand_by_differences(of_few, own, matrix::diagonal(widths), own_units).in(rows);
    }
};

/// Follows the profile of a log-likelihood in a function g, down to a cut. The top of the log-likelihood less
/// stiffness (g - pull)^2 / 2 lies on that profile for any pull, and tells its slope, so g need not be a coordinate.
template <on_demand = 0>
class profile_search {
public:
    /// The first two arguments must outlive this object. `root` is that of twice the fall to the cut. `runs_off`
    /// tells a point that is as near as can be to a limiting law, at which g is infinite.
    profile_search(const surface& log_likelihood, const sparse_function<>& g, double top, double root,
                   std::function<bool(vector_view)> runs_off)
        : surface_{log_likelihood}, g_{g}, top_{top}, root_{root}, runs_off_{std::move(runs_off)} {}

    /// The value of g at the cut, with the point there. `stride` is about its standard error, with the sign of the
    /// direction. The value is infinite if there is no cut that way, and unknown if the search is lost.
    [[nodiscard]] std::pair<double, vector> follow(const ascent_result& start, double stride) const {
        constexpr int max_steps = 80;
        constexpr int max_misses = 14;      // each halves the way to where the profile is lost
        constexpr double last_miss = 1e-4;  // in the root, whose square is the error after the last correction
        constexpr double distant = 12;      // in strides: a profile that is lost beyond is taken to stay above the cut
        const double origin = g_.value(start.position);
        bracket known{origin, stride, {start, origin, 0, 0}};
        step last = known.inside;
        step regular = last;  // a search that has run off towards a limiting law could not come back
        double aim = origin + stride * root_;
        for (int count = 0; count < max_steps && known.misses < max_misses; ++count) {
            const step now =
                solve(regular, last, aim, width_near(last, stride * std::max(1.0, known.distance(last.value) / root_)));
            if (std::abs(now.root - root_) < last_miss) {
                return {now.value + move_to_cut(now), now.top.position};
            }
            if (!(now.root < root_)) {
                known.close_at(now, aim);
            } else if (const std::optional<double> end = advance(known, now)) {
                return {*end, now.top.position};
            }
            last = is_nan(now.root) ? known.inside : now;
            regular = last.top.is_maximum() ? last : regular;
            aim = next_aim(known, last);
        }
        const bool is_open = !known.is_cut && (known.is_unbounded || known.distance(known.inside.value) > distant);
        return {is_open ? stride * infinity : unknown, known.inside.top.position};
    }

private:
    /// In curvatures of the profile: enough where that is not concave, and too little to make a narrow valley.
    static constexpr double stiffness = 16;

    struct step {
        ascent_result top;
        double value = 0;
        double root = unknown;  ///< of twice the fall
        double fall = 0;        ///< of the log-likelihood, per unit of g
        bool is_above = false;  ///< the likelihood is higher than at its local maximum
    };

    /// What is known of where the cut lies. Distances are in strides from the origin.
    struct bracket {
        double origin;
        double stride;
        step inside;               ///< the last point short of the cut
        double beyond = infinity;  ///< the distance of the nearest point that is past it, or could not be evaluated
        bool is_cut = false;       ///< some point was past it
        bool is_unbounded = false;
        int misses = 0;
        int stalls = 0;  ///< steps in a row that did not move g
        int levels = 0;  ///< steps in a row on which the profile was level

        [[nodiscard]] double distance(double value) const { return (value - origin) / stride; }

        void close_at(const step& now, double aim) {
            beyond = distance(is_nan(now.root) ? aim : now.value);
            is_cut = is_cut || !is_nan(now.root);
            is_unbounded = is_unbounded || now.is_above;
            misses += is_nan(now.root) ? 1 : 0;
        }
    };

    /// Takes a point short of the cut. It gives the end of the interval if that shows that there is no cut.
    std::optional<double> advance(bracket& known, const step& now) const {
        constexpr double farthest = 1e4;
        constexpr double level_share = 0.02;  // of the fall that is left, which doubling the distance would bring
        constexpr double stalled = 1e-9;
        const double distance = known.distance(now.value);
        known.stalls = distance - known.distance(known.inside.value) < stalled * (1 + distance) ? known.stalls + 1 : 0;
        // Far along a level profile, rounding in the law would pass for a fall.
        const double left = (root_ * root_ - now.root * now.root) / 2;
        known.levels = std::abs(now.fall * (now.value - known.origin)) < level_share * left && distance > root_
                           ? known.levels + 1
                           : 0;
        if (distance > farthest || ((known.levels > 1 || runs_off_(now.top.position)) && !known.is_cut)) {
            return known.stride * infinity;
        }
        if (known.stalls > 1 && known.beyond == infinity) {  // g itself goes no further
            return now.value;
        }
        known.inside = now;
        return std::nullopt;
    }

    /// Newton's step from the last point if that stays in the bracket, and else its middle.
    [[nodiscard]] double next_aim(const bracket& known, const step& last) const {
        constexpr double fastest_growth = 3;
        const double inside = known.distance(known.inside.value);
        const double longest = fastest_growth * std::max(known.distance(last.value), root_);
        const double wanted = known.distance(last.value + move_to_cut(last));
        const bool is_inward = last.root < root_ && !(wanted > known.distance(last.value));
        const double next = is_inward ? longest : std::min(wanted, longest);
        return known.origin +
               known.stride * (next > inside && next < known.beyond ? next : (inside + known.beyond) / 2);
    }

    /// By Newton's method on the root, which is nearly straight in g.
    [[nodiscard]] double move_to_cut(const step& at) const {
        return (root_ - at.root) * std::max(at.root, root_ / 8) / at.fall;
    }

    /// The change of g that adds 1 to the root there, if that is less than `usual`.
    [[nodiscard]] double width_near(const step& at, double usual) const {
        const double own = at.root / at.fall;
        constexpr double least_root = 1e-3;  // above rounding
        return at.root > least_root && own / usual > 0 && own / usual < 1 ? own : usual;
    }

    [[nodiscard]] step solve(const step& from, const step& last, double aim, double width) const {
        constexpr double tolerance = 1e-7;  // of the ascent, whose last step leaves far less
        constexpr double above_rounding = 1e-3;
        constexpr int max_iterations = 100;
        const double weight = stiffness / (width * width);
        // At the cut, the penalty's slope must balance the profile's.
        const double slope = last.root > root_ / 2 ? last.fall * root_ / last.root : root_ / width;
        const double pull = aim + slope / weight;
        const auto penalty = [&](double value) { return weight * (value - pull) * (value - pull) / 2; };
        const auto height = [&](vector_view x) { return surface_.height(x) - penalty(g_.value(x)); };
        const auto expand = [&](vector_view x, const matrix& frame) {
            expansion whole = surface_.expand(x, frame);
            expansion own = g_.expand(x, frame, surface_.units);
            const double excess = own.value - pull;
            own.value = excess / 2;
            whole.add(own, -weight * excess);
            for (std::size_t i = 0; i < frame.rows(); ++i) {
                add_multiple(whole.curvature[i], weight * own.gradient[i], own.gradient);
            }
            return whole;
        };
        const surface pulled{height, expand, surface_.units};
        step result{ascent<>{pulled, tolerance}.from(towards(from, aim, height), from.top.frame, max_iterations)};
        result.value = g_.value(result.top.position);
        const double fall = top_ - (result.top.height + penalty(result.value));
        result.is_above = fall < -above_rounding;
        // A search that is not done may still show that the profile is above the cut.
        const bool is_done = result.top.kind != ascent_result::outcome::unfinished;
        if (!result.is_above && (is_done || 2 * fall < root_ * root_ * (1 - above_rounding)) && is_finite(fall)) {
            result.root = std::sqrt(2 * std::max(fall, 0.0));
            result.fall = weight * (pull - result.value);
        }
        return result;
    }

    /// The point on the tangent of the profile at which g should be `aim`, or less far if that is no better.
    [[nodiscard]] vector towards(const step& from, double aim, function_ref<double(vector_view)> height) const {
        constexpr double plain_step = 0.5;  // in units, over which a tangent needs no test
        constexpr double longest_step = 16;
        const ascent_result& at = from.top;
        const vector slopes = g_.expand(at.position, at.frame, surface_.units).gradient;
        const vector move = multiple((aim - from.value) / dot(slopes, slopes), at.frame.combine(slopes));
        if (scaled_norm(move, surface_.units) < plain_step) {
            return plus_multiple(at.position, 1, move);
        }
        const double own = height(at.position);
        const double longest = std::min(1.0, longest_step / scaled_norm(move, surface_.units, at.position));
        for (const double share : {1.0, 0.3, 0.1}) {
            if (vector trial = plus_multiple(at.position, share * longest, move); height(trial) > own) {
                return trial;
            }
        }
        return at.position;
    }

    const surface& surface_;
    const sparse_function<>& g_;
    double top_;
    double root_;
    std::function<bool(vector_view)> runs_off_;
};

}  // namespace lifetest::detail
