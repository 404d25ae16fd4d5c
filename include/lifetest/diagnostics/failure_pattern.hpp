#pragma once

#include <cstdint>

#include <lifetest/core/errors.hpp>
#include <lifetest/core/interval.hpp>

namespace lifetest {

/// How the hazard changes with age: it falls, stays about level, or rises.
enum class failure_pattern : std::uint8_t { early, random, wear_out, uncertain };

/// What an interval for a Weibull shape says. An assumed shape is an interval of no length.
inline failure_pattern failure_pattern_of(const interval& weibull_shape) {
    // Within this range the hazard changes by less than a fifth as the age doubles.
    constexpr interval about_level{0.8, 1.25};
    const auto& [lower, upper] = weibull_shape;
    detail::require_non_negative("the lower end of the shape", lower);
    if (!(upper >= lower)) {
        detail::reject("the upper end of the shape", upper, "not be below the lower end");
    }
    if (about_level.contains(lower) && about_level.contains(upper)) {
        return failure_pattern::random;
    }
    if (upper < 1) {
        return failure_pattern::early;
    }
    return lower > 1 ? failure_pattern::wear_out : failure_pattern::uncertain;
}

}  // namespace lifetest
