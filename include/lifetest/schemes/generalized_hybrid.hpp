#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/schemes/hybrid.hpp>

// Hybrid tests that guarantee some failures, a longest duration, or both. Below, x_i is the time of failure i.
namespace lifetest {

// Unconstrained, since each plan names its scheme while it is incomplete.
template <class Plan>
class generalized_hybrid;

/// Stop at max(x_k, first_limit, min(x_r, last_limit)), with k = `least_failures` and r = `failures`
/// (Balakrishnan, Rasouli and Sanjari Farsipour, 2008). A k or a first limit of 0 bounds nothing.
struct unified_hybrid_plan {
    std::size_t units;
    std::size_t least_failures;
    std::size_t failures;
    double first_limit;
    double last_limit;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    generalized_hybrid<unified_hybrid_plan> simulate(const D& life, Engine& engine) const;
};

/// Stop at max(x_k, min(x_r, limit)): a Type-I hybrid test that sees at least k = `least_failures` failures
/// (Chandrasekar, Childs and Balakrishnan, 2004).
struct generalized_type1_hybrid_plan {
    std::size_t units;
    std::size_t least_failures;
    std::size_t failures;
    double limit;

    explicit operator unified_hybrid_plan() const { return {units, least_failures, failures, 0, limit}; }

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    generalized_hybrid<generalized_type1_hybrid_plan> simulate(const D& life, Engine& engine) const;
};

/// Stop at max(first_limit, min(x_r, last_limit)): a Type-II hybrid test that ends by the last limit (the same source).
struct generalized_type2_hybrid_plan {
    std::size_t units;
    std::size_t failures;
    double first_limit;
    double last_limit;

    explicit operator unified_hybrid_plan() const { return {units, 0, failures, first_limit, last_limit}; }

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    generalized_hybrid<generalized_type2_hybrid_plan> simulate(const D& life, Engine& engine) const;
};

namespace detail {

template <std::copyable Plan>
unified_hybrid_plan checked_as_unified(const Plan& plan) {
    const auto rule = static_cast<unified_hybrid_plan>(plan);
    require_hybrid_plan(rule.units, rule.failures, rule.last_limit);
    require_count("least failures", rule.least_failures, 0, rule.failures);
    if (!(rule.first_limit >= 0 && rule.first_limit <= rule.last_limit)) {
        reject("the first time limit", rule.first_limit, {"lie between 0 and the last, ", rule.last_limit});
    }
    return rule;
}

template <std::copyable Plan, life_distribution D, std::uniform_random_bit_generator Engine>
generalized_hybrid<Plan> simulate_hybrid(const Plan& plan, const D& life, Engine& engine) {
    const unified_hybrid_plan rule = checked_as_unified(plan);
    const auto observes = [&rule](std::size_t seen, double time) {
        return seen < rule.least_failures || time <= rule.first_limit ||
               (seen < rule.failures && time <= rule.last_limit);
    };
    return {simulate_failures(life, rule.units, engine, observes), plan};
}

}  // namespace detail

/// The failures, in any order, of a test run to one of the three plans. Throws `invalid_input` if there are too few,
/// or if one comes after the time at which the plan would have stopped.
template <class Plan>
class generalized_hybrid : public detail::stopped_test {
public:
    generalized_hybrid(std::vector<double> times, const Plan& plan)
        : stopped_test{std::move(times), plan.units}, plan_{plan} {
        const unified_hybrid_plan rule = detail::checked_as_unified(plan);
        const std::vector<double>& seen = failures();
        detail::require_count("the number of failures", seen.size(), rule.least_failures, rule.units);
        const double guaranteed = rule.least_failures > 0 ? seen[rule.least_failures - 1] : 0;
        const double planned = seen.size() < rule.failures ? rule.last_limit : seen[rule.failures - 1];
        const double end = std::max(guaranteed, std::clamp(planned, rule.first_limit, rule.last_limit));
        if (!seen.empty() && seen.back() > end) {
            detail::reject("the last failure", seen.back(),
                           {"not come after the end of the test, ", end, ": it stops at failure ", rule.failures,
                            " or at the time ", rule.last_limit, ", whichever comes first", guarantees(rule)});
        }
        stop_at(end);
        set_time_limit(end == rule.first_limit ? rule.first_limit : rule.last_limit);
    }

    [[nodiscard]] const Plan& plan() const { return plan_; }

private:
    static std::string guarantees(const unified_hybrid_plan& rule) {
        return (rule.least_failures > 0 ? detail::concat({", but not before failure ", rule.least_failures}) : "") +
               (rule.first_limit > 0 ? detail::concat({", and never before the time ", rule.first_limit}) : "");
    }

    Plan plan_;
};

using generalized_type1_hybrid = generalized_hybrid<generalized_type1_hybrid_plan>;
using generalized_type2_hybrid = generalized_hybrid<generalized_type2_hybrid_plan>;
using unified_hybrid = generalized_hybrid<unified_hybrid_plan>;

template <life_distribution D, std::uniform_random_bit_generator Engine>
unified_hybrid unified_hybrid_plan::simulate(const D& life, Engine& engine) const {
    return detail::simulate_hybrid(*this, life, engine);
}

template <life_distribution D, std::uniform_random_bit_generator Engine>
generalized_type1_hybrid generalized_type1_hybrid_plan::simulate(const D& life, Engine& engine) const {
    return detail::simulate_hybrid(*this, life, engine);
}

template <life_distribution D, std::uniform_random_bit_generator Engine>
generalized_type2_hybrid generalized_type2_hybrid_plan::simulate(const D& life, Engine& engine) const {
    return detail::simulate_hybrid(*this, life, engine);
}

}  // namespace lifetest
