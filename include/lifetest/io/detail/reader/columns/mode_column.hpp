#pragma once

#include <cstddef>

#include <lifetest/io/detail/reader/columns/status_column.hpp>

// The failure mode, beside a status or in its place.

namespace lifetest::io::detail {

inline bool names_mode(const column_name& name) {
    return (name.has(cue::mode) || (name.has(cue::failure) && name.has(cue::kind, cue::item, cue::comment))) &&
           !name.has(cue::usage, cue::date, cue::time, cue::unit, cue::count, cue::number, cue::identifier);
}

/// Labels beside a word for suspensions, with no word for failures: the labels are then the failures.
inline bool holds_modes_and_suspensions(const column_facts& column) {
    return column.spelled_out_censored > 0 && column.failed_words == 0 && column.status_words < column.filled &&
           column.filled == column.rows && column.values.size() <= few_values && !column.is_numeric() &&
           !column.is_dates() && column.flags == 0 && !column.name.has(cue::comment);
}

inline void claim_mode(role_search& search) {
    const bool has_status = search.has(role::status);
    const auto rank = [&](const column_facts& column) {
        // Beside a status, a text that differs from row to row is a remark.
        const bool is_free_text = column.values.size() > few_values && 2 * column.values.size() > column.filled;
        const bool are_labels = !column.is_dates() && !column.is_empty() && column.whole == column.numbers &&
                                !(is_free_text && (has_status || column.is_numeric()));
        const bool is_remark = column.name.has(cue::comment) && !has_status && column.spelled_out_censored == 0;
        if (!names_mode(column.name) || !are_labels || is_remark) {
            return 0;
        }
        const int as_named_mode = column.name.has(cue::failure) ? 3 : 2;
        return column.name.has(cue::mode) ? as_named_mode : 1;
    };
    search.plan.columns.assign(role::mode, search.likeliest(role::mode, rank));
}

/// A column under any other name whose values are failure modes and a word for the suspensions.
inline void claim_unnamed_mode(role_search& search) {
    if (!search.is_open(role::mode) || search.is_given(role::status) || search.has_given_values()) {
        return;
    }
    const std::size_t column = search.likeliest(role::status, holds_modes_and_suspensions);
    if (column != npos && holds_modes_and_suspensions(search.facts(column))) {
        search.plan.columns.assign(role::mode, column);
        search.warn("Column " + search.label(column) +
                    " marks the suspensions, and each of its other values was taken for a failure mode; give " +
                    option_for(role::mode, column) + " if that is right, with --censored-value for any that is not.");
    }
}

inline void claim_status_and_mode(role_search& search) {
    claim_named_status(search);
    claim_mode(search);
    claim_unnamed_status(search);
    claim_unnamed_mode(search);
    if (search.has(role::status)) {
        search.plan.code = code_of(search, search.facts(role::status));
    }
    if (search.has(role::mode)) {
        const column_facts& modes = search.facts(role::mode);
        search.plan.letters_are_modes = modes.spelled_out_censored > 0 || modes.open > 0 || search.has(role::status);
    }
}

}  // namespace lifetest::io::detail
