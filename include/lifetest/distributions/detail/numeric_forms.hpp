#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>

#include <boost/math/quadrature/tanh_sinh.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/structure.hpp>
#include <lifetest/numerics/policy.hpp>
#include <lifetest/numerics/search/roots.hpp>

// The cumulative hazard and its inverse, for a law that has no formula for them.

namespace lifetest::detail {

/// A rising map from the whole line onto a range, which reaches every magnitude within a few hundred units.
template <real_number Real>
Real time_at_position(const basic_interval<Real>& range, const Real& position) {
    using std::exp, std::sinh;
    if (!is_finite(range.lower)) {
        return is_finite(range.upper) ? Real(range.upper - exp(-position)) : Real(sinh(position));
    }
    return range.lower + (is_finite(range.upper) ? Real(range.length() / (1 + exp(-position))) : Real(exp(position)));
}

/// The time at which log H has this value. NaN where the law's formula has lost the digits to tell.
template <life_distribution D>
real_of<D> search_time(const D& life, const real_of<D>& log_cumulative) {
    using Real = real_of<D>;
    using std::abs, std::asinh;
    constexpr double largest_miss = 1e-3;  // of log H at a root; a larger one is a jump to 0 or infinity
    const basic_interval<Real> range = life.support();
    if (!is_finite(log_cumulative)) {
        return is_nan(log_cumulative) ? log_cumulative : time_at_position(range, log_cumulative);
    }
    const auto excess = [&](const Real& position) {
        // Interpolation needs values of a moderate size.
        const Real miss = log_cumulative_hazard(life, time_at_position(range, position)) - log_cumulative;
        return is_finite(miss) ? Real(asinh(miss)) : miss;
    };
    const std::optional<Real> root = root_of_increasing<Real>(excess, 0, 1, std::numeric_limits<Real>::epsilon());
    if (root && abs(excess(*root)) < asinh(Real(largest_miss) * (1 + abs(log_cumulative)))) {
        return time_at_position(range, *root);
    }
    // The jump is real if it is where times round to an end of the support.
    for (const int side : {-1, 1}) {
        const Real end = side < 0 ? range.lower : range.upper;
        if (root && time_at_position(range, Real(*root + side * -std::log(largest_miss))) == end) {
            return end;
        }
    }
    return std::numeric_limits<Real>::quiet_NaN();
}

/// log H(x), as the integral of the hazard from the start of the support. NaN if it does not converge.
template <life_distribution D>
real_of<D> integrate_hazard(const D& life, const real_of<D>& x) {
    using Real = real_of<D>;
    using std::exp, std::log, std::pow;
    constexpr std::size_t max_levels = 10;  // a smooth hazard takes four
    constexpr double digits_aimed = 0.6;    // as a share: each level doubles the digits, so the last brings the rest
    // An integrator grows its tables as it works, so threads cannot share one.
    thread_local boost::math::quadrature::tanh_sinh<Real, finite_policy> integrator{max_levels};
    const Real start = life.support().lower;
    const Real last = life.log_hazard(x);
    const Real unit = is_finite(last) ? last : Real(0);
    bool is_lost = false;
    const auto relative = [&](const Real& share) {
        const Real time = start + (x - start) * share;
        const Real value = time > start ? Real(exp(life.log_hazard(time) - unit)) : Real(0);
        is_lost = is_lost || !is_finite(value);
        return is_lost ? Real(0) : value;
    };
    const Real tolerance = pow(std::numeric_limits<Real>::epsilon(), Real(digits_aimed));
    Real error = 0;
    const Real mean = integrator.integrate(relative, Real(0), Real(1), tolerance, &error);
    return is_lost || !(error <= 2 * tolerance * mean) ? std::numeric_limits<Real>::quiet_NaN()
                                                       : Real(unit + wide<Real>{mean}.log + log(x - start));
}

}  // namespace lifetest::detail
