#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/likelihood/node_terms.hpp>
#include <lifetest/model/declarations.hpp>

namespace lifetest::detail {

/// The units in service, each at its own age and under its own covariates.
template <on_demand = 0>
class units_at_risk final : public fleet_hazards {
public:
    /// The law and the design must outlive this object.
    [[gnu::cold]] units_at_risk(const family& law, const estimation_data& data, const event& fleet)
        : law_size_{law.facts().specs.size()},
          origin_{data.design.get(), data.use, fleet.ages.front().time, is_stretchable(law)},
          terms_{law} {
        // A double holds an entry exactly, and an array takes less to compile than a tuple.
        trivial_vector<std::array<double, 3>> sorted(fleet.ages.size());
        for (std::size_t i = 0; i < fleet.ages.size(); ++i) {
            sorted[i] = {fleet.entries.empty() ? 0.0 : fleet.entries[i], fleet.ages[i].time, fleet.ages[i].weight};
        }
        std::sort(sorted.begin(), sorted.end());
        for (const auto& [entry, age, count] : sorted) {
            now_.merge(age, count, static_cast<std::uint32_t>(entry), origin_.design);
        }
        now_.lay_out(origin_);
        units = now_.weights;
        oldest = *std::max_element(now_.times.begin(), now_.times.end());
    }

    [[nodiscard]] gains within(double wait) const override {
        return [this, later = after(wait)](parameter_view at, double* result) { gain(at, later, result); };
    }

    void total_gains(const parameter_draws& nodes, vector_view waits, double* result) const override {
        const std::size_t size = nodes.size();
        if (!terms_.is_declared() || nodes.width > law_size_ + origin_.regressors() || now_.size() > size) {
            work_array each{now_.size()};
            for (const double wait : waits) {
                const term_rows<> later = after(wait);
                for (std::size_t i = 0; i < size; ++i) {
                    gain(nodes[i], later, each.data());
                    *result++ = weighted_sum(units.data(), each.data(), units.size());
                }
            }
            return;
        }
        const node_terms<> at{terms_, nodes};
        const matrix combined = at.combinations(origin_, law_size_);
        chunk so_far{};
        at.add_sum(now_, combined, term_kind::survival, 1, so_far.data());
        for (const double wait : waits) {
            std::copy_n(so_far.begin(), size, result);
            at.add_sum(after(wait), combined, term_kind::survival, -1, result);
            result = std::transform(result, result + size, result, [](double gain) { return std::max(gain, 0.0); });
        }
    }

private:
    [[nodiscard, gnu::cold]] term_rows<> after(double wait) const {
        term_rows<> later;
        for (std::size_t i = 0; i < now_.size(); ++i) {
            later.add(now_.times[i] + wait, now_.weights[i], now_.entries[i]);
        }
        later.lay_out(origin_);
        return later;
    }

    void gain(parameter_view at, const term_rows<>& later, double* result) const {
        work_array to_use{origin_.width()};
        origin_.to_use_condition(at.subspan(law_size_), to_use.data());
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

    std::size_t law_size_;
    row_origin origin_;
    law_terms<> terms_;
    term_rows<> now_;
};

}  // namespace lifetest::detail
