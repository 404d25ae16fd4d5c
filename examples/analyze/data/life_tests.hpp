#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/schemes/hybrid.hpp>
#include <lifetest/schemes/progressive_type2.hpp>
#include <lifetest/schemes/timed_progressive.hpp>
#include <lifetest/schemes/type1_censored.hpp>
#include <lifetest/schemes/type2_censored.hpp>

#include "dataset.hpp"
#include "sample.hpp"

// One sample as a life test. Its survivors may be listed as censored rows, or be implied by the options.
namespace analyze {

struct test_plan {
    std::optional<std::size_t> units;
    double time_limit = 0;
    std::size_t planned_failures = 0;
};

inline std::size_t units_on_test(const sample& data, const test_plan& plan) {
    auto units = units_by_status(data.rows);
    const std::size_t failed = units[lifetest::status::failed];
    const std::size_t listed = failed + units[lifetest::status::censored];
    if (plan.units && (*plan.units < listed || (listed > failed && *plan.units > listed))) {
        refuse("--units is " + std::to_string(*plan.units) + ", but the file lists " + counted(failed, "failure") +
               (listed > failed ? " and " + counted(listed - failed, "survivor") : ""));
    }
    return plan.units.value_or(listed);
}

inline void require_failures_by(const sample& data, double end) {
    for (std::size_t i = 0; i < data.rows.size(); ++i) {
        if (data.rows[i].status == lifetest::status::failed && data.rows[i].time > end) {
            data.refuse_row(i, "a unit failed at " + exact_text(data.rows[i].time) + ", after the end of the test, " +
                                   exact_text(end));
        }
    }
}

template <lifetest::sampling_scheme Test>
experiment stopped_experiment(const sample& data, const Test& test, const std::string& title) {
    for (std::size_t i = 0; i < data.rows.size(); ++i) {
        if (data.rows[i].status == lifetest::status::censored && data.rows[i].time != test.end_time()) {
            data.refuse_row(i, "a unit is censored at " + exact_text(data.rows[i].time) + ", but a " + title +
                                   " test stops all survivors at its end, " + exact_text(test.end_time()) +
                                   "; for the rows as they stand, leave out --scheme and --units");
        }
    }
    return {test,
            title + " test of " + counted(test.units(), "unit") + ", stopped at " + exact_text(test.end_time()) +
                " with " + counted(test.failures().size(), "failure"),
            test.failures().size() == test.units()};
}

inline experiment stopped_test(scheme_kind kind, const sample& data, const test_plan& plan) {
    const std::size_t units = units_on_test(data, plan);
    std::vector<double> times = data.failures();
    if (kind == scheme_kind::type2) {
        return stopped_experiment(data, lifetest::type2_censored{std::move(times), units}, "Type-II");
    }
    if (kind == scheme_kind::type1) {
        require_failures_by(data, plan.time_limit);
        return stopped_experiment(data, lifetest::type1_censored{std::move(times), units, plan.time_limit}, "Type-I");
    }
    std::sort(times.begin(), times.end());
    const double planned_end =
        times.size() < plan.planned_failures ? plan.time_limit : times[plan.planned_failures - 1];
    if (kind == scheme_kind::type1_hybrid) {
        require_failures_by(data, std::min(planned_end, plan.time_limit));
        const lifetest::type1_hybrid test{std::move(times), {units, plan.planned_failures, plan.time_limit}};
        return stopped_experiment(data, test, "Type-I hybrid");
    }
    require_failures_by(data, std::max(planned_end, plan.time_limit));
    const lifetest::type2_hybrid test{std::move(times), {units, plan.planned_failures, plan.time_limit}};
    return stopped_experiment(data, test, "Type-II hybrid");
}

/// Each censored row is a removal at the failure with the same time, or at the last of several.
inline std::vector<std::size_t> listed_removals(const sample& data, const std::vector<double>& sorted_failures) {
    std::vector<std::size_t> removals(sorted_failures.size());
    for (std::size_t i = 0; i < data.rows.size(); ++i) {
        if (const lifetest::observation& row = data.rows[i]; row.status == lifetest::status::censored) {
            const auto [first, last] = std::equal_range(sorted_failures.begin(), sorted_failures.end(), row.time);
            if (first == last) {
                data.refuse_row(i, "a unit is censored at " + exact_text(row.time) +
                                       ", but a progressive test removes units only at the time of a failure");
            }
            removals[static_cast<std::size_t>(last - sorted_failures.begin()) - 1] += row.count;
        }
    }
    return removals;
}

inline void require_paired_with_removals(const sample& data) {
    for (std::size_t i = 0; i < data.rows.size(); ++i) {
        if (data.rows[i].status == lifetest::status::censored) {
            data.refuse_row(i, "the row is censored, but --removals already gives the removals: keep one of the two");
        }
        if (i > 0 && data.rows[i].time < data.rows[i - 1].time) {
            data.refuse_row(i, "the time falls, but must not, since each failure is paired with one of --removals");
        }
    }
}

/// Without `removals`, the censored rows give them.
inline experiment progressive_test(const sample& data, const test_plan& plan, std::vector<std::size_t> removals) {
    std::vector<double> times = data.failures();
    if (times.empty()) {
        refuse("no unit failed, but a progressive test ends at a failure");
    }
    if (removals.empty()) {
        std::sort(times.begin(), times.end());
        removals = listed_removals(data, times);
    } else {
        require_paired_with_removals(data);
    }
    const lifetest::progressive_type2 test{std::move(times), std::move(removals)};
    const std::string parts = counted(test.failures().size(), "failure") + " and " +
                              counted(test.units() - test.failures().size(), "removal");
    if (plan.units && *plan.units != test.units()) {
        refuse("--units is " + std::to_string(*plan.units) + ", but the test has " + parts + "; see --removals");
    }
    return {test, "progressive Type-II test of " + counted(test.units(), "unit") + ", with " + parts};
}

template <lifetest::time_limit_rule Rule>
experiment timed_progressive_test(const sample& data, const test_plan& plan, std::vector<std::size_t> removals,
                                  const std::string& title) {
    require_paired_with_removals(data);
    const lifetest::timed_progressive<Rule> test{data.failures(), {std::move(removals), plan.time_limit}};
    if (plan.units && *plan.units != test.units()) {
        refuse("--units is " + std::to_string(*plan.units) + ", but --removals plans for " +
               counted(test.units(), "unit") + ": one for each of its values, and their sum");
    }
    return {test, title + " test of " + counted(test.units(), "unit") + ", stopped at " + exact_text(test.end_time()) +
                      " with " + counted(test.failures().size(), "failure") + " and " +
                      counted(test.survivors(), "survivor")};
}

}  // namespace analyze
