#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <lifetest/distributions/detail/hazard_increment.hpp>
#include <lifetest/schemes/scheme.hpp>

namespace lifetest {
namespace detail {

/// log(H(age + wait) - H(age)) to eleven digits, which a plain difference gives for all but the shortest waits.
template <life_distribution D>
double quick_log_increment(const D& life, double age, double wait) {
    const double before = log_cumulative_hazard(life, age);
    const double after = log_cumulative_hazard(life, age + wait);
    return after - before > 2e-4 ? log_subtract(after, before) : log_hazard_increment(life, age, wait);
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
        sum = term < sum - 40 ? sum : log_add(sum, term);
    }
    return sum;
}

/// Without the constant. Unknown if factors with negative powers cancel most of the digits.
template <life_distribution D>
double sum_log_terms(const D& life, const likelihood_terms& terms) {
    double factors = 0;
    double divisors = 0;
    for (const auto& [time, weight] : terms.densities) {
        factors += weight * life.log_pdf(time);
    }
    for (const auto& [time, weight] : terms.survivals) {
        (weight > 0 ? factors : divisors) += weight * life.log_survival(time);
    }
    for (const auto& [time, weight] : terms.cdfs) {
        (weight > 0 ? factors : divisors) += weight * life.log_cdf(time);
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
    const double sum = factors + divisors;
    return divisors < 1e6 * (1 + std::abs(sum)) ? sum : unknown;
}

}  // namespace detail

/// The log-likelihood of a fully specified distribution; -infinity if it cannot produce the data.
template <life_distribution D, sampling_scheme S>
requires std::same_as<typename D::value_type, double>
double log_likelihood(const D& life, const S& data) {
    const likelihood factors = data.likelihood();
    const double sum = factors.terms().log_constant + detail::sum_log_terms(life, factors.terms());
    if (detail::is_nan(sum)) {
        throw not_converged{"the log-likelihood cannot be evaluated for these parameters"};
    }
    return sum;
}

}  // namespace lifetest
