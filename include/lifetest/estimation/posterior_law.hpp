#pragma once

#include <cmath>
#include <concepts>
#include <string>
#include <utility>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/estimation/detail/univariate_law.hpp>

namespace lifetest {

/// What is known about one unknown number: a marginal, a predictive, or draws from either. It shares what it needs,
/// so it may outlive the posterior and the data, and threads may use it together.
class posterior_law {
public:
    posterior_law(detail::internal, detail::law_pointer source) : source_{std::move(source)} {}

    /// What the number is, in words.
    [[nodiscard]] const std::string& name() const { return source_->name(); }
    /// A range that holds all the mass.
    [[nodiscard]] interval support() const { return source_->support(); }

    [[nodiscard]] const detail::univariate_law& source(detail::internal) const { return *source_; }

private:
    detail::law_pointer source_;
};

namespace detail {

inline double tail_figure(const posterior_law& law, double x, double tails::*figure) {
    const double value = law.source({}).tails_at(require_number("the argument", x), figure == &tails::density).*figure;
    if (is_nan(value)) {
        throw not_converged{"the law of " + law.name() + " could not be computed to full accuracy at " + show(x)};
    }
    return value;
}

inline double law_quantile(const posterior_law& law, double below, double above) {
    if (below == 0 || above == 0) {
        return below == 0 ? law.support().lower : law.support().upper;
    }
    return law.source({}).quantile(below, above);
}

/// `figure` names the result for the user, and `needs` the expectation that it rests on.
inline signed_log finite_expectation(const posterior_law& law, const transform& f, const std::string& figure,
                                     const std::string& needs) {
    const signed_log result = law.source({}).expect(f);
    if (result.log == infinity) {
        throw does_not_exist{"the " + figure + " of " + law.name() + " does not exist: the integral of " + needs +
                             " diverges. The median and the intervals do exist"};
    }
    if (is_nan(result.log)) {
        throw not_converged{"the " + figure + " of " + law.name() + " could not be computed to full accuracy"};
    }
    return result;
}

inline double representable(double value, const std::string& figure, const posterior_law& law) {
    if (!is_finite(value)) {
        throw not_converged{"the " + figure + " of " + law.name() + " is beyond the range of a double"};
    }
    return value;
}

}  // namespace detail

// As for the distributions, the templates mirror Boost.Math's so that ours are chosen where both are visible.

/// For a count, the probability of exactly x.
template <class L, class X>
requires std::same_as<L, posterior_law> && std::convertible_to<X, double>
double pdf(const L& law, const X& x) {
    if (!law.source({}).has_density()) {
        throw does_not_exist{"the law of " + law.name() + " has no density: it is known, or given by draws"};
    }
    return detail::tail_figure(law, static_cast<double>(x), &detail::tails::density);
}

template <class L, class X>
requires std::same_as<L, posterior_law> && std::convertible_to<X, double>
double cdf(const L& law, const X& x) { return detail::tail_figure(law, static_cast<double>(x), &detail::tails::below); }

inline double survival(const posterior_law& law, double x) {
    return detail::tail_figure(law, x, &detail::tails::above);
}

template <class L, class X>
requires std::same_as<L, posterior_law> && std::convertible_to<X, double>
double quantile(const L& law, const X& probability) {
    const double below = detail::require_probability("probability", static_cast<double>(probability));
    return detail::law_quantile(law, below, 1 - below);
}

template <class L, class X>
requires std::same_as<L, posterior_law> && std::convertible_to<X, double> complemented<posterior_law, double>
complement(const L& law, const X& x) {
    return {law, static_cast<double>(x)};
}

inline double cdf(const complemented<posterior_law, double>& upper) {
    return survival(upper.distribution, upper.argument);
}

inline double quantile(const complemented<posterior_law, double>& upper) {
    const double above = detail::require_probability("probability", upper.argument);
    return detail::law_quantile(upper.distribution, 1 - above, above);
}

inline double median(const posterior_law& law) { return detail::law_quantile(law, 0.5, 0.5); }

inline double mean(const posterior_law& law) {
    const auto identity = [](const detail::number& x) { return detail::signed_of(x); };
    const detail::transform f{identity, detail::smoothness::smooth, {.power = 1}};
    return detail::representable(detail::finite_expectation(law, f, "mean", "its heavy tail").value(), "mean", law);
}

inline double variance(const posterior_law& law) {
    const auto square_about = [&law](double centre) {
        const auto square = [centre](const detail::number& x) {
            return detail::signed_log{2 * (x.value == detail::infinity ? x.log : std::log(std::abs(x.value - centre)))};
        };
        return detail::finite_expectation(law, {square}, "variance", "its square").value();
    };
    double centre = 0;
    try {
        centre = mean(law);
    } catch (const does_not_exist&) {
        throw does_not_exist{"the variance of " + law.name() + " does not exist, since its mean does not"};
    }
    return detail::representable(square_about(centre), "variance", law);
}

}  // namespace lifetest
