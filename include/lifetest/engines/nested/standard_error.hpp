#pragma once

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/linear_estimate.hpp>
#include <lifetest/engines/nested/likelihood_surface.hpp>
#include <lifetest/model/estimand.hpp>

namespace lifetest::detail {

/// How far `g` moves when one parameter moves by its standard error: 1 / sqrt(curvature) at an inner maximum, and
/// 1 / slope at the end of a threshold's range, where the log-likelihood falls in a straight line.
template <on_demand = 0>
double error_along(curve log_likelihood, curve g, const unknown_parameter& which, const peak& top, double start) {
    constexpr double slope_noise = 1e-11;    // in a value that rests on a search or an integral
    constexpr double one_sided_step = 2e-4;  // of the usual gap: it balances rounding against the error of order three
    if (is_finite(top.position)) {
        const local_shape local = shape_near(log_likelihood, top);
        if (local.step == 0) {
            fail<does_not_exist>({"the likelihood has a corner at its maximum, so it gives no standard error"});
        }
        const double value = g(top.position);
        return settled_slope(g, top.position, value, local.step / 4, slope_noise * (1 + std::abs(value))) /
               std::sqrt(-local.slope.second);
    }
    const double end = which.line.value(top.position).value;
    const double step = std::copysign(one_sided_step * std::abs(which.line.value(start).value - end), -top.position);
    const auto slope = [&](curve f) {
        return one_sided_slope([&](double value) { return f(which.line.position(value)); }, end, step);
    };
    const double fall = slope(log_likelihood);
    if (!(std::abs(fall * step) > likelihood_noise(top.height))) {
        fail<does_not_exist>({"the likelihood is level in the threshold, so it gives no standard error"});
    }
    return slope(g) / fall;
}

/// The delta method on the observed information. Moving along the ridge of the profile and moving across it are
/// uncorrelated, so no matrix is inverted, however strongly the parameters are correlated.
template <on_demand = 0>
linear_estimate linear_estimate_on(const likelihood_surface<>& surface, const estimand& wanted) {
    const statistical_model& space = surface.space();
    const number estimate = wanted.value(surface.best());
    // An estimate at an end of its range has no position, and is differentiated as it is.
    const double position = wanted.line.position(estimate);
    const auto g = [&](const point& at) { return is_finite(position) ? wanted.position(at) : wanted.value(at).value; };
    double across = 0;
    double along = 0;
    if (space.inner()) {
        const auto given_outer = surface.conditional_at(surface.top().outer.position);
        across = error_along(
            given_outer, [&](double inner) { return g(given_outer.at(inner)); }, *space.inner(), surface.top().inner,
            space.inner_hints(given_outer.members.base()).start);
    }
    if (space.outer()) {
        const auto on_ridge = [&](double outer) {
            const auto given_outer = surface.conditional_at(outer);
            return g(given_outer.at(surface.maximise(given_outer).position));
        };
        along = error_along([&](double outer) { return surface.profile(outer); }, on_ridge, *space.outer(),
                            surface.top().outer, space.outer_hints().start);
    }
    const double slope = is_finite(position) ? std::exp(wanted.line.log_slope(position)) : 1;
    linear_estimate result{wanted.name, estimate, wanted.line.range()};
    if (space.dimension() > 0 && (!wanted.coordinate || space.place_of(*wanted.coordinate))) {
        result.follows_edge = surface.is_on_edge(wanted.only_parameter);
        result.deviations = {across * slope, along * slope};
    }

    return result;
}

}  // namespace lifetest::detail
