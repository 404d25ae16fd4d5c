#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/distributions/detail/standard_laws.hpp>

namespace lifetest::detail {

/// The fixed rising function g of the time.
struct time_transform {
    enum class form { identity, logarithm, logit, own };

    form kind = form::logarithm;
    double unit = 1;        ///< the logarithm is that of the time over this
    interval bounds{0, 1};  ///< of the logit, or of a user's function
    double (*own_value)(double) = nullptr;
    double (*own_slope)(double) = nullptr;

    /// Whether it is the logarithm of the time, or of its odds.
    [[nodiscard]] bool is_logarithmic() const { return kind == form::logarithm || kind == form::logit; }

    /// Infinite outside its domain.
    double operator()(double time) const {
        switch (kind) {
            case form::identity:
                return time;
            case form::logarithm:
                return unit == 1 ? std::log(std::max(time, 0.0))
                                 : wide<double>{unit, std::log(unit)}.divide(std::max(time, 0.0)).log;
            case form::logit:
                return std::log(std::max(time - bounds.lower, 0.0) / std::max(bounds.upper - time, 0.0));
            default:
                return own_anywhere(time);
        }
    }

    /// g(time + wait) - g(time) for a time inside the domain, which keeps its digits however short the wait.
    [[nodiscard]] double rise(double time, double wait) const {
        if (kind == form::logit) {
            return std::log1p(wait / (time - bounds.lower)) - std::log1p(-wait / (bounds.upper - time));
        }
        if (kind == form::own) {
            return own_rise(time, wait);
        }
        return kind == form::identity ? wait : std::log1p(wait / time);
    }

    [[nodiscard]] double slope(double time) const {
        if (kind == form::logit) {
            return 1 / (time - bounds.lower) + 1 / (bounds.upper - time);
        }
        if (kind == form::own) {
            return own_slope(time);
        }
        return kind == form::identity ? 1 : 1 / time;
    }

private:
    [[nodiscard, gnu::noinline]] double own_anywhere(double time) const {
        if (time <= bounds.lower || time >= bounds.upper) {
            return time <= bounds.lower ? -infinity : infinity;
        }
        return own_value(time);
    }

    /// Simpson's rule over a wait so short that the difference would lose digits, and that the slope barely changes.
    [[nodiscard, gnu::noinline]] double own_rise(double time, double wait) const {
        constexpr double short_share = 1e-3;  // either way the error is below 1e-12
        if (!(wait < short_share * std::min({std::abs(time), time - bounds.lower, bounds.upper - time}))) {
            return own_anywhere(time + wait) - own_anywhere(time);
        }
        return wait * (own_slope(time) + 4 * own_slope(time + wait / 2) + own_slope(time + wait)) / 6;
    }
};

/// What a parameter is in terms of the location m and the scale s: m, e^m, e^(-m / s), s or 1 / s.
enum class parameter_role { none, location, exp_location, rate, scale, inverse_scale };

/// Whether the parameter only moves the location. If Z has a rising hazard, it then moves the hazard one way at all
/// times, and with it every reliability, quantile and mean.
constexpr bool moves_location(parameter_role role) {
    return role == parameter_role::location || role == parameter_role::exp_location || role == parameter_role::rate;
}

inline constexpr std::size_t max_parameters = 4;

/// What a distribution declares of itself: g(T) = location + scale Z, perhaps under an adaptor.
struct life_structure {
    /// Null for log T = location + log G, where G is a gamma variable of shape 1 / scale. That is not a location-scale
    /// family: the left tail stretches with the scale, the right one does not, and G is close to normal where the scale
    /// is small.
    const standard_law* variable = nullptr;
    std::array<parameter_role, max_parameters> roles{};  ///< in the order of the parameter list
    time_transform g{};
    double fixed_location = 0;  ///< if no parameter sets it
    double fixed_scale = 1;

    // S(t) = (S_parent(age + t) / S_parent(age))^units, with no division if there is no age.
    std::optional<double> age{};
    double units = 1;
    /// An order statistic claims only its tails: they are those above with F to this power.
    double rank = 1;
    /// Of the gamma law, which alone brings that code.
    std::shared_ptr<const shaped_variable> (*make_variable)(const wide<double>& shape) = nullptr;
    /// Likewise, of the gamma and the generalized gamma laws.
    const log_gamma_loops* log_gamma = nullptr;

    [[nodiscard]] bool is_gamma() const { return variable == nullptr; }
    /// Whether the tails of Z are declared, and with them that its density is log-concave.
    [[nodiscard]] bool has_orders() const { return left_tail() != tail_kind::undeclared; }
    [[nodiscard]] bool is_adapted() const { return age || units != 1; }

    [[nodiscard]] tail_kind left_tail() const { return is_gamma() ? tail_kind::exponential : variable->left; }
    [[nodiscard]] tail_kind right_tail() const { return is_gamma() ? tail_kind::double_exponential : variable->right; }

    /// The role of the rate to which the cumulative hazard is proportional, where there is one.
    [[nodiscard]] parameter_role conjugate_role() const {
        return left_tail() == tail_kind::bounded ? parameter_role::inverse_scale : parameter_role::rate;
    }

    /// g at a time on the adapted law's own clock.
    [[nodiscard]] double transformed(double time) const { return g(time + age.value_or(0)); }
};

struct location_and_scale {
    double location = 0;
    double scale = 1;

    /// The parameter with this role.
    [[nodiscard]] wide<double> parameter(parameter_role role) const {
        switch (role) {
            case parameter_role::exp_location:
                return wide<double>::from_log(location);
            case parameter_role::rate:
                return wide<double>::from_log(-location / scale);
            case parameter_role::scale:
                return scale;
            case parameter_role::inverse_scale:
                return 1 / scale;
            default:
                return location;
        }
    }
};

/// The inverse of `location_and_scale::parameter`, for values in the order of the parameter list.
inline location_and_scale location_and_scale_of(const life_structure& structure, std::span<const wide<double>> values) {
    location_and_scale result{structure.fixed_location, structure.fixed_scale};
    std::optional<double> log_rate;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const parameter_role role = structure.roles[i];
        if (role == parameter_role::rate) {
            log_rate = values[i].log;
        } else if (moves_location(role)) {
            result.location = role == parameter_role::location ? values[i].value : values[i].log;
        } else if (role != parameter_role::none) {
            result.scale = role == parameter_role::scale ? values[i].value : 1 / values[i].value;
        }
    }
    result.location = log_rate ? -*log_rate * result.scale : result.location;
    return result;
}

}  // namespace lifetest::detail
