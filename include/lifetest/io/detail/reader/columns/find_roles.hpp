#pragma once

#include <initializer_list>
#include <string>

#include <lifetest/core/interval.hpp>
#include <lifetest/io/detail/reader/columns/date_columns.hpp>
#include <lifetest/io/detail/reader/columns/side_by_side.hpp>
#include <lifetest/io/detail/reader/columns/time_unit.hpp>
#include <lifetest/io/detail/reader/columns/triangle_columns.hpp>
#include <lifetest/io/detail/reader/columns/unused_columns.hpp>

// Gives every column its role. The layouts that are known by several columns together are tried first.

namespace lifetest::io::detail {

inline int rank_as_sample(const column_facts& column) {
    const match by_name = match_of(column.name, role::sample);
    return by_name != match::none
               ? static_cast<int>(by_name)
               : static_cast<int>(column.name.has(cue::group) && column.name.has_only(cue::group) && column.open == 0);
}

/// An option that the layout cannot use is refused, so that nobody believes it had an effect.
inline void rule_out(const role_search& search, std::initializer_list<role> parts, const std::string& layout_name) {
    for (const role part : parts) {
        if (search.has(part)) {
            refuse_columns(search.file, "column " + search.label(part) + " cannot hold the " + spelled_with(' ', part) +
                                            " in " + layout_name + "; give " + flag_of(part) +
                                            " none, or leave it out");
        }
    }
}

inline void find_roles_among_dates(role_search& search) {
    rule_out(
        search,
        {role::time, role::time_upper, role::censored_time, role::inspected, role::failed_count, role::censored_count},
        "a table of dates");
    claim_status_and_mode(search);
    claim_count(search);
    search.claim(role::sample, rank_as_sample);
    settle_end_dates(search);
}

inline void find_roles_among_times(role_search& search) {
    search.claim(role::sample, rank_as_sample);
    claim_truncation(search);
    claim_side_by_side(search);
    if (search.has(role::censored_time)) {
        rule_out(search, {role::time_upper, role::inspected, role::failure_date},
                 "a table with the suspensions in a column of their own");
    } else {
        claim_counts_by_status(search);
    }
    if (search.plan.has_counts_by_status()) {
        rule_out(search, {role::status, role::count, role::mode, role::failure_date},
                 "a table that counts the failures of each row");
    } else {
        claim_status_and_mode(search);
    }
    if (!search.has(role::censored_time) && !search.has(role::failed_count)) {
        claim_failure_date_as_status(search);
    }
    if (!search.has(role::failed_count) && !search.has(role::censored_count)) {
        claim_count(search);
    }
    if (!search.has(role::censored_time)) {
        claim_bounds(search);
    }
    claim_time(search);
    check_entry_column(search);
    if (!search.has(role::censored_time)) {
        claim_lone_bound(search);
    }
    if (search.plan.has_counts_by_status()) {
        settle_inspections(search);
    }
    claim_unit_column(search);
    if (search.is_open(role::status) && !search.has(role::mode) && !search.has(role::failed_count) &&
        !search.has(role::censored_time) && !search.has(role::failure_date)) {
        refuse_possible_status(search);
    }
}

/// Warns if the heading of the times speaks of inspections or suspensions, but they were read as exact failures.
inline void warn_of_time_heading(role_search& search) {
    const column_name& name = search.facts(role::time).name;
    if (search.has(role::time_upper) || search.has(role::censored_time) || search.has(role::inspected)) {
        return;
    }
    if (name.has(cue::inspection, cue::inspected, cue::last_inspection) && !search.options.inspections &&
        search.plan.found_by == inspections::none) {
        search.warn("The failures were taken to be exact, though column " + search.label(role::time) +
                    " speaks of inspections; give --inspections none if they are, or --inspections once if they "
                    "were only found then.");
    }
    if (name.has(cue::censored, cue::survivors) && !name.has(cue::failure) && search.is_open(role::status) &&
        !search.has(role::mode) && !search.has(role::failed_count)) {
        search.warn("Unmarked times were read as failures, though column " + search.label(role::time) +
                    " speaks of suspensions; give --status-column none if that is meant.");
    }
}

/// Warns if both bounds could be a spreadsheet's day numbers for recent dates, and not ages.
inline void warn_of_serial_dates(role_search& search) {
    constexpr interval recent_days{36'526, 55'153};  // 2000 to 2050
    const auto may_be_days = [&](role part) {
        return search.has(part) && !search.is_given(part) && search.facts(part).numbers > 0 &&
               search.facts(part).least >= recent_days.lower && search.facts(part).most <= recent_days.upper &&
               search.facts(part).name.unit.empty() && !search.facts(part).name.has(cue::unit);
    };
    if (may_be_days(role::time) && (may_be_days(role::entry) || may_be_days(role::time_upper))) {
        search.warn("Column " + search.label(role::time) +
                    " was read as ages, but may hold a spreadsheet's dates; give " +
                    option_for(role::time, search.plan.columns[role::time]) + " if they are ages, or --as-of DATE.");
    }
}

/// A single heading over one column names the times, even if it is "Failures". Over several it is only a title.
inline void settle_lone_heading(role_search& search) {
    column_name& name = search.survey.columns[0].name;
    if (search.file.width > 1) {
        name = {};
    } else if (!search.plan.columns.is_used(0) &&
               (name.words == "failures" || match_of(name, role::status) == match::none)) {
        search.plan.columns.assign(role::time, 0);
    }
}

inline reading_plan find_roles(const layout& file, const read_options& options, data_table& table) {
    if (file.is_list) {
        reading_plan plan{given_columns(file, options)};
        plan.columns.assign(role::time, 0);
        return plan;
    }
    role_search search{file, options, table};
    if (file.header.width() == 1) {
        settle_lone_heading(search);
    }
    if (claim_triangle(search)) {
        rule_out(search,
                 {role::time, role::time_upper, role::status, role::count, role::entry, role::mode,
                  role::right_truncation, role::censored_time, role::inspected, role::failed_count,
                  role::censored_count, role::start_date, role::failure_date, role::end_date},
                 "a warranty triangle");
    } else if (claim_dates(search)) {
        find_roles_among_dates(search);
    } else {
        find_roles_among_times(search);
        warn_of_time_heading(search);
        warn_of_serial_dates(search);
    }
    warn_of_unused_columns(search);
    return search.plan;
}

}  // namespace lifetest::io::detail
