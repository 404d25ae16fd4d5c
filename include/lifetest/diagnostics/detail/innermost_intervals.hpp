#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/range_sums.hpp>
#include <lifetest/schemes/scheme.hpp>

namespace lifetest::detail {

/// The only places at which a nonparametric estimate can put hazard: from a time that some unit outlived to the very
/// next time by which one had failed or entered.
template <on_demand = 0>
class innermost_intervals {
public:
    std::vector<interval> cells;
    std::vector<double> survivors;         ///< for each cell, the units that were seen to outlive it
    std::vector<weighted_range> failures;  ///< the cells in which some number of units may have failed
    /// The first cell that no unit was seen to outlive. All that is left fails there, so the lists end before it.
    std::optional<interval> fatal;

    explicit innermost_intervals(const likelihood_terms& terms) {
        std::map<std::pair<edge, edge>, double> failed;
        for (const auto& [time, weight] : terms.densities) {
            failed[{{time, just_before}, {time, at}}] += weight;
        }
        for (const auto& [time, weight] : terms.cdfs) {
            failed[{{std::min(time, 0.0), just_before}, {time, at}}] += weight;
        }
        for (const auto& [lower, upper, weight] : terms.intervals) {
            failed[{{lower, just_after}, {upper, at}}] += weight;
        }
        // The units that were alive at each edge, less those that were not yet watched.
        std::map<edge, double> alive;
        for (const auto& [ends, weight] : failed) {
            alive[ends.first] += weight;
            alive[ends.second] += 0;
        }
        for (const auto& [time, weight] : terms.survivals) {
            alive[{time, weight > 0 ? just_after : at}] += weight;
        }
        const std::vector<edge> starts = find_cells(alive);
        const auto cells_before = [&starts](const edge& end) {
            return static_cast<std::size_t>(std::lower_bound(starts.begin(), starts.end(), end) - starts.begin());
        };
        for (const auto& [ends, weight] : failed) {
            failures.push_back({cells_before(ends.first), cells_before(ends.second), weight});
        }
        end_at_fatal_cell();
        keep_distinct_cells();
    }

private:
    enum side { just_before, at, just_after };
    using edge = std::pair<double, side>;

    /// Gives the edge at which each starts.
    std::vector<edge> find_cells(const std::map<edge, double>& alive) {
        std::vector<edge> starts;
        double later = 0;
        std::optional<double> end;
        for (auto next = alive.rbegin(); next != alive.rend(); ++next) {
            const auto [time, which] = next->first;
            if (which != at && end) {
                starts.push_back(next->first);
                cells.push_back({time, *end});
                survivors.push_back(later);
            }
            end = which == at ? std::optional{time} : std::nullopt;
            later += next->second;
        }
        std::reverse(starts.begin(), starts.end());
        std::reverse(cells.begin(), cells.end());
        std::reverse(survivors.begin(), survivors.end());
        return starts;
    }

    [[nodiscard]] std::vector<double> possible_failures() const {
        return range_sums<>{cells.size(), failures}.covering();
    }

    /// A unit that may have failed in that cell is certain to have failed in time, and so says nothing more.
    void end_at_fatal_cell() {
        const std::vector<double> possible = possible_failures();
        std::size_t size = 0;
        while (size < cells.size() && !(possible[size] > 0 && survivors[size] <= 0)) {
            ++size;
        }
        fatal = size < cells.size() ? std::optional{cells[size]} : std::nullopt;
        cells.resize(size);
        survivors.resize(size);
        std::erase_if(failures, [size](const weighted_range& range) { return range.last > size; });
        failures = merged(std::move(failures));
    }

    /// Of neighbours that hold the same failures, hazard goes to those that fewest units outlived.
    void keep_distinct_cells() {
        const std::vector<double> possible = possible_failures();
        std::vector<bool> is_end(cells.size() + 1);
        for (const weighted_range& range : failures) {
            is_end[range.first] = is_end[range.last] = true;
        }
        std::vector<std::size_t> kept_before{0};
        std::size_t size = 0;
        for (std::size_t j = 0; j < cells.size(); kept_before.push_back(size), ++j) {
            if (possible[j] == 0) {
                continue;
            }
            size += is_end[j] ? 1U : 0U;
            if (is_end[j] || survivors[j] < survivors[size - 1]) {
                cells[size - 1] = cells[j];
                survivors[size - 1] = survivors[j];
            } else if (survivors[j] == survivors[size - 1]) {
                cells[size - 1].upper = cells[j].upper;
            }
        }
        cells.resize(size);
        survivors.resize(size);
        for (weighted_range& range : failures) {
            range = {kept_before[range.first], kept_before[range.last], range.weight};
        }
    }
};

}  // namespace lifetest::detail
