#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

#include <lifetest/model/event.hpp>
#include <lifetest/models/detail/life_model.hpp>

namespace lifetest::detail {

/// The units in service, each at its own age and under its own covariates, in groups that share both.
class units_at_risk {
public:
    /// The model must outlive this object.
    units_at_risk(const life_model& model, const event& fleet)
        : model_{model},
          origin_{model.data.design.get(), model.data.use, fleet.ages.front().time, is_stretchable(*model.law)},
          terms_{*model.law} {
        std::vector<std::tuple<std::uint32_t, double, double>> sorted;
        for (std::size_t i = 0; i < fleet.ages.size(); ++i) {
            sorted.emplace_back(origin_.design != nullptr ? model.data.state_entries[fleet.samples[i]] : 0,
                                fleet.ages[i].time, fleet.ages[i].weight);
        }
        std::sort(sorted.begin(), sorted.end());
        for (const auto& [entry, age, units] : sorted) {
            now_.merge(age, units, entry, origin_.design);
        }
        now_.lay_out(origin_);
    }

    [[nodiscard]] const vector& units() const { return now_.weights; }
    /// About the nanoseconds that `gains` takes.
    [[nodiscard]] double cost() const { return 200 + 10 * static_cast<double>(now_.size()); }
    [[nodiscard]] double oldest() const { return *std::max_element(now_.times.begin(), now_.times.end()); }

    [[nodiscard]] term_rows after(double wait) const {
        term_rows later;
        for (std::size_t i = 0; i < now_.size(); ++i) {
            later.add(now_.times[i] + wait, now_.weights[i], now_.entries[i]);
        }
        later.lay_out(origin_);
        return later;
    }

    /// The hazard that a unit of each group gains until its `later` age.
    void gains(parameter_view at, const term_rows& later, double* result) const {
        work_array to_use{origin_.width()};
        origin_.to_use_condition(at.subspan(model_.law_size()), to_use.data());
        chunk logs;
        chunk ends;
        for (std::size_t start = 0; start < now_.size(); start += chunk_size) {
            terms_(at, {}, term_kind::survival, now_.at_use(start, to_use.data(), logs), result + start);
            terms_(at, {}, term_kind::survival, later.at_use(start, to_use.data(), logs), ends.data());
            for (std::size_t i = 0; i < now_.count_from(start); ++i) {
                result[start + i] = std::isinf(ends[i]) ? -ends[i] : std::max(result[start + i] - ends[i], 0.0);
            }
        }
    }

    [[nodiscard]] double log_exposure(parameter_view at, const term_rows& later) const {
        work_array each{now_.size()};
        gains(at, later, each.data());
        return std::log(weighted_sum(now_.weights.data(), each.data(), now_.size()));
    }

private:
    const life_model& model_;
    row_origin origin_;
    law_terms terms_;
    term_rows now_;
};

}  // namespace lifetest::detail
