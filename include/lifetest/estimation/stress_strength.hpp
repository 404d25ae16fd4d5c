#pragma once

#include <cstddef>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/estimation/detail/stress_strength_law.hpp>
#include <lifetest/estimation/posterior.hpp>
#include <lifetest/laws/empirical_law.hpp>

// The reliability P(X > Y) of a strength X under an independent stress Y. The two may have different laws and schemes.
namespace lifetest {

template <detail::on_demand = 0>
double stress_strength(const any_distribution& strength, const any_distribution& stress) {
    return detail::stress_strength_of(strength, stress).value;
}

/// The result of `stress_strength` for two fits to independent samples.
template <estimable_distribution X, estimable_distribution Y>
class stress_strength_fit {
public:
    [[nodiscard]] double estimate() const { return value_.value; }
    /// By the delta method.
    [[nodiscard]] double standard_error() const { return linearise().standard_error(); }
    /// On the logit scale.
    [[nodiscard]] confidence_limits wald() const { return detail::wald_limits(linearise()); }

private:
    friend detail::access;

    stress_strength_fit(likelihood_fit<X> strength, likelihood_fit<Y> stress)
        : strength_{std::move(strength)},
          stress_{std::move(stress)},
          value_{detail::stress_strength_of(strength_.distribution(), stress_.distribution())} {}
    /// The log odds are differentiated, since they keep their digits at both ends.
    [[nodiscard]] detail::linear_estimate linearise() const {
        const auto log_odds = [](const any_distribution& strength, const any_distribution& stress) {
            const double log_value = detail::stress_strength_of(strength, stress).log;
            return log_value - detail::log1m_exp(log_value);
        };
        const any_distribution x = strength_.distribution();
        const any_distribution y = stress_.distribution();
        detail::linear_estimate result{detail::stress_strength_name, value_, {0, 1}, true};
        for (const detail::linear_estimate& part :
             {detail::linearise(strength_, [&](const X& life) { return log_odds(life, y); }),
              detail::linearise(stress_, [&](const Y& life) { return log_odds(x, life); })}) {
            result.follows_edge = result.follows_edge || part.follows_edge;
            for (const double deviation : part.deviations) {
                result.deviations.push_back(-deviation * value_.value * std::expm1(value_.log));
            }
        }
        return result;
    }

    likelihood_fit<X> strength_;
    likelihood_fit<Y> stress_;
    detail::number value_;
};

template <estimable_distribution X, estimable_distribution Y>
stress_strength_fit<X, Y> stress_strength(const likelihood_fit<X>& strength, const likelihood_fit<Y>& stress) {
    return detail::access::make<stress_strength_fit<X, Y>>(strength, stress);
}

/// Its posterior law, which states its `numerical_error`. With covariates or failure modes, use draws.
template <estimable_distribution X, estimable_distribution Y>
posterior_law stress_strength(const posterior_distribution<X>& strength, const posterior_distribution<Y>& stress) {
    const auto& first = detail::access::inside(strength);
    const auto& second = detail::access::inside(stress);
    return detail::as_law(
        detail::stress_strength_law({first.model, *first.context->source}, {second.model, *second.context->source}));
}

/// The empirical law over pairs of draws, which must be equally many and independent of each other.
template <estimable_distribution X, estimable_distribution Y>
posterior_law stress_strength(const posterior_draws<X>& strength, const posterior_draws<Y>& stress) {
    if (stress.size() != strength.size()) {
        detail::reject("the number of draws of the stress", stress.size(),
                       {"be that of the strength, ", strength.size()});
    }
    detail::trivial_vector<detail::number> values(strength.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = detail::stress_strength_of(strength[i], stress[i]);
    }
    return detail::as_law(
        detail::share<detail::empirical_law<>>(detail::stress_strength_name, std::move(values), interval{0, 1}));
}

}  // namespace lifetest
