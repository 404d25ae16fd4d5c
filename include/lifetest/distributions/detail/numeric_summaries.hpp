#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <string>

#include <boost/math/quadrature/tanh_sinh.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/structure.hpp>
#include <lifetest/numerics/policy.hpp>
#include <lifetest/numerics/search/roots.hpp>

// Mean, variance and mode of a distribution that has no closed form for them.
namespace lifetest::detail {

template <life_distribution D>
void require_moment(const D& life, int order, const std::string& name) {
    if (!(tail_index(life) > real_of<D>(order))) {
        fail<infinite_value>(
            {"the ", name, " is infinite: the survival function falls only as time to the power -", tail_index(life)});
    }
}

/// The integral of d^power * P(X is more than d beyond `from`), over distances d on one side.
template <life_distribution D>
real_of<D> tail_integral(const D& life, const real_of<D>& from, bool upward, int power) {
    using Real = real_of<D>;
    using std::abs, std::exp, std::log, std::pow;
    constexpr std::size_t max_levels = 12;  // enough for a hundred digits
    constexpr double digits_aimed = 0.6;  // as a share: each level doubles the digits, so the last one brings the rest
    constexpr int error_slack = 16;       // the estimates of the pieces add up
    // An integrator grows its tables as it works, so threads cannot share one.
    thread_local boost::math::quadrature::tanh_sinh<Real, finite_policy> integrator{max_levels};

    const Real room = abs(Real((upward ? life.support().upper : life.support().lower) - from));
    const Real log_beyond = upward ? life.log_survival(from) : life.log_cdf(from);
    if (room == 0 || log_beyond == -infinite<Real>()) {
        return 0;
    }
    const Real further = upward ? life.inverse_log_survival(log_beyond - 2) : life.inverse_log_cdf(log_beyond - 2);
    const Real unit = std::min<Real>(abs(Real(further - from)), room);
    if (unit == 0) {
        return 0;
    }
    // d = unit * (e^t - 1) turns a power tail into an exponential one, and the limits into finite ones.
    const auto integrand = [&](const Real& t) {
        using std::expm1;
        const Real distance = expm1(t);
        const Real log_tail = upward ? life.log_survival(from + unit * distance) : life.log_cdf(from - unit * distance);
        return log_tail == -infinite<Real>() ? Real(0) : Real(exp(t + log_tail + Real(power) * log(distance)));
    };
    const Real tolerance = pow(std::numeric_limits<Real>::epsilon(), Real(digits_aimed));
    const Real limit = wide<Real>{unit}.divide(std::min<Real>(room, std::numeric_limits<Real>::max() / 4)).log;
    const Real last = std::min<Real>(log1p_exp(limit), log(std::numeric_limits<Real>::max()) - 2);
    Real total = 0;
    Real total_error = 0;
    Real edge = 0;
    for (Real next = 4; edge < last; next *= 4) {
        const Real width = std::min(next, last) - edge;
        // With the total so far added in, the tolerance is relative to the whole and not to a negligible piece.
        const auto piece = [&](const Real& s) { return Real(total + width * integrand(edge + width * s)); };
        Real error = 0;
        total = integrator.integrate(piece, Real(0), Real(1), tolerance, &error);
        total_error += error;
        edge = std::min(next, last);
        if (integrand(edge) < total * std::numeric_limits<Real>::epsilon()) {
            break;
        }
    }
    const bool cut_short = !is_finite(room) && integrand(edge) > total * tolerance;
    // Times near `from` are spaced by its rounding error, which limits what any rule can reach.
    const Real rounding = std::numeric_limits<Real>::epsilon() * abs(from) / unit;
    if (cut_short || !(total_error <= error_slack * (tolerance * total + rounding))) {
        fail<not_converged>({"a moment of the distribution could not be integrated to full accuracy"});
    }
    return total * pow(unit, Real(power + 1));
}

template <life_distribution D>
real_of<D> numeric_mean(const D& life) {
    using Real = real_of<D>;
    using std::log;
    require_moment(life, 1, "mean");
    const Real middle = life.inverse_log_survival(-log(Real(2)));
    return middle + tail_integral(life, middle, true, 0) - tail_integral(life, middle, false, 0);
}

template <life_distribution D>
real_of<D> numeric_variance(const D& life, const real_of<D>& mean) {
    require_moment(life, 2, "variance");
    return 2 * (tail_integral(life, mean, true, 1) + tail_integral(life, mean, false, 1));
}

/// The highest of a grid of quantiles, refined to where the slope of the log density vanishes. The search runs over
/// log H, which has no units and never leaves the support.
template <life_distribution D>
real_of<D> numeric_mode(const D& life) {
    using Real = real_of<D>;
    using std::pow;
    const Real rounding = std::numeric_limits<Real>::epsilon();
    const auto height = [&](const Real& log_cumulative) {
        return Real(life.log_pdf(time_at_log_cumulative(life, log_cumulative).value));
    };
    // The grid runs from F = 1e-9 to S = 2e-9.
    const Real first = -21;
    const Real last = 3;
    constexpr int tie_in_roundings = 64;  // an end that is this close in its log density is the mode
    const Real spacing = Real(1) / 4;
    Real best = first;
    Real highest = height(first);
    for (Real log_cumulative = first + spacing; log_cumulative <= last; log_cumulative += spacing) {
        if (const Real candidate = height(log_cumulative); candidate > highest) {
            best = log_cumulative;
            highest = candidate;
        }
    }
    const basic_interval<Real> range = life.support();
    if (best == first && is_finite(range.lower)) {
        return range.lower;
    }
    for (const Real& end : {range.lower, range.upper}) {
        if (is_finite(end) && life.log_pdf(end) >= highest - tie_in_roundings * rounding) {
            return end;
        }
    }
    // A central difference of order six allows a long step, which keeps rounding out of a flat peak.
    const Real step = pow(rounding, Real(1) / 7);
    const auto descent = [&](const Real& log_cumulative) {
        const auto drop = [&](const Real& steps) {
            return Real(height(log_cumulative - steps * step) - height(log_cumulative + steps * step));
        };
        return Real(45 * drop(1) - 9 * drop(2) + drop(3));
    };
    const auto peak = root_of_increasing<Real>(descent, best, spacing, rounding / step);
    if (!peak) {
        fail<not_converged>({"the peak of the density could not be found"});
    }
    return time_at_log_cumulative(life, *peak).value;
}

}  // namespace lifetest::detail
