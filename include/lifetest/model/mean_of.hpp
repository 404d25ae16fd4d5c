#pragma once

#include <lifetest/model/family.hpp>
#include <lifetest/numerics/quadrature/log_gamma_law.hpp>

namespace lifetest::detail {

/// The expectation of the time at which H reaches a unit exponential.
template <on_demand = 0>
number integrated_mean(const family& model, parameter_view at) {
    const auto life = [&](double log_cumulative, const density_node& /*node*/) {
        return apply_if_resolved([](const number& x) { return signed_of(x); },
                                 model.time_at_log_cumulative(at, log_cumulative));
    };
    const bool is_finite_mean = model.has_orders() && model.facts().structure->g.kind != time_transform::form::own;
    return number_of(log_exponential_law().expect(node_by_node(life), {smoothness::smooth, is_finite_mean}));
}

/// The mean life of one member, in closed form if there is one.
template <on_demand = 0>
number mean_of(const family& model, parameter_view at) {
    if (model.tail_index(at) <= 1) {
        return {infinity, infinity};
    }
    if (model.facts().constant_hazard) {
        return model.time_at_log_cumulative(at, 0);
    }
    if (const double log_mean = model.closed_log_mean(at); !is_nan(log_mean)) {
        return number::from_log(log_mean);
    }
    return integrated_mean(model, at);
}

}  // namespace lifetest::detail
