#pragma once

#include <cmath>
#include <concepts>
#include <variant>

#include <lifetest/numerics/growth.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/normal_tail.hpp>

// The standard variables Z of the laws g(T) = location + scale Z.

namespace lifetest::detail {

/// A function's value with its first two derivatives.
struct second_order {
    double value = 0;
    double first = 0;
    double second = 0;

    /// Those of f(-z), given those of f at -z.
    [[nodiscard]] second_order mirrored() const { return {value, -first, second}; }
};

/// How a tail probability falls with the distance x: to 0 at once, as exp(-e^x), as exp(-x^2 / 2) / x, or as e^-x.
enum class tail_kind { bounded, double_exponential, gaussian, exponential };

inline growth tail_probability_order(tail_kind kind) {
    switch (kind) {
        case tail_kind::bounded:
            return {.vanishes = true};
        case tail_kind::double_exponential:
            return {.exponential = -1};
        case tail_kind::gaussian:
            return {.square = -0.5, .log_x = -1};
        default:
            return {.linear = -1};
    }
}

/// The order of the density over the tail probability.
inline growth tail_hazard_order(tail_kind kind) {
    return {.linear = kind == tail_kind::double_exponential ? 1.0 : 0.0,
            .log_x = kind == tail_kind::gaussian ? 1.0 : 0.0};
}

/// A law with no parameters and a log-concave density. It knows nothing of how a location and a scale arise, so one
/// loop over rows serves any number of unknowns. `at_log_cumulative` is the inverse of log(-log S).
template <class Z>
concept standard_variable = requires(double z) {
    { Z::left } -> std::convertible_to<tail_kind>;
    { Z::right } -> std::convertible_to<tail_kind>;
    { Z::log_pdf(z) } -> std::same_as<second_order>;
    { Z::log_cdf(z) } -> std::same_as<second_order>;
    { Z::log_survival(z) } -> std::same_as<second_order>;
    { Z::at_log_cumulative(z) } -> std::same_as<double>;
};

/// S(z) = exp(-e^z).
struct smallest_extreme_value {
    static constexpr tail_kind left = tail_kind::exponential;
    static constexpr tail_kind right = tail_kind::double_exponential;

    static second_order log_pdf(double z) {
        const double cumulative = std::exp(z);
        return {z - cumulative, 1 - cumulative, -cumulative};
    }
    static second_order log_cdf(double z) {
        const double cumulative = std::exp(z);
        const double value = log_cdf_from_log_cumulative(z);
        const double first = std::exp(z - cumulative - value);
        return {value, first, first == 0 ? 0 : first * (1 - cumulative - first)};
    }
    static second_order log_survival(double z) {
        const double cumulative = std::exp(z);
        return {-cumulative, -cumulative, -cumulative};
    }
    static double at_log_cumulative(double log_cumulative) { return log_cumulative; }
};

/// F(z) = exp(-e^-z).
struct largest_extreme_value {
    static constexpr tail_kind left = tail_kind::double_exponential;
    static constexpr tail_kind right = tail_kind::exponential;

    static second_order log_pdf(double z) { return smallest_extreme_value::log_pdf(-z).mirrored(); }
    static second_order log_cdf(double z) { return smallest_extreme_value::log_survival(-z).mirrored(); }
    static second_order log_survival(double z) { return smallest_extreme_value::log_cdf(-z).mirrored(); }
    static double at_log_cumulative(double log_cumulative) {
        return -log_cumulative_from_log_cdf(-std::exp(log_cumulative));
    }
};

struct standard_normal {
    static constexpr tail_kind left = tail_kind::gaussian;
    static constexpr tail_kind right = tail_kind::gaussian;

    static second_order log_pdf(double z) { return {normal_log_pdf(z), -z, -1}; }
    static second_order log_cdf(double z) { return log_survival(-z).mirrored(); }
    static second_order log_survival(double z) {
        const double hazard = std::exp(normal_log_hazard(z));
        return {normal_log_survival(z), -hazard, -hazard * (hazard - z)};
    }
    static double at_log_cumulative(double log_cumulative) {
        return normal_inverse_log_survival(-std::exp(log_cumulative));
    }
};

/// S(z) = 1 / (1 + e^z).
struct standard_logistic {
    static constexpr tail_kind left = tail_kind::exponential;
    static constexpr tail_kind right = tail_kind::exponential;

    static second_order log_pdf(double z) {
        const second_order below = log_cdf(z);
        const second_order above = log_survival(z);
        return {below.value + above.value, below.first + above.first, 2 * above.second};
    }
    static second_order log_cdf(double z) { return log_survival(-z).mirrored(); }
    static second_order log_survival(double z) {
        const double cdf = 1 / (1 + std::exp(-z));
        return {-log1p_exp(z), -cdf, -cdf / (1 + std::exp(z))};
    }
    static double at_log_cumulative(double log_cumulative) {
        return log_cdf_from_log_cumulative(log_cumulative) + std::exp(log_cumulative);
    }
};

/// S(z) = e^-z from z = 0: the laws with a threshold.
struct standard_exponential {
    static constexpr tail_kind left = tail_kind::bounded;
    static constexpr tail_kind right = tail_kind::exponential;

    static second_order log_pdf(double z) { return z < 0 ? second_order{-infinity} : second_order{-z, -1, 0}; }
    static second_order log_cdf(double z) {
        const double first = 1 / std::expm1(z);
        return z > 0 ? second_order{log1m_exp(-z), first, -first * (1 + first)} : second_order{-infinity};
    }
    static second_order log_survival(double z) { return z < 0 ? second_order{} : log_pdf(z); }
    static double at_log_cumulative(double log_cumulative) { return std::exp(log_cumulative); }
};

using standard_law = std::variant<smallest_extreme_value, largest_extreme_value, standard_normal, standard_logistic,
                                  standard_exponential>;

}  // namespace lifetest::detail
