#pragma once

#include <algorithm>
#include <concepts>
#include <limits>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/structure.hpp>
#include <lifetest/numerics/gauss_legendre.hpp>
#include <lifetest/numerics/search/roots.hpp>

// The hazard that a unit of a given age accumulates over a further wait, and its inverse.
namespace lifetest::detail {

/// Over this share of the distance to an end of the support, a 7-point Gauss rule integrates a hazard to rounding.
inline constexpr double short_wait_share = 1.0 / 64;

/// Below this change of log H, a difference of cumulative hazards keeps fewer than twelve digits.
inline constexpr double cancelling_log_change = 2e-4;

/// Whether the hazard is smooth enough over the wait to be integrated in the time itself.
template <life_distribution D>
bool is_short_wait(const D& life, const real_of<D>& age, const real_of<D>& wait) {
    const auto range = life.support();
    return wait < real_of<D>(short_wait_share) * std::min<real_of<D>>(age - range.lower, range.upper - age);
}

/// How long a unit of this age has to wait until it can fail at all.
template <life_distribution D>
real_of<D> safe_wait(const D& life, const real_of<D>& age) {
    return std::max<real_of<D>>(life.support().lower - age, 0);
}

/// The log of the integral of e^log_f from 0 to 1, for one that changes little.
template <real_number Real, std::invocable<Real> F>
Real log_unit_integral(const F& log_f) {
    using std::exp, std::log;
    constexpr bool is_multiprecision = std::numeric_limits<Real>::digits10 > std::numeric_limits<long double>::digits10;
    constexpr unsigned points = is_multiprecision ? 20 : 7;  // each gains about three digits over a short wait
    const Real first = log_f(Real(0));
    const auto relative = [&](const Real& s) { return Real(exp(log_f(s) - first)); };
    return first + log(gauss_legendre<Real, points>(relative, 1));
}

/// The increment over a long wait that still adds little, as at a shape near 0. The law then changes slowly in the
/// logarithm of the time, or its logit between two ends, so the hazard is integrated in that.
template <life_distribution D>
[[gnu::cold]] real_of<D> log_slow_increment(const D& life, const real_of<D>& age, const real_of<D>& wait) {
    using Real = real_of<D>;
    using std::exp, std::log, std::log1p;
    const basic_interval<Real> range = life.support();
    const Real above = age - range.lower;
    const Real below = range.upper - age;
    const Real length = log1p(Real(wait / above)) - log1p(Real(-wait / below));
    return log(length) + log_unit_integral<Real>([&](const Real& s) {
               const Real stretched = above * exp(length * s);
               const Real distance = stretched * (1 + above / below) / (1 + stretched / below);
               return Real(log_hazard(life, Real(range.lower + distance)) + log(distance) -
                           log1p(Real(stretched / below)));
           });
}

/// log(H(age + wait) - H(age)).
template <life_distribution D>
real_of<D> log_hazard_increment(const D& life, const real_of<D>& age, const real_of<D>& wait) {
    using Real = real_of<D>;
    if constexpr (has_constant_hazard<D>) {
        const Real exposure = std::max<Real>(wait - safe_wait(life, age), 0);
        return log_hazard(life, life.support().lower) + wide<Real>{exposure}.log;
    }
    const Real before = log_cumulative_hazard(life, age);
    const Real after = log_cumulative_hazard(life, Real(age + wait));
    if (after - before < Real(short_wait_share) && is_short_wait(life, age, wait)) {
        return wide<Real>{wait}.log +
               log_unit_integral<Real>([&](const Real& s) { return log_hazard(life, Real(age + wait * s)); });
    }
    if constexpr (has_structure<D>) {
        if (after - before < Real(cancelling_log_change)) {
            return log_slow_increment(life, age, wait);
        }
    }
    return log_subtract(after, before);
}

/// The wait over which the hazard accumulates to e^log_increment.
template <life_distribution D>
wide<real_of<D>> wait_for_increment(const D& life, const real_of<D>& age, const real_of<D>& log_increment) {
    using Real = real_of<D>;
    using std::abs;
    if constexpr (has_constant_hazard<D>) {
        const auto exposure = wide<Real>::from_log(log_increment - log_hazard(life, life.support().lower));
        const Real safe = safe_wait(life, age);
        return safe > 0 && is_finite(exposure.value) ? wide<Real>{Real(safe + exposure.value)} : exposure;
    }
    const Real before = log_cumulative_hazard(life, age);
    wide<Real> end = time_at_log_cumulative(life, log_add(before, log_increment));
    // The increment may be lost in the sum, so that only a search can find the wait.
    const bool is_slow =
        has_structure<D> && wide<Real>::from_log(log_increment - before).value < Real(cancelling_log_change);
    if (!is_slow && (!is_finite(end.value) || age == 0)) {
        return end;
    }
    const Real wait = std::max<Real>(end.value - age, 0);
    if (!is_slow && !is_short_wait(life, age, wait)) {
        return wait;
    }
    auto linear = wide<Real>::from_log(log_increment - log_hazard(life, age));
    if (linear.value < abs(age) * std::numeric_limits<Real>::epsilon()) {
        return linear;
    }
    const auto excess = [&](const Real& log_wait) {
        return Real(log_hazard_increment(life, age, wide<Real>::from_log(log_wait).value) - log_increment);
    };
    // A shorter wait has lost too many digits in the subtraction to be the better start.
    const Real trusted_share = Real(1e-4);
    const Real longest = std::min<Real>(life.support().upper - age, std::numeric_limits<Real>::max() / 4);
    const bool is_trusted = wait > abs(age) * trusted_share && wait < longest;
    if (is_slow && !is_trusted && !is_finite(life.support().upper) && excess(wide<Real>{longest}.log) < 0) {
        return is_finite(end.value) ? widen(infinite<Real>()) : end;
    }
    const Real start = is_trusted ? wide<Real>{wait}.log : std::min<Real>(linear.log, wide<Real>{longest}.log);
    const Real first_step = Real(1) / 16;  // above the error of either start, as a rule
    return wide<Real>::from_log(solve_increasing<Real>(excess, start, first_step));
}

}  // namespace lifetest::detail
