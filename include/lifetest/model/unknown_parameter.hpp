#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <lifetest/numerics/axis.hpp>

namespace lifetest::detail {

/// A parameter laid on the whole line. A *folded* one may take the ends of its range: it turns back there, so that a
/// maximum at an end is a plain maximum in the position. The fold at 0 is the upper end.
struct unknown_parameter {
    std::size_t index = 0;
    axis line;
    double unit = 1;  ///< a change of the position that makes a real difference
    bool is_reflected = false;
    interval reach{-infinity, infinity};  ///< of the position: beyond, rounding in the law would pass for a real result
    double length = 1;                    ///< of the usual distance from the fold, where the range has no lower end

    [[nodiscard]] bool is_real_line() const {
        return line.range().lower == -infinity && line.range().upper == infinity;
    }

    [[nodiscard]] bool is_at_search_bound(double position) const {
        constexpr double nearly = 0.97;
        return position < nearly * reach.lower || position > nearly * reach.upper;
    }

    /// The upper end less the value.
    [[nodiscard]] number gap(double position) const {
        const bool is_bounded = is_finite(line.range().length());
        if (!is_reflected) {
            return number::from_log(is_bounded ? std::log(line.range().length()) - log1p_exp(position) : -position);
        }
        const double root = is_bounded ? std::sin(position) : std::sinh(position);
        return (is_bounded ? line.range().length() : length) * root * root;
    }

    [[nodiscard]] number value(double position) const {
        if (!is_reflected) {
            // No logarithm is taken of a value that may be negative.
            return !reach.contains(position) ? number{unknown, unknown}
                   : is_real_line()          ? number{position, unknown}
                                             : line.value(position);
        }
        const interval& range = line.range();
        if (const double below = gap(position).value; below < range.length() / 2) {
            return {range.upper - below, std::log(range.upper) + std::log1p(-below / range.upper)};
        }
        return range.lower + range.length() * std::cos(position) * std::cos(position);
    }

    /// Of a value outside the range, some position inside.
    [[nodiscard]] double position(const number& x) const {
        constexpr double near_an_end = 2;
        if (!is_reflected) {
            const double found = line.position(x);
            return is_finite(found) ? found : std::copysign(near_an_end, found);
        }
        const double below = std::max(line.range().upper - x.value, 0.0);
        return is_finite(line.range().length()) ? std::asin(std::sqrt(std::min(below / line.range().length(), 1.0)))
                                                : std::asinh(std::sqrt(below / length));
    }
};

}  // namespace lifetest::detail
