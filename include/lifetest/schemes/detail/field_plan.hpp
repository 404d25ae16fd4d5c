#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/random.hpp>
#include <lifetest/schemes/detail/field_design.hpp>

namespace lifetest::detail {

/// Deals `units` over the cells [first, last), given the cumulative hazard where each cell starts. Halving makes the
/// work depend on the cells that get units, not on the number of units.
template <std::invocable<std::size_t> Hazard, std::uniform_random_bit_generator Engine,
          std::invocable<std::size_t, std::size_t> Take>
void deal(std::size_t units, std::size_t first, std::size_t last, const Hazard& hazard, Engine& engine,
          const Take& take) {
    if (units == 0) {
        return;
    }
    if (last - first == 1) {
        take(first, units);
        return;
    }
    const std::size_t middle = first + (last - first) / 2;
    const double start = hazard(first);
    const std::size_t early =
        draw_binomial(units, std::expm1(start - hazard(middle)) / std::expm1(start - hazard(last)), engine);
    deal(early, first, middle, hazard, engine, take);
    deal(units - early, middle, last, hazard, engine, take);
}

/// The conditional bootstrap of field data. Every unit keeps its entry age, and a censored one its censoring time.
/// A failed one draws the time at which it would have been censored, given that it was not before it failed.
template <on_demand = 0>
class field_plan {
public:
    explicit field_plan(const field_data& data)
        : rows_{data.rows()},
          one_visit_{data.count(status::failed) + data.count(status::interval) == 0},
          censoring_{rows_, data.count(status::failed) > 0 ? infinity : last_exit(rows_)},
          schedule_{one_visit_ ? inspection_schedule<>{} : inspection_schedule<>{rows_}} {}

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    field_data simulate(const D& life, Engine& engine) const {
        std::vector<observation> rows;
        const auto hazard = [this](std::size_t i) { return censoring_.hazards[i]; };
        for (const observation& row : rows_) {
            if (row.status == status::censored || one_visit_) {
                watch(row.count, {row.entry, row.time}, life, engine, rows);
            } else {
                deal(row.count, count_below(censoring_.times, exit_time(row)), censoring_.times.size(), hazard, engine,
                     [&](std::size_t i, std::size_t units) {
                         watch(units, {row.entry, censoring_.times[i]}, life, engine, rows);
                     });
            }
        }
        return field_data{std::move(rows)};
    }

private:
    static double last_exit(const std::vector<observation>& rows) {
        double last = 0;
        for (const observation& row : rows) {
            last = std::max(last, exit_time(row));
        }
        return last;
    }

    /// Adds the rows of `units` new units that are watched over the given ages.
    template <life_distribution D, std::uniform_random_bit_generator Engine>
    void watch(std::size_t units, const interval& ages, const D& life, Engine& engine,
               std::vector<observation>& rows) const {
        const std::size_t first = count_below(schedule_.times, std::nextafter(ages.lower, infinity));
        const std::size_t last = std::max(first, count_below(schedule_.times, ages.upper)) + 1;
        const auto edge = [&](std::size_t i) {
            if (i == first) {
                return ages.lower;
            }
            return i == last ? ages.upper : schedule_.times[i - 1];
        };
        const auto hazard = [&](std::size_t i) {
            const double age = edge(i);
            return age == 0 || age == infinity ? age : -life.log_survival(age);
        };
        const auto add = [&](const observation& row) { rows.push_back(entered_at(ages.lower, row)); };

        const std::size_t failed = draw_binomial(units, -std::expm1(hazard(first) - hazard(last)), engine);
        if (failed < units) {
            add(censored_at(ages.upper, units - failed));
        }
        deal(failed, first, last, hazard, engine, [&](std::size_t cell, std::size_t found) {
            const std::size_t exact = draw_binomial(found, schedule_.exact_shares[cell], engine);
            const double lower = edge(cell);
            const double upper = edge(cell + 1);
            if (exact < found) {
                add(lower == 0 ? failed_before(upper, found - exact) : failed_between(lower, upper, found - exact));
            }
            const double start = hazard(cell);
            const double mass = std::expm1(start - hazard(cell + 1));
            for (std::size_t i = 0; i < exact; ++i) {
                const double time = life.inverse_log_survival(std::log1p(mass * draw_uniform(engine)) - start);
                add(failed_at(std::clamp(time, lower, upper)));
            }
        });
    }

    std::vector<observation> rows_;
    bool one_visit_;  ///< current-status data: each unit was seen once, at its row's time
    censoring_law<> censoring_;
    inspection_schedule<> schedule_;
};

}  // namespace lifetest::detail
