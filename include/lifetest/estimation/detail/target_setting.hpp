#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/estimation_data.hpp>
#include <lifetest/model/event.hpp>

namespace lifetest::detail {

/// What a built-in target needs to describe itself as an `event`.
struct target_setting {
    std::vector<sample_state> states{};
    trivial_vector<std::uint32_t> entries{};  ///< of each state in the design, if the data have covariates
    interval range_of_lives{};
    bool is_exponential = false;
    removal_stages stages{};
};

template <class T>
concept built_in_target = requires(const T& target, const target_setting& setting) {
    target.describe(setting);
};

/// Numbers the samples as their states are.
template <on_demand = 0>
[[gnu::cold]] removal_stages stages_of_samples(const std::vector<covariate_sample>& samples) {
    removal_stages stages;
    std::size_t before = 0;
    for (const covariate_sample& sample : samples) {
        append_stages(stages, sample.data, before);
        before += sample.data.states().size();
    }
    return stages;
}

/// `data` may also be a user's model.
template <class S>
target_setting setting_of(const S& data, const interval& range_of_lives, bool is_exponential) {
    if constexpr (std::same_as<S, covariate_data>) {
        auto [states, entries] = access::states(data);
        return {std::move(states), std::move(entries), range_of_lives, is_exponential,
                stages_of_samples(access::inside(data)->samples)};
    } else {
        target_setting setting{states_of(data), {}, range_of_lives, is_exponential};
        append_stages(setting.stages, data, 0);
        return setting;
    }
}

auto event_of(const built_in_target auto& target, const target_setting& setting) {
    auto wanted = target.describe(setting);
    wanted.entries.resize(setting.entries.empty() ? 0 : wanted.samples.size());
    for (std::size_t i = 0; i < wanted.entries.size(); ++i) {
        wanted.entries[i] = setting.entries[wanted.samples[i]];
    }
    return wanted;
}

}  // namespace lifetest::detail
