#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/diagnostics/detail/cell_hazards.hpp>
#include <lifetest/schemes/field_data.hpp>

namespace lifetest {

/// Turnbull's nonparametric maximum-likelihood estimate of a survival function, from exact, right-, left- and
/// interval-censored times with or without late entry.
class turnbull {
public:
    /// The curve falls somewhere after `times.lower` and up to `times.upper`, or at that time if they are equal.
    struct step {
        interval times;
        double probability = 0;
        double survival = 0;  ///< from `times.upper` until the next step
    };

    template <sampling_scheme S>
    explicit turnbull(const S& data) {
        if constexpr (std::derived_from<S, field_data>) {
            std::vector<observation> rows = data.rows();
            for (observation& row : rows) {  // a unit that fails as it enters was still at risk
                row.entry =
                    row.status == status::failed ? std::min(row.entry, std::nextafter(row.time, 0.0)) : row.entry;
            }
            estimate(detail::terms_of(rows));
        } else {
            estimate(likelihood{data.likelihood()}.terms());
        }
    }

    /// In rising order. If some units outlived all failures, the last has no upper end.
    [[nodiscard]] const std::vector<step>& steps() const { return steps_; }

    /// The least and the greatest value that the estimate allows. They differ only inside a step.
    [[nodiscard]] interval survival_range(double time) const {
        const auto next = std::upper_bound(steps_.begin(), steps_.end(), detail::require_number("time", time),
                                           [](double wanted, const step& each) { return wanted < each.times.upper; });
        const double before = next == steps_.begin() ? 1 : std::prev(next)->survival;
        return {next != steps_.end() && time > next->times.lower ? next->survival : before, before};
    }

    /// Throws `does_not_exist` inside a step.
    [[nodiscard]] double survival(double time) const {
        const interval range = survival_range(time);
        if (range.length() > 0) {
            detail::fail<does_not_exist>({"the data do not show whether some units failed before ", time,
                                          " or after it, so the estimate is anything from ", range.lower, " to ",
                                          range.upper});
        }
        return range.upper;
    }

private:
    template <detail::on_demand = 0>
    void estimate(const likelihood_terms& terms) {
        const auto is_limit = [](const weighted_time& term) { return term.weight < 0; };
        if (!terms.mixtures.empty() || std::any_of(terms.cdfs.begin(), terms.cdfs.end(), is_limit)) {
            detail::fail<invalid_input>(
                {"the data are pooled, right-truncated or lower records, but must hold only failures, censored times "
                 "and late entries for Turnbull's estimate"});
        }
        const detail::innermost_intervals<> found{terms};
        const std::vector<double> hazards = detail::cell_hazards<>{found}.hazards();
        double left = 1;
        for (std::size_t j = 0; j < hazards.size(); ++j) {
            if (hazards[j] > 0) {
                steps_.push_back({found.cells[j], -left * std::expm1(-hazards[j]), left * std::exp(-hazards[j])});
                left = steps_.back().survival;
            }
        }
        interval rest{0, detail::infinity};
        for (const auto& [time, weight] : terms.survivals) {
            rest.lower = weight > 0 ? std::max(rest.lower, time) : rest.lower;
        }
        steps_.push_back({found.fatal.value_or(rest), left, 0});
    }

    std::vector<step> steps_;
};

}  // namespace lifetest
