#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/search/peak.hpp>

namespace lifetest::detail {

/// Bisects the largest step between neighbouring samples, at one evaluation for each halving where a quadrature panel
/// would take 46, and gives the points on either side of it. Empty if the step shrinks with its range, as it does where
/// the function is continuous.
[[gnu::cold]] inline std::optional<std::array<graph_point, 2>> locate_jump(curve f, std::span<const double> x,
                                                                           std::span<const double> y) {
    const auto step = [y](std::size_t i) { return std::abs(y[i] - y[i - 1]); };
    std::size_t steepest = 1;
    for (std::size_t i = 2; i < y.size(); ++i) {
        steepest = step(i) > step(steepest) || is_nan(step(steepest)) ? i : steepest;
    }
    graph_point left{x[steepest - 1], y[steepest - 1]};
    graph_point right{x[steepest], y[steepest]};
    while (std::abs(right.y - left.y) > step(steepest) / 4) {
        const double middle = left.x + (right.x - left.x) / 2;
        if (right.x - left.x < position_resolution * (std::abs(middle) + (x.back() - x.front()) / 2)) {
            return std::array{left, right};
        }
        const double value = f(middle);
        (std::abs(value - left.y) > std::abs(value - right.y) ? right : left) = {middle, value};
    }
    return std::nullopt;
}

}  // namespace lifetest::detail
