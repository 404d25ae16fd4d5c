#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/approximation/gauss_rule.hpp>
#include <lifetest/numerics/axis.hpp>
#include <lifetest/numerics/quadrature/tabulated_density.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// The law of one variable, over which a costly function is to be averaged.
template <on_demand = 0>
class weight_law {
public:
    using rule = std::vector<mass_point>;

    /// `log_density` is that of the position on `line`, up to a constant.
    weight_law(const axis& line, shared_function<double(double)> log_density)
        : line_{line},
          table_{one_by_one([own = std::move(log_density)](double position) { return density_node{own(position)}; }),
                 {.valley_depth = tabulated_fall}} {
        if (is_finite(log_total())) {
            const double length = line.range().length();
            const double margin = end_margin * (is_finite(length) ? length : std::exp(line.log_slope(top())));
            inside_ = {line.range().lower + margin, line.range().upper - margin};
            make_rules();
        }
    }

    /// Nothing else may be used unless this is finite.
    [[nodiscard]] double log_total() const { return table_.log_total(); }

    /// The mean alone, and then Lobatto rules of rising degree. Their ends show a corner, or a stretch where the
    /// function has no value, that Gauss rules would pass over. There are none for an unbounded range.
    [[nodiscard]] const std::vector<rule>& rules() const { return rules_; }

    /// Whether a function may fail there through rounding alone, as when 1 + x is 1.
    [[nodiscard]] bool is_nearly_an_end(double x) const { return !inside_.contains(x); }

    /// By adaptive quadrature, which assumes nothing. It is infinite on plain evidence that it does not exist, and
    /// unknown if its relative error stays above `tolerance`.
    [[nodiscard]] double mean_of(curve f, double tolerance) const {
        std::array<graph_point, 2> outermost{{{infinity, 0}, {-infinity, 0}}};  // with the integrand there
        bool has_gaps = false;
        const auto at = [&](double position, const density_node& node) {
            const number x = line_.value(position);
            const double share = std::exp(node.log_density - log_total());
            const double value = share > 0 && is_finite(x.value) ? f(x.value) : unknown;
            has_gaps = has_gaps || (share > 0 && is_nan(value));
            if (!is_nan(value)) {
                outermost[0] = position < outermost[0].x ? graph_point{position, share * value} : outermost[0];
                outermost[1] = position > outermost[1].x ? graph_point{position, share * value} : outermost[1];
            }
            return is_nan(value) && share > 0 && is_nearly_an_end(x.value) ? signed_log{} : signed_log::of(value);
        };
        const double typical = std::abs(f(line_.value(top()).value));
        const double floor = is_finite(typical) ? typical * tolerance * target_error / acceptable_error : 0;
        const double mean = table_.expect(node_by_node(at), {.log_floor = std::log(floor)}).value();
        // What has no value far in a tail is left out, which is right only if the integrand has faded.
        const double at_edge = std::max(std::abs(outermost[0].y), std::abs(outermost[1].y));
        return has_gaps && at_edge > tolerance * std::abs(mean) ? unknown : mean;
    }

private:
    /// The rules keep this share of the range from its ends, where the function need not exist.
    static constexpr double end_margin = 1e-10;

    [[nodiscard]] double top() const { return table_.top().position; }

    /// The panels are quartered, since they resolve the density but not yet a polynomial times it.
    [[nodiscard]] rule fine_rule() const {
        rule points;
        for (const panel<>* whole : table_.panels()) {
            for (std::size_t quarter = 0; quarter < 4; ++quarter) {
                const panel<>& part = whole->half(quarter / 2).half(quarter % 2);
                for (std::size_t i = 0; i < kronrod_rule<>::size; ++i) {
                    const double mass = std::exp(part.node(i).log_density - log_total()) * part.half_width() *
                                        kronrod_rule<>::get().weights()[i];
                    if (mass > 0) {
                        points.push_back(
                            {std::clamp(line_.value(part.position(i)).value, inside_.lower, inside_.upper), mass});
                    }
                }
            }
        }
        return points;
    }

    /// The inner points of a Lobatto rule are the Gauss rule of the masses times (x - lower)(upper - x). The ends take
    /// the masses that keep the total and the mean.
    void make_rules() {
        constexpr std::array<std::size_t, 9> inner_sizes{1, 2, 3, 4, 5, 7, 10, 14, 20};
        if (!is_finite(line_.range().length())) {
            return;
        }
        rule points = fine_rule();
        const interval ends{points.front().position, points.back().position};
        double total = 0;
        double mean = 0;  // from here on, positions are shares of the way between the ends
        for (auto& [x, mass] : points) {
            x = (x - ends.lower) / ends.length();
            total += mass;
            mean += mass * x;
            mass *= x * (1 - x);
        }
        mean /= total;
        rules_.push_back({{std::lerp(ends.lower, ends.upper, mean), 1}});
        const orthogonal_basis<> basis{points, inner_sizes.back()};
        for (const std::size_t size : inner_sizes) {
            rule next{{ends.lower, 1 - mean}, {ends.upper, mean}};
            for (const auto [x, mass] : basis.gauss_rule(size)) {
                next[0].mass -= mass / (total * x);
                next[1].mass -= mass / (total * (1 - x));
                next.push_back({std::lerp(ends.lower, ends.upper, x), mass / (total * x * (1 - x))});
            }
            rules_.push_back(std::move(next));
        }
    }

    axis line_;
    tabulated_density<> table_;
    interval inside_;
    std::vector<rule> rules_;
};

}  // namespace lifetest::detail
