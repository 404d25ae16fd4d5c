#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/multivariate_interface.hpp>
#include <lifetest/estimation/detail/posterior_seam.hpp>

namespace lifetest::detail {

/// A posterior, from one engine or the other.
struct posterior_source {
    posterior_pointer nested{};
    std::shared_ptr<const multivariate_posterior> multivariate{};
    regressor_shift shift{};
};

/// What a built-in target needs to describe itself as an `event`.
struct target_setting {
    std::vector<sample_state> states{};
    interval range_of_lives{};
    bool is_exponential = false;
};

struct prediction_basis : posterior_source {
    // Shared, since they grow with the data.
    std::shared_ptr<const estimation_data> data{};
    std::shared_ptr<const target_setting> setting{};
};

template <class T>
concept built_in_target = requires(const T& target, const target_setting& setting) {
    target.describe(setting);
};

/// The states of the data's samples. It also notes the place of each among the conditions.
template <life_data S>
std::vector<sample_state> take_states(const S& data, estimation_data& all) {
    if constexpr (sampling_scheme<S>) {
        return states_of(data);
    } else {
        auto [states, entries] = data.states({});
        all.state_entries = std::move(entries);
        return std::move(states);
    }
}

}  // namespace lifetest::detail
