#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/existence/integrand_orders.hpp>

// The order of an integrand as the scale grows, in x = scale.

namespace lifetest::detail {

/// At a large scale every z is close to w = -location / scale, and each density or interval holds a factor 1 / scale.
/// The integrand then has its weight at a bounded location (w near 0), at a bounded w, or where w runs to an end.
template <on_demand = 0>
class large_scale_end {
public:
    [[gnu::cold]] explicit large_scale_end(const integrand_orders<>& f)
        : f_{f}, shared_{f.large_scale + growth{.log_x = -f.densities.value()}} {}

    [[nodiscard]] int trend() const {
        // A slope in the location outweighs any linear order in the scale at some w; this stands for that w.
        constexpr double distant = 1e6;
        int worst = -1;
        for (const double w : {-distant, 0.0, distant}) {
            worst = std::max(worst, trend_at(std::clamp(w, f_.log_rate.lower, f_.log_rate.upper)));
        }
        for (const std::size_t side : {shorter_lives, longer_lives}) {
            if (const std::optional<growth> order = order_as_w_runs_off(side)) {
                worst = std::max(worst, (shared_ + *order).trend());
            }
        }
        return worst;
    }

private:
    /// The Jacobian from w to the location.
    [[nodiscard]] growth width() const { return {.log_x = f_.integrates_location ? 1.0 : 0.0}; }

    [[nodiscard, gnu::cold]] int trend_at(double w) const {
        // The gamma law's right tail does not stretch, so it leaves no weight at a positive w.
        if (f_.law.is_gamma() && w > 0) {
            return -1;
        }
        growth order = shared_;
        for (const location_factor& factor : f_.location_factors) {
            order +=
                factor.orders[factor.offset > w ? longer_lives : shorter_lives].stretched(std::abs(factor.offset - w));
        }
        // Where the limit of Z ends at 0, the probability beyond a bounded location falls as 1 / scale.
        const double bounded_cdfs = f_.tail(longer_lives) == tail_kind::bounded ? f_.cdfs.value() : 0;
        const double vanishing = f_.law.is_gamma() ? f_.survivals.value() : bounded_cdfs;
        return (order + (w == 0 ? growth{.log_x = -vanishing} : width())).trend();
    }

    /// The order in |w| of all the factors together.
    [[nodiscard]] growth order_in_w(std::size_t side) const {
        const double tails = (side == shorter_lives ? f_.survivals : f_.cdfs).value();
        return cancelling_add(f_.densities.value(), tails) * tail_probability_order(f_.tail(side)) +
               f_.densities.value() * tail_hazard_order(f_.tail(side)) + f_.rate_orders[side];
    }

    /// Empty if the weight stays at a bounded w.
    [[nodiscard, gnu::cold]] std::optional<growth> order_as_w_runs_off(std::size_t side) const {
        growth in_location;
        growth offsets;
        for (const location_factor& factor : f_.location_factors) {
            in_location += factor.orders[side];
            offsets += {.linear = -sign_of_z(side) * factor.offset * factor.orders[side].linear};
        }
        const growth in_w = order_in_w(side);
        if (f_.law.is_gamma() || in_w.vanishes || (!in_location.is_power() && in_location.trend() < 0)) {
            return std::nullopt;
        }
        if (!in_location.is_power()) {
            return in_location.linear > 0
                       ? std::optional{pulled_out(in_location.linear, in_w, side) + offsets + width()}
                       : std::nullopt;
        }
        if ((in_w + growth{.log_x = in_location.log_x} + width()).trend() < 0) {
            return std::nullopt;
        }
        // Every unit entered late, so only the hazard between entry and exit, h(w) / scale, holds w back. It settles
        // near log(scale) under a double exponential tail, and near the scale itself under a normal one.
        if (f_.tail(side) == tail_kind::gaussian) {
            return growth{.log_x = in_w.log_x + 2 * in_location.log_x} + 2 * width();
        }
        return growth{.log_x = in_w.linear + in_location.log_x} + width();
    }

    /// By Laplace's method, the integral over w of exp(slope * scale * |w|) times the factors.
    [[nodiscard, gnu::cold]] growth pulled_out(double slope, const growth& in_w, std::size_t side) const {
        if (in_w.exponential < 0) {
            const double pull = slope / in_w.exponential_rate;
            return {.x_log_x = pull,
                    .linear = pull * (std::log(pull / -in_w.exponential) - 1),
                    .log_x = in_w.linear / in_w.exponential_rate - 0.5};
        }
        if (in_w.square < 0) {
            const double mode = slope / (-2 * in_w.square);
            return {.square = slope * mode / 2, .linear = in_w.linear * mode, .log_x = in_w.log_x};
        }
        return f_.tail(side) == tail_kind::double_exponential ? growth{.x_log_x = 2 * slope} : growth{.exponential = 1};
    }

    const integrand_orders<>& f_;
    growth shared_;
};

}  // namespace lifetest::detail
