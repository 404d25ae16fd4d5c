#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/numerics/approximation/chebyshev.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

/// Gives the values of a function at several points.
using array_function = function_ref<void(std::span<const double>, double*)>;

/// A polynomial that agrees with an analytic function over a range, to rounding or to a stated error.
template <on_demand = 0>
class fitted_polynomial {
public:
    /// Empty if none does. The function is only as exact as if its argument had the absolute error `argument_noise`.
    static std::optional<fitted_polynomial> of(array_function function, const interval& range, double argument_noise,
                                               double harmless_error = 0) {
        constexpr double value_noise = 24 * epsilon;  // in the last coefficients, from a special function's errors
        const chebyshev<>& rule = chebyshev<>::get();
        const double half = range.length() / 2;
        chebyshev<>::terms points = rule.points();
        std::for_each(points.begin(), points.end(), [&](double& x) { x = range.lower + half + half * x; });
        chebyshev<>::terms values{};
        function({points.data(), chebyshev<>::order}, values.data());
        // The middle value is taken out, or its rounding would enter every coefficient.
        const double level = values[chebyshev<>::order / 2];
        std::for_each(values.begin(), values.end(), [level](double& value) { value -= level; });
        chebyshev<>::terms series = rule.series(values.data());
        series[0] += level;
        const double slope = std::abs(series[1]) / half;
        const double noise = value_noise * (1 + std::abs(level)) +
                             slope * (argument_noise + epsilon * (std::abs(range.lower) + std::abs(range.upper)));
        return chebyshev<>::error(series) < noise + harmless_error
                   ? std::optional{fitted_polynomial{range, rule.powers(series)}}
                   : std::nullopt;
    }

    [[nodiscard]] const interval& range() const { return range_; }

    /// The result may overwrite the argument.
    void operator()(const double* x, std::size_t size, double* result) const {
        const double half = range_.length() / 2;
        kernels().polynomial(powers_.data(), chebyshev<>::order, range_.lower + half, 1 / half, x, size, result);
    }

private:
    fitted_polynomial(const interval& range, const chebyshev<>::terms& powers) : range_{range}, powers_{powers} {}

    interval range_;
    chebyshev<>::terms powers_;
};

}  // namespace lifetest::detail
