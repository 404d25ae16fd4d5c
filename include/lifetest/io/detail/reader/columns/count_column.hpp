#pragma once

#include <lifetest/io/detail/reader/columns/role_search.hpp>

namespace lifetest::io::detail {

/// Whole numbers under a name that holds nothing but words for counting and for what is counted.
inline bool may_count(const column_facts& column) {
    return column.is_whole() && !(is_identifier(column.name) && column.is_numbering()) &&
           column.name.has_only(cue::count, cue::number, cue::items, cue::item, cue::weight, cue::failure,
                                cue::censored, cue::censoring, cue::survivors, cue::removal, cue::right, cue::state,
                                cue::inspected, cue::inspection, cue::at_risk, cue::shipped, cue::total, cue::group,
                                cue::usage);
}

inline int rank_as_count(const column_facts& column) {
    const column_name& name = column.name;
    if (const match by_name = match_of(name, role::count); by_name != match::none) {
        return 1 + static_cast<int>(by_name);
    }
    // A count of failures alone is 0 in the survivors' rows, so taking it for the count would drop those rows.
    const bool is_partial = name.has(cue::failure, cue::censored, cue::survivors, cue::removal) && column.least == 0;
    if (!may_count(column) || is_partial || column.open > 0 ||
        name.has(cue::inspected, cue::inspection, cue::at_risk, cue::shipped, cue::usage, cue::censoring)) {
        return 0;
    }
    if (name.has(cue::count) || (name.has(cue::number) && name.has(cue::items))) {
        return 2;
    }
    // "Number", "Units" and "Weight" are as often a serial number or a mass.
    const bool is_repetitive = column.different_numbers < column.rows || column.least == 1;
    const bool suggests = name.has(cue::items) || (name.has(cue::number) && !name.has(cue::item, cue::group)) ||
                          (name.has(cue::weight) && name.unit.empty() && column.least == 1) ||
                          (name.has(cue::failure) && name.words.ends_with('s'));
    const bool is_a_number = name.has(cue::number) && !name.has(cue::items) && !name.has(cue::failure);
    return static_cast<int>(suggests && !column.is_numbering() && (is_repetitive || !is_a_number));
}

inline void claim_count(role_search& search) {
    const auto found = search.leaders(rank_as_count);
    if (!search.is_open(role::count) || found.empty()) {
        return;
    }
    const column_facts& best = search.facts(found.front());
    if (rank_as_count(best) > 1) {
        search.claim(role::count, rank_as_count);
    } else if (found.size() == 1) {
        search.plan.columns.assign(role::count, found.front());
        if (best.name.has(cue::weight) || is_identifier(best.name)) {
            search.warn("Column " + search.label(role::count) +
                        " was taken for the number of units in each row; give " +
                        option_for(role::count, found.front()) + " if it is, or --count-column none.");
        }
    }
}

}  // namespace lifetest::io::detail
