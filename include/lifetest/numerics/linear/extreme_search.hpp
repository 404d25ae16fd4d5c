#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/linear/ascent.hpp>
#include <lifetest/numerics/linear/sparse_function.hpp>

namespace lifetest::detail {

/// The greatest value that a search has found.
struct extreme_value {
    double value = -infinity;
    vector position{};
    bool is_lost = false;  ///< it was still gaining where it could not go on
};

/// A local maximum of a function g over the points at which a surface is at least `cut`. Each step is that of Venzon
/// and Moolgavkar (1988): to the crest of the surface at the present g, and along the profile to the cut. It is taken
/// only if it stays above the cut and raises g, so a search never overstates.
template <on_demand = 0>
class extreme_search {
public:
    /// The arguments must outlive this object. `centre` is a top of the surface.
    extreme_search(const surface& function, const vector& centre, double cut, const sparse_function<>& g)
        : function_{function}, centre_{centre}, cut_{cut}, g_{g} {}

    /// The search keeps to the plane of the frame. The value is infinite if g has no bound.
    [[nodiscard]] extreme_value from(const vector& start, matrix frame) const {
        constexpr int max_iterations = 60;
        constexpr int max_idle = 6;
        constexpr int max_retreats = 3;      // each shortens the frame tenfold
        constexpr double tolerance = 1e-6;   // in standard errors of g: the last step leaves its power 1.5
        constexpr double unresolved = 1e-4;  // a gain so small may be lost in the rounding of the surface
        state now{start, g_.value(start), std::move(frame)};
        double least_size = infinity;
        for (int iteration = 0, retreats = 0, idle = 0; iteration < max_iterations && is_finite(now.value);
             ++iteration) {
            expansion height = function_.expand(now.position, now.frame);
            expansion own = g_.expand(now.position, now.frame, function_.units);
            if (now.frame.rows() == 0 || !height.is_usable() || !own.is_usable()) {
                if (now.frame.rows() == 0 || ++retreats > max_retreats) {
                    break;
                }
                rescale(now.frame.cells(), 0.1);
                continue;
            }
            matrix damping = damping_in(now);
            if (!is_nearly_unit(height.curvature)) {
                const matrix whitening = whitening_of(height, damping);
                now.frame = whitening * now.frame;
                height = height.in(whitening);
                own = own.in(whitening);
                damping = damping_in(now);
            }
            const local_model model{*this, now, height, own, damping};
            now.scale = now.scale > 0 ? now.scale : model.rise;
            const double length = model.length_at(1);
            const double promise = model.gain_at(1, length);
            const double size = std::max(std::abs(promise), model.rise * std::abs(length) / 2);
            if (size <= tolerance * now.scale) {
                return {now.value + promise, now.position};
            }
            const double last_gain = now.gain;
            // Where the surface is level the models are noisy, so any small promise since the last real gain counts.
            least_size = now.gain > tolerance * now.scale ? size : std::min(least_size, size);
            const bool has_advanced = advance(now, model);
            idle = now.gain > tolerance * now.scale ? 0 : idle + 1;
            if (!has_advanced || idle > max_idle) {
                return {now.value, now.position, least_size > unresolved * now.scale};
            }
            if (runs_off(now, start, height.value, last_gain)) {
                return {infinity, now.position};
            }
        }
        return {now.value, now.position, now.value < infinity && now.frame.rows() > 0};
    }

private:
    struct state {
        vector position;
        double value;
        matrix frame;
        double height = unknown;
        double gain = 0;     ///< of the last step
        double scale = 0;    ///< about the standard error of g
        double radius = 1;   ///< the longest step, in units
        double damping = 1;  ///< about the height that is left to be spent
    };

    /// Quadratic models of the surface and of g. Its vectors are in the frame of the expansions.
    struct local_model {
        const expansion& height;
        const expansion& own;
        double margin;
        vector across;       ///< the step to the crest
        vector along;        ///< the tangent of the profile
        double rise = 0;     ///< of g along the tangent
        double longest = 0;  ///< the multiple that the radius allows

        local_model(const extreme_search& search, const state& at, const expansion& of_height, const expansion& of_g,
                    const matrix& damping)
            : height{of_height}, own{of_g}, margin{of_height.value - search.cut_} {
            const std::size_t size = own.gradient.size();
            rise = std::sqrt(dot(own.gradient, own.gradient));
            const vector upward =
                rise > 0 ? multiple(1 / rise, own.gradient) : vector(size, 1 / std::sqrt(static_cast<double>(size)));
            expansion both = height;
            both.add(own, rise > 0 ? std::max(-dot(height.gradient, upward), 0.0) / rise : 0);
            add_multiple(both.curvature.cells(), 1, damping.cells());
            const vector coupling = restrict_to_level(both, upward);
            const newton_step<> step{both};
            across = step.whitening.combine(step.slopes);
            along = plus_multiple(upward, -1, step.whitening.combine(step.whitening * coupling));
            const auto in_radii = [&](const vector& move) {
                return scaled_norm(at.frame.combine(move), search.function_.units) / at.radius;
            };
            rescale(across, 1 / std::max(in_radii(across), 1.0));
            longest = 1 / in_radii(along);
        }

        /// Of the surface along the tangent, after a share of the step across and a length along.
        [[nodiscard]] double slope_at(double share, double length) const {
            return dot(along, height.gradient) - dot(along, height.curvature * move(share, length));
        }

