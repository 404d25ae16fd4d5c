#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <boost/math/distributions/normal.hpp>

#include <lifetest/lifetest.hpp>

#include "estimation/plain_quadrature.hpp"

// Laws as a user would write them, with nothing declared.
namespace own_laws {

namespace lt = lifetest;

template <lt::parametric_distribution D>
lt::any_distribution hidden(const D& life) {
    return oracle::opaque<D>{life};
}

/// h = level exp(growth t).
struct gompertz : lt::hazard_model<gompertz> {
    double level;
    double growth;

    gompertz(double first, double second) : level{first}, growth{second} {}
    static constexpr auto parameter_list() {
        return std::array{lt::parameter_spec{lt::parameter{"level"}}, lt::parameter_spec{lt::parameter{"growth"}}};
    }
    [[nodiscard]] std::array<double, 2> parameters() const { return {level, growth}; }
    [[nodiscard]] double log_hazard(double x) const { return std::log(level) + growth * x; }
    [[nodiscard]] double log_cumulative_hazard(double x) const {
        return log_hazard(x) + std::log(-std::expm1(-growth * x) / growth);
    }
    [[nodiscard]] double inverse_log_cumulative_hazard(double log_h) const {
        return std::log1p(std::exp(log_h) * growth / level) / growth;
    }
};

/// S = (1 + t / scale)^-shape.
struct lomax : lt::hazard_model<lomax> {
    double shape;
    double scale;

    lomax(double first, double second) : shape{first}, scale{second} {}
    static constexpr auto parameter_list() {
        return std::array{lt::parameter_spec{lt::shape}, lt::parameter_spec{lt::scale}};
    }
    [[nodiscard]] std::array<double, 2> parameters() const { return {shape, scale}; }
    [[nodiscard]] double log_hazard(double x) const { return std::log(shape / (scale + x)); }
    [[nodiscard]] double log_cumulative_hazard(double x) const { return std::log(shape * std::log1p(x / scale)); }
    [[nodiscard]] double inverse_log_cumulative_hazard(double log_h) const {
        return scale * std::expm1(std::exp(log_h) / shape);
    }
};

/// f = rate^2 (1 + t) exp(-rate t) / (1 + rate). A stretch of the time leaves this family.
struct lindley : lt::hazard_model<lindley> {
    double rate;

    explicit lindley(double value) : rate{value} {}
    static constexpr auto parameter_list() { return std::array{lt::parameter_spec{lt::rate}}; }
    [[nodiscard]] std::array<double, 1> parameters() const { return {rate}; }
    [[nodiscard]] double log_hazard(double x) const { return std::log(rate * rate * (1 + x) / (1 + rate + rate * x)); }
    [[nodiscard]] double log_cumulative_hazard(double x) const {
        return std::log(rate * x - std::log1p(rate * x / (1 + rate)));
    }
    /// By Newton's method from above, since H is convex.
    [[nodiscard]] double inverse_log_cumulative_hazard(double log_h) const {
        const double wanted = std::exp(log_h);
        double x = wanted * (1 + rate) / (rate * rate);
        for (double step = x; step > 1e-15 * x; x -= step) {
            step = (std::exp(log_cumulative_hazard(x)) - wanted) / std::exp(log_hazard(x));
        }
        return x;
    }
};

inline lt::any_distribution boost_normal() {
    return lt::boost_adapter<boost::math::normal, 2>{
        {lt::parameter_spec{lt::location, lt::parameter_range::real}, lt::parameter_spec{lt::scale}}, {0, 1}};
}

/// The quantiles of a law at (i - 1/2) / count, each a little off.
inline std::vector<double> typical_sample(const lt::any_distribution& life, std::size_t count, double unit = 1) {
    std::vector<double> times;
    for (std::size_t i = 0; i < count; ++i) {
        const auto rank = static_cast<double>(i);
        times.push_back(unit * quantile(life, (rank + 0.5 + 0.4 * std::sin(3 * rank)) / static_cast<double>(count)));
    }
    return times;
}

}  // namespace own_laws
