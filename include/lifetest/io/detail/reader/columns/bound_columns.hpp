#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>

#include <lifetest/io/detail/reader/columns/role_search.hpp>
#include <lifetest/io/detail/reader/columns/time_column.hpp>

// The columns that bound the time: the end of an interval, the entry age and the right truncation.

namespace lifetest::io::detail {

inline bool may_bound_time(const column_facts& column) {
    return (column.is_numeric() || column.is_empty()) && !column.name.cues.has_unknown_word &&
           !column.name.has(cue::other_time, cue::covariate, cue::identifier, cue::count, cue::number);
}

/// A truncation that names no side is taken for the entry age. check_entry_column corrects that from its values.
inline void claim_truncation(role_search& search) {
    search.claim(role::right_truncation, [](const column_facts& column) {
        return column.name.has(cue::truncation) && column.name.has(cue::right, cue::upper) && column.is_numeric() &&
               !column.is_flags();
    });
    search.claim(role::entry, [](const column_facts& column) {
        const column_name& name = column.name;
        const match by_name = column.is_dates() ? match::none : match_of(name, role::entry);
        const bool is_plain = name.has(cue::entry, cue::truncation) && !name.has(cue::date) && column.is_numeric() &&
                              !column.is_flags() && !column.is_numbering() && !name.cues.has_unknown_word &&
                              !name.has(cue::covariate, cue::identifier, cue::number, cue::calendar);
        return by_name != match::none ? static_cast<int>(by_name) : static_cast<int>(is_plain);
    });
}

/// An entry age that only its name suggested must also lie before the time.
inline void check_entry_column(role_search& search) {
    if (!search.has(role::entry) || search.is_given(role::entry)) {
        return;
    }
    const std::size_t column = search.plan.columns[role::entry];
    const column_name& name = search.facts(column).name;
    const auto order = search.compare(column, search.plan.columns[role::time]);
    if (order.above > 0 && order.below == 0 && name.has(cue::truncation) && !name.has(cue::left) &&
        search.is_open(role::right_truncation)) {
        search.plan.columns.assign(role::right_truncation, column);
    } else if (order.above > order.below && match_of(name, role::entry) == match::none) {
        search.plan.columns.assign(role::unused, column);
    }
}

// Between a start and an end, a unit either failed at an unknown time or was watched.

enum class span_kind : std::uint8_t { interval, late_entry, unclear };

/// What the rows say about a pair of columns.
struct span_evidence {
    bool names_an_interval = false;
    bool has_open_end = false;
    bool has_running_survivor = false;  ///< it ran from the start to the end, as only a watched unit can
    bool has_other_survivor = false;
    std::set<std::pair<double, double>> failures;

    span_evidence(const role_search& search, std::size_t first, std::size_t second) {
        for (const record& row : search.survey.rows) {
            const status kind = status_of(search, row);
            const auto start = rough_value(row[first]);
            const auto end = rough_value(row[second]);
            names_an_interval = names_an_interval || kind == status::interval;
            has_open_end = has_open_end || is_open_end(row[second]);
            if (kind == status::censored && end) {
                (start == end ? has_other_survivor : has_running_survivor) = true;
            } else if (start && end) {
                failures.emplace(*start, *end);
            }
        }
    }

