#pragma once

#include <cstddef>
#include <vector>

#include <lifetest/io/detail/reader/columns/role_search.hpp>

namespace lifetest::io::detail {

/// How well a column suits the time.
enum time_rank : int {
    no_time,
    unfit_time,        ///< a time by name alone, or one of something else, such as "Repair hours"
    age_of_something,  ///< "Part age"
    bare_age,
    hinted_time,  ///< "week", "stop" or "x" over numbers
    partly_known_time,
    known_time,  ///< every word is understood, as in "Operating hours"
    usual_time,
    exact_time
};

/// A year or a month of the calendar, as opposed to a number of them.
inline bool names_calendar_period(const column_facts& column) {
    return (column.name.has(cue::calendar, cue::in_service, cue::made) && column.least >= 1900 &&
            column.most <= 2100) ||
           (column.name.words == "month" && column.is_whole() && column.least >= 1 && column.most <= 12);
}

inline int rank_as_time(const column_facts& column) {
    const column_name& name = column.name;
    const match by_name = match_of(name, role::time);
    if (by_name >= match::synonym && (column.numbers > 0 || column.is_empty())) {
        const time_rank rank = by_name == match::exact ? exact_time : usual_time;
        return name.words == "age" ? bare_age : rank;
    }
    const bool is_measured = column.is_measured();
    const bool is_constant = column.values.size() == 1 && column.rows > 2;  // such as the planned length of a test
    if (by_name == match::none) {
        const bool hints = name.words == "x" ||
                           (name.has(cue::calendar) && !name.has(cue::other_time, cue::identifier)) ||
                           (name.has(cue::end, cue::exit, cue::inspection) &&
                            name.has_only(cue::end, cue::exit, cue::inspection, cue::start, cue::usage, cue::state));
        if (!is_measured || !hints) {
            return no_time;
        }
        return names_calendar_period(column) || is_constant ? unfit_time : hinted_time;
    }
    const bool is_other = column.is_dates() || column.is_status_words() || (column.is_flags() && !is_measured);
    if (!is_measured || is_constant ||
        name.has(cue::last_inspection, cue::other_time, cue::start, cue::entry, cue::truncation, cue::censored,
                 cue::censoring, cue::identifier, cue::covariate)) {
        return is_other ? no_time : unfit_time;
    }
    if (!name.has(cue::time, cue::unit, cue::failure, cue::end, cue::exit, cue::inspection, cue::removal)) {
        return name.has_only(cue::age) ? bare_age : age_of_something;
    }
    return name.cues.has_unknown_word ? partly_known_time : known_time;
}

/// With no known name for time, the one column that nothing else explains.
inline std::size_t remaining_column(const role_search& search) {
    const layout& file = search.file;
    if (file.only_numeric_column != npos && !search.plan.columns.is_used(file.only_numeric_column)) {
        return file.only_numeric_column;
    }
    const std::vector<std::size_t> left = search.leaders([&](const column_facts& column) {
        if (file.header.width() < 2) {
            return 1;
        }
        if (is_identifier(column.name) && (column.whole == column.numbers || !column.name.has(cue::item))) {
            return 0;
        }
        return column.is_measured() ? 2 : 1;
    });
    if (left.size() == 1) {
        return left[0];
    }
    if (file.header.width() < 2 && !left.empty()) {
        const position first = skip_comments(file.body);
        refuse(first.line, "no header names the columns of " + in_quotes(first.text()) +
                               "; give their numbers with --time-column and the like, or --time-column all if "
                               "every number is a time");
    }
    refuse_columns(
        file, "none of the columns " + all_columns(file) + " has a usual name for time; choose one with --time-column");
}

inline void claim_time(role_search& search) {
    if (!search.claim(role::time, rank_as_time)) {
        search.plan.columns.assign(role::time, remaining_column(search));
        if (search.file.width > 1) {
            search.note("Column " + search.label(role::time) + " was taken to hold the times.");
        }
    }
}

}  // namespace lifetest::io::detail
