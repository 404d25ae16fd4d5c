#pragma once

#include <cstddef>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/core/detail/access.hpp>
#include <lifetest/schemes/progressive_type2.hpp>

namespace lifetest {

class progressive_first_failure;

/// Test groups of `group_size` units. At the i-th failure, take off its group and `removals[i]` other groups
/// (Wu and Kuş, 2009).
struct progressive_first_failure_plan {
    unit_counts removals;
    std::size_t group_size;

    /// The same test counted in units: the rest of the failed group, and all of the others, come off together.
    /// Throws `invalid_input` for a negative count, an empty group or more than 10^12 units.
    [[nodiscard]] progressive_type2_plan by_units() const {
        const std::size_t groups = detail::progressive_units(removals);
        detail::require_count("group size", group_size, 1, detail::max_count / groups);
        progressive_type2_plan plan{removals};
        for (std::size_t& removed : plan.removals) {
            removed = group_size * (removed + 1) - 1;
        }
        return plan;
    }

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    progressive_first_failure simulate(const D& life, Engine& engine) const;
};

/// The first failures of groups, in rising order, each paired with the number of other groups removed. The model
/// describes one unit, and so do `units()` and all predictions.
class progressive_first_failure {
public:
    progressive_first_failure(std::vector<double> failures, unit_counts removals, std::size_t group_size)
        : plan_{std::move(removals), group_size}, by_units_{std::move(failures), plan_.by_units().removals} {}

    [[nodiscard]] const std::vector<double>& failures() const { return by_units_.failures(); }
    [[nodiscard]] std::size_t units() const { return by_units_.units(); }
    [[nodiscard]] const progressive_first_failure_plan& plan() const { return plan_; }

    /// The test with a group as its unit, whose life is `minimum{life, group_size}`.
    [[nodiscard]] progressive_type2 groups() const { return {failures(), plan_.removals}; }

    /// prod k n_i f(x_i) S(x_i)^(k (R_i + 1) - 1), with n_i groups of k units running before the i-th failure.
    [[nodiscard]] lifetest::likelihood likelihood() const { return by_units_.likelihood(); }
    [[nodiscard]] std::vector<sample_state> states() const { return by_units_.states(); }
    [[nodiscard]] auto removal_stages() const { return by_units_.removal_stages(); }

private:
    friend detail::access;

    static auto declared_exact_times() { return &progressive_first_failure::likelihood; }

    progressive_first_failure_plan plan_;
    progressive_type2 by_units_;
};

template <life_distribution D, std::uniform_random_bit_generator Engine>
progressive_first_failure progressive_first_failure_plan::simulate(const D& life, Engine& engine) const {
    return {by_units().simulate(life, engine).failures(), removals, group_size};
}

}  // namespace lifetest
