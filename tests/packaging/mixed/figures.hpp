#pragma once

// These functions are static, so that each unit runs the copy that was compiled its own way.

#include <cmath>
#include <iostream>

#include "exchange.hpp"

namespace mixed {

namespace lt = lifetest;

static analysis analyse() {
    const lt::type2_censored test{{0.01, 0.01, 0.02, 0.03, 0.12, 0.25, 0.46, 0.56, 0.68}, 12};
    return {lt::fit<lt::weibull>(test), lt::posterior<lt::exponential>(test, lt::rate = lt::gamma_prior{1, 2})};
}

static bool agrees(const char* figure, double found, double expected) {
    const bool is_near = std::abs(found / expected - 1) <= 1e-8;
    if (!is_near) {
        std::cerr << figure << " is " << found << ", but should be " << expected << '\n';
    }
    return is_near;
}

/// The fit's figures solve the likelihood equations. The posterior of the rate is gamma with shape 10.
static bool is_right(const analysis& found) {
    const double exposure = 2 + 4.18;
    const auto rate = found.belief.marginal(lt::rate);
    const auto end = found.belief.predictive(lt::remaining_failure{12});
    return agrees("the ML shape", found.fit.estimate(lt::shape), 0.6228089708) &&
           agrees("the ML scale", found.fit.estimate(lt::scale), 0.4484574819) &&
           agrees("the shape's upper limit", found.fit.confidence_interval(lt::shape).upper, 1.0448610231) &&
           agrees("the mean rate", mean(rate), 10 / exposure) &&
           agrees("the rate's upper bound", lt::equal_tailed(rate, 0.95).upper, 2.7645313028) &&
           agrees("the mean end", mean(end), 0.68 + exposure / 9 * (1 + 0.5 + 1.0 / 3));
}

}  // namespace mixed
