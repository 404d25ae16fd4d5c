#pragma once

#include <cstddef>
#include <random>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/posterior_seam.hpp>
#include <lifetest/estimation/law_of.hpp>
#include <lifetest/estimation/posterior_draws.hpp>
#include <lifetest/numerics/random.hpp>

namespace lifetest {
namespace detail {

/// What a built-in target needs to make its predictive law.
struct prediction_basis {
    posterior_pointer posterior;
    std::vector<sample_state> states;
};

template <class T>
concept built_in_target = requires(const T& target, const prediction_basis& basis) {
    target.predict(basis);
};

}  // namespace detail

/// A built-in target, or a function from the distribution of lives to the distribution of what is predicted.
template <class T, class D>
concept prediction_target = detail::built_in_target<T> || life_distribution<std::invoke_result_t<const T&, const D&>>;

/// The result of `posterior`. It is computed, not sampled: every run gives the same answer.
template <estimable_distribution D>
class posterior_distribution {
public:
    posterior_distribution(detail::internal, D model, const likelihood& data, std::vector<sample_state> states,
                           prior_set priors)
        : model_{std::move(model)},
          priors_{std::move(priors)},
          basis_{detail::make_posterior(model_, data, priors_), std::move(states)} {}

    /// The law of a parameter, a derived quantity or a function of the distribution.
    template <quantity_of<D> Q>
    [[nodiscard]] posterior_law marginal(const Q& wanted) const {
        return {detail::internal{}, detail::make_marginal_law(basis_.posterior, detail::request_for(model_, wanted))};
    }

    /// The law of something not yet observed.
    template <prediction_target<D> Target>
    [[nodiscard]] posterior_law predictive(const Target& target) const {
        if constexpr (detail::built_in_target<Target>) {
            return {detail::internal{}, target.predict(basis_)};
        } else {
            const auto given = [model = model_, target](const detail::point& at) {
                return any_distribution{target(detail::member_at(model, at))};
            };
            return {detail::internal{}, detail::make_mixed_life_law(basis_.posterior, given)};
        }
    }

    template <std::uniform_random_bit_generator Engine>
    [[nodiscard]] posterior_draws<D> draws(std::size_t count, Engine& engine) const {
        const auto uniform = [&engine] { return detail::draw_uniform(engine); };
        const auto log_gamma = [&engine](double gamma_shape) { return detail::draw_log_gamma(gamma_shape, engine); };
        detail::require_count("the number of draws", count, 1, max_draws);
        return {detail::internal{}, model_, basis_.posterior,
                detail::draw_points(*basis_.posterior, count, {uniform, log_gamma})};
    }

    /// The log of the likelihood averaged over the prior. It exists only for a proper prior.
    [[nodiscard]] double log_marginal_likelihood() const {
        return detail::log_marginal_likelihood_of(*basis_.posterior, priors_);
    }

    /// The prior in words, one line for each part, with the defaults marked.
    [[nodiscard]] const std::vector<std::string>& prior_description() const {
        return detail::prior_in_words(*basis_.posterior);
    }

private:
    static constexpr std::size_t max_draws = 100'000'000;

    D model_;
    prior_set priors_;
    detail::prediction_basis basis_;
};

/// The prior in words as `posterior` would complete it, also where no posterior exists.
inline std::vector<std::string> describe_prior(const any_distribution& model, const prior_set& priors = {}) {
    return detail::prior_in_words(model, priors);
}

/// The posterior in the family of `model`, which supplies settings such as bounds or an age. Its parameter values
/// serve only as a start. Throws `does_not_exist` if the posterior is improper.
template <estimable_distribution D, sampling_scheme S>
posterior_distribution<D> posterior(const D& model, const S& data, prior_set priors) {
    return {detail::internal{}, model, data.likelihood(), detail::states_of(data), std::move(priors)};
}

template <estimable_distribution D, sampling_scheme S, prior_argument... Priors>
posterior_distribution<D> posterior(const D& model, const S& data, const Priors&... parts) {
    prior_set priors;
    (priors.add(parts), ...);
    return lifetest::posterior(model, data, std::move(priors));
}

/// `posterior<kies>(data, rate = gamma_prior{2, 1}, shape = known{1})`.
template <estimable_distribution D, sampling_scheme S, prior_argument... Priors>
posterior_distribution<D> posterior(const S& data, const Priors&... parts) {
    return lifetest::posterior(detail::prototype_of<D>(), data, parts...);
}

template <estimable_distribution D, sampling_scheme S>
posterior_distribution<D> posterior(const S& data, prior_set priors) {
    return lifetest::posterior(detail::prototype_of<D>(), data, std::move(priors));
}

}  // namespace lifetest
