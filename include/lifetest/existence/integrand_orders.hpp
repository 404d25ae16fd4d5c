#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/distributions/detail/life_structure.hpp>
#include <lifetest/schemes/likelihood.hpp>

namespace lifetest::detail {

/// The two ends of the location. As lives get shorter, z grows and the right tails of Z take over; as they get longer,
/// the left tails. Arrays of two are in this order.
inline constexpr std::size_t shorter_lives = 0;
inline constexpr std::size_t longer_lives = 1;

/// The sign of z at that end.
inline double sign_of_z(std::size_t side) { return side == shorter_lives ? 1 : -1; }

/// A function of z = (y - location) / scale, with its order in |z| on one side.
struct tail_factor {
    double y = 0;
    double units = 0;  ///< the power of the tail probability in it
    growth order{};
};

/// A function of location + offset * scale, with its order at each end.
struct location_factor {
    double offset = 0;
    std::array<growth, 2> orders{};
    /// Set for a function of a life. The gamma law's lives grow with its shape, in which this is the order.
    std::optional<growth> in_gamma_shape{};
};

/// The tail orders of a product of likelihood terms, priors and the function of a moment, as a function of the location
/// and the logarithm of the scale of a `life_structure`. A moment is one more factor: h^p, for one, is f^p S^-p.
template <on_demand = 0>
struct integrand_orders {
    life_structure law;
    interval location{-infinity, infinity};
    interval log_rate{-infinity, infinity};  ///< the range of -location / scale, which is z at y = 0
    interval scale{0, infinity};
    bool integrates_location = false;  ///< or else it is fixed, or maximised over

    std::array<trivial_vector<tail_factor>, 2> factors{};
    trivial_vector<location_factor> location_factors{};
    growth small_scale{};        ///< of the functions of the scale alone, in x = 1 / scale
    growth large_scale{};        ///< in x = scale
    growth location_at_zero{};   ///< in x = 1 / location
    growth location_at_bound{};  ///< as a threshold meets the first failure, in x = 1 / gap
    /// exp(weight h_Z(z) / scale) at y = time: an exponential moment of the hazard.
    std::optional<weighted_time> hazard_tilt{};
    /// Set by a factor that grows as fast as a double exponential tail falls, so that any scale may be the critical
    /// one.
    bool has_rival_exponential = false;

    // Total powers, and the order of the functions of the rate: all that is left of `factors` at a large scale.
    cancelling_sum densities{};
    cancelling_sum survivals{};
    cancelling_sum cdfs{};
    std::array<growth, 2> rate_orders{};

    [[nodiscard]] tail_kind tail(std::size_t side) const {
        return side == shorter_lives ? law.right_tail() : law.left_tail();
    }

    /// Confines a parameter to a range of values, or to one.
    [[gnu::cold]] void confine(parameter_role role, const interval& values) {
        const growth cutoff{.vanishes = true};
        const auto cutoffs = [&cutoff](double shorter, double longer) {
            return std::array{is_finite(shorter) ? cutoff : growth{}, is_finite(longer) ? cutoff : growth{}};
        };
        const interval logs{std::log(values.lower), std::log(values.upper)};
        if (role == parameter_role::rate) {
            log_rate = logs;
            add_function_of_rate(cutoffs(logs.upper, logs.lower));
        } else if (moves_location(role)) {
            location = role == parameter_role::location ? values : logs;
            location_factors.push_back({0, cutoffs(location.lower, location.upper)});
        } else {
            scale = role == parameter_role::scale ? values : interval{1 / values.upper, 1 / values.lower};
        }
    }

    [[gnu::cold]] void add_function_of(parameter_role role, const tail_orders& orders) {
        if (role == parameter_role::location) {
            location_factors.push_back({0, {orders.at_minus_infinity, orders.at_infinity}});
            location_at_zero += orders.at_zero;
        } else if (role == parameter_role::exp_location) {
            location_factors.push_back({0, {orders.at_zero.of_exponential(), orders.at_infinity.of_exponential()}});
        } else if (role == parameter_role::rate) {
            add_function_of_rate({orders.at_infinity.of_exponential(), orders.at_zero.of_exponential()});
        } else {
            (role == parameter_role::scale ? small_scale : large_scale) += orders.at_zero;
            (role == parameter_role::scale ? large_scale : small_scale) += orders.at_infinity;
        }
    }

