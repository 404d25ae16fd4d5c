#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/estimation/posterior.hpp>
#include <lifetest/laws/exponential_sum.hpp>
#include <lifetest/prediction/detail/survivors.hpp>
#include <lifetest/schemes/detail/progressive_test.hpp>

namespace lifetest {

/// The time of failure number `rank` among the units that a progressive test removed at its failure, or inspection,
/// number `stage`, had they run on. Both count from 1. With several samples, `sample` is the index of the one meant.
/// A prediction throws `invalid_input` if the scheme is not progressive, or removed fewer units at that stage.
class removed_failure {
public:
    removed_failure(std::size_t stage, std::size_t rank, std::optional<std::size_t> sample = std::nullopt)
        : stage_{detail::require_count("stage", stage)}, rank_{detail::require_count("rank", rank)}, sample_{sample} {}

    template <detail::on_demand = 0>
    [[nodiscard]] detail::event describe(const detail::target_setting& setting) const {
        const std::string name = detail::concat({"failure ", rank_, " among the units removed at stage ", stage_});
        detail::removal_stages stages = setting.stages;
        if (!stages.empty()) {
            detail::chosen_state(setting, sample_, name);
            stages.erase_if([this](const removal_stage& each) { return each.sample != sample_.value_or(0); });
        }
        if (stages.empty()) {
            detail::fail<invalid_input>(
                {name, " cannot be predicted: the data must be a progressive test that has come to a removal"});
        }
        const removal_stage removed =
            stages[detail::require_count("the stage of a removal", stage_, 1, stages.size()) - 1];
        if (rank_ > removed.units) {
            detail::fail<invalid_input>({name, " cannot be predicted: the number removed there is ", removed.units});
        }
        return {name,
                detail::exposure_kind::after,
                {{removed.time}},
                detail::pivot::order_statistic(rank_, removed.units),
                {removed.sample}};
    }

private:
    std::size_t stage_;
    std::size_t rank_;
    std::optional<std::size_t> sample_;
};

/// The time of failure number `rank` in a progressive Type-II test of new units with these `removals`. The last rank
/// is the duration of that test. Throws `invalid_input` for a rank above the number of removals, or above 10,000.
class future_progressive_failure {
public:
    template <detail::on_demand = 0>
    future_progressive_failure(std::size_t rank, const unit_counts& removals) {
        std::size_t running = detail::progressive_units(removals);
        detail::require_count("rank", rank, 1, std::min(removals.size(), detail::exponential_sum<>::max_terms));
        name_ = detail::concat({"failure ", rank, " of a progressive test of ", running, " new units"});
        std::vector<double> at_risk(rank);
        for (std::size_t i = 0; i < rank; ++i) {
            at_risk[i] = static_cast<double>(running);
            running -= 1 + removals[i];
        }
        reached_ = detail::exponential_sum<>::of(at_risk);
    }

    [[nodiscard]] detail::event describe(const detail::target_setting& /*setting*/) const {
        return {name_, detail::exposure_kind::from_new, {}, reached_};
    }

private:
    std::string name_;
    detail::pivot reached_;  ///< copies share its polynomials, so a study makes them once
};

}  // namespace lifetest
