#pragma once

#include <array>
#include <cmath>
#include <stdexcept>

#include <lifetest/literature.hpp>

// Laws as a user would type them.
namespace declarations {

/// The first 20 of 23 ball bearings (Lieblein and Zelen 1956).
inline const lifetest::type2_censored& bearings() {
    static const lifetest::type2_censored test{{17.88, 28.92, 33.00, 41.52, 42.12, 45.60, 48.80, 51.84, 51.96,  54.12,
                                                55.56, 67.80, 68.64, 68.64, 68.88, 84.12, 93.12, 98.64, 105.12, 105.84},
                                               23};
    return test;
}

template <const lifetest::parameter& First, const lifetest::parameter& Second>
struct two_parameters {
    double a;
    double b;

    two_parameters(double first, double second) : a{first}, b{second} {}
    static constexpr auto parameter_list() {
        return std::array{lifetest::parameter_spec{First}, lifetest::parameter_spec{Second}};
    }
    [[nodiscard]] std::array<double, 2> parameters() const { return {a, b}; }
};

using shape_and_scale = two_parameters<lifetest::shape, lifetest::scale>;

/// It declares nothing.
struct own_weibull : shape_and_scale, lifetest::hazard_model<own_weibull> {
    using two_parameters::two_parameters;
    [[nodiscard]] double log_hazard(double x) const {
        return std::log(a) - std::log(b) + (a - 1) * (std::log(x) - std::log(b));
    }
    [[nodiscard]] double log_cumulative_hazard(double x) const { return a * (std::log(x) - std::log(b)); }
    [[nodiscard]] double inverse_log_cumulative_hazard(double log_h) const { return b * std::exp(log_h / a); }
};

/// H = rate (exp(x^shape) - 1).
struct own_chen : two_parameters<lifetest::shape, lifetest::rate>, lifetest::hazard_model<own_chen> {
    using two_parameters::two_parameters;
    [[nodiscard]] double hazard(double x) const { return a * b * std::pow(x, a - 1) * std::exp(std::pow(x, a)); }
    [[nodiscard]] double cumulative_hazard(double x) const { return b * std::expm1(std::pow(x, a)); }
};

}  // namespace declarations
