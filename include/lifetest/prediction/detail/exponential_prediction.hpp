#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/two_parameter_exponential.hpp>
#include <lifetest/model/data_summary.hpp>
#include <lifetest/prediction/detail/survivors.hpp>

namespace lifetest::detail {

/// Under a constant hazard a predicted time is the location, or an age, plus the scale times a pivot. If the number of
/// failures was fixed, the total time on test over the scale is a gamma variable, and the two give exact results.
template <on_demand = 0>
class exponential_prediction {
public:
    /// `life` is the maximum for `fitted`, which must outlive this object.
    exponential_prediction(const any_distribution& life, const model_request& fitted,
                           const std::vector<std::string>& estimated, const target_setting& setting, event wanted)
        : fitted_{fitted}, wanted_{std::move(wanted)} {
        if (!setting.is_exponential || fitted.data.design || wanted_.horizon) {
            refuse(
                "the law must be an exponential, with or without a location and with no covariates, and the "
                "prediction a time");
        }
        require_planned_failures(setting.states);
        const auto is_adaptive = [&setting](std::size_t sample) { return setting.states[sample].is_adaptive; };
        if (std::any_of(wanted_.samples.begin(), wanted_.samples.end(), is_adaptive)) {
            refuse(
                "the number of survivors must have been fixed in advance, but an adaptive test keeps more of them when "
                "lives are long");
        }

        location_ = life.support().lower;
        scale_ = std::exp(-life.log_hazard(location_));
        has_location_ = std::find(estimated.begin(), estimated.end(), lifetest::location.name()) != estimated.end();
        has_scale_ = estimated.size() > (has_location_ ? 1 : 0);
        const auto is_young = [this](const weighted_time& unit) { return unit.time < location_; };
        if (has_location_ && (family_in(life)->facts().clock_offset > 0 ||
                              (wanted_.kind == exposure_kind::waiting &&
                               std::any_of(wanted_.ages.begin(), wanted_.ages.end(), is_young)))) {
            refuse("an age must not come before the first failure while the location is unknown");
        }
    }

    /// The mean is linear in the location and the scale, so it is that at their best unbiased estimates.
    [[nodiscard]] law_pointer at_unbiased_estimates() const {
        const likelihood_terms& terms = fitted_.data.whole.terms();
        const double failures = data_summary{terms}.failures;
        double units = failures;
        for (const weighted_time& term : terms.survivals) {
            units += term.weight;
        }
        const double unbiased = has_location_ && has_scale_ ? scale_ * failures / (failures - 1) : scale_;
        const any_distribution life =
            two_parameter_exponential{unbiased, location_ - (has_location_ ? unbiased / units : 0)};
        return make_event_law(wanted_, life);
    }

    /// The pivot's quantiles are those of the predictive law under the prior 1 / scale, with any real location.
    [[nodiscard]] law_pointer pivotal_law() const {
        prior_set priors;
        if (!has_location_) {
            priors.add(lifetest::location = known{location_});
        }
        if (!has_scale_) {
            priors.add(lifetest::scale = known{scale_});
        }
        const family_pointer law = family_in(two_parameter_exponential{scale_, location_});
        const auto flat = solve<solved_posterior<>, model_kinds{.general = false}>(
            with_priors({law, fitted_.data, law->facts().specs}, priors));
        return wanted_.kind == exposure_kind::waiting ? flat.predictive(wait_event{wanted_})
                                                      : flat.predictive(record_event{wanted_});
    }

private:
    [[noreturn]] void refuse(const std::string& rule) const {
        fail<invalid_input>({wanted_.name, " has no best unbiased predictor or exact interval: ", rule});
    }

    void require_planned_failures(const std::vector<sample_state>& states) const {
        const likelihood_terms& terms = fitted_.data.whole.terms();
        std::vector<double> failures;
        for (const weighted_time& term : terms.densities) {
            failures.push_back(term.time);
        }
        std::sort(failures.begin(), failures.end());
        const auto is_at_failure = [&failures](const weighted_time& term) {
            return std::binary_search(failures.begin(), failures.end(), term.time);
        };
        if (!has_exact_times(terms) || !std::all_of(terms.survivals.begin(), terms.survivals.end(), is_at_failure) ||
            std::any_of(states.begin(), states.end(), [](const sample_state& each) { return each.time_limit; })) {
            refuse(
                "the number of failures must have been fixed in advance, as in a complete sample, a Type-II or "
                "progressive test, or upper records");
        }
    }

    const model_request& fitted_;
    event wanted_;
    double location_ = 0;
    double scale_ = 1;
    bool has_location_ = false;  ///< as an unknown
    bool has_scale_ = false;
};

}  // namespace lifetest::detail
