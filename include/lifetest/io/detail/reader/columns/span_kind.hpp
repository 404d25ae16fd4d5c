#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>

#include <lifetest/io/detail/reader/columns/role_search.hpp>

// Between a start and an end, a unit either failed at an unknown time or was watched.

namespace lifetest::io::detail {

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

}  // namespace lifetest::io::detail
