#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/approximation/chebyshev.hpp>
#include <lifetest/numerics/approximation/kronrod.hpp>
#include <lifetest/numerics/search/jump.hpp>
#include <lifetest/numerics/search/polish.hpp>
#include <lifetest/numerics/tolerances.hpp>

namespace lifetest::detail {

/// A function cut into stretches on which it is monotone.
struct monotone_pieces {
    trivial_vector<graph_point> points;    ///< the ends and the turning points; empty if the function is lost
    bool is_regular = true;                ///< it has no turn, jump or level stretch where there is weight
    std::optional<interval> unresolved{};  ///< the values that it takes where it could not be followed

    struct interpolant {
        interval range;
        chebyshev<>::terms powers;
    };
    trivial_vector<interpolant> interpolants{};  ///< in rising order, where they are as exact as the function
    bool is_smooth = true;                       ///< no range was halved more than twice
    double noise = 0;  ///< the relative error of its values, if that is more than an integral leaves

    /// The function's value, without calling it if an interpolant has it.
    template <on_demand = 0>
    [[nodiscard]] double value(curve f, double x) const {
        const interpolant* part = std::partition_point(interpolants.begin(), interpolants.end(),
                                                       [x](const interpolant& each) { return each.range.upper < x; });
        if (part == interpolants.end() || !part->range.contains(x)) {
            return f(x);
        }
        const double half = part->range.length() / 2;
        kernels().polynomial(part->powers.data(), chebyshev<>::order, part->range.lower + half, 1 / half, &x, 1, &x);
        return x;
    }
};

/// For a function that is declared monotone.
template <on_demand = 0>
[[gnu::cold]] monotone_pieces one_piece(curve f, const interval& range) {
    // An end at which the function is lost to overflow carries no mass worth keeping, so it may move in a little.
    constexpr int max_moves = 3;
    constexpr double move_share = 1.0 / 8;
    trivial_vector<graph_point> ends{{range.lower, f(range.lower)}, {range.upper, f(range.upper)}};
    for (graph_point& end : ends) {
        for (int move = 0; move < max_moves && is_nan(end.y); ++move) {
            end.x += (range.lower + range.length() / 2 - end.x) * move_share;
            end.y = f(end.x);
        }
        if (is_nan(end.y)) {
            return {};
        }
    }
    return {std::move(ends)};
}

/// Finds the pieces of a function of unknown form. Ranges are halved until a polynomial follows the function on each,
/// so that no turn or jump hides between two samples unless its weight is negligible.
template <on_demand = 0>
class function_scan {
public:
    /// `weight` gives the share of a range in whatever the function is wanted for. A brief scan leaves unresolved
    /// what has more than a few features.
    function_scan(curve f, function_ref<double(const interval&)> weight, double noise = 0, bool is_brief = false)
        : f_{f},
          weight_{weight},
          noise_{std::max(noise, least_noise)},
          cuts_left_{is_brief ? brief_cuts : thorough_cuts} {}

    /// `ranges` adjoin, in rising order.
    monotone_pieces run(const trivial_vector<interval>& ranges) {
        for (const interval& range : ranges) {
            if (weight_(range) < faint_weight) {
                keep({range.lower, f_(range.lower)});
                keep({range.upper, f_(range.upper)});
            } else {
                visit(range, values_in(range), 0);
            }
        }
        if (samples_.empty() || lost_ > acceptable_error) {
            return {{}, false};
        }
        return {turning_points(),         is_regular_,   unresolved_,
                std::move(interpolants_), deepest_ <= 2, noise_ > least_noise ? noise_ : 0};
    }

private:
    /// The relative error of a function's values, as from an integral or a root inside it, until more is seen.
    static constexpr double least_noise = 1e-10;
    // Cuts at a jump, and halvings that leave both halves rough.
    static constexpr int brief_cuts = 4;
    static constexpr int thorough_cuts = 150;
    static constexpr int max_reversals = 64;   ///< more are the failures of a search inside the function
    static constexpr int smooth_depth = 12;    ///< a function that needs more halvings than this is not smooth
    static constexpr double noise_margin = 8;  ///< by which the noise in one place may exceed that in another
    static constexpr double value_rounding = 1e-13;
    /// A greater relative roughness is a feature of the function, however many halvings it outlasts.
    static constexpr double largest_noise = 1e-5;
    /// A range that weighs less would never be halved, so its ends are enough.
    static constexpr double faint_weight = negligible_mass / 10;

