#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/diagnostics/product_limit.hpp>
#include <lifetest/diagnostics/turnbull.hpp>
#include <lifetest/schemes/scheme.hpp>

namespace lifetest::io::detail {

/// What the survival and probability plots can show of the data.
struct observed_data {
    std::vector<double> times;  ///< every time that the data mention, in rising order, once each
    std::optional<product_limit> estimate{};
    std::optional<turnbull> interval_estimate{};  ///< in its place, where failures are known only within intervals
    std::string why_no_estimate{};

    /// Records and late entries can leave one unit at risk, whose failure ends the curve while the data go on.
    [[nodiscard]] bool estimate_ends_early() const {
        const auto& steps = estimate->steps();
        return steps.size() > 1 && steps[steps.size() - 2].survival == 0;
    }
};

inline std::vector<double> mentioned_times(const likelihood_terms& terms) {
    std::vector<double> times;
    for (const auto* list : {&terms.densities, &terms.survivals, &terms.cdfs}) {
        for (const weighted_time& term : *list) {
            times.push_back(term.time);
        }
    }
    for (const weighted_interval& term : terms.intervals) {
        times.push_back(term.lower);
        times.push_back(term.upper);
    }
    std::sort(times.begin(), times.end());
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
}

template <sampling_scheme S>
observed_data observe(const S& data) {
    const likelihood whole = data.likelihood();
    observed_data seen{mentioned_times(whole.terms())};
    try {
        seen.estimate.emplace(data);
    } catch (const invalid_input&) {
        try {
            seen.interval_estimate.emplace(data);
        } catch (const invalid_input&) {
            seen.why_no_estimate =
                whole.terms().mixtures.empty() ? "right-truncated times and lower records" : "pooled samples";
            seen.why_no_estimate += " do not tell how many units were at risk at each time";
        } catch (const not_converged& error) {
            seen.why_no_estimate = error.what();
        }
    }
    return seen;
}

}  // namespace lifetest::io::detail
