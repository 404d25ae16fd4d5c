#pragma once

#include <memory>
#include <string_view>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/numerics/quadrature/tabulated_density.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>

namespace lifetest::detail {

/// The law of log(G / shape) for G ~ Gamma(shape, 1). Centring keeps a large shape from cancelling digits.
template <on_demand = 0>
std::shared_ptr<const tabulated_density<>> log_gamma_law(double shape, std::string_view parameter = {}) {
    const auto density = [shape](double t) { return density_node{shape * (t - std::expm1(t))}; };
    return share<tabulated_density<>>(
        one_by_one(density),
        search_hints{
            .step = 0.5 / std::sqrt(shape + 1), .is_proper = true, .is_log_concave = true, .parameter = parameter});
}

/// The law of log H(X), whatever the distribution of X.
template <on_demand = 0>
const tabulated_density<>& log_exponential_law() {
    static const std::shared_ptr<const tabulated_density<>> law = log_gamma_law(1);
    return *law;
}

}  // namespace lifetest::detail
