#pragma once

#include <cstddef>
#include <memory>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/multivariate_seam.hpp>
#include <lifetest/estimation/detail/prediction_basis.hpp>
#include <lifetest/estimation/law_of.hpp>
#include <lifetest/estimation/posterior_draws.hpp>
#include <lifetest/numerics/random.hpp>

namespace lifetest {

/// The result of `posterior`. It takes no seed: every run gives the same answer.
template <estimable_distribution D>
class posterior_distribution {
public:
    template <life_data S>
    posterior_distribution(detail::internal, D model, const S& data, prior_set priors)
        : model_{std::move(model)}, priors_{std::move(priors)} {
        const any_distribution erased{model_};
        detail::estimation_data all = detail::estimation_data_of(data);
        detail::target_setting setting{detail::take_states(data, all), {}, erased.family({})->facts().constant_hazard};
        if constexpr (!detail::is_at_most_bivariate<D, S>) {
            if (detail::is_multivariate(erased, all, priors_)) {
                basis_.multivariate = detail::make_multivariate_posterior(erased, all, priors_);
            }
        }
        if (!basis_.multivariate) {
            basis_.nested = detail::make_posterior(erased, all.whole, priors_);
        }
        setting.range_of_lives =
            basis_.multivariate ? basis_.multivariate->range_of_lives : detail::range_of_lives(*basis_.nested);
        basis_.data = std::make_shared<const detail::estimation_data>(std::move(all));
        basis_.setting = std::make_shared<const detail::target_setting>(std::move(setting));
    }

    /// The law of a parameter, a derived quantity or a function of the distribution.
    template <quantity_of<D> Q>
    [[nodiscard]] posterior_law marginal(const Q& wanted) const {
        const detail::quantity_request request = detail::request_for(model_, wanted);
        return {detail::internal{}, basis_.multivariate ? basis_.multivariate->marginal(request, basis_.shift)
                                                        : detail::make_marginal_law(basis_.nested, request)};
    }

    /// The law of something not yet observed.
    template <prediction_target<D> Target>
    [[nodiscard]] posterior_law predictive(const Target& target) const {
        return {detail::internal{}, detail::predictive_law_of(model_, basis_, target)};
    }

    template <std::uniform_random_bit_generator Engine>
    [[nodiscard]] posterior_draws<D> draws(std::size_t count, Engine& engine) const {
        const auto uniform = [&engine] { return detail::draw_uniform(engine); };
        const auto log_gamma = [&engine](double gamma_shape) { return detail::draw_log_gamma(gamma_shape, engine); };
        detail::require_count("the number of draws", count, 1, max_draws);
        const detail::random_source random{uniform, log_gamma};
        return {detail::internal{}, model_, basis_,
                basis_.multivariate ? basis_.multivariate->draw(count, random, basis_.shift)
                                    : detail::draw_points(*basis_.nested, count, random)};
    }

    /// The same posterior, with its law, and so the predictions for new units, at another condition.
    [[nodiscard]] posterior_distribution at(const condition& other) const {
        posterior_distribution result = *this;
        result.basis_.shift = detail::shift_to(basis_.multivariate.get(), other);
        return result;
    }

    /// The log of the likelihood averaged over the prior. It exists only for a proper prior.
    [[nodiscard]] double log_marginal_likelihood() const {
        if (!basis_.multivariate) {
            return detail::log_marginal_likelihood_of(*basis_.nested, priors_);
        }
        const interval bounds = basis_.multivariate->log_marginal_likelihood();
        return bounds.lower + bounds.length() / 2;
    }

    /// Those of the law, and then any coefficients.
    [[nodiscard]] std::vector<std::string> parameter_names() const {
        return detail::parameter_names_of(model_, basis_);
    }

    /// The prior in words, one line for each part, with the defaults marked.
    [[nodiscard]] const std::vector<std::string>& prior_description() const {
        return basis_.multivariate ? basis_.multivariate->prior_description : detail::prior_in_words(*basis_.nested);
    }

    [[nodiscard]] const detail::prediction_basis& source(detail::internal) const { return basis_; }
    [[nodiscard]] any_distribution model(detail::internal) const { return model_; }
    [[nodiscard]] const prior_set& priors(detail::internal) const { return priors_; }

private:
    static constexpr std::size_t max_draws = 100'000'000;

    D model_;
    prior_set priors_;
    detail::prediction_basis basis_;
};

/// The prior in words as `posterior` would complete it, also where no posterior exists.
inline std::vector<std::string> describe_prior(const any_distribution& model, const prior_set& priors = {}) {
    return detail::prior_in_words(model, {}, priors);
}

/// The same with the coefficients of the data's covariates.
inline std::vector<std::string> describe_prior(const any_distribution& model, const covariate_data& data,
                                               const prior_set& priors = {}) {
    return detail::prior_in_words(model, data.coefficient_names(), priors);
}

/// The posterior in the family of `model`, which supplies settings such as bounds or an age. Its parameter values
/// serve only as a start. Throws `does_not_exist` if the posterior is improper.
template <estimable_distribution D, life_data S>
posterior_distribution<D> posterior(const D& model, const S& data, prior_set priors) {
    return {detail::internal{}, model, data, std::move(priors)};
}

template <estimable_distribution D, life_data S, prior_argument... Priors>
posterior_distribution<D> posterior(const D& model, const S& data, const Priors&... parts) {
    prior_set priors;
    (priors.add(parts), ...);
    return lifetest::posterior(model, data, std::move(priors));
}

/// `posterior<kies>(data, rate = gamma_prior{2, 1}, shape = known{1})`.
template <estimable_distribution D, life_data S, prior_argument... Priors>
posterior_distribution<D> posterior(const S& data, const Priors&... parts) {
    return lifetest::posterior(detail::prototype_of<D>(data), data, parts...);
}

template <estimable_distribution D, life_data S>
posterior_distribution<D> posterior(const S& data, prior_set priors) {
    return lifetest::posterior(detail::prototype_of<D>(data), data, std::move(priors));
}

}  // namespace lifetest
