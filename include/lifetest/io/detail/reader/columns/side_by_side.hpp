#pragma once

#include <algorithm>
#include <cstddef>

#include <lifetest/io/detail/reader/columns/inspection_columns.hpp>
#include <lifetest/io/detail/reader/columns/time_column.hpp>

// The times of failures in one column, and those of suspensions in another.

namespace lifetest::io::detail {

inline bool lists_times(const column_facts& column) {
    const column_name& name = column.name;
    const bool names_time = name.has(cue::time, cue::age, cue::unit);
    return column.is_numeric() && !column.is_flags() && (names_time || !column.is_codes()) &&
           (names_time || !name.has(cue::count, cue::number)) &&
           !name.has(cue::left, cue::other_time, cue::identifier, cue::mode, cue::kind, cue::truncation) &&
           !(name.has(cue::date) && numeric_date(column.least));
}

inline bool lists_suspensions(const column_facts& column) {
    const bool is_unfilled = column.is_empty() && column.name.has(cue::time, cue::unit);
    return (lists_times(column) || is_unfilled) && !column.name.has(cue::failure) &&
           (column.name.has(cue::censored, cue::censoring, cue::survivors) || column.name.words == "s");
}

inline int rank_as_failure_times(const column_facts& column) {
    if (lists_suspensions(column)) {
        return no_time;
    }
    const bool names_failures = (column.name.has(cue::failure) || column.name.words == "f") && lists_times(column);
    return std::max<int>(rank_as_time(column), names_failures ? bare_age : no_time);
}

/// Whether a column has an empty cell above a filled one, which a list would not have.
inline bool has_gaps(const role_search& search, std::size_t column) {
    return !std::is_partitioned(search.survey.rows.begin(), search.survey.rows.end(),
                                [&](const record& row) { return !is_open_end(row[column]); });
}

/// Each list may have its counts in the column after it.
inline void claim_counts_beside_lists(role_search& search) {
    column_map& columns = search.plan.columns;
    const auto counts_after = [&](role list) {
        const std::size_t column = columns[list] + 1;
        const bool counts = column < columns.width() && !columns.is_used(column) && may_count(search.facts(column)) &&
                            search.facts(column).name.has(cue::count, cue::number, cue::items) &&
                            search.facts(column).open == search.facts(list).open;
        return counts ? column : npos;
    };
    if (!search.has(role::count) && search.is_open(role::failed_count)) {
        columns.assign(role::failed_count, counts_after(role::time));
    }
    if (!search.has(role::count) && search.is_open(role::censored_count)) {
        columns.assign(role::censored_count, counts_after(role::censored_time));
    }
}

inline void claim_side_by_side(role_search& search) {
    const std::size_t suspensions = search.likeliest(role::censored_time, lists_suspensions);
    const std::size_t failures = search.likeliest(role::time, rank_as_failure_times);
    if (suspensions == npos || (failures == npos && !search.has(role::censored_time))) {
        return;
    }
    if (!search.has(role::censored_time)) {
        const column_facts& first = search.facts(failures);
        const column_facts& second = search.facts(suspensions);
        const bool is_ragged = first.open > 0 || second.open > 0;
        const auto is_status = [&](const column_facts& column) {
            return column.index != failures && !lists_times(column) &&
                   (rank_as_status(search, column) > 0 || column.is_status_words());
        };
        const bool has_status = search.has(role::status) || search.has_unused(is_status);
        // Beside "time", a column "suspensions" counts them.
        const bool names_both = first.name.has(cue::failure) || first.name.words == "f" ||
                                (is_ragged && !search.has_unused(counts_failures));
        const bool are_counts = !second.name.has(cue::time, cue::age, cue::unit) &&
                                first.name.has(cue::time, cue::unit) && search.has_unused(counts_failures);
        // The time at which each unit would have been censored, had it not failed.
        const auto order = search.compare(failures, suspensions);
        const bool is_potential = !is_ragged && order.above == 0 && !second.name.has(cue::censored, cue::survivors);
        if (!names_both || are_counts || is_potential || (has_status && order.rows() > 0)) {
            return;
        }
    }
    search.claim(role::censored_time, lists_suspensions);
    if (!search.claim(role::time, rank_as_failure_times)) {
        claim_time(search);
    }
    claim_counts_beside_lists(search);

    const std::size_t time = search.plan.columns[role::time];
    const auto order = search.compare(time, suspensions);
    search.plan.has_one_unit_a_row = has_gaps(search, time) && order.above == 0;
    if (order.rows() > 0 && search.plan.has_one_unit_a_row) {
        (search.is_given(role::censored_time) ? search.table.notes : search.table.warnings)
            .push_back("A row with times in both " + search.label(time) + " and " + search.label(suspensions) +
                       " was read as one unit that failed; give " + option_for(role::censored_time, suspensions) +
                       " if it is. Two lists of different units must have no gaps.");
    } else if (order.rows() > 0 && !search.is_given(role::censored_time) &&
               (has_gaps(search, time) || has_gaps(search, suspensions) ||
                (search.facts(time).open == 0 && search.facts(suspensions).open == 0))) {
        search.warn("Columns " + search.label(time) + " and " + search.label(suspensions) +
                    " were read as two lists of different units; give " + option_for(role::censored_time, suspensions) +
                    " if they are, or --censored-time-column none if each row is one unit.");
    }
}

}  // namespace lifetest::io::detail