    /// A density in the parameter itself, which the Jacobian turns into one in the location or the log scale.
    void add_prior(parameter_role role, const tail_orders& orders) {
        add_function_of(role, orders + tail_orders::of_power(role == parameter_role::location ? 0 : 1));
        if (role == parameter_role::rate) {
            add_function_of(parameter_role::scale, tail_orders::of_power(-1));
        }
        integrates_location = integrates_location || moves_location(role);
    }

    /// The survival function of the law under any adaptor, at g(time) = y.
    [[gnu::noinline]] void add_parent_survival(double y, double power) {
        if (is_finite(y) && power != 0) {
            survivals.add(power);
            add_tail(shorter_lives, y, power);
        }
    }

    // The factors of the adapted law, at times on its own clock.

    void add_density(double time, double power) {
        add_adaptor(time, power);
        // A failure at the start of the support is possible only under a constant hazard, which is the same at any y.
        const double y = is_finite(law.transformed(time)) ? law.transformed(time) : 0;
        densities.add(power);
        for (const std::size_t side : {shorter_lives, longer_lives}) {
            add_tail(side, y, power, tail_hazard_order(tail(side)));
        }
        small_scale.log_x += law.is_gamma() ? power / 2 : power;
        if (!is_finite(law.transformed(time))) {
            add_parent_survival(y, -power);
        }
    }

    void add_survival(double time, double power) {
        add_adaptor(time, power);
        add_parent_survival(law.transformed(time), power);
    }

    void add_cdf(double time, double power) {
        if (law.age) {
            add_interval(0, time, power);
        } else {
            add_parent_cdf(law.transformed(time), power);
        }
    }

    [[gnu::cold]] void add_interval(double from, double to, double power) {
        add_adaptor(from, power);
        const double lower = law.transformed(from);
        const double upper = law.transformed(to);
        if (is_finite(lower) && is_finite(upper)) {
            densities.add(power);
            add_tail(shorter_lives, lower, power);
            add_tail(longer_lives, upper, power);
        } else {
            add_parent_survival(lower, power);
            add_parent_cdf(upper, power);
        }
    }

    /// Joins the factors that share a y, so that those that cancel are gone, and puts the outermost first.
    void merge_factors() {
        for (const std::size_t side : {shorter_lives, longer_lives}) {
            const trivial_vector<tail_factor>& all = factors[side];
            // Each weight is a place in `all`, which spares a program the code of another sort.
            std::vector<weighted_time> places(all.size());
            for (std::size_t i = 0; i < all.size(); ++i) {
                places[i] = {-sign_of_z(side) * all[i].y, static_cast<double>(i)};
            }
            sort_by_time(places);
            trivial_vector<tail_factor> merged;
            merged.reserve(all.size());
            for (const weighted_time& place : places) {
                const tail_factor& next = all[static_cast<std::size_t>(place.weight)];
                if (!merged.empty() && merged.back().y == next.y) {
                    merged.back().units = cancelling_add(merged.back().units, next.units);
                    merged.back().order += next.order;
                } else {
                    merged.push_back(next);
                }
            }
            merged.erase_if([](const tail_factor& factor) { return factor.order.trend() == 0; });
            factors[side] = std::move(merged);
        }
    }

private:
    void add_tail(std::size_t side, double y, double power, const growth& beside = {}) {
        factors[side].push_back({y, power, power * (tail_probability_order(tail(side)) + beside)});
    }

    [[gnu::cold]] void add_function_of_rate(const std::array<growth, 2>& orders) {
        for (const std::size_t side : {shorter_lives, longer_lives}) {
            factors[side].push_back({0, 0, orders[side]});
            rate_orders[side] += orders[side];
        }
    }

    void add_parent_cdf(double y, double power) {
        if (is_finite(y)) {
            cdfs.add(power);
            add_tail(longer_lives, y, power);
            location_at_bound.log_x -= tail(longer_lives) == tail_kind::bounded && y == location.upper ? power : 0;
        }
    }

    /// The other units of a minimum that outlive `time`, and the division by the survival to the age.
    [[gnu::cold]] void add_adaptor(double time, double power) {
        add_parent_survival(law.transformed(time), power * (law.units - 1));
        if (law.age) {
            add_parent_survival(law.transformed(0), -power * law.units);
        }
    }
};

}  // namespace lifetest::detail
