#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include <lifetest/numerics/approximation/fitted_polynomial.hpp>
#include <lifetest/numerics/axis.hpp>
#include <lifetest/numerics/tolerances.hpp>

namespace lifetest::detail {

/// A costly positive function of a parameter, next to the bounds that a prior sets. A density that is still there at a
/// bound has most of its nodes in the long tail that the axis makes of it, where the parameter barely moves. One
/// polynomial in the parameter then gives the function's logarithm at all of them.
template <on_demand = 0>
class polynomial_ends {
public:
    polynomial_ends() = default;

    /// `function` takes a position, and `extent` holds the positions that have weight.
    polynomial_ends(function_ref<signed_log(double)> function, const axis& line, const interval& extent) : line_{line} {
        constexpr double long_tail = 20;  // a position within 2e-9 of the range from its end
        constexpr double share = 0.25;    // of the bound, since a shape or a scale has its pole at 0
        const auto [lower, upper] = line.range();
        if (!(lower >= 0 && upper < infinity)) {
            return;
        }
        const auto logs = [&](std::span<const double> parameters, double* values) {
            std::transform(parameters.begin(), parameters.end(), values, [&](double parameter) {
                const signed_log value = function(line.position(number{parameter}));
                return value.sign > 0 ? value.log : unknown;
            });
        };
        const double middle = lower + (upper - lower) / 2;
        if (extent.lower < -long_tail && lower > 0) {
            ends_[0] = fitted_polynomial<>::of(logs, {lower, std::min(lower * (1 + share), middle)}, 0, target_error);
        }
        if (extent.upper > long_tail) {
            ends_[1] = fitted_polynomial<>::of(logs, {std::max(upper * (1 - share), middle), upper}, 0, target_error);
        }
    }

    /// Empty away from the bounds, or if no polynomial fits.
    std::optional<signed_log> operator()(double position) const {
        const std::optional<fitted_polynomial<>>& end = ends_[position < 0 ? 0 : 1];
        double value = end ? line_.value(position).value : unknown;
        if (!end || !end->range().contains(value)) {
            return std::nullopt;
        }
        (*end)(&value, 1, &value);
        return signed_log{value};
    }

private:
    axis line_;
    std::array<std::optional<fitted_polynomial<>>, 2> ends_;
};

}  // namespace lifetest::detail
