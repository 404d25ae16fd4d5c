#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/estimation/fit.hpp>

namespace lifetest {

namespace detail {

/// The product of spacings is the likelihood of one unit found failed in each gap between the failures, one before the
/// first and one surviving the last. A gap counts once for each failure at its end, which keeps the product bounded.
template <on_demand = 0>
replica spacings_of(const likelihood_terms& data) {
    const auto is_entry = [](const weighted_time& term) { return term.weight < 0; };
    if (!has_exact_times(data) || std::any_of(data.survivals.begin(), data.survivals.end(), is_entry)) {
        fail<invalid_input>(
            {"the data are left- or interval-censored, truncated, pooled or records, but spacings need exact and "
             "right-censored times of units watched from new"});
    }
    std::vector<weighted_time> failures = data.densities;
    sort_by_time(failures);
    likelihood_terms terms{.survivals = data.survivals};
    for (std::size_t i = 0; i < failures.size(); ++i) {
        const auto [time, weight] = failures[i];
        if (i == 0) {
            terms.cdfs.push_back({time, weight});
        } else if (time > failures[i - 1].time) {
            terms.intervals.push_back({failures[i - 1].time, time, weight});
        } else {
            (terms.intervals.empty() ? terms.cdfs.back().weight : terms.intervals.back().weight) += weight;
        }
    }
    if (!failures.empty()) {
        terms.survivals.push_back({failures.back().time, 1});
    }
    return {std::move(terms)};
}

}  // namespace detail

/// The member of a family with the maximum product of spacings (Cheng and Amin, 1983): the probabilities of the gaps
/// between the ordered failures, times S at each censored time. It is as efficient as maximum likelihood, and it exists
/// where a threshold makes the likelihood unbounded.
template <estimable_distribution D, sampling_scheme S>
D fit_by_spacings(const D& model, const S& data, const std::vector<parameter_binding<known>>& fixed) {
    return lifetest::fit(model, detail::spacings_of(likelihood{data.likelihood()}.terms()), fixed).distribution();
}

template <estimable_distribution D, sampling_scheme S, std::same_as<parameter_binding<known>>... Known>
D fit_by_spacings(const D& model, const S& data, const Known&... fixed) {
    return lifetest::fit_by_spacings(model, data, std::vector<parameter_binding<known>>{fixed...});
}

/// `fit_by_spacings<three_parameter_weibull>(data)`.
template <estimable_distribution D, sampling_scheme S, std::same_as<parameter_binding<known>>... Known>
D fit_by_spacings(const S& data, const Known&... fixed) {
    return lifetest::fit_by_spacings(detail::prototype_of<D>(data), data, fixed...);
}

}  // namespace lifetest
