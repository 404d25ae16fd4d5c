#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <type_traits>
#include <utility>

#include <boost/math/tools/toms748_solve.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

/// The root of `f` between two points where it has opposite signs. An end value may be infinite. It is NaN if
/// `f` is so on the way. `resolution` is the absolute width at which to stop, on top of rounding.
template <real_number Real>
[[gnu::cold]] Real root_between(std::type_identity_t<function_ref<Real(Real)>> f, Real a, Real b, Real f_a, Real f_b,
                                const Real& resolution) {
    using std::abs;
    const auto close = [&resolution](const Real& x, const Real& y) {
        return abs(x - y) <= resolution + 2 * std::numeric_limits<Real>::epsilon() * (abs(x) + abs(y));
    };
    if (a > b) {
        std::swap(a, b);
        std::swap(f_a, f_b);
    }
    // A value of 0 ends either search at once.
    bool failed = is_nan(f_a) || is_nan(f_b);
    const auto checked = [&](const Real& x) {
        const Real value = f(x);
        failed = failed || is_nan(value);
        return failed ? Real(0) : value;
    };
    // TOMS 748 interpolates, so it needs finite values.
    while (!(is_finite(f_a) && is_finite(f_b)) && !close(a, b) && !failed) {
        const Real middle = a + (b - a) / 2;
        const Real f_middle = checked(middle);
        const bool as_a = (f_middle < 0) == (f_a < 0);
        (as_a ? a : b) = middle;
        (as_a ? f_a : f_b) = f_middle;
    }
    if (!close(a, b) && !failed) {
        // Boost returns the last bracket without complaint when the iterations run out.
        constexpr int steps_per_bit = 8;  // it halves the bracket at least every fourth step
        std::uintmax_t iterations = steps_per_bit * std::numeric_limits<Real>::digits;
        const auto bounded = [&, largest = Real(abs(f_a) + abs(f_b))](const Real& x) {
            const Real value = checked(x);
            return is_finite(value) ? value : Real(largest * Real(value < 0 ? -1 : 1));
        };
        const auto bracket = boost::math::tools::toms748_solve(bounded, a, b, f_a, f_b, close, iterations);
        a = bracket.first;
        b = bracket.second;
        if (!close(a, b)) {
            fail<not_converged>({"a root between ", a, " and ", b, " could not be narrowed down"});
        }
    }
    return failed ? std::numeric_limits<Real>::quiet_NaN() : Real(a + (b - a) / 2);
}

/// The root of an increasing function, searched for in growing steps from `start`. Empty if the function keeps its
/// sign for as far as it can be evaluated, and NaN if it cannot be evaluated inside the bracket.
template <real_number Real>
std::optional<Real> root_of_increasing(std::type_identity_t<function_ref<Real(Real)>> f, Real start, Real step,
                                       const Real& resolution) {
    Real value = f(start);
    if (value == 0) {
        return start;
    }
    if (value > 0) {
        step = -step;
    }
    constexpr int max_failures = 6;  // each quarters the step, so this comes within 1e-3 of where the function is lost
    int failures = 0;
    for (Real factor = 2; !is_nan(value) && failures < max_failures && is_finite<Real>(start + step); ++factor) {
        const Real next = start + step;
        const Real next_value = f(next);
        if (is_nan(next_value)) {
            step /= 4;
            ++failures;
            continue;
        }
        if (next_value == 0 || (next_value < 0) != (value < 0)) {
            return root_between<Real>(f, start, next, value, next_value, resolution);
        }
        start = next;
        value = next_value;
        step *= failures > 0 ? Real(1) : factor;
    }
    return std::nullopt;
}

/// As `root_of_increasing`, to full precision, for a function that is known to have a root.
template <real_number Real>
Real solve_increasing(std::type_identity_t<function_ref<Real(Real)>> f, const Real& start, const Real& step) {
    const auto root = root_of_increasing<Real>(f, start, step, step * std::numeric_limits<Real>::epsilon());
    if (!root || is_nan(*root)) {
        fail<not_converged>({"no root was found from the starting point ", start});
    }
    return *root;
}

}  // namespace lifetest::detail
