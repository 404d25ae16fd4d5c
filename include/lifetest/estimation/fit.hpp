#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/estimation/confidence_limits.hpp>
#include <lifetest/estimation/detail/estimable.hpp>
#include <lifetest/estimation/detail/wald_limits.hpp>

namespace lifetest {

/// What can be estimated: a built-in `quantity`, a `coefficient`, an `acceleration_factor`, a `mode_probability`, or
/// any function from the distribution to a number. For a `likelihood_model` it may also be a function of the values.
template <class Q, class D>
concept quantity_of =
    detail::built_in_quantity<Q> || detail::function_of_life<Q, D> || detail::function_of_values<Q, D>;

/// The inverse of the observed information. Its rows and columns are the estimated parameters, in the order of `names`.
struct parameter_covariance {
    std::vector<std::string> names;
    std::vector<std::vector<double>> values{};
};

// `held` constrains the type. A constraint here would fail first, in the return type of `fit`, and name no member.
template <class D>
class likelihood_fit;

namespace detail {

template <estimable D, quantity_of<D> Q>
linear_estimate linearise(const likelihood_fit<D>& best, const Q& wanted) {
    return access::inside(best).solution.linearise(request_for<D>(access::inside(best).model, wanted));
}

template <bool HasFreeRate, estimable_distribution D, life_data S>
likelihood_fit<D> make_fit(const D& model, const S& data, const known_values& fixed) {
    const model_request request = with_known(request_of(family_for(model), data), fixed);
    const auto search = [&request] { return solve<solved_maximum<>, kinds_for<D, S>(HasFreeRate)>(request); };
    if constexpr (has_own_formulas<D>) {
        const solved_maximum<> found = naming_refusal(*request.law, search);
        request.law->check(found.found().values);
        return access::make<likelihood_fit<D>>(model, fixed, found);
    } else {
        return access::make<likelihood_fit<D>>(model, fixed, search());
    }
}

}  // namespace detail

/// The result of `fit`. Copies are cheap, and it does not refer to the data it came from.
template <class D>
class likelihood_fit {
public:
    /// With covariates, at the use condition. Of a `likelihood_model`, its `life` at the estimates.
    auto distribution() const requires estimable_distribution<D> || detail::has_life<D> {
        return detail::member_at(inside_.model, solution().values());
    }

    [[nodiscard]] double log_likelihood() const { return solution().found().log_likelihood; }
    /// The number of parameters that were estimated.
    [[nodiscard]] std::size_t parameter_count() const { return solution().found().unknowns; }
    /// The number of units, failed or not, or of records.
    [[nodiscard]] double sample_size() const {
        if (detail::is_nan(solution().sample_size())) {
            detail::fail<invalid_input>(
                {"the sample size is asked for, but the model must have sample_size() for that"});
        }
        return solution().sample_size();
    }
    /// Sentences on what kind of maximum it is, if it is not a plain one.
    [[nodiscard]] std::vector<std::string> warnings() const { return solution().warnings(); }

    template <quantity_of<D> Q>
    [[nodiscard]] double estimate(const Q& wanted) const {
        return solution().estimate(detail::request_for<D>(inside_.model, wanted));
    }

    /// From the observed information, by the delta method.
    template <quantity_of<D> Q>
    [[nodiscard]] double standard_error(const Q& wanted) const {
        return detail::linearise(*this, wanted).standard_error();
    }

    /// Of two estimates, in the same way.
    template <quantity_of<D> First, quantity_of<D> Second>
    [[nodiscard]] double covariance(const First& first, const Second& second) const {
        return detail::linearise(*this, first).covariance(detail::linearise(*this, second));
    }

    [[nodiscard]] parameter_covariance covariance_matrix() const {
        parameter_covariance result{solution().estimated_names()};
        std::vector<detail::linear_estimate> estimates;
        for (const std::string& name : result.names) {
            estimates.push_back(detail::linearise(*this, parameter{name}));
        }
        for (const detail::linear_estimate& row : estimates) {
            result.values.emplace_back();
            for (const detail::linear_estimate& column : estimates) {
                result.values.back().push_back(row.covariance(column));
            }
        }
        return result;
    }

    /// The estimate plus or minus a multiple of its standard error: on the logit scale for a probability, and on the
    /// log scale for a positive quantity.
    template <quantity_of<D> Q>
    [[nodiscard]] confidence_limits wald(const Q& wanted) const {
        return detail::wald_limits(detail::linearise(*this, wanted));
    }

