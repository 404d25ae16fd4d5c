#pragma once

#include <cstddef>
#include <numbers>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>

namespace lifetest::detail {

/// Of one prior, over the whole range of its parameter and not only what the data leave.
template <on_demand = 0>
[[gnu::cold]] double log_prior_total(const prior_entry& entry, const parameter_spec& spec, const number& likely) {
    const axis line{overlap(natural_range(spec), entry.support)};
    const verdict::outcome propriety = prior_is_proper(entry, line.range());
    if (propriety == verdict::outcome::does_not_exist) {
        return infinity;
    }
    if (const auto& gamma = entry.as_gamma) {
        return log_gamma(gamma->shape) - gamma->shape * std::log(gamma->exposure);
    }
    const auto density = [&](double position) {
        return density_node{entry.log_density(line.value(position)) + line.log_slope(position)};
    };
    const double start = line.position(likely);
    return tabulated_density<>{
        one_by_one(density),
        {.start = is_finite(start) ? start : 0, .is_proper = propriety == verdict::outcome::exists}}
        .log_total();
}

/// The log marginal likelihood, between its error bounds. `log_total` integrates the unnormalised posterior of a model,
/// `own` is its result for this one, and `likely` are values near the mode.
template <on_demand = 0>
[[gnu::cold]] interval log_evidence(const statistical_model& model, const estimate& own, parameter_view likely,
                                    function_ref<estimate(const model_pointer&)> log_total) {
    estimate prior{0};
    for (std::size_t i = 0; model.priors().is_product() && prior.value != infinity && i < model.dimension(); ++i) {
        const std::size_t index = model.unknowns()[i].index;
        const double part = log_prior_total(model.priors().entry(index), model.specs()[index], likely[index].value);
        prior.value = part == infinity ? part : prior.value + part;
    }
    // The order of labels that are alike halves the prior. Other priors that it cuts, and coupled ones, are integrated
    // together.
    if (prior.value < infinity && model.facts().are_labels_alike) {
        prior.value -= std::numbers::ln2;
    } else if (prior.value < infinity && (!model.priors().is_product() || model.facts().has_labels)) {
        try {
            prior = log_total(model.without_data());
        } catch (const does_not_exist&) {
            prior.value = infinity;
        }
    }
    if (prior.value == infinity) {
        fail<does_not_exist>(
            {"the marginal likelihood does not exist: it needs a proper prior on every unknown parameter"});
    }
    if (!is_finite(prior.value)) {
        fail<not_converged>({"the prior could not be normalised to full accuracy"});
    }
    return {own.value - prior.value - own.error - prior.error, own.value - prior.value + own.error + prior.error};
}

}  // namespace lifetest::detail
