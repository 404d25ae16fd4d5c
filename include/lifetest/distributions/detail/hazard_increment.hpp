#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include <boost/math/quadrature/gauss.hpp>

#include <lifetest/distributions/detail/structure.hpp>
#include <lifetest/numerics/roots.hpp>

// The hazard that a unit of a given age accumulates over a further wait, and its inverse.
namespace lifetest::detail {

/// Whether H(age + wait) - H(age) would cancel, while the hazard is smooth enough to be integrated instead.
template <life_distribution D>
bool is_short_wait(const D& life, const real_of<D>& age, const real_of<D>& wait) {
    const auto range = life.support();
    return 64 * wait < std::min<real_of<D>>(age - range.lower, range.upper - age);
}

/// How long a unit of this age has to wait until it can fail at all.
template <life_distribution D>
real_of<D> safe_wait(const D& life, const real_of<D>& age) {
    return std::max<real_of<D>>(life.support().lower - age, 0);
}

/// log(H(age + wait) - H(age)).
template <life_distribution D>
real_of<D> log_hazard_increment(const D& life, const real_of<D>& age, const real_of<D>& wait) {
    using Real = real_of<D>;
    using std::exp, std::log;
    if constexpr (has_constant_hazard<D>) {
        const Real exposure = std::max<Real>(wait - safe_wait(life, age), 0);
        return log_hazard(life, life.support().lower) + wide<Real>{exposure}.log;
    }
    const Real before = log_cumulative_hazard(life, age);
    const Real after = log_cumulative_hazard(life, Real(age + wait));
    if (!(after - before < Real(1) / 64 && is_short_wait(life, age, wait))) {
        return log_subtract(after, before);
    }
    constexpr unsigned points = std::numeric_limits<Real>::digits10 > 18 ? 20 : 7;
    const Real first = log_hazard(life, age);
    const auto relative = [&](const Real& s) { return Real(exp(log_hazard(life, Real(age + wait * s)) - first)); };
    return first + wide<Real>{wait}.log +
           log(boost::math::quadrature::gauss<Real, points>::integrate(relative, Real(0), Real(1)));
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
    wide<Real> end = time_at_log_cumulative(life, log_add(log_cumulative_hazard(life, age), log_increment));
    if (!is_finite(end.value) || age == 0) {
        return end;
    }
    const Real wait = std::max<Real>(end.value - age, 0);
    if (!is_short_wait(life, age, wait)) {
        return wait;
    }
    auto linear = wide<Real>::from_log(log_increment - log_hazard(life, age));
    if (linear.value < abs(age) * std::numeric_limits<Real>::epsilon()) {
        return linear;
    }
    const auto excess = [&](const Real& log_wait) {
        return Real(log_hazard_increment(life, age, wide<Real>::from_log(log_wait).value) - log_increment);
    };
    const Real start = wait > abs(age) * Real(1e-4) ? wide<Real>{wait}.log : linear.log;
    return wide<Real>::from_log(solve_increasing<Real>(excess, start, Real(1) / 16));
}

}  // namespace lifetest::detail
