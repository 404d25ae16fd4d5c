#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/diagnostics/goodness_of_fit.hpp>
#include <lifetest/model/data_summary.hpp>

// Signs that an answer rests on little. Each function gives a sentence, or nothing if all is well.
namespace lifetest {

/// A time at which a figure is stated, or that it gives.
struct named_time {
    std::string name;
    double time = 0;
};

namespace detail {

inline likelihood whole_likelihood(const life_data auto& data) { return estimation_data_of(data).whole; }

/// The most failures that share one time.
template <on_demand = 0>
double largest_tie(const likelihood_terms& terms) {
    std::vector<weighted_time> failures{terms.densities.begin(), terms.densities.end()};
    sort_by_time(failures);
    double largest = 1;
    double run = 0;
    for (std::size_t i = 0; i < failures.size(); ++i) {
        run = (i > 0 && failures[i].time == failures[i - 1].time ? run : 0) + failures[i].weight;
        largest = std::max(largest, run);
    }
    return largest;
}

}  // namespace detail

/// For three failures or fewer.
template <life_data S>
std::optional<std::string> few_failures_warning(const S& data) {
    constexpr double few = 3;  // a law with two parameters passes close to any three points
    const double failures = detail::data_summary{detail::whole_likelihood(data).terms()}.failures;
    if (failures > few) {
        return std::nullopt;
    }
    if (failures == 0) {
        return "No unit failed, so the data only show that lives are long. Any figure beyond that rests on "
               "what is assumed.";
    }
    return detail::concat({"The answer rests on only ", failures, failures == 1 ? " failure" : " failures",
                           ", too few to check the law. Go by the bounds rather than the estimates."});
}

/// For the figures that lie beyond three times the age of the oldest unit.
template <life_data S>
std::optional<std::string> extrapolation_warning(const S& data, const std::vector<named_time>& figures) {
    // There, laws that fit the data equally well commonly differ by more than their intervals.
    constexpr double most_ratio = 3;
    constexpr std::size_t most_names = 4;
    const double oldest = detail::oldest_age(detail::whole_likelihood(data).terms());
    std::vector<std::string> names;
    double ratio = 0;
    for (const auto& [name, time] : figures) {
        if (detail::require_number(detail::concat({"the time of ", name}), time) > most_ratio * oldest && oldest > 0) {
            names.push_back(name);
            ratio = std::max(ratio, time / oldest);
        }
    }
    const std::size_t count = names.size();
    if (count == 0) {
        return std::nullopt;
    }
    if (count > most_names) {
        names.resize(most_names - 1);
        names.push_back(detail::concat({count - names.size(), " other figures"}));
    }
    const std::string lead = count > 1 ? ", at up to " : ", at ";
    const std::string how_far = detail::is_finite(ratio) ? lead + detail::show_rounded(ratio) + " times its age" : "";
    return detail::concat({"The law is extrapolated far beyond the oldest unit for ", detail::listed_with_and(names),
                           how_far, ". The data cannot check it there, and the intervals do not allow for that."});
}

/// For a fit to `data` whose statistic of `goodness_of_fit` is beyond what chance gives once in a hundred times. It
/// needs no simulation, and says nothing with fewer than ten failures.
template <estimable_distribution D, sampling_scheme S>
std::optional<std::string> poor_fit_warning(const likelihood_fit<D>& model, const S& data) {
    constexpr double least_failures = 10;  // for the limits below, which are those of large samples
    constexpr double least_gap = 0.03;     // as a share of the failures: a huge sample shows up any law
    // The 99% points of the largest excursion of Brownian motion, of its bridge, and of the bridge with a shape fitted.
    constexpr std::array limits{2.81, 1.63, 1.25};
    const double limit = limits[std::min<std::size_t>(model.parameter_count(), 2)];
    const likelihood whole = data.likelihood();
    const double failures = detail::data_summary{whole.terms()}.failures;
    if (failures < least_failures) {
        return std::nullopt;
    }
    const double gap = detail::misfit(model, whole) * std::sqrt(failures);
    const double excess = gap - std::max(limit * std::sqrt(failures), least_gap * failures);
    // Times that were rounded open a gap as large as their tie, whatever the law.
    if (excess <= 0 || excess <= detail::largest_tie(whole.terms()) - 1) {
        return std::nullopt;
    }
    return detail::concat({"The law fits poorly: by some age, the count of failures differs from what it expects by ",
                           std::round(gap), " of the ", std::round(failures), ", which is more than chance explains."});
}

}  // namespace lifetest
