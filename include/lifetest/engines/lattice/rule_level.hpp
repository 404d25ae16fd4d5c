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

    rule_level(stable_vector<point_set<>> made, lattice_plan used, bool degenerate = false)
        : rules{std::move(made)}, plan{std::move(used)}, is_degenerate{degenerate} {}

    /// Of each rule.
    [[nodiscard]] const stable_vector<lattice_lines<>>& lines(std::size_t depth, std::size_t axis) const {
        const bool is_sample = rules.front().indices.empty();
        return lines_[is_sample ? 0 : (depth - 1) * max_lattice_dimension + axis].get([&] {
            stable_vector<lattice_lines<>> made;
            for (const point_set<>& rule : rules) {
                made.emplace_back(rule, depth, axis);
            }
            return made;
        });
    }

    /// With the fewest nodes that a function of the first `depth` positions needs.
    [[nodiscard]] const stable_vector<lattice_lines<>>& nodes(std::size_t depth) const {
        return lines(depth, depth - 1);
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
