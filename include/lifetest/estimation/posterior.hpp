#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/estimation/law_of.hpp>
#include <lifetest/estimation/posterior_draws.hpp>
#include <lifetest/numerics/random.hpp>

namespace lifetest {

/// The result of `posterior`. It takes no seed: every run gives the same answer.
template <class D>
class posterior_distribution {
public:
    /// The law of a parameter, a derived quantity or a function of the distribution.
    template <quantity_of<D> Q>
    [[nodiscard]] posterior_law marginal(const Q& wanted) const {
        return detail::as_law(inside_.marginal(wanted));
    }

    /// The law of something not yet observed.
    template <prediction_target<D> Target>
    [[nodiscard]] posterior_law predictive(const Target& target) const {
        return detail::as_law(inside_.predictive(target));
    }

    template <std::uniform_random_bit_generator Engine>
    [[nodiscard]] posterior_draws<D> draws(std::size_t count, Engine& engine) const {
        const auto uniform = [&engine] { return detail::draw_uniform(engine); };
        const auto log_gamma = [&engine](double gamma_shape) { return detail::draw_log_gamma(gamma_shape, engine); };
        detail::require_count("the number of draws", count, 1, max_draws);
        return detail::access::make<posterior_draws<D>>(inside_,
                                                        inside_.context->solution.draw(count, {uniform, log_gamma}));
    }

    /// The same posterior, with its law, and so the predictions for new units, at another condition.
    [[nodiscard]] posterior_distribution at(const condition& other) const {
        return {inside_.model, detail::share<detail::posterior_context>(detail::posterior_context{
                                   inside_.context->solution.at(other), inside_.context->source})};
    }

    /// The log of the likelihood averaged over the prior. It exists only for a proper prior.
    [[nodiscard]] double log_marginal_likelihood() const {
        const interval bounds = inside_.context->solution.log_marginal_likelihood();
        return bounds.lower + bounds.length() / 2;
    }

    /// Those of the law, and then any coefficients.
    [[nodiscard]] std::vector<std::string> parameter_names() const {
        return inside_.context->solution.parameter_names();
    }
    /// The prior in words, one line for each part, with the defaults marked.
    [[nodiscard]] const std::vector<std::string>& prior_description() const {
        return inside_.context->solution.prior_description();
    }

private:
    friend detail::access;

    static constexpr std::size_t max_draws = 100'000'000;

    posterior_distribution(detail::held<D> model, std::shared_ptr<const detail::posterior_context> context)
        : inside_{std::move(model), std::move(context)} {}

    detail::posterior_contents<D> inside_;
};

namespace detail {

template <bool HasFreeRate, estimable_distribution D, life_data S>
[[gnu::cold]] posterior_distribution<D> make_posterior(const D& model, const S& data, prior_set priors) {
    const family_pointer law = family_for(model);
    const auto solver = [](const model_request& request) {
        return solve<solved_posterior<>, kinds_for<D, S>(HasFreeRate)>(request);
    };
    return access::make<posterior_distribution<D>>(
        model, solve_posterior(request_of(law, data), std::move(priors),
                               setting_of(data, {}, law->facts().constant_hazard), solver));
}

prior_set set_of(const prior_argument auto&... parts) {
    prior_set priors;
    (priors.add(parts), ...);
    return priors;
}

}  // namespace detail

/// The prior in words as `posterior` would complete it, also where no posterior exists.
template <detail::on_demand = 0>
std::vector<std::string> describe_prior(const any_distribution& model, const prior_set& priors = {}) {
    return detail::prior_in_words(*detail::family_in(model), model.parameter_list(), priors);
}

/// The same with the coefficients of the data's covariates.
template <detail::on_demand = 0>
std::vector<std::string> describe_prior(const any_distribution& model, const covariate_data& data,
                                        const prior_set& priors = {}) {
    const detail::family& law = *detail::family_in(model);
    return detail::prior_in_words(law, detail::with_coefficients(law, data.coefficient_names()), priors);
}

/// The posterior in the family of `model`, which supplies settings such as bounds or an age. Its parameter values
/// serve only as a start. Throws `does_not_exist` if the posterior is improper.
template <estimable_distribution D, life_data S>
posterior_distribution<D> posterior(const D& model, const S& data, const prior_set& priors) {
    return detail::make_posterior<false>(model, data, priors);
}

template <estimable_distribution D, life_data S, prior_argument... Priors>
posterior_distribution<D> posterior(const D& model, const S& data, const Priors&... parts) {
    constexpr bool has_free_rate =
        ((std::same_as<Priors, parameter_binding<gamma_prior>> && detail::names_rate<D>)&&...);
    return detail::make_posterior<has_free_rate>(model, data, detail::set_of(parts...));
}

/// `posterior<kies>(data, rate = gamma_prior{2, 1}, shape = known{1})`.
template <estimable_distribution D, life_data S, prior_argument... Priors>
posterior_distribution<D> posterior(const S& data, const Priors&... parts) {
    return lifetest::posterior(detail::prototype_of<D>(data), data, parts...);
}

template <estimable_distribution D, life_data S>
posterior_distribution<D> posterior(const S& data, const prior_set& priors) {
    return lifetest::posterior(detail::prototype_of<D>(data), data, priors);
}

/// The posterior in a model of your own, which the result copies.
template <likelihood_model M>
posterior_distribution<M> posterior(const M& model, const prior_set& priors) {
    const detail::held_model<M> own{model};
    const auto solver = [&own](const detail::model_request& request) {
        return own.template solved<detail::solved_posterior<>>(request);
    };
    constexpr bool is_exponential = requires { requires detail::has_constant_hazard<detail::life_of<M>>; };

    return detail::access::make<posterior_distribution<M>>(
        own, detail::solve_posterior(own.request(), prior_set{priors}, detail::setting_of(model, {}, is_exponential),
                                     solver));
}

template <likelihood_model M, prior_argument... Priors>
posterior_distribution<M> posterior(const M& model, const Priors&... parts) {
    return lifetest::posterior(model, detail::set_of(parts...));
}

}  // namespace lifetest