    /// Whether the spans of the failures follow one another, as the classes of grouped data do.
    [[nodiscard]] bool are_classes() const {
        const auto overlaps = [](const auto& one, const auto& next) { return next.first < one.second; };
        const auto touches = [](const auto& one, const auto& next) { return next.first == one.second; };
        return std::adjacent_find(failures.begin(), failures.end(), overlaps) == failures.end() &&
               std::adjacent_find(failures.begin(), failures.end(), touches) != failures.end();
    }

private:
    /// An unknown status value counts as censored here, since --censored-value may name it.
    static status status_of(const role_search& search, const record& row) {
        if (search.has(role::status)) {
            return search.plan.code.of(row[search.plan.columns[role::status]]).value_or(status::censored);
        }
        return status_word(row[search.plan.columns[role::mode]]) == status::censored ? status::censored
                                                                                     : status::failed;
    }
};

inline span_kind kind_of_span(const role_search& search, std::size_t first, std::size_t second) {
    const column_name& start = search.facts(first).name;
    const column_name& end = search.facts(second).name;
    const bool is_time2 = end.words == "time2";  // R's name for the end of an interval, and also for an exit
    if ((start.has(cue::lower, cue::last_inspection, cue::left) && !is_time2) || end.has(cue::upper, cue::right) ||
        search.has(role::failed_count) || search.has(role::entry)) {
        return span_kind::interval;
    }
    const span_evidence rows{search, first, second};
    if (rows.has_running_survivor && !rows.names_an_interval) {
        return rows.are_classes() && !end.has(cue::exit) ? span_kind::unclear : span_kind::late_entry;
    }
    if (rows.names_an_interval || rows.has_open_end || rows.has_other_survivor || is_time2 ||
        search.is_given(role::entry)) {
        return span_kind::interval;
    }
    if (end.has(cue::exit) && search.has(role::status)) {
        return span_kind::late_entry;
    }
    return rows.are_classes() || search.facts(first).open > 0 ? span_kind::interval : span_kind::unclear;
}

inline int rank_as_first_bound(const column_facts& column) {
    const column_name& name = column.name;
    if (!may_bound_time(column) || name.has(cue::censored, cue::censoring)) {
        return 0;
    }
    if (name.has(cue::lower, cue::last_inspection, cue::left, cue::start) || is_one_of(name.words, lower_letters)) {
        return name.has(cue::start) && name.has(cue::end) ? 1 : 2;  // "t1" follows "t0", but comes before "t2"
    }
    return static_cast<int>(name.has(cue::from) && name.has_only(cue::time, cue::age, cue::unit, cue::multiplier));
}

inline int rank_as_second_bound(const column_facts& column) {
    const column_name& name = column.name;
    if (const match by_name = match_of(name, role::time_upper); by_name != match::none) {
        return 1 + static_cast<int>(by_name);
    }
    if (!may_bound_time(column) || name.has(cue::censored, cue::censoring, cue::lower, cue::last_inspection)) {
        return 0;
    }
    if (name.has(cue::upper, cue::right, cue::end, cue::exit) || is_one_of(name.words, upper_letters)) {
        return name.has(cue::start) ? 1 : 2;
    }
    return static_cast<int>(name.has(cue::to) && name.has_only(cue::time, cue::age, cue::unit, cue::multiplier));
}

/// Two columns such as start and stop, from and to, or last inspected and end time.
inline void claim_bounds(role_search& search) {
    column_map& columns = search.plan.columns;
    const std::size_t time = search.likeliest(role::time, rank_as_time);
    const auto seconds = search.leaders(rank_as_second_bound);
    const auto firsts = search.leaders(rank_as_first_bound);
    const bool is_named = !seconds.empty() && match_of(search.facts(seconds[0]).name, role::time_upper) != match::none;
    if (is_named && search.is_open(role::time_upper)) {
        search.claim(role::time_upper, rank_as_second_bound);
    }
    const std::size_t sole_second = seconds.size() == 1 ? seconds[0] : npos;
    const std::size_t second = columns.has(role::time_upper) ? columns[role::time_upper] : sole_second;
    std::size_t first = firsts.size() == 1 && firsts[0] != second ? firsts[0] : npos;
    // A usual name for time outranks a start, as "duration" does beside the "start" and "stop" that give it.
    if (time != npos && time != second &&
        (search.is_given(role::time) || rank_as_time(search.facts(time)) >= known_time)) {
        first = time == first || columns.has(role::time_upper) ? time : npos;
    }
    if (first == npos || second == npos || search.compare(first, second).above > search.compare(first, second).below) {
        return;
    }
    const bool is_settled = search.is_given(role::time_upper) || columns.has(role::time);
    const bool is_interval = columns.has(role::time_upper) || !search.is_given(role::time_upper);
    const span_kind by_options = is_interval ? span_kind::interval : span_kind::late_entry;
    const span_kind kind = is_settled ? by_options : kind_of_span(search, first, second);
    if (kind == span_kind::unclear) {
        refuse_columns(search.file, "columns " + search.label(first) + " and " + search.label(second) +
                                        " may bound each failure, or be the ages at which the unit was first and last "
                                        "seen; give " +
                                        option_for(role::time_upper, second) + " for the first, or " +
                                        option_for(role::entry, first) + " for the second");
    }
    if (kind == span_kind::interval && (columns.has(role::time_upper) || !columns.has(role::time))) {
        columns.assign(role::time, first);
        columns.assign(role::time_upper, second);
        const column_name& end = search.facts(second).name;
        search.plan.upper_is_end_of_state = !end.has(cue::upper, cue::right) && end.words != "time2";
    } else if (kind == span_kind::late_entry && !columns.has(role::time)) {
        columns.assign(role::time, second);
        columns.assign(search.is_open(role::entry) ? role::entry : role::unused, first);
    }
}

/// A start or a last inspection beside the time, with no column that is called its end.
inline void claim_lone_bound(role_search& search) {
    column_map& columns = search.plan.columns;
    const std::size_t time = columns[role::time];
    const auto firsts = search.leaders(rank_as_first_bound);
    if (firsts.size() != 1 || columns.has(role::time_upper)) {
        return;
    }
    const column_facts& first = search.facts(firsts[0]);
    const auto order = search.compare(firsts[0], time);
    if (order.above > 0 || order.below == 0 || first.is_flags()) {
        return;
    }
    const column_name& end = search.facts(time).name;
    if (first.name.has(cue::last_inspection) && search.is_open(role::time_upper)) {
        columns.assign(role::time_upper, time);
        columns.assign(role::time, firsts[0]);
        search.plan.upper_is_end_of_state = true;
    } else if (first.name.has(cue::start) && !first.name.has(cue::failure) && search.is_open(role::entry) &&
               (end.has(cue::end, cue::exit, cue::age) || end.words == "time" || first.name.has(cue::age, cue::unit))) {
        columns.assign(role::entry, firsts[0]);
        if (!end.has(cue::end, cue::exit) && !first.name.has(cue::age)) {
            search.warn("Column " + search.label(firsts[0]) +
                        " was taken for the age at which observation began; give " +
                        option_for(role::entry, firsts[0]) + " if it is, or --entry-column none.");
        }
    }
}

}  // namespace lifetest::io::detail
