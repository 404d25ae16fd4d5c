#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include <lifetest/estimation/posterior.hpp>

namespace lifetest::detail {

/// The state of the sample that a prediction continues. Among several, the user must say which.
template <on_demand = 0>
[[gnu::cold]] const sample_state& chosen_state(const target_setting& setting, const std::optional<std::size_t>& sample,
                                               const std::string& what) {
    if (setting.states.empty()) {
        fail<invalid_input>(
            {what,
             " cannot be predicted: the scheme must know where its own units stand, which "
             "a pooled test without labels or a list of failures alone does not. Predict a future sample instead"});
    }
    if (!sample && setting.states.size() > 1) {
        fail<invalid_input>(
            {"the data hold ", setting.states.size(), " samples, so the prediction of ", what, " must name one"});
    }
    return setting.states[require_count("the index of the sample", sample.value_or(0), 0, setting.states.size() - 1)];
}

/// The first failure among the survivors of all samples.
template <on_demand = 0>
event first_in_service(const target_setting& setting, const std::string& what) {
    chosen_state(setting, 0, what);
    event first{what, exposure_kind::waiting, {}, pivot::gamma(1, 1)};
    for (std::size_t i = 0; i < setting.states.size(); ++i) {
        for (const weighted_time& units : setting.states[i].survivors) {
            if (units.weight != 0) {
                first.ages.push_back(units);
            }
        }
        first.samples.resize(first.ages.size(), i);
    }
    if (first.ages.empty()) {
        fail<invalid_input>({what, " cannot be predicted: no unit is still running"});
    }
    return first;
}

}  // namespace lifetest::detail
