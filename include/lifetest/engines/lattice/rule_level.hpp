#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/numerics/cubature/lattice.hpp>
#include <lifetest/numerics/cubature/lattice_lines.hpp>
#include <lifetest/numerics/lazy.hpp>

namespace lifetest::detail {

/// Independent rules of one fineness, whose differences measure their error.
template <on_demand = 0>
class rule_level {
public:
    stable_vector<point_set<>> rules;  ///< empty if they would take too long
    lattice_plan plan;
    bool is_degenerate;  ///< the finest samples have only a few points that count

    rule_level(stable_vector<point_set<>> made, lattice_plan used, double least_effective_size = 0)
        : rules{std::move(made)},
          plan{std::move(used)},
          is_degenerate{least_effective_size > 0 && !(effective_size() > least_effective_size)} {}

    /// How many equal weights its samples are worth.
    [[nodiscard]] double effective_size() const {
        double squares = 0;
        for (const point_set<>& rule : rules) {
            squares += dot(rule.weights, rule.weights);
        }
        return static_cast<double>(rules.size() * rules.size()) / squares;
    }

    /// Of each rule, with the fewest that a function of the first `depth` positions needs.
    [[nodiscard]] const stable_vector<lattice_lines<>>& nodes(std::size_t depth) const {
        return lines_[rules.front().indices.empty() ? 0 : (depth - 1) * (max_lattice_dimension + 1)].get([&] {
            stable_vector<lattice_lines<>> made;
            for (const point_set<>& rule : rules) {
                made.emplace_back(rule, depth);
            }
            return made;
        });
    }

    /// The same in the lines of a lattice.
    [[nodiscard]] const stable_vector<lattice_lines<>>& lines(std::size_t depth, std::size_t axis) const {
        if (axis + 1 == depth) {
            return nodes(depth);
        }
        return lines_[(depth - 1) * max_lattice_dimension + axis].get([&] {
            stable_vector<lattice_lines<>> made;
            for (std::size_t r = 0; r < rules.size(); ++r) {
                made.emplace_back(rules[r], depth, nodes(depth)[r], axis);
            }
            return made;
        });
    }

    [[nodiscard]] std::size_t size() const { return rules.size() * rules.front().weights.size(); }

    [[nodiscard]] double lost_mass() const { return std::max(rules.front().lost_mass, rules.back().lost_mass); }

    [[nodiscard]] estimate log_total() const {
        vector ratios;
        for (const point_set<>& rule : rules) {
            ratios.push_back(std::exp(rule.log_total - rules.front().log_total));
        }
        const estimate mean = estimate_from(ratios);
        return {rules.front().log_total + std::log(mean.value), mean.error / mean.value + lost_mass()};
    }

private:
    std::array<lazy<stable_vector<lattice_lines<>>>, max_lattice_dimension * max_lattice_dimension> lines_;
};

}  // namespace lifetest::detail
