#pragma once

#include <algorithm>
#include <concepts>
#include <type_traits>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/estimation/posterior.hpp>

namespace lifetest {

namespace detail {

template <class T>
concept number_or_interval = std::same_as<T, double> || std::same_as<T, interval>;

template <class F>
concept law_figure = number_or_interval<std::invoke_result_t<F, const posterior_law&>>;

/// The searches for quantiles resolve no smaller share of a figure.
inline constexpr double least_stated_error = 2e-9;

inline double distance_between(double a, double b) {
    return std::max(a == b ? 0 : std::abs(a - b), is_finite(a) ? least_stated_error * std::abs(a) : 0);
}

inline interval distance_between(const interval& a, const interval& b) {
    return {distance_between(a.lower, b.lower), distance_between(a.upper, b.upper)};
}

inline double greater_error(double a, double b) { return std::max(a, b); }

inline interval greater_error(const interval& a, const interval& b) {
    return {std::max(a.lower, b.lower), std::max(a.upper, b.upper)};
}

}  // namespace detail

/// Whether the law states an error of its own. Those of a model with at most two unknowns, and neither covariates nor
/// parts, do not: they are right to 8 digits.
inline bool has_stated_error(const posterior_law& law) { return detail::law_in(law).displaced(1) != nullptr; }

/// How far `figure(law)` may lie from its exact value, or for an interval, how far each end may. It is 0 if the law
/// states no error: `numerical_error(law, [](const posterior_law& x) { return median(x); })`.
template <detail::law_figure Figure>
auto numerical_error(const posterior_law& law, const Figure& figure) {
    using result = std::invoke_result_t<Figure, const posterior_law&>;
    const result value = figure(law);
    const auto error_towards = [&](double side) {
        const detail::law_pointer other = detail::law_in(law).displaced(side);
        return other ? detail::distance_between(value, figure(detail::as_law(other))) : result{};
    };
    return detail::greater_error(error_towards(-1), error_towards(1));
}

/// How far the posterior's `log_marginal_likelihood()` may lie from its exact value. It is 0 if no error is stated.
template <detail::estimable D>
double numerical_error(const posterior_distribution<D>& result) {
    const auto& solution = detail::access::inside(result).context->solution;
    return solution.is_exact() ? 0 : solution.log_marginal_likelihood().length() / 2;
}

}  // namespace lifetest
