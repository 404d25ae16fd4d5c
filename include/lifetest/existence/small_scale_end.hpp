#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <numeric>
#include <optional>
#include <vector>

#include <boost/math/special_functions/log1p.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/existence/integrand_orders.hpp>

// The order of an integrand as the scale falls to 0, in x = 1 / scale.

namespace lifetest::detail {

/// The factors on one side of a centre m, summed so that m can move at no cost. With d = y - m and x = 1 / scale, a
/// factor has |z| = |d| x. A normal tail then costs x^2 d^2 / 2, and either tail of the gamma law x (e^d - 1 - d).
template <on_demand = 0>
class factor_sums {
public:
    factor_sums(bool is_gamma, double centre) : is_gamma_{is_gamma}, centre_{centre} {}

    /// Factors come outermost first, each when the centre has reached it.
    void add(const tail_factor& factor) {
        units_ = cancelling_add(units_, is_gamma_ ? factor.units : -2 * factor.order.square);
        if (is_gamma_) {
            return;
        }
        vanishes_ = vanishes_ || factor.order.vanishes;
        linear_ = cancelling_add(linear_, factor.order.linear);
        log_x_ = cancelling_add(log_x_, factor.order.log_x);
        if (factor.order.exponential != 0 && outermost_ == nullptr) {
            outermost_ = &factor;
        } else if (factor.order.exponential != 0 &&
                   factor.order.exponential_rate > outermost_->order.exponential_rate) {
            steeper_ = &factor;
        }
    }

    [[nodiscard]] factor_sums at(double centre) const {
        factor_sums result = *this;
        const double change = centre_ - centre;
        const double first = is_gamma_ ? std::expm1(change) : change;
        result.centre_ = centre;
        result.cost_ += first * slope_ + units_ * (is_gamma_ ? first_order_excess(change) : change * change / 2);
        result.slope_ += first * (units_ + (is_gamma_ ? slope_ : 0));
        result.distance_ += linear_ * change;
        return result;
    }

    /// The power of the tails with a curved cost, and the rate at which their cost falls as the centre rises.
    [[nodiscard]] double units() const { return units_; }
    [[nodiscard]] double slope() const { return slope_; }

    [[nodiscard]] growth order(std::size_t side) const {
        growth result{.vanishes = vanishes_,
                      .square = is_gamma_ ? 0 : -cost_,
                      .linear = is_gamma_ ? -cost_ : sign_of_z(side) * distance_,
                      .log_x = log_x_};
        for (const tail_factor* factor : {outermost_, steeper_}) {
            if (factor != nullptr) {
                result += {.exponential = factor->order.exponential,
                           .exponential_rate = factor->order.exponential_rate * std::abs(factor->y - centre_)};
            }
        }
        return result;
    }

private:
    /// e^d - 1 - d, without cancellation.
    static double first_order_excess(double d) {
        return std::abs(d) < 1 ? -boost::math::log1pmx(std::expm1(d), finite_policy{}) : std::expm1(d) - d;
    }

    bool is_gamma_;
    double centre_;
    bool vanishes_ = false;
    double units_ = 0;
    double slope_ = 0;
    double cost_ = 0;
    double linear_ = 0;
    double distance_ = 0;
    double log_x_ = 0;
    const tail_factor* outermost_ = nullptr;  ///< of those with an exponential order, which dominate all further in
    const tail_factor* steeper_ = nullptr;    ///< one further in with a higher rate: a normal prior on the rate
};

/// As the scale vanishes, all lives gather at a centre m, and each factor falls with its distance from m. Between two
/// factors' y the leading coefficient is linear or has one turning point, so few centres need to be tried.
template <on_demand = 0>
class small_scale_end {
public:
    /// The factors must be merged.
    explicit small_scale_end(const integrand_orders<>& f) : f_{f} {
        if (f.hazard_tilt && f.tail(shorter_lives) == tail_kind::double_exponential && !f.law.is_gamma()) {
            // e^z / scale outgrows any multiple of e^z.
            tilted_ = {f.hazard_tilt->time, 0, {.exponential = bounded_exp(infinity)}};
        }
        place_knots();
    }

    /// The worst trend over all centres.
    [[nodiscard, gnu::cold]] int trend() const {
        const trivial_vector<sums_at_knot> above = sums_on(shorter_lives);
        const trivial_vector<sums_at_knot> below = sums_on(longer_lives);
        int worst = -1;
        for (std::size_t i = 0; i < knots_.size(); ++i) {
            // Only a location within about one scale of a knot leaves the factors there of order 1.
            const double width_power = f_.law.is_gamma() ? -0.5 : -1;
            const growth width{.log_x = f_.integrates_location ? width_power : 0};
            worst = std::max(worst, trend_at(knots_[i], above[i].beyond, below[i].beyond, width));
            if (i > 0) {
                const factor_sums<>& upper = above[i].including;
                const factor_sums<>& lower = below[i - 1].including;
                for (const double centre :
                     {std::midpoint(knots_[i - 1], knots_[i]), turning_point(knots_[i], upper, lower.at(knots_[i]))}) {
                    if (centre > knots_[i - 1] && centre < knots_[i]) {
                        worst = std::max(worst, trend_at(centre, upper.at(centre), lower.at(centre), {}));
                    }
                }
            }
        }
        return worst;
    }

private:
    struct sums_at_knot {
        factor_sums<> beyond;
        factor_sums<> including;
    };

