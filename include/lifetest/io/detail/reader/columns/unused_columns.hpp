#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <lifetest/io/detail/reader/columns/date_columns.hpp>
#include <lifetest/io/detail/reader/columns/side_by_side.hpp>

// Warnings about the columns that were given no role, but could change the answer.

namespace lifetest::io::detail {

/// One thing that an unused column may be.
struct suspicion {
    std::string what;
    role part;
};

/// Its name says what it is, and that is nothing the reader needs.
inline bool is_plainly_other(const column_facts& column) {
    const column_name& name = column.name;
    const bool identifies = is_identifier(name) && !name.words.empty() && !name.has_only(cue::number);
    return identifies || name.has(cue::comment, cue::covariate, cue::other_time, cue::date, cue::mode, cue::kind) ||
           names_calendar_period(column) || (name.has(cue::group) && name.has_only(cue::group, cue::number));
}

inline bool may_be_status(const role_search& search, std::size_t index) {
    const column_facts& column = search.facts(index);
    if (search.is_given(role::status) || search.plan.has_counts_by_status() || search.has(role::shipped)) {
        return false;
    }
    if (search.has(role::status)) {
        const bool resembles = (column.spelled_out > 0 && 2 * column.status_words >= column.filled) ||
                               (column.is_status_words() && column.failed_words > 0 && column.values.size() > 1) ||
                               (rank_as_status(search, column) > 0 && !column.is_numeric()) ||
                               (has_status_cue(column.name) && column.is_flags() && column.true_flags > 0);
        return resembles && !column.name.has(cue::comment) && !column.is_dates() && !column.is_empty() &&
               !give_the_same_status(search, search.plan.columns[role::status], index);
    }
    if (search.has(role::mode) || search.has(role::failure_date) || search.has(role::censored_time)) {
        return column.spelled_out_censored > 0 && !column.name.has(cue::comment);
    }
    // Every unit would count as failed, so two or three values of any kind are suspect.
    const bool is_few = column.values.size() > 1 && column.values.size() <= 3 && column.rows > 2 * column.values.size();
    return column.spelled_out_censored > 0 ||
           ((has_status_cue(column.name) || names_mode(column.name)) && !column.is_numeric() &&
            !column.name.has(cue::comment)) ||
           (is_few && (!is_plainly_other(column) || column.name.has_only(cue::kind)) && !search.has(role::time_upper) &&
            (!column.is_numeric() || column.is_codes()));
}

inline std::vector<suspicion> suspicions_about_numbers(const role_search& search, std::size_t index) {
    // Whole numbers may be counts if the least of them is at most this.
    constexpr double small_count = 100;
    const column_facts& column = search.facts(index);
    std::vector<suspicion> found;
    const bool has_counts = search.has(role::failed_count) || search.has(role::shipped);
    const bool names_count = column.name.has(cue::count, cue::items, cue::weight) && !column.name.has(cue::unit);
    const bool is_time =
        rank_as_time(column) > unfit_time || (column.name.has(cue::unit, cue::time) && !is_plainly_other(column));
    if (!is_time && (is_plainly_other(column) || (column.is_numbering() && !names_count) || column.is_flags())) {
        return found;
    }
    if (search.is_open(role::count) && !has_counts && !is_time &&
        !column.name.has(cue::start, cue::end, cue::lower, cue::upper) && !(column.least == 1 && column.most == 1) &&
        (names_count || (column.is_whole() && column.least <= small_count))) {
        found.push_back({"counts", role::count});
    }
    if (search.is_open(role::failed_count) && !has_counts && !search.has(role::status) &&
        rank_as_inspected(column) > 1) {
        found.push_back({"the numbers inspected", role::inspected});
    }
    if (!search.has(role::time)) {
        return found;
    }
    const auto order = search.compare(index, search.plan.columns[role::time]);
    const bool time_is_a_guess = rank_as_time(search.facts(role::time)) <= hinted_time &&
                                 !search.has(role::time_upper) &&
                                 !search.facts(role::time).name.has(cue::end, cue::exit);
    if (search.is_open(role::censored_time) && !search.has(role::status) && !has_counts && lists_suspensions(column)) {
        found.push_back({"the times of suspensions", role::censored_time});
    } else if (!search.is_given(role::time) && order.equal < order.rows() &&
               (is_time || (time_is_a_guess && !column.is_codes()))) {
        found.push_back({"the times", role::time});
    }
    if (has_counts || column.is_codes() || order.equal == order.rows()) {
        return found;
    }
    if (search.is_open(role::entry) && order.above == 0 && column.least >= 0 && !names_count) {
        found.push_back({"entry ages", role::entry});
    }
    // Numbers of quite another size are no bounds of these times.
    constexpr double same_size = 10;
    const bool lies_just_above = order.below == 0 && column.most <= same_size * search.facts(role::time).most;
    if (lies_just_above && (!is_time || rank_as_second_bound(column) > 0) && !search.has(role::time_upper) &&
        !search.has(role::censored_time)) {
        const bool could_be_truncated = !search.has(role::status) && search.is_open(role::right_truncation) &&
                                        search.options.right_truncated_at.empty();
        if (search.is_open(role::time_upper) && (column.different_numbers > 1 || !could_be_truncated)) {
            found.push_back({"the ends of intervals", role::time_upper});
        }
        if (could_be_truncated) {
            found.push_back({"the ages by which the units had to fail to be listed", role::right_truncation});
        }
    }
    return found;
}

inline std::vector<suspicion> suspicions_about(const role_search& search, std::size_t index) {
    const column_facts& column = search.facts(index);
    std::vector<suspicion> found;
    if (may_be_status(search, index)) {
        found.push_back({"the status", role::status});
    }
    if (search.plan.has_dates() && column.is_dates()) {
        const bool begins = rank_as_start_date(column.name) > 0;
        const role part = begins ? role::start_date : role::failure_date;
        if (!search.is_given(part)) {
            found.push_back({begins ? "the dates in service" : "the dates of failure", part});
        }
    } else if (column.is_numeric()) {
        const std::vector<suspicion> more = suspicions_about_numbers(search, index);
        found.insert(found.end(), more.begin(), more.end());
    }
    return found;
}

inline void warn_of_unused_columns(role_search& search) {
    constexpr std::size_t most_warnings = 10;  // a longer list is not read
    std::size_t warned = 0;
    short_list others;
    for (std::size_t column = 0; column < search.file.width; ++column) {
        const std::vector<suspicion> found =
            search.plan.columns.is_used(column) ? std::vector<suspicion>{} : suspicions_about(search, column);
        if (found.empty()) {
            continue;
        }
        if (++warned > most_warnings) {
            others.add(search.label(column));
            continue;
        }
        std::string uses;
        std::string denials;
        for (const auto& [what, part] : found) {
            const std::size_t own = search.plan.columns[part];
            uses += (uses.empty() ? "" : " or ") + what + " (" + option_for(part, column) + ')';
            denials += ' ' + (own == npos ? flag_of(part) + " none" : option_for(part, own));
        }
        search.warn("Column " + search.label(column) + " was not used, but may hold " +
                    uses.append(". If it does not, say so with").append(denials) + '.');
    }
    others.note(search.table.warnings, "Also not used, with such doubts", "column");
}

}  // namespace lifetest::io::detail