    /// The likelihood-ratio interval. An end that the data do not bound is the end of the quantity's range.
    template <quantity_of<D> Q>
    [[nodiscard]] interval confidence_interval(const Q& wanted, double level = 0.95) const {
        return likelihood_ratio_ends(wanted, {level});
    }

    /// One-sided, from the signed root of the likelihood ratio.
    template <quantity_of<D> Q>
    [[nodiscard]] double lower_bound(const Q& wanted, double level = 0.95) const {
        return likelihood_ratio_ends(wanted, {level, -1}).lower;
    }
    template <quantity_of<D> Q>
    [[nodiscard]] double upper_bound(const Q& wanted, double level = 0.95) const {
        return likelihood_ratio_ends(wanted, {level, 1}).upper;
    }

    /// The same fit, with its figures given for another condition.
    [[nodiscard]] likelihood_fit at(const condition& other) const {
        return {inside_.model, inside_.fixed, solution().at(other)};
    }

    /// The same family and known parameters, fitted to other data.
    template <life_data S>
    requires estimable_distribution<D>
    [[nodiscard]] likelihood_fit refit(const S& data) const {
        return detail::make_fit<false>(inside_.model, data, inside_.fixed);
    }

private:
    friend detail::access;

    struct contents {
        detail::held<D> model;
        detail::known_values fixed;
        detail::solved_maximum<> solution;
    };

    likelihood_fit(detail::held<D> model, detail::known_values fixed, detail::solved_maximum<> found)
        : inside_{std::move(model), std::move(fixed), std::move(found)} {}

    [[nodiscard]] const detail::solved_maximum<>& solution() const { return inside_.solution; }

    template <quantity_of<D> Q>
    [[nodiscard]] interval likelihood_ratio_ends(const Q& wanted, const detail::wanted_ends& ends) const {
        return solution().likelihood_ratio_interval(detail::request_for<D>(inside_.model, wanted), ends);
    }

    contents inside_;
};

namespace detail {

template <estimable_distribution D, life_data S>
void require_fitted_to(const likelihood_fit<D>& best, const S& data) {
    constexpr double rounding = 1e-6;  // of two searches for one maximum
    const double height = best.refit(data).log_likelihood();
    if (std::abs(best.log_likelihood() - height) > rounding * (1 + std::abs(height))) {
        reject("the log-likelihood of the fit", best.log_likelihood(), {"be that of a fit to these data, ", height});
    }
}

}  // namespace detail

/// Maximum likelihood in the family of `model`, which supplies settings such as bounds or an age. Its parameter
/// values serve only as a start. Throws `does_not_exist` if the likelihood has no finite maximum.
template <estimable_distribution D, life_data S>
likelihood_fit<D> fit(const D& model, const S& data, const std::vector<parameter_binding<known>>& fixed) {
    return detail::make_fit<false>(model, data, fixed);
}

template <estimable_distribution D, life_data S, std::same_as<parameter_binding<known>>... Known>
likelihood_fit<D> fit(const D& model, const S& data, const Known&... fixed) {
    return detail::make_fit<sizeof...(Known) == 0>(model, data, {fixed...});
}

/// `fit<weibull>(data)`, or `fit<weibull>(data, shape = known{2})`.
template <estimable_distribution D, life_data S, std::same_as<parameter_binding<known>>... Known>
likelihood_fit<D> fit(const S& data, const Known&... fixed) {
    return lifetest::fit(detail::prototype_of<D>(data), data, fixed...);
}

template <estimable_distribution D, life_data S>
likelihood_fit<D> fit(const S& data, const std::vector<parameter_binding<known>>& fixed) {
    return lifetest::fit(detail::prototype_of<D>(data), data, fixed);
}

/// Maximum likelihood in a model of your own, which the result copies.
template <likelihood_model M>
likelihood_fit<M> fit(const M& model, const std::vector<parameter_binding<known>>& fixed) {
    const detail::held_model<M> own{model};
    return detail::access::make<likelihood_fit<M>>(
        own, fixed, own.template solved<detail::solved_maximum<>>(detail::with_known(own.request(), fixed)));
}

template <likelihood_model M, std::same_as<parameter_binding<known>>... Known>
likelihood_fit<M> fit(const M& model, const Known&... fixed) {
    return lifetest::fit(model, std::vector<parameter_binding<known>>{fixed...});
}

}  // namespace lifetest
