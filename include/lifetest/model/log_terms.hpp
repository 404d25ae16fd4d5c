#pragma once

#include <cstddef>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/hazard_increment.hpp>
#include <lifetest/schemes/likelihood.hpp>

namespace lifetest::detail {

/// log(H(age + wait) - H(age)) to eleven digits, which a plain difference gives for all but the shortest waits.
template <life_distribution D>
double quick_log_increment(const D& life, double age, double wait) {
    const double before = log_cumulative_hazard(life, age);
    const double after = log_cumulative_hazard(life, age + wait);
    return after - before > cancelling_log_change ? log_subtract(after, before) : log_hazard_increment(life, age, wait);
}

/// log(F(upper) - F(lower)), as S(lower) (1 - e^-(H(upper) - H(lower))), which holds its digits in both tails.
template <life_distribution D>
double log_interval_probability(const D& life, double lower, double upper) {
    const double log_s = life.log_survival(lower);
    if (log_s == -infinity) {
        return log_s;
    }
    return log_s + log_cdf_from_log_cumulative(quick_log_increment(life, lower, upper - lower));
}

template <life_distribution D>
double log_mixture(const D& life, const std::vector<mixture_component>& mixture) {
    double sum = -infinity;
    weighted_time last{unknown, 0};
    double log_s_last = 0;
    for (const auto& [log_weight, first, second] : mixture) {
        // Components of a pooled sample share their second factor.
        if (second.time != last.time) {
            last = second;
            log_s_last = life.log_survival(second.time);
        }
        const double term = log_weight + times_log<double>(first.weight, life.log_survival(first.time)) +
                            times_log(second.weight, log_s_last);
        sum = term < sum - negligible_log ? sum : log_add(sum, term);
    }
    return sum;
}

/// The log-likelihood as hazards at the failures, less the hazard that the units at risk accumulate between one time
/// and the next. Nothing cancels in this form, however much hazard lies before the units entered. It takes no mixtures.
template <life_distribution D>
[[gnu::cold]] double sum_over_risk_sets(const D& life, const likelihood_terms& terms) {
    std::vector<weighted_time> exits = terms.survivals;
    double sum = 0;
    for (const weighted_time& term : terms.densities) {
        sum += term.weight * log_hazard(life, term.time);
        exits.push_back(term);
    }
    for (const auto& [lower, upper, weight] : terms.intervals) {
        sum += weight * log_cdf_from_log_cumulative(quick_log_increment(life, lower, upper - lower));
        exits.push_back({lower, weight});
    }
    for (const auto& [time, weight] : terms.cdfs) {
        sum += weight * life.log_cdf(time);
    }
    sort_by_time(exits);
    std::reverse(exits.begin(), exits.end());
    cancelling_sum at_risk;
    for (std::size_t i = 0; i < exits.size(); ++i) {
        at_risk.add(exits[i].weight);
        if (i + 1 == exits.size()) {
            sum += times_log<double>(at_risk.value(), life.log_survival(exits[i].time));
        } else if (const double start = exits[i + 1].time; start < exits[i].time) {
            sum -= times_log(at_risk.value(), std::exp(quick_log_increment(life, start, exits[i].time - start)));
        }
    }
    return sum;
}

/// How far the factors with negative powers may outweigh a log-likelihood at no cost.
inline constexpr double harmless_cancellation = 1e3;

/// The log-likelihood without its constant, or unknown if its digits are lost.
template <life_distribution D>
double sum_log_terms(const D& life, const likelihood_terms& terms) {
    constexpr double largest_cancellation = 1e6;  // at a cost of six digits
    double factors = 0;
    double entries = 0;
    double truncations = 0;
    for (const auto& [time, weight] : terms.densities) {
        factors += weight * life.log_pdf(time);
    }
    for (const auto& [time, weight] : terms.survivals) {
        (weight > 0 ? factors : entries) += weight * life.log_survival(time);
    }
    for (const auto& [time, weight] : terms.cdfs) {
        (weight > 0 ? factors : truncations) += weight * life.log_cdf(time);
    }
    for (const auto& [lower, upper, weight] : terms.intervals) {
        factors += weight * log_interval_probability(life, lower, upper);
    }
    for (const auto& mixture : terms.mixtures) {
        factors += log_mixture(life, mixture);
    }
    if (factors == -infinity) {
        return factors;
    }
    double sum = factors + entries + truncations;
    // Risk sets cure the cancellation of late entries, but not that of truncations above.
    if (entries >= harmless_cancellation * (1 + std::abs(sum)) && terms.mixtures.empty()) {
        sum = sum_over_risk_sets(life, terms);
        entries = 0;
    }
    return entries + truncations == 0 || entries + truncations < largest_cancellation * (1 + std::abs(sum)) ? sum
                                                                                                            : unknown;
}

}  // namespace lifetest::detail