    /// Every y and each end of the location. An open end is so far out that the slope there decides.
    [[gnu::cold]] void place_knots() {
        constexpr double far_in_logarithms = 100;
        knots_ = {0};
        for (const trivial_vector<tail_factor>& side : f_.factors) {
            std::transform(side.begin(), side.end(), std::back_inserter(knots_),
                           [](const tail_factor& factor) { return factor.y; });
        }
        for (const double y : {f_.location.lower, f_.location.upper, f_.hazard_tilt.value_or(weighted_time{}).time}) {
            if (is_finite(y)) {
                knots_.push_back(y);
            }
        }
        const auto [least, most] = std::minmax_element(knots_.begin(), knots_.end());
        const double margin = far_in_logarithms * (f_.law.g.is_logarithmic() ? 1 : 1 + *most - *least);
        knots_.insert(knots_.end(), {*least - margin, *most + margin});
        std::sort(knots_.begin(), knots_.end());
        knots_.erase(std::unique(knots_.begin(), knots_.end()), knots_.end());
    }

    [[nodiscard]] trivial_vector<sums_at_knot> sums_on(std::size_t side) const {
        factor_sums<> sums{f_.law.is_gamma(), side == shorter_lives ? knots_.back() : knots_.front()};
        trivial_vector<sums_at_knot> result(knots_.size(), {sums, sums});
        auto next = f_.factors[side].begin();
        for (std::size_t step = 0; step < knots_.size(); ++step) {
            const std::size_t i = side == shorter_lives ? knots_.size() - 1 - step : step;
            result[i].beyond = sums = sums.at(knots_[i]);
            if (side == shorter_lives && tilted_ && tilted_->y == knots_[i]) {
                sums.add(*tilted_);
            }
            if (next != f_.factors[side].end() && next->y == knots_[i]) {
                sums.add(*next++);
            }
            result[i].including = sums;
        }
        return result;
    }

    /// Where the curved cost of the stretch that ends at `knot` is least.
    [[nodiscard]] double turning_point(double knot, const factor_sums<>& upper, const factor_sums<>& lower) const {
        double slope = upper.slope() + lower.slope();
        if (f_.hazard_tilt && f_.hazard_tilt->time >= knot) {
            slope -= f_.hazard_tilt->weight * (f_.law.is_gamma() ? std::exp(f_.hazard_tilt->time - knot) : 1);
        }
        const double move = slope / (upper.units() + lower.units());
        return knot + (f_.law.is_gamma() ? std::log1p(move) : move);
    }

    /// The order of the hazard's exponential, where the hazard of Z is a power of z.
    [[nodiscard]] growth tilt_order(double centre) const {
        if (!f_.hazard_tilt || tilted_ || centre > f_.hazard_tilt->time) {
            return {};
        }
        const auto [y, tilt] = *f_.hazard_tilt;
        if (f_.law.is_gamma()) {
            return {.linear = tilt * std::expm1(y - centre)};
        }
        return {.square = f_.tail(shorter_lives) == tail_kind::gaussian ? tilt * (y - centre) : 0, .linear = tilt};
    }

    [[nodiscard, gnu::cold]] int trend_at(double centre, const factor_sums<>& above, const factor_sums<>& below,
                                          const growth& width) const {
        if (!f_.law.is_gamma() && !f_.location.contains(centre)) {
            return -1;
        }
        growth order = above.order(shorter_lives) + below.order(longer_lives) + tilt_order(centre) + f_.small_scale;
        if (!f_.law.is_gamma()) {
            return (order + width).trend();
        }
        // The gamma law's location is m - log x. The last knot stands for a location that stays, so that m runs away.
        const bool runs_away = centre == knots_.back();
        for (const location_factor& factor : f_.location_factors) {
            if (runs_away) {
                order += factor.in_gamma_shape.value_or(growth{});
            } else if (!factor.in_gamma_shape) {
                order += factor.orders[shorter_lives].of_logarithm();
            }
        }
        return (order + (runs_away ? growth{.x_log_x = -below.units()} : width)).trend();
    }

    const integrand_orders<>& f_;
    std::optional<tail_factor> tilted_;
    std::vector<double> knots_;
};

}  // namespace lifetest::detail
