#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/conditional_family.hpp>
#include <lifetest/numerics/quadrature/tabulated_density.hpp>

namespace lifetest::detail {

/// The posterior for one value of the outer parameter. The inner position is a draw from `inner` plus one of the
/// `shifts`: one shift of 0 in general, and the means of a mixture of gamma laws for a conjugate rate.
template <on_demand = 0>
struct conditional_posterior {
    double log_density = unknown;  ///< of the outer position, with the inner integrated out
    double outer_position = 0;
    conditional_family<> members{};
    std::shared_ptr<const tabulated_density<>> inner{};  ///< null if every parameter is known
    trivial_vector<mass_point> shifts{};
    /// Another conditional, stretched about its centre and moved to `blend_centre`.
    struct blended {
        double weight;
        const conditional_posterior* other;
        double centre;
        double stretch;
    };

    /// If not empty, the tails are this weighted sum, and `inner` is only that of the nearest.
    trivial_vector<blended> blend{};
    double blend_centre = 0;

    [[nodiscard]] tails inner_tails(double position) const {
        tails sum;
        for (const auto& [weight, other, centre, stretch] : blend) {
            sum.add(other->inner_tails(centre + (position - blend_centre) * stretch).stretched(stretch), weight);
        }
        if (!blend.empty()) {
            return sum;
        }
        const cdf_table<>& table = inner->distribution();
        for (const auto [shift, mass] : shifts) {
            sum.add(table.at(position - shift), mass);
        }
        return sum;
    }

    [[nodiscard]] interval inner_extent() const {
        const auto [least, most] = std::minmax_element(shifts.begin(), shifts.end(), by_position);
        return {inner->extent().lower + least->position, inner->extent().upper + most->position};
    }

    /// Adjoining ranges of the inner position, as short as the panels of the heaviest component and of the two
    /// outermost, and cut at any `edges` given.
    [[nodiscard]] trivial_vector<interval> inner_ranges(std::vector<double> edges = {}) const {
        const auto by_mass = [](const mass_point& a, const mass_point& b) { return a.mass < b.mass; };
        const auto [least, most] = std::minmax_element(shifts.begin(), shifts.end(), by_position);
        for (const auto component : {least, most, std::max_element(shifts.begin(), shifts.end(), by_mass)}) {
            edges.push_back(inner->extent().lower + component->position);
            for (const panel<>* range : inner->panels()) {
                edges.push_back(range->upper() + component->position);
            }
        }
        return ranges_between(std::move(edges));
    }

    [[nodiscard]] double mean_shift() const {
        double sum = 0;
        for (const auto [shift, mass] : shifts) {
            sum += mass * shift;
        }
        return sum;
    }

    /// The mode, moved by a number of its widths.
    [[nodiscard]] double inner_mode(double widths = 0) const {
        return (inner ? inner->top().position + widths * inner->top().width : 0) + mean_shift();
    }

    /// The average of a function of the shift.
    [[nodiscard]] signed_log mix(function_ref<signed_log(double)> f) const {
        if (shifts.size() == 1) {
            return f(shifts.front().position);
        }
        signed_log sum;
        for (const mass_point& part : shifts) {
            signed_log term = f(part.position);
            if (!(term.log < infinity)) {
                return term;
            }
            term.log += std::log(part.mass);
            sum = sum + term;
        }
        return sum;
    }
};

/// What a node of the outer density holds.
template <on_demand = 0>
const conditional_posterior<>& conditional_at(const density_node& node) {
    return *static_cast<const conditional_posterior<>*>(node.details);
}

}  // namespace lifetest::detail
