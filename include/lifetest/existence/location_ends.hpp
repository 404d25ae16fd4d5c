#pragma once

#include <algorithm>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/existence/integrand_orders.hpp>

// The order of an integrand as the location runs to either end.

namespace lifetest::detail {

/// The sum of coefficient * e^(slope y) over a side's factors of the highest exponential rate. It is taken about the
/// outermost, and from differences where the slope is small, so that neither overflow nor a late entry costs its sign.
template <on_demand = 0>
[[gnu::cold]] growth leading_exponential(const integrand_orders<>& f, std::size_t side, double slope) {
    growth result{.exponential_rate = 0};
    double outermost = 0;
    for (const tail_factor& factor : f.factors[side]) {
        if (factor.order.exponential != 0 && factor.order.exponential_rate > result.exponential_rate) {
            result.exponential_rate = factor.order.exponential_rate;
            outermost = factor.y;
        }
    }
    const bool is_tilted = f.hazard_tilt && side == shorter_lives && f.tail(side) == tail_kind::double_exponential &&
                           result.exponential_rate <= 1;
    if (is_tilted) {
        outermost = result.exponential_rate > 0 ? std::max(outermost, f.hazard_tilt->time) : f.hazard_tilt->time;
        result.exponential_rate = 1;
    }
    const double rate = sign_of_z(side) * slope * result.exponential_rate;
    cancelling_sum constant;
    cancelling_sum rest;
    const auto add = [&](double y, double coefficient) {
        const double exponent = rate * (y - outermost);
        const bool is_close = exponent > above_log_one_half;
        constant.add(is_close ? coefficient : 0);
        rest.add(coefficient * (is_close ? std::expm1(exponent) : std::exp(exponent)));
    };
    for (const tail_factor& factor : f.factors[side]) {
        if (factor.order.exponential != 0 && factor.order.exponential_rate == result.exponential_rate) {
            add(factor.y, factor.order.exponential);
        }
    }
    if (is_tilted) {
        rest.add(f.hazard_tilt->weight * slope * std::exp(rate * (f.hazard_tilt->time - outermost)));
    }
    result.exponential = cancelling_add(constant.value(), rest.value()) * bounded_exp(rate * outermost);
    result.exponential_rate *= slope;
    return result;
}

/// The order in x = |location| at one end, for a fixed scale. There |z| = slope (x + y or x - y).
template <on_demand = 0>
[[gnu::cold]] growth order_in_location(const integrand_orders<>& f, std::size_t side, double scale) {
    const double sign = sign_of_z(side);
    const double slope = f.law.is_gamma() && side == shorter_lives ? 1 : 1 / scale;
    growth order = leading_exponential(f, side, slope);
    cancelling_sum square;
    cancelling_sum cross;
    cancelling_sum linear;
    cancelling_sum logarithmic;
    for (const tail_factor& factor : f.factors[side]) {
        order.vanishes = order.vanishes || factor.order.vanishes;
        square.add(factor.order.square);
        cross.add(2 * factor.order.square * sign * (factor.y - f.factors[side].front().y));
        linear.add(factor.order.linear);
        logarithmic.add(factor.order.log_x);
    }
    if (!f.factors[side].empty()) {
        cross.add(2 * square.value() * sign * f.factors[side].front().y);
    }
    if (f.hazard_tilt && side == shorter_lives && f.tail(side) == tail_kind::gaussian) {
        cross.add(f.hazard_tilt->weight);
    }
    order += {.square = square.value() * slope * slope,
              .linear = (linear.value() + cross.value() * slope) * slope,
              .log_x = logarithmic.value()};
    for (const location_factor& factor : f.location_factors) {
        order += factor.orders[side].shifted(-sign * factor.offset * scale);
    }
    return order + growth{.log_x = f.integrates_location ? 1.0 : 0.0};
}

/// The worst trend at one end of the location, over all scales. The coefficients are monotone in the scale, so its ends
/// decide, unless two exponentials compete.
template <on_demand = 0>
[[gnu::cold]] int trend_in_location(const integrand_orders<>& f, std::size_t side) {
    // It stands for an open end: every coefficient is then ruled by its extreme power of the scale, and none overflows.
    constexpr double extreme_scale = 1e30;
    // Rival exponentials are compared from e^-12 to e^12. A narrower stretch of divergence makes the integral fail
    // instead.
    constexpr int steps_per_side = 48;
    constexpr double log_step = 0.25;
    const auto trend_at = [&](double scale) {
        return order_in_location(
                   f, side,
                   std::clamp(std::clamp(scale, 1 / extreme_scale, extreme_scale), f.scale.lower, f.scale.upper))
            .trend();
    };
    int worst = std::max(trend_at(0), trend_at(infinity));
    for (int step = -steps_per_side; f.has_rival_exponential && worst < 0 && step <= steps_per_side; ++step) {
        worst = trend_at(std::exp(step * log_step));
    }
    return worst;
}

}  // namespace lifetest::detail
