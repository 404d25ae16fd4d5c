#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <vector>

#include <boost/math/tools/minima.hpp>

#include <lifetest/lifetest.hpp>

#include "support/checks.hpp"

namespace multivariate {

namespace lt = lifetest;

/// What is promised of a posterior in up to four unknowns.
inline constexpr double six_digits = 1e-6;

inline lt::any_scheme complete(const std::vector<double>& times) { return lt::type2_censored{times, times.size()}; }

inline void check_interval(const lt::interval& found, const lt::interval& exact, double tolerance = six_digits) {
    CHECK_THAT(found.lower, support::near(exact.lower, tolerance));
    CHECK_THAT(found.upper, support::near(exact.upper, tolerance));
}

/// The median and the ends of the 95% interval lie within their stated errors of the exact ones, and within
/// `largest_error` times the larger end. A stated error has a margin of 2.
template <std::invocable<double> Quantile>
void check_quantiles(const lt::posterior_law& law, const Quantile& exact, double largest_error) {
    const double allowed = largest_error * std::max(std::abs(exact(0.025)), std::abs(exact(0.975)));
    for (const double share : {0.025, 0.5, 0.975}) {
        const auto figure = [share](const lt::posterior_law& each) { return quantile(each, share); };
        const double error = lt::numerical_error(law, figure);
        CAPTURE(share, error);
        CHECK_THAT(figure(law), support::within(exact(share), error));
        CHECK_THAT(figure(law), support::within(exact(share), allowed));
        CHECK(error < 2 * allowed);
    }
}

/// The ends of the shortest 95% interval lie within their stated errors of the exact ones. It is found here by
/// minimising the length over the share that lies below.
template <std::invocable<double> Quantile>
void check_hpd(const lt::posterior_law& law, const Quantile& exact) {
    constexpr double located = 1e-7;  // of the length: a minimum is found to the root of the precision
    const auto length = [&exact](double below) { return exact(below + 0.95) - exact(below); };
    const auto [below, least] = boost::math::tools::brent_find_minima(length, 1e-9, 0.05 - 1e-9, 30);
    const lt::interval error = lt::numerical_error(law, [](const lt::posterior_law& each) { return hpd(each); });
    CAPTURE(error.lower, error.upper);
    CHECK_THAT(hpd(law).lower, support::within(exact(below), error.lower + located * least));
    CHECK_THAT(hpd(law).upper, support::within(exact(below + 0.95), error.upper + located * least));
    CHECK(std::max(error.lower, error.upper) < 0.2 * least);
}

inline void check_mean(const lt::posterior_law& law, double exact, double largest_error) {
    const double error = lt::numerical_error(law, [](const lt::posterior_law& each) { return mean(each); });
    CHECK_THAT(mean(law), support::within(exact, error));
    CHECK(error < largest_error * std::abs(exact));
}

}  // namespace multivariate
