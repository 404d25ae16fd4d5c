#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include <lifetest/estimation/posterior_law.hpp>
#include <lifetest/losses/losses.hpp>
#include <lifetest/numerics/roots.hpp>

namespace lifetest {
namespace detail {

/// log E e^u(x). Near 0 it is taken from E(e^u - 1), since the first form would have no digits left.
inline double log_mean_exponential(const posterior_law& law, function_ref<double(const number&)> u,
                                   const known_form& form, const std::string& figure, const std::string& needs) {
    const auto whole = [&u](const number& x) { return signed_log{u(x)}; };
    const double first = finite_expectation(law, {whole, smoothness::smooth, form}, figure, needs).log;
    if (std::abs(first) > 0.01) {
        return first;
    }
    const auto less_one = [&u](const number& x) {
        const double exponent = u(x);
        return exponent > 40 ? signed_log{exponent} : signed_log::of(std::expm1(exponent));
    };
    return std::log1p(finite_expectation(law, {less_one}, figure, needs).value());
}

/// A user's function at any x: where it might overflow, as the power of x that it follows before that.
inline signed_log continued(curve f, const number& x) {
    constexpr double limit = 150;
    const auto at = [&f](double argument) {
        const double value = is_finite(argument) ? f(argument) : unknown;
        return signed_log::of(is_finite(value) ? value : unknown);
    };
    if (!(std::abs(x.log) > limit && is_finite(x.log))) {
        return at(x.value);
    }
    const signed_log last = at(std::exp(std::copysign(limit, x.log)));
    const signed_log before = at(std::exp(std::copysign(limit - 1, x.log)));
    return is_finite(last.log - before.log)
               ? signed_log{last.log + (last.log - before.log) * (std::abs(x.log) - limit), last.sign}
               : last;
}

/// The root of the slope of the expected loss. A minimiser would stop at half the digits.
inline double minimise_loss(const posterior_law& law, function_ref<double(double, double)> loss) {
    const std::string figure = "Bayes estimate";
    const auto expected = [&](curve f) {
        const auto finite_part = [&f](const number& x) { return continued(f, x); };
        return finite_expectation(law, {finite_part, smoothness::general}, figure, "the loss").value();
    };
    const double middle = median(law);
    expected([&](double truth) { return loss(middle, truth); });
    const interval range = law.support();
    const double spread = law_quantile(law, 0.9, 0.1) - law_quantile(law, 0.1, 0.9);
    const axis line{range};
    const double start = line.position(middle);
    if (range.length() == 0) {
        return middle;
    }
    const double unit = spread > 0 ? spread : 1;
    const auto slope = [&](double position) {
        const double at = line.value(position).value;
        const double step = 1e-5 * std::min({unit, at - range.lower, range.upper - at});
        if (!(at + step > at)) {
            return unknown;
        }
        return expected([&](double truth) { return loss(at + step, truth) - loss(at - step, truth); }) / step;
    };
    const double from = is_finite(start) ? start : 0;
    const double natural_stride = unit * std::exp(-line.log_slope(from)) / 8;
    const double stride = is_finite(range.lower) ? std::min(natural_stride, 1.0) : natural_stride;
    const auto root = root_of_increasing<double>(curve{slope}, from, stride, 1e-10 * stride);
    const double best = line.value(root ? *root : slope(from) > 0 ? -infinity : infinity).value;
    if (!is_finite(best)) {
        throw does_not_exist{"the expected loss for " + law.name() + " has no minimum"};
    }
    return best;
}

}  // namespace detail

inline double bayes_estimate(const posterior_law& law, squared_error /*loss*/ = {}) { return mean(law); }

inline double bayes_estimate(const posterior_law& law, absolute_error /*loss*/) { return median(law); }

inline double bayes_estimate(const posterior_law& law, const linex& loss) {
    const std::string figure = "LINEX(" + detail::show(loss.v()) + ") estimate";
    const auto exponent = [v = loss.v()](const detail::number& x) { return -v * x.value; };
    const double log_mean = detail::log_mean_exponential(law, exponent, {.tilt = -loss.v()}, figure,
                                                         "exp(" + detail::show(-loss.v()) + " x)");
    return detail::representable(-log_mean / loss.v(), figure, law);
}

inline double bayes_estimate(const posterior_law& law, const general_entropy& loss) {
    const std::string figure = "general entropy(" + detail::show(loss.d()) + ") estimate";
    if (law.support().lower < 0) {
        throw does_not_exist{"the " + figure + " of " + law.name() +
                             " does not exist: that loss needs a positive quantity, and this one can be negative"};
    }
    const auto exponent = [d = loss.d()](const detail::number& x) { return -d * x.log; };
    const double log_mean =
        detail::log_mean_exponential(law, exponent, {.power = -loss.d()}, figure, "x^" + detail::show(-loss.d()));
    return detail::representable(std::exp(-log_mean / loss.d()), figure, law);
}

/// Under a user's loss. If the expected loss has several minima, this is the one reached downhill from the median.
template <loss_function L>
double bayes_estimate(const posterior_law& law, const L& loss) {
    return detail::minimise_loss(law, [&loss](double estimate, double truth) { return loss(estimate, truth); });
}

}  // namespace lifetest