    /// The error of interpolation as a share of the function's variation, which is about the share of the weight that a
    /// level could misplace.
    static double relative_roughness(const kronrod_rule<>::values& values, double noise) {
        const auto [least, most] = std::minmax_element(values.begin(), values.end());
        const double roughness = kronrod_rule<>::get().apply(values).roughness;
        if (roughness <= noise) {
            return 0;
        }
        return roughness < *most - *least ? roughness / (*most - *least) : 1;
    }

    /// A function of one sign may be far smoother in its logarithm.
    [[nodiscard]] double roughness_of(kronrod_rule<>::values values) const {
        const auto [least, most] = std::minmax_element(values.begin(), values.end());
        if (std::any_of(values.begin(), values.end(), is_nan<double>) || *least == *most) {
            return std::all_of(values.begin(), values.end(), [&](double y) { return y == values[0]; }) ? 0 : 1;
        }
        const double plain = relative_roughness(values, noise_ * std::max(-*least, *most));
        if (!is_finite(*most - *least) || !(*least > 0 || *most < 0)) {
            return is_finite(*most - *least) ? plain : 1;
        }
        std::transform(values.begin(), values.end(), values.begin(), [](double y) { return std::log(std::abs(y)); });
        return std::min(plain, relative_roughness(values, noise_));
    }

    [[nodiscard]] bool differ(double a, double b) const {
        return std::abs(a - b) >
               (noise_ > least_noise ? noise_margin * noise_ : value_rounding) * std::min(std::abs(a), std::abs(b));
    }

    /// The ends are exact, since a jump may lie just beyond one.
    static kronrod_rule<>::values positions_in(const interval& range) {
        kronrod_rule<>::values positions = kronrod_rule<>::get().nodes();
        for (double& x : positions) {
            x = std::lerp(range.lower, range.upper, (1 + x) / 2);
        }
        return positions;
    }

    [[nodiscard]] kronrod_rule<>::values values_in(const interval& range) const {
        kronrod_rule<>::values values = positions_in(range);
        std::transform(values.begin(), values.end(), values.begin(), f_);
        return values;
    }

    /// A small roughness that halving leaves in both halves is noise; a corner or a jump stays in one.
    void note_noise(const kronrod_rule<>::values& whole, const std::array<kronrod_rule<>::values, 2>& halves) {
        const auto relative = [](const kronrod_rule<>::values& values) {
            return kronrod_rule<>::get().apply(values).roughness / std::abs(values[values.size() / 2]);
        };
        const double seen = relative(whole);
        if (seen < largest_noise && std::min(relative(halves[0]), relative(halves[1])) > seen / noise_margin) {
            noise_ = std::max(noise_, noise_margin * seen);
        }
    }

    /// Where it misplaces no level by more than the target, or by more than the function's own noise does.
    void keep_interpolant(const interval& range, const kronrod_rule<>::values& values) {
        const kronrod_rule<>::values positions = positions_in(range);
        double allowed = infinity;
        for (std::size_t i = 1; i < values.size(); ++i) {
            const double slope = (values[i] - values[i - 1]) / (positions[i] - positions[i - 1]);
            allowed = std::min(allowed, std::max(negligible_mass * std::abs(slope) * range.length(),
                                                 (noise_ > least_noise ? noise_ : 0) * std::abs(values[i])));
        }
        if (kronrod_rule<>::get().apply(values).roughness < allowed) {
            interpolants_.push_back({range, chebyshev<>::get().powers(chebyshev<>::get().series_of_nodes(values))});
        }
    }

    void keep(const graph_point& sample) {
        if (!is_nan(sample.y) && (samples_.empty() || sample.x > samples_.back().x)) {
            if (!samples_.empty() && differ(sample.y, samples_.back().y) &&
                (sample.y > samples_.back().y) != is_rising_) {
                is_rising_ = !is_rising_;
                cuts_left_ = ++reversals_ > max_reversals ? -1 : cuts_left_;
            }
            samples_.push_back(sample);
        }
    }

