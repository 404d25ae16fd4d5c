#pragma once

#include <algorithm>
#include <string>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/laws/law_figures.hpp>
#include <lifetest/numerics/search/roots.hpp>
#include <lifetest/numerics/tolerances.hpp>

namespace lifetest::detail {

inline void require_positive_law(const univariate_law& law, const std::string& figure) {
    if (law.support().lower < 0) {
        fail<does_not_exist>({"the ", figure, " of ", law.name(),
                              " does not exist: that loss needs a positive quantity, and this one can be negative"});
    }
}

/// log E x^order, for a law that is not negative.
template <on_demand = 0>
double log_moment(const univariate_law& law, const std::string& figure, double order) {
    if (order == 0) {
        return 0;
    }
    const figure_expectation<> expect{law, figure, concat({"x^", order}), moment::power(order)};
    const auto raised = [order](const number& x) { return signed_log{order * x.log}; };
    return expect(raised, smoothness::smooth, true).log;
}

/// The expectation of a user's function, which may overflow.
template <on_demand = 0>
double expected_value(const figure_expectation<>& expect, curve f) {
    const auto finite_part = [&f](double x) {
        const double value = is_finite(x) ? f(x) : unknown;
        return signed_log::of(is_finite(value) ? value : unknown);
    };
    return expect([&](const number& x) { return continued_as_power(finite_part, x); }, smoothness::general).value();
}

/// log E e^u(x), where e^u is the function of the figure's moment. Near 0 it is taken from E(e^u - 1), since the first
/// form would have no digits left.
template <on_demand = 0>
double log_mean_exponential(const figure_expectation<>& expect, function_ref<double(const number&)> u) {
    constexpr double least_direct = 0.01;  // a smaller logarithm would lose the two digits that integrals have to spare
    const double first = expect([&u](const number& x) { return signed_log{u(x)}; }, smoothness::smooth, true).log;
    if (std::abs(first) > least_direct) {
        return first;
    }
    const auto less_one = [&u](const number& x) {
        const double exponent = u(x);
        return exponent > negligible_log ? signed_log{exponent} : signed_log::of(std::expm1(exponent));
    };
    return std::log1p(expect(less_one, smoothness::smooth).value());
}

/// The root of the slope of a user's expected loss, to which `odds` times the loss at `target` is added. A minimiser
/// would stop at half the digits.
template <on_demand = 0>
double minimise_loss(const univariate_law& law, function_ref<double(double, double)> loss, double odds = 0,
                     double target = 0) {
    constexpr double outer_decile = 0.1;
    constexpr double difference_step = 1e-5;  // of the spread: its square is the error, and rounding leaves as much
    constexpr double first_stride = 1.0 / 8;  // of the spread, short enough not to pass over a nearer minimum
    const figure_expectation<> expect{law, "Bayes estimate", "the loss"};
    const double middle = law_quantile(law, 0.5, 0.5);
    expected_value(expect, [&](double truth) { return loss(middle, truth); });
    interval range = law.support();
    if (odds > 0) {
        range = {std::min(range.lower, target), std::max(range.upper, target)};
    }
    if (range.length() == 0) {
        return middle;
    }
    const double spread =
        law_quantile(law, 1 - outer_decile, outer_decile) - law_quantile(law, outer_decile, 1 - outer_decile);
    const double unit = spread > 0 ? spread : 1;
    const axis line{range};
    const auto slope = [&](double position) {
        const double at = line.value(position).value;
        const double step = difference_step * std::min({unit, at - range.lower, range.upper - at});
        if (!(at + step > at)) {
            return unknown;
        }
        const auto rise = [&](double truth) { return loss(at + step, truth) - loss(at - step, truth); };
        return (expected_value(expect, rise) + (odds > 0 ? odds * rise(target) : 0)) / step;
    };
    const double from = is_finite(line.position(middle)) ? line.position(middle) : 0;
    const double natural_stride = first_stride * unit * std::exp(-line.log_slope(from));
    const double stride = is_finite(range.lower) ? std::min(natural_stride, 1.0) : natural_stride;
    const auto root = root_of_increasing<double>(curve{slope}, from, stride, target_error * stride);
    const auto downhill_end = [&] { return slope(from) > 0 ? -infinity : infinity; };
    const double best = line.value(root ? *root : downhill_end()).value;
    if (std::isinf(best)) {
        fail<does_not_exist>(
            {"the expected loss for ", law.name(), " has no minimum, by numerical evidence: it keeps falling"});
    }
    return expect.checked(best);
}

}  // namespace lifetest::detail