        /// The length that spends what the step across wins, and its share of the margin.
        [[nodiscard]] double length_at(double share) const {
            const double room = share * margin + change(height, move(share, 0));
            const double fall = -slope_at(share, 0);
            const double divisor = fall + std::sqrt(fall * fall + 2 * room * dot(along, height.curvature * along));
            const double to_cut = divisor > 0 ? 2 * room / divisor : std::copysign(infinity, room);
            const double bend = dot(along, own.curvature * along);
            return std::clamp(bend > 0 ? std::min(to_cut, rise / bend) : to_cut, -share * longest, share * longest);
        }

        [[nodiscard]] double gain_at(double share, double length) const { return change(own, move(share, length)); }

        [[nodiscard]] vector move(double share, double length) const {
            return plus_multiple(multiple(share, across), length, along);
        }

        /// Leaves the part at right angles to a unit vector, and a curvature of 1 along that. Gives the curvature that
        /// coupled the two.
        static vector restrict_to_level(expansion& whole, const vector& upward) {
            vector coupling = whole.curvature * upward;
            const double own = dot(coupling, upward);
            add_multiple(coupling, -own, upward);
            add_multiple(whole.gradient, -dot(whole.gradient, upward), upward);
            for (std::size_t i = 0; i < upward.size(); ++i) {
                add_multiple(whole.curvature[i], -upward[i], coupling);
                add_multiple(whole.curvature[i], (1 - own) * upward[i] - coupling[i], upward);
            }
            return coupling;
        }

        static double change(const expansion& of, const vector& step) {
            return dot(step, of.gradient) - dot(step, of.curvature * step) / 2;
        }
    };

    static bool is_nearly_unit(const matrix& curvature) {
        constexpr double nearly = 0.7;  // of the root of the sum of squares, and so of every eigenvalue
        const matrix unit = matrix::diagonal(vector(curvature.rows(), 1));
        const vector excess = plus_multiple(curvature.cells(), -1, unit.cells());
        return dot(excess, excess) < nearly * nearly;
    }

    /// To a frame in which a step of 1 changes the surface by about 1, through its slope or its curvature.
    static matrix whitening_of(expansion height, const matrix& damping) {
        add_multiple(height.curvature.cells(), 1, damping.cells());
        for (std::size_t i = 0; i < height.gradient.size(); ++i) {
            add_multiple(height.curvature[i], height.gradient[i] / 4, height.gradient);
        }
        return newton_step<>{height}.whitening;
    }

    /// Without Levenberg's damping, a direction in which the surface is level would take up the whole step.
    [[nodiscard]] matrix damping_in(const state& at) const {
        matrix rows = at.frame;
        const double factor = std::sqrt(at.damping) / (2 * at.radius);
        for (std::size_t i = 0; i < rows.rows(); ++i) {
            std::transform(rows[i].begin(), rows[i].end(), function_.units.begin(), rows[i].begin(),
                           [factor](double x, double unit) { return factor * x / unit; });
        }
        return rows * rows.transposed();
    }

    /// A line search, in which a point below the cut is drawn back along the tangent.
    bool advance(state& now, const local_model& model) const {
        constexpr int max_cuts = 16;
        constexpr int max_returns = 3;
        constexpr double overshoot = 1.05;  // of a return, so that it ends above the cut
        constexpr interval dampings{1e-6, 1};
        double share = 1;
        for (int cut = 0; cut < max_cuts; ++cut, share /= 3) {
            double length = model.length_at(share);
            for (int returns = 0; returns <= max_returns; ++returns) {
                vector trial = plus_multiple(now.position, 1, now.frame.combine(model.move(share, length)));
                const double height = function_.height(trial);
                if (height < cut_ && model.slope_at(share, length) < 0) {
                    length += overshoot * (cut_ - height) / model.slope_at(share, length);
                    continue;
                }
                const double value = height >= cut_ ? g_.value(trial) : unknown;
                if (!(value > now.value) || crosses_valley(now.position, trial)) {
                    break;
                }
                const bool is_limited = cut == 0 && length >= model.longest;
                now.position = std::move(trial);
                now.height = height;
                now.gain = value - now.value;
                now.value = value;
                now.scale = std::max(now.scale, now.gain);
                now.radius = is_limited ? 2 * now.radius : std::max(now.radius * share, 1.0);
                now.damping = std::clamp(now.gain / now.scale, dampings.lower, dampings.upper);
                return true;
            }
        }
        return false;
    }

    /// A long step could land on another hill. A chord may dip a little where the edge of the set is concave.
    [[nodiscard]] bool crosses_valley(const vector& from, const vector& to) const {
        constexpr double long_step = 0.1;  // in units
        constexpr double dip = 0.02;
        const vector move = plus_multiple(to, -1, from);
        const auto is_low = [&](double share) {
            return !(function_.height(plus_multiple(from, share, move)) > cut_ - dip);
        };
        return scaled_norm(move, function_.units) > long_step && (is_low(0.5) || is_low(0.25) || is_low(0.75));
    }

    /// Whether g keeps gaining far out, where the surface has levelled off above the cut.
    [[nodiscard]] bool runs_off(const state& now, const vector& start, double last_height, double last_gain) const {
        constexpr double far_out = 30;        // in units
        constexpr double steady = 0.8;        // of the last gain: a g that tends to a limit gains far less in each step
        constexpr double level_share = 0.01;  // of the margin, which a step that doubles the distance may spend
        const auto distance = [this](const vector& x) {
            return scaled_norm(plus_multiple(x, -1, centre_), function_.units);
        };
        return now.radius > 1 && distance(now.position) > distance(start) + far_out && now.gain > steady * last_gain &&
               last_height - now.height < level_share * (now.height - cut_);
    }

    const surface& function_;
    const vector& centre_;
    double cut_;
    const sparse_function<>& g_;
};

}  // namespace lifetest::detail
