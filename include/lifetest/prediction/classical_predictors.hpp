#pragma once

#include <algorithm>

#include <lifetest/estimation/confidence_limits.hpp>
#include <lifetest/prediction/detail/exponential_prediction.hpp>

namespace lifetest {

/// Predictions without a prior, of any built-in target. With covariates, new units are at the fit's condition.
class classical_predictors {
public:
    /// `model` must have been fitted to `data`.
    template <estimable_distribution D, life_data S>
    classical_predictors(const likelihood_fit<D>& model, const S& data)
        : solution_{detail::access::inside(model).solution},
          life_{model.distribution()},
          request_{detail::with_known(detail::request_of(detail::family_in(life_), data),
                                      detail::access::inside(model).fixed)},
          setting_{detail::setting_of(data, life_.support(), request_.law->facts().constant_hazard)} {
        detail::require_fitted_to(model, data);
    }

    /// The law of the target if the estimates were the truth. Its intervals are too short, since they are not.
    template <detail::built_in_target Target>
    [[nodiscard]] posterior_law plug_in(const Target& target) const {
        return detail::as_law(solution_.plug_in(detail::event_of(target, setting_)));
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
        return solution_.joint_predictor(*detail::make_general_model<detail::purpose::maximum, true>(request_),
                                         detail::event_of(target, setting_));
    }

    /// The unbiased predictor of least mean squared error. It needs an exponential law, with or without a location, and
    /// a number of failures that was fixed in advance.
    template <detail::built_in_target Target>
    [[nodiscard]] double best_unbiased(const Target& target) const {
        return mean(detail::as_law(exactly(target).at_unbiased_estimates()));
    }

    /// Prediction limits whose level is exact, under the same conditions.
    template <detail::built_in_target Target>
    [[nodiscard]] confidence_limits pivotal(const Target& target) const {
        const detail::law_pointer law = exactly(target).pivotal_law();
        return detail::access::make<confidence_limits>([law, earliest = earliest_life()](double side, double tail) {
            return std::max(
                side < 0 ? detail::law_quantile(*law, tail, 1 - tail) : detail::law_quantile(*law, 1 - tail, tail),
                earliest);
        });
    }

private:
    [[nodiscard]] auto exactly(const detail::built_in_target auto& target) const {
        return detail::exponential_prediction<>{life_, request_, solution_.estimated_names(), setting_,
                                                target.describe(setting_)};
    }

    /// The pivot knows nothing of a location that cannot be negative.
    template <detail::on_demand = 0>
    [[nodiscard]] double earliest_life() const {
        const auto& specs = request_.specs;
        const auto is_free = [](const parameter_spec& spec) { return spec.range == parameter_range::threshold; };
        return std::any_of(specs.begin(), specs.end(), is_free) ? -detail::infinity : 0;
    }

    detail::solved_maximum<> solution_;
    any_distribution life_;
    detail::model_request request_;
    detail::target_setting setting_;
};

}  // namespace lifetest
