#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include <lifetest/likelihood/location_scale_fit.hpp>
#include <lifetest/likelihood/power_hazard_fit.hpp>
#include <lifetest/model/statistical_model.hpp>

namespace lifetest::detail {

/// Evenly spaced rows of a large sample, whose top is so near that it halves the passes over the whole. Empty unless
/// they hold enough failures for that.
template <on_demand = 0>
std::optional<likelihood_terms> thinned(const likelihood_terms& terms) {
    constexpr std::size_t stride = 31;  // a prime, which a file's own period is unlikely to share
    constexpr std::size_t least_failures = 2000;
    if (terms.densities.size() < stride * least_failures || !terms.intervals.empty()) {
        return std::nullopt;
    }
    likelihood_terms fewer;
    for (const auto part : {&likelihood_terms::densities, &likelihood_terms::survivals, &likelihood_terms::cdfs}) {
        // A short list may have a few rows that stand for most of the units.
        const std::size_t step = (terms.*part).size() < stride * least_failures ? 1 : stride;
        for (std::size_t i = 0; i < (terms.*part).size(); i += step) {
            (fewer.*part).push_back({(terms.*part)[i].time, (terms.*part)[i].weight * static_cast<double>(step)});
        }
    }
    const data_summary summary{fewer};
    return summary.last_alive > summary.first_failure ? std::optional{std::move(fewer)} : std::nullopt;
}

/// The maximum of a log-likelihood that is concave in two unknowns, and has one. `ByRate` says that the model has a
/// rate kernel, so that the method for other laws is not compiled.
template <bool ByRate>
std::optional<joint_peak> newton_maximum(const statistical_model& model, const likelihood_terms& terms) {
    const std::optional<likelihood_terms> fewer = thinned(terms);
    const std::optional<joint_peak> start = fewer ? newton_maximum<ByRate>(model, *fewer) : std::nullopt;
    if (model.law().has_power_hazard() && model.facts().has_rate_kernel) {
        return fit_power_hazard(model, terms, start);
    }
    if constexpr (ByRate) {
        return std::nullopt;
    } else {
        return fit_location_scale(model, terms, start);
    }
}

}  // namespace lifetest::detail
