#pragma once

#include <cmath>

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

/// A user's function at any x. Where it might overflow, it goes on as the power of x that it follows just before.
inline signed_log continued_as_power(function_ref<signed_log(double)> f, const number& x) {
    constexpr double limit = largest_safe_log / 4;  // so that a fourth power inside the function is still finite
    constexpr double base_length = 8;               // over which the power is measured, long enough to keep its digits
    if (!(std::abs(x.log) > limit && is_finite(x.log))) {
        return f(x.value);
    }
    const signed_log last = f(std::exp(std::copysign(limit, x.log)));
    const double power = (last.log - f(std::exp(std::copysign(limit - base_length, x.log))).log) / base_length;
    return is_finite(power) ? signed_log{last.log + power * (std::abs(x.log) - limit), last.sign} : last;
}

}  // namespace lifetest::detail