    /// Visits the two parts of a rough range, unless that would take more cuts than are left.
    bool cut(const interval& range, const kronrod_rule<>::values& values, int depth) {
        if (const auto sides = locate_jump(f_, positions_in(range), values)) {
            const auto [left, right] = *sides;
            // A small jump is a step of the noise.
            if (std::abs(right.y - left.y) > largest_noise * std::abs(left.y)) {
                is_regular_ = false;
                if (cuts_left_-- <= 0) {
                    return false;
                }
                visit({range.lower, left.x}, values_in({range.lower, left.x}), depth + 1);
                visit({right.x, range.upper}, values_in({right.x, range.upper}), depth + 1);
                return true;
            }
        }
        const double middle = range.lower + range.length() / 2;
        const std::array halves{values_in({range.lower, middle}), values_in({middle, range.upper})};
        note_noise(values, halves);
        const bool stays_in_both =
            std::min(roughness_of(halves[0]), roughness_of(halves[1])) > roughness_of(values) / 8;
        if (stays_in_both && roughness_of(values) > 0 && cuts_left_-- <= 0) {
            return false;
        }
        visit({range.lower, middle}, halves[0], depth + 1);
        visit({middle, range.upper}, halves[1], depth + 1);
        return true;
    }

    void visit(const interval& range, const kronrod_rule<>::values& values, int depth) {
        const double weight = weight_(range);
        const double error = weight * roughness_of(values);
        const bool is_lost = std::all_of(values.begin(), values.end(), is_nan<double>);
        if (error > negligible_mass && !is_lost && cuts_left_ >= 0 && kronrod_rule<>::can_split(range) &&
            cut(range, values, depth)) {
            return;
        }
        keep_interpolant(range, values);
        deepest_ = std::max(deepest_, depth);
        if (std::any_of(values.begin(), values.end(), is_nan<double>)) {
            lost_ += weight;
        } else if (error > negligible_mass) {
            const auto [least, most] = std::minmax_element(values.begin(), values.end());
            const interval earlier = unresolved_.value_or(interval{*least, *most});
            unresolved_ = {std::min(earlier.lower, *least), std::max(earlier.upper, *most)};
            is_regular_ = false;
        }
        is_regular_ =
            is_regular_ && depth <= smooth_depth && (weight < negligible_mass || differ(values.front(), values.back()));
        const kronrod_rule<>::values positions = positions_in(range);
        for (std::size_t i = 0; i < values.size(); ++i) {
            keep({positions[i], values[i]});
        }
    }

    /// A sample is a turning point once the function has come back from it by more than rounding.
    trivial_vector<graph_point> turning_points() {
        trivial_vector<graph_point> points{samples_.front()};
        double direction = 0;
        std::size_t extreme = 0;
        for (std::size_t i = 1; i < samples_.size(); ++i) {
            const double change = samples_[i].y - samples_[extreme].y;
            if (direction * change > 0) {
                extreme = i;
            } else if (differ(samples_[i].y, samples_[extreme].y)) {
                if (direction != 0) {
                    points.push_back(refined(extreme, direction, points.back().x));
                }
                direction = change > 0 ? 1 : -1;
                extreme = i;
            }
        }
        points.push_back(samples_.back());
        return points;
    }

    graph_point refined(std::size_t index, double direction, double after) {
        const interval around{std::max(samples_[index - 1].x, after), samples_[index + 1].x};
        const graph_point sample = samples_[index];
        if (weight_(around) < negligible_mass || !around.contains(sample.x)) {
            return {std::max(sample.x, after), sample.y};
        }
        is_regular_ = false;
        const graph_point top =
            highest_between([&](double x) { return direction * f_(x); }, around, {sample.x, direction * sample.y});
        return {top.x, direction * top.y};
    }

    curve f_;
    function_ref<double(const interval&)> weight_;
    double noise_;
    int cuts_left_;
    trivial_vector<graph_point> samples_;
    trivial_vector<monotone_pieces::interpolant> interpolants_;
    double lost_ = 0;
    std::optional<interval> unresolved_;
    int deepest_ = 0;
    int reversals_ = 0;
    bool is_rising_ = true;
    bool is_regular_ = true;
};

}  // namespace lifetest::detail
