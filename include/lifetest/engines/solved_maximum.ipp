#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/lattice/joint_prediction.hpp>
#include <lifetest/engines/nested/nested_maximum.hpp>
#include <lifetest/engines/solution.hpp>
#include <lifetest/laws/event_law.hpp>

namespace lifetest::detail {

template <on_demand Use>
solved_maximum<Use> solved_maximum<Use>::by_nested_search(const model_pointer& model) {
    return {model, std::make_shared<const nested_maximum<Use>>(model), nullptr};
}

template <on_demand Use>
solved_maximum<Use> solved_maximum<Use>::at(const condition& other) const {
    solved_maximum result = *this;
    result.shift_ = model_->shift_to(other);
    return result;
}

template <on_demand Use>
const maximum_found& solved_maximum<Use>::found() const {
    return ask([](const auto& engine) -> const maximum_found& { return engine.found(); });
}

template <on_demand Use>
std::vector<std::string> solved_maximum<Use>::warnings() const {
    return ask([](const auto& engine) { return engine.warnings(); });
}

template <on_demand Use>
double solved_maximum<Use>::sample_size() const {
    return model_->facts().sample_size;
}

template <on_demand Use>
std::vector<std::string> solved_maximum<Use>::estimated_names() const {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < model_->specs().size(); ++i) {
        if (model_->place_of(i)) {
            names.push_back(model_->name_of(i));
        }
    }
    return names;
}

template <on_demand Use>
parameter_values solved_maximum<Use>::values_at(const regressor_shift& shift) const {
    for (std::size_t i = 0; !found().is_point && i < model_->law_size(); ++i) {
        const estimand each = model_->estimand_of(model_->specs()[i].tag, shift);
        ask([&](const auto& engine) { engine.require_determined(each); });
    }
    return model_->shifted(found().values, shift);
}

template <on_demand Use>
double solved_maximum<Use>::estimate(const quantity_request& wanted) const {
    const estimand target = model_->estimand_of(wanted, shift_);
    ask([&](const auto& engine) { engine.require_determined(target); });
    return finite_estimate(target.measured_value(found().values), target.name);
}

template <on_demand Use>
linear_estimate solved_maximum<Use>::linearise(const quantity_request& wanted) const {
    const estimand target = model_->estimand_of(wanted, shift_);
    linear_estimate result = ask([&](const auto& engine) { return engine.linearise(target); });
    if (!is_finite(result.standard_error())) {
        fail<does_not_exist>(
            {target.name,
             " is not a smooth function of the parameters at their estimates, so it has no standard error"});
    }
    result.is_probability = target.is_probability;
    return result;
}

template <on_demand Use>
interval solved_maximum<Use>::likelihood_ratio_interval(const quantity_request& wanted, const wanted_ends& ends) const {
    require_level("level", ends.level);
    return ask([&](const auto& engine) {
        return engine.likelihood_ratio_interval(model_->estimand_of(wanted, shift_), ends);
    });
}

template <on_demand Use>
law_pointer solved_maximum<Use>::plug_in(const event& wanted) const {
    grouped_event<> grouped{wanted, shift_, [this](std::uint32_t entry) { return model_->shift_to_entry(entry); }};
    group_lives lives;
    for (const regressor_shift& shift : grouped.shifts) {
        lives.push_back(member_of(model_->shared_law(), values_at(shift)));
    }
    return law_given(std::move(grouped), {std::move(lives)}, nullptr);
}

template <on_demand Use>
double solved_maximum<Use>::joint_predictor(const statistical_model& general, const event& wanted) const {
    return joint_prediction<>{general, values_at({}), wanted, shift_}.value();
}

}  // namespace lifetest::detail
