#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numbers>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/extended_structure.hpp>
#include <lifetest/numerics/axis.hpp>

namespace lifetest::detail {

/// A parameter laid on the whole line. A *reflected* one may take the ends of its range: its value turns back there,
/// so that a maximum at an end is a plain maximum in the position. The upper end is at the position 0.
struct unknown_parameter {
    std::size_t index = 0;
    axis line;
    bool is_threshold = false;
    bool is_reflected = false;
    double start = 0;  ///< the position from which a search starts, if the model offers no better
    double unit = 1;   ///< a change of the position that makes a real difference
    interval bounds{-infinity,
                    infinity};  ///< of the position: beyond, rounding in the law would pass for a real result
    double length = 1;          ///< the usual distance of a reflected value from its upper end, if it has no lower one
    const std::array<limiting_law, 2>* limits = nullptr;  ///< that the life tends to as it falls, and as it grows

    [[nodiscard]] bool is_real_line() const {
        return line.range().lower == -infinity && line.range().upper == infinity;
    }

    [[nodiscard]] bool is_at_search_bound(double position) const {
        constexpr double nearly = 0.97;
        return position < nearly * bounds.lower || position > nearly * bounds.upper;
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

    /// No logarithm is taken of a value that may be negative.
    [[nodiscard]] number value(double position) const {
        if (is_reflected) {
            return reflected_value(position);
        }
        if (!bounds.contains(position)) {
            return {unknown, unknown};
        }
        return is_real_line() ? number{position, unknown} : line.value(position);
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

private:
    [[gnu::noinline]] number reflected_value(double position) const {
        const interval& range = line.range();
        if (const double below = gap(position).value; below < range.length() / 2) {
            return {range.upper - below, std::log(range.upper) + std::log1p(-below / range.upper)};
        }
        const double root = std::sin(std::numbers::pi / 2 - position);  // unlike the cosine, it is 0 at the end
        return range.lower + range.length() * root * root;
    }
};

}  // namespace lifetest::detail
