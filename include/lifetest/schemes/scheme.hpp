#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <random>
#include <string_view>
#include <vector>

#include <lifetest/core/concepts.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/random.hpp>
#include <lifetest/schemes/likelihood.hpp>

namespace lifetest {

/// Data together with the way they were collected.
template <class S>
concept sampling_scheme = requires(const S& data) {
    { data.likelihood() } -> std::convertible_to<likelihood>;
};

/// A way to collect data, before any are collected.
template <class P, class D>
concept sampling_plan = life_distribution<D> && requires(const P& plan, const D& life, std::mt19937_64& engine) {
    { plan.simulate(life, engine) } -> sampling_scheme;
};

enum class record_kind { upper, lower };

/// Where one sample stands when the data end. A scheme's optional `states()` gives one for each of its samples;
/// predictions about the same units or the same sequence start from it.
struct sample_state {
    std::size_t failures = 0;
    std::vector<weighted_time> survivors{};  ///< the ages and numbers of the units still running
    std::optional<double> last_record{};
    record_kind records = record_kind::upper;
    std::size_t record_order = 1;        ///< the k of k-records
    std::optional<double> time_limit{};  ///< set if the plan let the number of failures depend on the clock
    bool is_adaptive = false;  ///< the number of units left depends on time, but the number of failures does not
};

/// The working units that were taken off at one failure or inspection. A progressive scheme's optional
/// `removal_stages()` lists them all in order, also those with no units.
struct removal_stage {
    double time = 0;
    std::size_t units = 0;
    std::size_t sample = 0;  ///< its index in `states()`
};

namespace detail {

using removal_stages = trivial_vector<removal_stage>;

/// `first_sample` is the index that the first sample of `data` has in the whole.
void append_stages(removal_stages& all, const auto& data, std::size_t first_sample) {
    if constexpr (requires {
                      { *data.removal_stages().begin() } -> std::convertible_to<removal_stage>;
                  }) {
        for (const removal_stage& stage : data.removal_stages()) {
            all.push_back({stage.time, stage.units, first_sample + stage.sample});
        }
    }
}

std::vector<sample_state> states_of(const auto& data) {
    if constexpr (requires { data.states(); }) {
        return data.states();
    } else {
        return {};
    }
}

inline bool is_time(double time) { return time >= 0 && is_finite(time); }

inline void require_times(std::string_view name, const std::vector<double>& times) {
    for (std::size_t i = 0; i < times.size(); ++i) {
        if (!is_time(times[i])) {
            require_non_negative(indexed(name, i), times[i]);
        }
    }
}

template <on_demand = 0>
std::vector<double> sorted_times(std::string_view name, std::vector<double> times) {
    require_times(name, times);
    if (!std::is_sorted(times.begin(), times.end())) {
        std::sort(times.begin(), times.end());
    }
    return times;
}

template <on_demand = 0>
std::vector<weighted_time> unit_weights(const std::vector<double>& times) {
    std::vector<weighted_time> terms(times.size());
    std::transform(times.begin(), times.end(), terms.begin(), [](double time) { return weighted_time{time, 1}; });
    return terms;
}

/// Draws the ordered failures of a test one at a time: on the scale of the cumulative hazard, the gap to the next
/// failure is exponential with the number of running units as its rate.
template <life_distribution D, std::uniform_random_bit_generator Engine>
class failure_clock {
public:
    failure_clock(const D& life, Engine& engine) : life_{life}, engine_{engine} {}

    double next(std::size_t running) {
        hazard_ += draw_exponential(engine_) / static_cast<double>(running);
        return static_cast<double>(life_.inverse_log_survival(static_cast<typename D::value_type>(-hazard_)));
    }

private:
    const D& life_;
    Engine& engine_;
    double hazard_ = 0;
};

}  // namespace detail
}  // namespace lifetest
