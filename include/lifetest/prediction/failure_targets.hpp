#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include <lifetest/distributions/order_statistic.hpp>
#include <lifetest/prediction/detail/survivors.hpp>
#include <lifetest/schemes/type2_censored.hpp>

namespace lifetest {

/// The time of failure number `rank` if the stopped test ran on; ranks count from its start. With independent
/// samples, `sample` is the index of the one meant.
class remaining_failure {
public:
    explicit remaining_failure(std::size_t rank, std::optional<std::size_t> sample = std::nullopt)
        : rank_{detail::require_count("rank", rank)}, sample_{sample} {}

    template <detail::on_demand = 0>
    [[nodiscard]] detail::event describe(const detail::target_setting& setting) const {
        const std::string name = detail::concat({"failure ", rank_, " of the test"});
        const sample_state& state = detail::chosen_state(setting, sample_, name);
        if (state.survivors.empty()) {
            detail::fail<invalid_input>({name, " cannot be predicted: no unit is still running"});
        }
        double running = 0;
        for (const weighted_time& unit : state.survivors) {
            running += unit.weight;
            if (unit.time != state.survivors.front().time) {
                detail::fail<invalid_input>({name,
                                             " cannot be predicted: the survivors must all have one age. For units of "
                                             "different ages, predict the next failure or the number of failures"});
            }
        }
        const auto survivors = static_cast<std::size_t>(running);
        detail::require_count("the rank of a remaining failure", rank_, state.failures + 1, state.failures + survivors);
        return {name,
                detail::exposure_kind::after,
                {{state.survivors.front().time}},
                detail::pivot::order_statistic(rank_ - state.failures, survivors),
                {sample_.value_or(0)}};
    }

private:
    std::size_t rank_;
    std::optional<std::size_t> sample_;
};

/// The time of failure number `rank` among `units` new units: also the duration of a Type-II test yet to be run.
class future_failure {
public:
    future_failure(std::size_t rank, std::size_t units)
        : rank_{detail::require_count("rank", rank, 1, detail::require_count("units", units))}, units_{units} {}

    template <detail::on_demand = 0>
    [[nodiscard]] detail::event describe(const detail::target_setting& /*setting*/) const {
        return {detail::concat({"failure ", rank_, " of ", units_, " new units"}),
                detail::exposure_kind::from_new,
                {},
                detail::pivot::order_statistic(rank_, units_)};
    }

private:
    std::size_t rank_;
    std::size_t units_;
};

/// The mean of the lives of `units` new units, for a distribution of constant hazard.
class future_average {
public:
    explicit future_average(std::size_t units) : units_{detail::require_count("units", units)} {}

    template <detail::on_demand = 0>
    [[nodiscard]] detail::event describe(const detail::target_setting& setting) const {
        const std::string name = detail::concat({"the average life of ", units_, " new units"});
        if (!setting.is_exponential) {
            detail::fail<invalid_input>(
                {name, " cannot be predicted: the distribution must be an exponential, with or without a location"});
        }
        const auto count = static_cast<double>(units_);
        return {name, detail::exposure_kind::from_new, {}, detail::pivot::gamma(count, count)};
    }

private:
    std::size_t units_;
};

/// The duration of a Type-II test when the distribution is taken as known.
template <life_distribution D>
order_statistic<D> test_duration(const D& life, const type2_plan& plan) {
    return {life, plan.failures, plan.units};
}

}  // namespace lifetest
