#pragma once

#include <algorithm>
#include <utility>

#include <lifetest/estimation/confidence_limits.hpp>
#include <lifetest/prediction/detail/exponential_prediction.hpp>

namespace lifetest {

/// Predictions without a prior, of any built-in target. With covariates, new units are at the fit's condition.
class classical_predictors {
public:
    /// `model` must have been fitted to `data`.
    template <estimable_distribution D, life_data S>
    classical_predictors(const likelihood_fit<D>& model, const S& data)
        : fitted_{model.distribution(),
                  detail::estimation_data_of(data),
                  [model](const detail::regressor_shift& shift) { return model.values({}, shift); },
                  model.shift({}),
                  model.known_values({}),
                  model.estimated_names({})},
          setting_{detail::take_states(data, fitted_.data), fitted_.model.support(),
                   fitted_.model.family({})->facts().constant_hazard} {
        model.require_fitted_to({}, data);
    }

    /// The law of the target if the estimates were the truth. Its intervals are too short, since they are not.
    template <detail::built_in_target Target>
    [[nodiscard]] posterior_law plug_in(const Target& target) const {
        return {detail::internal{}, detail::make_plug_in_law(fitted_, target.describe(setting_))};
    }

    template <detail::built_in_target Target>
    [[nodiscard]] double conditional_mean(const Target& target) const {
        return mean(plug_in(target));
    }

    template <detail::built_in_target Target>
    [[nodiscard]] double conditional_median(const Target& target) const {
        return median(plug_in(target));
    }

    /// The value that, together with the parameters, maximises the likelihood of the data and itself.
    template <detail::built_in_target Target>
    [[nodiscard]] double maximum_likelihood(const Target& target) const {
        return detail::maximum_likelihood_predictor(fitted_, target.describe(setting_));
    }

    /// The unbiased predictor of least mean squared error. It needs an exponential law, with or without a location, and
    /// a number of failures that was fixed in advance.
    template <detail::built_in_target Target>
    [[nodiscard]] double best_unbiased(const Target& target) const {
        return mean({detail::internal{}, exactly(target.describe(setting_)).at_unbiased_estimates()});
    }

    /// Prediction limits whose level is exact, under the same conditions.
    template <detail::built_in_target Target>
    [[nodiscard]] confidence_limits pivotal(const Target& target) const {
        const detail::law_pointer law = exactly(target.describe(setting_)).pivotal_law();
        return {detail::internal{}, [law, earliest = earliest_life()](double side, double tail) {
                    return std::max(side < 0 ? detail::law_quantile(*law, tail, 1 - tail)
                                             : detail::law_quantile(*law, 1 - tail, tail),
                                    earliest);
                }};
    }

private:
    [[nodiscard]] detail::exponential_prediction exactly(detail::event wanted) const {
        return {fitted_, setting_, std::move(wanted)};
    }

    /// The pivot knows nothing of a location that cannot be negative.
    [[nodiscard]] double earliest_life() const {
        const auto& specs = fitted_.model.family({})->facts().specs;
        const auto is_free = [](const parameter_spec& spec) { return spec.range == parameter_range::threshold; };
        return std::any_of(specs.begin(), specs.end(), is_free) ? -detail::infinity : 0;
    }

    detail::fitted_parameters fitted_;
    detail::target_setting setting_;
};

}  // namespace lifetest
