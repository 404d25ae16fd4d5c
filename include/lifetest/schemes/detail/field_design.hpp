#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/schemes/detail/risk_sets.hpp>

// Field data have no plan. These are estimates, from the rows, of how the units were watched.
namespace lifetest::detail {

inline std::size_t count_below(const std::vector<double>& sorted, double time) {
    return static_cast<std::size_t>(std::lower_bound(sorted.begin(), sorted.end(), time) - sorted.begin());
}

/// The product-limit law of the censoring times. What mass it leaves over goes to `last`.
template <on_demand = 0>
struct censoring_law {
    std::vector<double> times;
    std::vector<double> hazards{0};  ///< cumulative, before each time and after the last

    censoring_law(const std::vector<observation>& rows, double last) {
        // Late entry can empty a risk set early. A finite step leaves a law for the units that come later.
        constexpr double certain = 50;
        risk_counter<> counter;
        for (const observation& row : rows) {
            if (row.status == status::censored) {
                counter.censor(row.time, row.count);
            } else {
                counter.fail(exit_time(row), row.count);
            }
            if (row.entry > 0) {
                counter.enter(std::min(row.entry, std::nextafter(exit_time(row), 0.0)), row.count);
            }
        }
        for (const risk_set& set : std::move(counter).sets()) {
            if (set.censored > 0) {
                times.push_back(set.time);
                hazards.push_back(hazards.back() + std::min(certain, -std::log(surviving_share(censoring_view(set)))));
            }
        }
        times.push_back(last);
        hazards.push_back(infinity);
    }
};

/// One schedule of inspections for all units. Cell i ends at `times[i]`, and the last cell has no end.
template <on_demand = 0>
struct inspection_schedule {
    std::vector<double> times;
    std::vector<double> exact_shares;  ///< of the failures in each cell, those whose time is seen

    inspection_schedule() : exact_shares{0} {}

    explicit inspection_schedule(const std::vector<observation>& rows) {
        chain_intervals(rows);
        std::vector<double> failures(times.size() + 1);
        exact_shares.resize(failures.size());
        bool any_exact = false;
        for (const observation& row : rows) {
            if (row.status != status::censored) {
                const std::size_t cell = count_below(times, exit_time(row));
                failures[cell] += row.count;
                exact_shares[cell] += row.status == status::failed ? row.count : 0;
                any_exact = any_exact || row.status == status::failed;
            }
        }
        for (std::size_t i = 0; i < times.size(); ++i) {
            exact_shares[i] /= std::max(failures[i], 1.0);
        }
        exact_shares.back() = any_exact ? 1 : 0;
    }

private:
    /// Skips intervals that overlap an earlier one: all their ends together would be far finer than any unit's visits.
    void chain_intervals(const std::vector<observation>& rows) {
        std::vector<std::pair<double, double>> seen;
        for (const observation& row : rows) {
            if (row.status == status::left || row.status == status::interval) {
                seen.emplace_back(row.status == status::left ? 0 : row.time, exit_time(row));
            }
        }
        std::sort(seen.begin(), seen.end());
        double reached = 0;
        for (const auto& [lower, upper] : seen) {
            if (lower > reached) {
                times.push_back(lower);
            }
            if (lower >= reached) {
                times.push_back(reached = upper);
            }
        }
    }
};

}  // namespace lifetest::detail
