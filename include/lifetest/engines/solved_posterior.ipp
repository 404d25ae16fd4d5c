#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/nested/nested_posterior.hpp>
#include <lifetest/engines/solution.hpp>
#include <lifetest/laws/empirical_law.hpp>
#include <lifetest/laws/event_law.hpp>
#include <lifetest/laws/listed_count_law.hpp>
#include <lifetest/numerics/special/binomial_sum.hpp>

namespace lifetest::detail {

template <on_demand Use>
template <sample_kind Kind>
solved_posterior<Use> solved_posterior<Use>::nested(const model_pointer& model) {
    return {model, nested_posterior<Use>::template of<Kind>(model), nullptr};
}

template <on_demand Use>
solved_posterior<Use> solved_posterior<Use>::at(const condition& other) const {
    solved_posterior result = *this;
    result.shift_ = model_->shift_to(other);
    return result;
}

template <on_demand Use>
interval solved_posterior<Use>::range_of_lives() const {
    return model_->time_range();
}

template <on_demand Use>
std::size_t solved_posterior<Use>::parameter_count() const {
    return model_->specs().size();
}

template <on_demand Use>
std::vector<std::string> solved_posterior<Use>::parameter_names() const {
    std::vector<std::string> names;
    while (names.size() < model_->specs().size()) {
        names.push_back(model_->name_of(names.size()));
    }
    return names;
}

template <on_demand Use>
const std::vector<std::string>& solved_posterior<Use>::prior_description() const {
    return model_->priors().description();
}

template <on_demand Use>
law_pointer solved_posterior<Use>::marginal(const quantity_request& wanted, std::string_view name) const {
    estimand target = model_->estimand_of(wanted, shift_);
    if (!name.empty()) {
        target.name = name;
    }
    return ask([&](const auto& engine) { return engine.marginal(target); });
}

template <on_demand Use>
[[gnu::cold]] law_pointer solved_posterior<Use>::monotone_marginal(const quantity_request& wanted) const {
    const estimand target = model_->estimand_of(wanted, shift_);
    return ask([&](const auto& engine) { return engine.monotone_marginal(target); });
}

template <on_demand Use>
law_pointer solved_posterior<Use>::predictive(const event& wanted) const {
    require_life(model_->law(), wanted.name);
    return ask([&](const auto& engine) { return engine.predictive(wanted, shift_); });
}

template <on_demand Use>
law_pointer solved_posterior<Use>::predictive(const record_event& wanted) const {
    require_life(model_->law(), wanted.name);
    return ask([&](const auto& engine) { return engine.record(wanted, shift_); });
}

template <on_demand Use>
law_pointer solved_posterior<Use>::predictive(const wait_event& wanted) const {
    require_life(model_->law(), wanted.name);
    return ask([&](const auto& engine) { return engine.wait(wanted, shift_); });
}

template <on_demand Use>
law_pointer solved_posterior<Use>::predictive(const count_event& wanted) const {
    require_life(model_->law(), wanted.name);
    return nested_ ? nested_->count(wanted)
                   : share<listed_count_law<>>(other_->counts(wanted, binomial_sum_probabilities<>));
}

template <on_demand Use>
law_pointer solved_posterior<Use>::predictive(life_function given) const {
    if (!shift_.empty()) {
        given = [*this, at_use = std::move(given)](parameter_view values) { return at_use(at_condition(values)); };
    }
    return ask([&](const auto& engine) { return engine.mixed_life(std::move(given), shift_); });
}

template <on_demand Use>
parameter_draws solved_posterior<Use>::draw(std::size_t count, const random_source& random) const {
    parameter_draws result{model_->specs().size()};
    result.values.reserve(count * result.width);
    ask([&](const auto& engine) { engine.draw(count, random, result); });
    return result;
}

template <on_demand Use>
parameter_values solved_posterior<Use>::at_condition(parameter_view values) const {
    return model_->shifted(values, shift_);
}

template <on_demand Use>
law_pointer solved_posterior<Use>::over_draws(const parameter_draws& draws, const quantity_request& wanted,
                                              const law_pointer& exact) const {
    const estimand target = model_->estimand_of(wanted, shift_);
    trivial_vector<number> values(draws.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = target.measured_value(draws[i]);
    }
    return share<empirical_law<>>(std::move(values), exact);
}

template <on_demand Use>
law_pointer solved_posterior<Use>::over_draws(const parameter_draws& draws, const event& wanted,
                                              const law_pointer& exact) const {
    constexpr std::size_t max_lives = 20'000'000;  // each takes about 100 bytes
    grouped_event<> grouped{wanted, shift_, [this](std::uint32_t entry) { return model_->shift_to_entry(entry); }};
    std::vector<group_lives> members(
        require_count("the number of draws", draws.size(), 1, max_lives / grouped.shifts.size()));
    for (std::size_t i = 0; i < members.size(); ++i) {
        for (const regressor_shift& shift : grouped.shifts) {
            members[i].push_back(member_of(model_->shared_law(), model_->shifted(draws[i], shift)));
        }
    }
    return law_given(std::move(grouped), std::move(members), exact);
}

template <on_demand Use>
interval solved_posterior<Use>::log_marginal_likelihood() const {
    return ask([](const auto& engine) { return engine.log_marginal_likelihood(); });
}

}  // namespace lifetest::detail
