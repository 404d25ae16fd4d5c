#pragma once

#include <cmath>
#include <memory>

#include <lifetest/numerics/quadrature/tabulated_density.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>

namespace lifetest::detail {

/// The law of log(G / shape) for G ~ Gamma(shape, 1). Centring keeps a large shape from cancelling digits.
inline std::shared_ptr<const plain_density> log_gamma_law(double shape) {
    const auto density = [shape](double t) { return plain_node{shape * (t - std::expm1(t))}; };
    return std::make_shared<const plain_density>(
        one_by_one(density),
        search_hints{.step = 0.5 / std::sqrt(shape + 1), .is_proper = true, .is_log_concave = true});
}

/// The law of log H(X), whatever the distribution of X.
inline const plain_density& log_exponential_law() {
    static const std::shared_ptr<const plain_density> law = log_gamma_law(1);
    return *law;
}

}  // namespace lifetest::detail
