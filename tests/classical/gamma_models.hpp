#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include <boost/math/tools/roots.hpp>

#include "classical/fixtures.hpp"

// Models whose modes and derivatives are worked by hand.
namespace classical {

lt::prior_set priors(const lt::prior_argument auto&... parts) {
    lt::prior_set all;
    (all.add(parts), ...);
    return all;
}

/// Three exponential samples, each with a rate of its own.
struct three_rates {
    static constexpr std::array<double, 3> failures{6, 9, 14};
    static constexpr std::array<double, 3> times{2, 50, 700};

    static constexpr auto parameter_list() {
        return std::array{lt::parameter_spec{lt::parameter{"x"}}, lt::parameter_spec{lt::parameter{"y"}},
                          lt::parameter_spec{lt::parameter{"z"}}};
    }
    static std::array<double, 3> parameters() { return {1, 1, 1}; }
    static double log_likelihood(std::span<const double> rates) {
        double sum = 0;
        for (std::size_t i = 0; i < 3; ++i) {
            sum += failures[i] * std::log(rates[i]) - times[i] * rates[i];
        }
        return sum;
    }
    static double ratio(std::span<const double> rates) { return rates[0] * rates[1] / rates[2]; }
};

/// The Weibull likelihood rate^r shape^r prod t^shape exp(-rate sum t^shape), times rate^m e^(-b rate) shape^n
/// e^(-d shape), at its maximum.
struct weibull_top {
    long double rate = 0;
    long double shape = 0;
    long double height = 0;
    std::array<long double, 4> sums{};                    ///< of t^shape log^k t over all units
    std::array<std::array<long double, 2>, 2> inverse{};  ///< of the curvature
    long double determinant = 0;                          ///< of the curvature

    weibull_top(const lt::type2_censored& test, double m, double b, double n, double d) {
        const auto r = static_cast<long double>(test.failures().size());
        long double log_times = 0;
        const auto slope = [&](long double at) {
            shape = at;
            sums = {};
            log_times = 0;
            for (std::size_t i = 0; i < test.units(); ++i) {
                const bool has_failed = i < test.failures().size();
                const long double log_time =
                    std::log(static_cast<long double>(has_failed ? test.failures()[i] : test.end_time()));
                log_times += has_failed ? log_time : 0;
                long double term = std::exp(shape * log_time);
                for (long double& sum : sums) {
                    sum += term;
                    term *= log_time;
                }
            }
            rate = (r + m) / (b + sums[0]);
            return (r + n) / shape + log_times - d - rate * sums[1];
        };
        slope(boost::math::tools::bisect(slope, 0.1L, 12.0L, boost::math::tools::eps_tolerance<long double>{}).first);
        height = (r + m) * (std::log(rate) - 1) + (r + n) * std::log(shape) + shape * (log_times - d);
        const long double of_rate = (r + m) / (rate * rate);
        const long double of_shape = (r + n) / (shape * shape) + rate * sums[2];
        determinant = of_rate * of_shape - sums[1] * sums[1];
        inverse = {{{of_shape / determinant, -sums[1] / determinant}, {-sums[1] / determinant, of_rate / determinant}}};
    }
};

inline auto near_wide(long double expected) { return near(static_cast<double>(expected)); }

}  // namespace classical
