#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/remedy.hpp>
#include <lifetest/model/family.hpp>
#include <lifetest/numerics/tolerances.hpp>

namespace lifetest::detail {

/// The few facts about the data that searches start from. A user's model states none of them.
struct data_summary {
    double failures = unknown;  ///< exact, left- and interval-censored
    double survivors = 0;
    double typical_time = unknown;
    double first_failure = infinity;  ///< a unit is known to have failed by this time
    double first_exact = infinity;
    double last_alive = -infinity;  ///< a unit is known to have reached this time
    bool truncated = false;

    data_summary() = default;

    [[gnu::noinline]] explicit data_summary(const likelihood_terms& terms) {
        // The long loops add to local variables, which a compiler can keep in registers.
        const auto sum_up = [](const std::vector<weighted_time>& part) {
            totals sums;
            for (const auto& [time, weight] : part) {
                sums = {sums.units + std::max(weight, 0.0), sums.time + weight * time, std::min(sums.first, time),
                        std::max(sums.last, time), std::min(sums.least_weight, weight)};
            }
            return sums;
        };
        const totals exact = sum_up(terms.densities);
        const totals alive = sum_up(terms.survivals);
        failures = exact.units;
        survivors = alive.units;
        typical_time = exact.time;
        first_failure = first_exact = exact.first;
        last_alive = std::max(exact.last, alive.last);
        truncated = alive.least_weight < 0;
        for (const auto& [time, weight] : terms.cdfs) {
            add_failures(-infinity, time, weight);
        }
        for (const auto& [lower, upper, weight] : terms.intervals) {
            add_failures(lower, upper, weight);
        }
        for (const auto& mixture : terms.mixtures) {
            // In pooled records these powers only undo a truncation.
            survivors += truncated ? 0 : mixture.front().first.weight + mixture.front().second.weight;
        }
        typical_time = failures > 0 ? typical_time / failures : last_alive;
    }

    /// About log H at the typical time.
    [[nodiscard]] double typical_log_cumulative() const {
        return std::log((failures + 0.5) / (failures + survivors + 1));
    }

private:
    struct totals {
        double units = 0;
        double time = 0;
        double first = infinity;
        double last = -infinity;
        double least_weight = 0;
    };

    void add_failures(double after, double by, double weight) {
        if (weight > 0) {
            failures += weight;
            typical_time += weight * by;
            first_failure = std::min(first_failure, by);
            last_alive = std::max(last_alive, after);
        }
        truncated = truncated || weight < 0;
    }
};

/// The greatest age at which a unit was seen, working or not.
inline double oldest_age(const likelihood_terms& terms) {
    double oldest = 0;
    for (const auto* list : {&terms.densities, &terms.survivals, &terms.cdfs}) {
        for (const auto& [time, weight] : *list) {
            oldest = std::max(oldest, weight > 0 ? time : 0);
        }
    }
    for (const weighted_interval& term : terms.intervals) {
        oldest = std::max(oldest, is_finite(term.upper) ? term.upper : term.lower);
    }
    return oldest;
}

/// What helps where a likelihood has no maximum.
template <on_demand = 0>
std::vector<remedy> remedies_for_maximum(std::size_t unknowns) {
    std::vector<remedy> remedies(unknowns > 1 ? 2 : 1);
    remedies.front().kind = remedy::action::known_value;
    remedies.back().kind = remedy::action::use_posterior;
    return remedies;
}

template <on_demand = 0>
[[noreturn]] void refuse_without_failures(std::size_t unknowns) {
    refuse_with(concat({"no unit failed, so the likelihood keeps rising as lives get longer and has no maximum. Bounds "
                        "still exist ",
                        unknowns > 1 ? "if the shape is assumed" : "by the chi-square method"}),
                remedies_for_maximum(unknowns));
}

/// The ends that two supports share. One that differs depends on the parameters, and is opened to infinity.
inline interval fixed_ends(const interval& one, const interval& other) {
    interval range{-infinity, infinity};
    if (one.lower == other.lower) {
        range.lower = one.lower;
    }
    if (one.upper == other.upper) {
        range.upper = one.upper;
    }
    return range;
}

/// Refuses data outside the support. `one` and `other` are any two members of the model; an end of the support
/// that differs between them depends on the parameters, and is left to the likelihood.
template <on_demand = 0>
[[gnu::cold]] void require_supported(const family& model, parameter_view one, parameter_view other,
                                     const data_summary& data) {
    const interval range = model.support(one);
    const interval fixed = fixed_ends(range, model.support(other));
    const auto refuse = [&range](double time, const char* rule, double end, const char* advice) {
        throw impossible_time{time, concat({"a time is ", time, ", but must ", rule, end, advice,
                                            " (the distribution lives on ", range.lower, " to ", range.upper, ")"})};
    };
    if (data.last_alive >= fixed.upper) {
        refuse(data.last_alive, "be below ", range.upper, "");
    }
    if (data.first_failure > fixed.lower) {
        return;
    }
    if (data.first_failure < range.lower || data.first_exact > range.lower) {
        refuse(data.first_failure, "exceed ", range.lower, "");
    }
    if (!is_finite(model.log_pdf(one, range.lower)) || !is_finite(model.log_pdf(other, range.lower))) {
        refuse(range.lower, "exceed ", range.lower,
               ", where the density is 0 or infinite; enter a unit that was found dead at once as left-censored at the "
               "time it was checked");
    }
}

}  // namespace lifetest::detail
