#pragma once

#include <concepts>
#include <string>
#include <utility>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/laws/law_figures.hpp>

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

/// The same law to the three digits that a plot shows, where that is quicker.
inline posterior_law for_drawing(const posterior_law& law) {
    const law_pointer quicker = law.source({}).for_drawing();
    return quicker ? posterior_law{internal{}, quicker} : law;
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
    return detail::tail_figure(law.source({}), static_cast<double>(x), &detail::tails::density);
}

template <class L, class X>
requires std::same_as<L, posterior_law> && std::convertible_to<X, double>
double cdf(const L& law, const X& x) {
    return detail::tail_figure(law.source({}), static_cast<double>(x), &detail::tails::below);
}

inline double survival(const posterior_law& law, double x) {
    return detail::tail_figure(law.source({}), x, &detail::tails::above);
}

template <class L, class X>
requires std::same_as<L, posterior_law> && std::convertible_to<X, double>
double quantile(const L& law, const X& probability) {
    const double below = detail::require_probability("probability", static_cast<double>(probability));
    return detail::law_quantile(law.source({}), below, 1 - below);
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
    return detail::law_quantile(upper.distribution.source({}), 1 - above, above);
}

inline double median(const posterior_law& law) { return detail::law_quantile(law.source({}), 0.5, 0.5); }

inline double mean(const posterior_law& law) {
    // With a heavy tail on each side it has no value at all.
    const auto outcome =
        detail::is_finite(law.support().lower) ? detail::on_divergence::infinite : detail::on_divergence::undefined;
    const detail::figure_expectation expect{
        law.source({}), "mean", "its heavy tail", {detail::moment::power(1)}, outcome};
    const auto identity = [](const detail::number& x) { return detail::signed_of(x); };
    return expect.checked(expect(identity, detail::smoothness::smooth, true).value());
}

inline double variance(const posterior_law& law) {
    const detail::figure_expectation expect{
        law.source({}), "variance", "its square", {detail::moment::power(2)}, detail::on_divergence::infinite};
    double centre = 0;
    try {
        centre = mean(law);
    } catch (const does_not_exist&) {
        throw infinite_value{"the variance of " + law.name() + " does not exist, since its mean does not"};
    }
    const auto square = [centre](const detail::number& x) {
        return detail::signed_log{2 * detail::log_distance(centre, x)};
    };
    return expect.checked(expect(square, detail::smoothness::smooth).value());
}

}  // namespace lifetest
