#pragma once

#include <limits>

namespace lifetest::detail {

/// What is known of an integrand. A `smooth` one is first tried with the few points of the density's own Gauss rules;
/// a `general` one may have corners and jumps. A `costly` one is smooth, and is itself an integral, so it pays to
/// interpolate it where it adds little.
enum class smoothness { smooth, general, costly };

/// What is declared of a function whose expectation is wanted. The defaults assume nothing.
struct integrand_facts {
    smoothness kind = smoothness::general;
    bool is_integrable = false;
    double log_bound = std::numeric_limits<double>::infinity();   ///< of its absolute value
    double log_floor = -std::numeric_limits<double>::infinity();  ///< of an absolute error that is harmless

    [[nodiscard]] integrand_facts with(smoothness other) const { return {other, is_integrable, log_bound, log_floor}; }
};

}  // namespace lifetest::detail
