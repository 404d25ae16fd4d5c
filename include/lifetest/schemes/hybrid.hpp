#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/schemes/detail/stopped_test.hpp>

namespace lifetest {

class type1_hybrid;
class type2_hybrid;

/// Stop at failure number `failures` or at the time `limit`, whichever comes first.
struct type1_hybrid_plan {
    std::size_t units;
    std::size_t failures;
    double limit;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    type1_hybrid simulate(const D& life, Engine& engine) const;
};

/// Stop at failure number `failures` or at the time `limit`, whichever comes last.
struct type2_hybrid_plan {
    std::size_t units;
    std::size_t failures;
    double limit;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    type2_hybrid simulate(const D& life, Engine& engine) const;
};

namespace detail {

inline void require_hybrid_plan(std::size_t units, std::size_t failures, double limit) {
    require_count("planned failures", failures, 1, require_count("units", units));
    require_positive("time limit", limit);
}

}  // namespace detail

/// The failures of a test run to a `type1_hybrid_plan`.
class type1_hybrid : public detail::stopped_test {
public:
    type1_hybrid(std::vector<double> times, const type1_hybrid_plan& plan)
        : stopped_test{std::move(times), plan.units, plan.limit}, plan_{plan} {
        detail::require_hybrid_plan(plan.units, plan.failures, plan.limit);
        detail::require_count("the number of failures", failures().size(), 0, plan.failures);
        stop_at(plan.limit);
        if (failures().size() == plan.failures) {
            stop_at(failures().back());
        }
    }

    [[nodiscard]] type1_hybrid_plan plan() const { return plan_; }

private:
    type1_hybrid_plan plan_;
};

/// The failures of a test run to a `type2_hybrid_plan`.
class type2_hybrid : public detail::stopped_test {
public:
    type2_hybrid(std::vector<double> times, const type2_hybrid_plan& plan)
        : stopped_test{std::move(times), plan.units, plan.limit}, plan_{plan} {
        detail::require_hybrid_plan(plan.units, plan.failures, plan.limit);
        detail::require_count("the number of failures", failures().size(), plan.failures, plan.units);
        const double planned_failure = failures()[plan.failures - 1];
        stop_at(planned_failure > plan.limit ? planned_failure : plan.limit);
    }

    [[nodiscard]] type2_hybrid_plan plan() const { return plan_; }

private:
    type2_hybrid_plan plan_;
};

template <life_distribution D, std::uniform_random_bit_generator Engine>
type1_hybrid type1_hybrid_plan::simulate(const D& life, Engine& engine) const {
    detail::require_hybrid_plan(units, failures, limit);
    const auto observes = [this](std::size_t seen, double time) { return seen < failures && time <= limit; };
    return {detail::simulate_failures(life, units, engine, observes), *this};
}

template <life_distribution D, std::uniform_random_bit_generator Engine>
type2_hybrid type2_hybrid_plan::simulate(const D& life, Engine& engine) const {
    detail::require_hybrid_plan(units, failures, limit);
    const auto observes = [this](std::size_t seen, double time) { return seen < failures || time <= limit; };
    return {detail::simulate_failures(life, units, engine, observes), *this};
}

}  // namespace lifetest
