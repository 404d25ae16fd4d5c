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
    /// What the number is, in words.
    [[nodiscard]] const std::string& name() const { return inside_->name(); }
    /// A range that holds all the mass.
    [[nodiscard]] interval support() const { return inside_->support(); }

private:
    friend detail::access;

    explicit posterior_law(detail::law_pointer source) : inside_{std::move(source)} {}
    detail::law_pointer inside_;
};

namespace detail {

inline posterior_law as_law(law_pointer source) { return access::make<posterior_law>(std::move(source)); }
inline const univariate_law& law_in(const posterior_law& law) { return *access::inside(law); }

/// The same law to the three digits that a plot shows, where that is quicker.
inline posterior_law for_drawing(const posterior_law& law) {
    const law_pointer quicker = law_in(law).for_drawing();
    return quicker ? as_law(quicker) : law;
}

}  // namespace detail

// As for the distributions, the templates mirror Boost.Math's so that ours are chosen where both are visible.

/// For a count, the probability of exactly x.
template <class L, class X>
requires std::same_as<L, posterior_law> && std::convertible_to<X, double>
double pdf(const L& law, const X& x) {
    if (!detail::law_in(law).has_density()) {
        detail::fail<does_not_exist>({"the law of ", law.name(), " has no density: it is known, or given by draws"});
    }
    return detail::tail_figure(detail::law_in(law), static_cast<double>(x), &detail::tails::density);
}

template <class L, class X>
requires std::same_as<L, posterior_law> && std::convertible_to<X, double>
double cdf(const L& law, const X& x) {
    return detail::tail_figure(detail::law_in(law), static_cast<double>(x), &detail::tails::below);
}

inline double survival(const posterior_law& law, double x) {
    return detail::tail_figure(detail::law_in(law), x, &detail::tails::above);
}

template <class L, class X>
requires std::same_as<L, posterior_law> && std::convertible_to<X, double>
double quantile(const L& law, const X& probability) {
    const double below = detail::require_probability("probability", static_cast<double>(probability));
    return detail::law_quantile(detail::law_in(law), below, 1 - below);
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
    return detail::law_quantile(detail::law_in(upper.distribution), 1 - above, above);
}

inline double median(const posterior_law& law) { return detail::law_quantile(detail::law_in(law), 0.5, 0.5); }

inline double mean(const posterior_law& law) { return detail::law_mean(detail::law_in(law)); }
inline double variance(const posterior_law& law) { return detail::law_variance(detail::law_in(law)); }

}  // namespace lifetest
