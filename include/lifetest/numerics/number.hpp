#pragma once

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

using number = wide<double>;

inline signed_log signed_of(const number& x) { return x.value < 0 ? signed_log::of(x.value) : signed_log{x.log}; }

inline number number_of(const signed_log& x) { return x.sign < 0 ? number{x.value()} : number::from_log(x.log); }

/// A double overflows at e^709.8. This leaves room for a few products.
inline constexpr double largest_safe_log = 700;

/// Whether `value` holds the number itself, and not an overflow or underflow.
inline bool fits_double(const number& x) { return !is_finite(x.log) || std::abs(x.log) < largest_safe_log; }

/// A value of 0 or infinity that has no logarithm has underflowed or overflowed. That is harmless to a function that is
/// finite there, and no evidence against one that is not.
inline signed_log apply_if_resolved(function_ref<signed_log(const number&)> f, const number& x) {
    if (!is_nan(x.log) || (is_finite(x.value) && x.value != 0)) {
        return f(x);
    }
    const signed_log at_end = f(x.value);
    return at_end.log < infinity ? at_end : signed_log{unknown};
}

/// A user's function at any x. Where it overflows, it goes on as the power of x that it follows before that, and is
/// unknown if it follows none.
inline signed_log continued_as_power(function_ref<signed_log(double)> f, const number& x) {
    constexpr double limit = largest_safe_log / 4;  // so that a fourth power inside the function is still finite
    constexpr double base_length = 8;               // over which the power is measured, long enough to keep its digits
    constexpr double power_noise = 1e-9;            // far above rounding, and far below any real curvature
    const signed_log direct = fits_double(x) ? f(x.value) : signed_log{unknown};
    if (is_finite(direct.log) || !(std::abs(x.log) > limit && is_finite(x.log))) {
        return direct;
    }
    const auto back = [&](double lengths) { return f(std::exp(std::copysign(limit - lengths * base_length, x.log))); };
    const signed_log last = back(0);
    const double power = (last.log - back(1).log) / base_length;
    const bool is_power = std::abs(power - (back(1).log - back(2).log) / base_length) < power_noise;
    const double size = is_power ? last.log + power * (std::abs(x.log) - limit) : unknown;
    return last.log == -infinity ? last : signed_log{size, last.sign};
}

}  // namespace lifetest::detail
