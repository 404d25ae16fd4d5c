#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/approximation/kronrod.hpp>
#include <lifetest/numerics/search/polish.hpp>
#include <lifetest/numerics/tolerances.hpp>

namespace lifetest::detail {

/// A function cut into stretches on which it is monotone.
struct monotone_pieces {
    trivial_vector<graph_point> points;    ///< the ends and the turning points; empty if the function is lost
    bool is_regular = true;                ///< it has no turn, jump or level stretch where there is weight
    std::optional<interval> unresolved{};  ///< the values that it takes where it could not be followed
};

/// For a function that is declared monotone.
template <on_demand = 0>
monotone_pieces one_piece(curve f, const interval& range) {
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
    /// `weight` gives the share of a range in whatever the function is wanted for.
    function_scan(curve f, function_ref<double(const interval&)> weight) : f_{f}, weight_{weight} {}

    /// `ranges` adjoin, in rising order.
    monotone_pieces run(const trivial_vector<interval>& ranges) {
        for (const interval& range : ranges) {
            visit(range, 0);
        }
        if (samples_.empty() || lost_ > acceptable_error) {
            return {{}, false};
        }
        return {turning_points(), is_regular_, unresolved_};
    }

private:
    static constexpr int max_ranges = 4000;  ///< a jump takes about 70
    static constexpr int smooth_depth = 12;  ///< a function that needs more halvings than this is not smooth
    // Relative errors in a function's values: from an integral or a root inside it, and from a few roundings.
    static constexpr double value_noise = 1e-10;
    static constexpr double value_rounding = 1e-13;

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
    static double roughness_of(kronrod_rule<>::values values) {
        const auto [least, most] = std::minmax_element(values.begin(), values.end());
        if (std::any_of(values.begin(), values.end(), is_nan<double>) || *least == *most) {
            return std::all_of(values.begin(), values.end(), [&](double y) { return y == values[0]; }) ? 0 : 1;
        }
        const double plain = relative_roughness(values, value_noise * std::max(-*least, *most));
        if (!is_finite(*most - *least) || !(*least > 0 || *most < 0)) {
            return is_finite(*most - *least) ? plain : 1;
        }
        std::transform(values.begin(), values.end(), values.begin(), [](double y) { return std::log(std::abs(y)); });
        return std::min(plain, relative_roughness(values, value_noise));
    }

    static bool differ(double a, double b) {
        return std::abs(a - b) > value_rounding * std::min(std::abs(a), std::abs(b));
    }

    void visit(const interval& range, int depth) {
        const double middle = range.lower + range.length() / 2;
        const auto position = [&](std::size_t i) {
            return middle + range.length() / 2 * kronrod_rule<>::get().nodes()[i];
        };
        kronrod_rule<>::values values{};
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = f_(position(i));
        }
        const double weight = weight_(range);
        const double error = weight * roughness_of(values);
        const bool is_lost = std::all_of(values.begin(), values.end(), is_nan<double>);
        if (error > negligible_mass && !is_lost && ++ranges_ < max_ranges && kronrod_rule<>::can_split(range)) {
            visit({range.lower, middle}, depth + 1);
            visit({middle, range.upper}, depth + 1);
            return;
        }
        if (std::any_of(values.begin(), values.end(), is_nan<double>)) {
            lost_ += weight;
        } else if (error > negligible_mass) {
            const auto [least, most] = std::minmax_element(values.begin(), values.end());
            const interval earlier = unresolved_.value_or(interval{*least, *most});
            unresolved_ = {std::min(earlier.lower, *least), std::max(earlier.upper, *most)};
        }
        is_regular_ =
            is_regular_ && depth <= smooth_depth && (weight < negligible_mass || differ(values.front(), values.back()));
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (!is_nan(values[i]) && (samples_.empty() || position(i) > samples_.back().x)) {
                samples_.push_back({position(i), values[i]});
            }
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
    trivial_vector<graph_point> samples_;
    double lost_ = 0;
    std::optional<interval> unresolved_;
    int ranges_ = 0;
    bool is_regular_ = true;
};

}  // namespace lifetest::detail
