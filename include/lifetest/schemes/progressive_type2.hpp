#pragma once

#include <cstddef>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/core/detail/access.hpp>
#include <lifetest/schemes/detail/progressive_test.hpp>

namespace lifetest {

class progressive_type2;

/// At the i-th failure, take `removals[i]` working units off the test. The last removal ends it.
struct progressive_type2_plan {
    std::vector<std::size_t> removals;  ///< `unit_counts` makes them from other integers

    [[nodiscard]] std::size_t units() const { return detail::progressive_units(removals); }

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    progressive_type2 simulate(const D& life, Engine& engine) const;
};

/// A progressively Type-II censored test. The failures are in rising order, each paired with its removal.
class progressive_type2 {
public:
    progressive_type2(std::vector<double> failures, unit_counts removals)
        : failures_{std::move(failures)}, plan_{std::move(removals)}, units_{plan_.units()} {
        detail::require_rising_failures(failures_);
        if (plan_.removals.size() != failures_.size()) {
            detail::reject("the number of removals", plan_.removals.size(),
                           {"equal the number of failures, ", failures_.size()});
        }
    }

    [[nodiscard]] const std::vector<double>& failures() const { return failures_; }
    [[nodiscard]] std::size_t units() const { return units_; }
    [[nodiscard]] const progressive_type2_plan& plan() const { return plan_; }

    /// prod n_i f(x_i) S(x_i)^R_i, with n_i units running before the i-th failure.
    [[nodiscard]] lifetest::likelihood likelihood() const {
        return detail::progressive_terms(failures_, plan_.removals, units_);
    }

    /// Only the units of the last removal were still running at the end.
    [[nodiscard]] std::vector<sample_state> states() const {
        sample_state state{failures_.size()};
        if (plan_.removals.back() > 0) {
            state.survivors.push_back({failures_.back(), static_cast<double>(plan_.removals.back())});
        }
        return {state};
    }

    /// A range of `removal_stage`, one for each failure.
    [[nodiscard]] detail::removal_stages removal_stages() const { return detail::stages_at(failures_, plan_.removals); }

private:
    friend detail::access;

    static auto declared_exact_times() { return &progressive_type2::likelihood; }
    std::vector<double> failures_;
    progressive_type2_plan plan_;
    std::size_t units_;
};

template <life_distribution D, std::uniform_random_bit_generator Engine>
progressive_type2 progressive_type2_plan::simulate(const D& life, Engine& engine) const {
    std::vector<double> failures;
    detail::failure_clock clock{life, engine};
    std::size_t running = units();
    for (const std::size_t removed : removals) {
        failures.push_back(clock.next(running));
        running -= 1 + removed;
    }
    return {std::move(failures), removals};
}

}  // namespace lifetest
