#pragma once

#include <algorithm>
#include <cstddef>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/schemes/detail/log_choose.hpp>
#include <lifetest/schemes/detail/progressive_test.hpp>

namespace lifetest {

class progressive_interval;

/// Inspect `units` units at the rising `times`, and take some working ones off at each (Aggarwala, 2001). The last
/// inspection takes all that are left. For each of the others, give either a count in `removals`, of which as many
/// come off as are left, or a share of the working units in `proportions`, which is rounded down.
struct progressive_interval_plan {
    std::size_t units;
    std::vector<double> times;
    unit_counts removals{};
    std::vector<double> proportions{};

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    progressive_interval simulate(const D& life, Engine& engine) const;

private:
    friend progressive_interval;

    void check() const {
        detail::require_count("the number of inspections", times.size());
        for (std::size_t i = 0; i < times.size(); ++i) {
            if (const double before = i == 0 ? 0 : times[i - 1]; !(times[i] > before && detail::is_finite(times[i]))) {
                detail::reject(detail::indexed("times", i), times[i], {"be finite and exceed ", before});
            }
        }
        detail::total_count("removals", removals);
        detail::require_count("units", units);
        for (const double proportion : proportions) {
            detail::require_probability("a proportion", proportion);
        }
        if (!removals.empty() && !proportions.empty()) {
            detail::fail<invalid_input>({"the plan has both removals and proportions, but must have only one of them"});
        }
        if (const std::size_t given = removals.size() + proportions.size(); given + 1 != times.size()) {
            detail::reject("the number of planned removals or proportions", given,
                           {"be ", times.size() - 1, ": one for each inspection but the last, which takes all"});
        }
    }

    [[nodiscard]] std::size_t removal(std::size_t inspection, std::size_t working) const {
        if (inspection + 1 == times.size()) {
            return working;
        }
        if (proportions.empty()) {
            return std::min(removals[inspection], working);
        }
        // The margin makes 0.29 of 100 units 29, though their product is rounded to just below that.
        return static_cast<std::size_t>(proportions[inspection] * static_cast<double>(working) *
                                        (1 + 4 * detail::epsilon));
    }
};

/// A progressively Type-I interval-censored test: at each inspection, the units found to have failed since the one
/// before, and the working units taken off.
class progressive_interval {
public:
    /// From the removals that were made, the last of which is all that were left. Throws `invalid_input` unless there
    /// is a count of each kind for each time.
    progressive_interval(std::vector<double> times, const unit_counts& failures, unit_counts removals)
        : progressive_interval{failures, plan_of(std::move(times), failures, std::move(removals))} {}

    /// From a plan, which gives the removals. Throws `invalid_input` if more units failed than it had left on test.
    progressive_interval(unit_counts failures, progressive_interval_plan plan)
        : failures_{std::move(failures)}, plan_{std::move(plan)} {
        plan_.check();
        require_one_each("counts of failures", failures_, plan_.times);
        std::size_t running = plan_.units;
        for (std::size_t i = 0; i < failures_.size(); ++i) {
            if (failures_[i] > running) {
                detail::reject(detail::indexed("failures", i), failures_[i],
                               {"lie between 0 and the number of units still on test, ", running});
            }
            removals_.push_back(plan_.removal(i, running - failures_[i]));
            running -= failures_[i] + removals_.back();
        }
    }

    [[nodiscard]] const std::vector<double>& times() const { return plan_.times; }
    [[nodiscard]] const std::vector<std::size_t>& failure_counts() const { return failures_; }
    /// Those that were made, one for each inspection.
    [[nodiscard]] const std::vector<std::size_t>& removals() const { return removals_; }
    [[nodiscard]] std::size_t units() const { return plan_.units; }
    [[nodiscard]] const progressive_interval_plan& plan() const { return plan_; }

    /// prod C(n_i, d_i) (F(t_i) - F(t_(i-1)))^d_i S(t_i)^R_i, where d_i of the n_i units on test fail by t_i.
    [[nodiscard]] lifetest::likelihood likelihood() const {
        likelihood_terms terms;
        std::size_t running = units();
        for (std::size_t i = 0; i < failures_.size(); ++i) {
            const auto failed = static_cast<double>(failures_[i]);
            if (i == 0) {
                terms.cdfs.push_back({times()[i], failed});
            } else {
                terms.intervals.push_back({times()[i - 1], times()[i], failed});
            }
            terms.survivals.push_back({times()[i], static_cast<double>(removals_[i])});
            terms.log_constant += detail::log_choose(running, failures_[i]);
            running -= failures_[i] + removals_[i];
        }
        return terms;
    }

    /// Only the units of the last removal were still running at the end.
    [[nodiscard]] std::vector<sample_state> states() const {
        return {{.failures = detail::total_count("failures", failures_),
                 .survivors = detail::survivors_at(times().back(), removals_.back()),
                 .time_limit = times().back()}};
    }

    [[nodiscard]] auto removal_stages() const { return detail::stages_at(times(), removals_); }

private:
    static void require_one_each(const char* what, const unit_counts& counts, const std::vector<double>& times) {
        if (counts.size() != detail::require_count("the number of inspections", times.size())) {
            detail::reject(detail::concat({"the number of ", what}), counts.size(),
                           {"equal the number of inspections, ", times.size()});
        }
    }

    static progressive_interval_plan plan_of(std::vector<double> times, const unit_counts& failures,
                                             unit_counts removals) {
        require_one_each("removals", removals, times);
        const std::size_t total = detail::total_count("failures", failures) + detail::total_count("removals", removals);
        removals.pop_back();
        return {total, std::move(times), std::move(removals)};
    }

    unit_counts failures_;
    progressive_interval_plan plan_;
    std::vector<std::size_t> removals_;
};

template <life_distribution D, std::uniform_random_bit_generator Engine>
progressive_interval progressive_interval_plan::simulate(const D& life, Engine& engine) const {
    check();
    unit_counts failures;
    std::size_t running = units;
    double log_before = 0;
    for (std::size_t i = 0; i < times.size(); ++i) {
        const auto log_survival = static_cast<double>(life.log_survival(static_cast<typename D::value_type>(times[i])));
        failures.push_back(detail::draw_binomial(running, -std::expm1(log_survival - log_before), engine));
        running -= failures.back();
        running -= removal(i, running);
        log_before = log_survival;
    }
    return {std::move(failures), *this};
}

}  // namespace lifetest
