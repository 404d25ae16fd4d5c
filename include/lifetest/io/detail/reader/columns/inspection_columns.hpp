#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <lifetest/io/detail/reader/columns/count_column.hpp>
#include <lifetest/io/detail/reader/columns/mode_column.hpp>

// Rows that count their failures, beside the units inspected or suspended.

namespace lifetest::io::detail {

inline bool counts_failures(const column_facts& column) {
    return may_count(column) && column.name.has(cue::failure) && !column.name.has(cue::censored, cue::survivors);
}

inline bool counts_survivors(const column_facts& column) {
    return may_count(column) && column.name.has(cue::censored, cue::censoring, cue::survivors, cue::removal) &&
           !column.name.has(cue::failure);
}

inline int rank_as_inspected(const column_facts& column) {
    if (!column.is_whole() || column.is_flags() ||
        column.name.has(cue::failure, cue::censored, cue::censoring, cue::survivors, cue::time, cue::age, cue::unit,
                        cue::date)) {
        return 0;
    }
    if (column.name.has(cue::inspected, cue::at_risk) || (column.name.has(cue::shipped) && may_count(column))) {
        return 2;
    }
    return static_cast<int>(may_count(column) && !column.is_numbering() &&
                            (column.name.has(cue::count, cue::items, cue::total) ||
                             column.name.has_only(cue::number, cue::inspection, cue::usage)));
}

/// How the numbers inspected follow from one row to the next.
struct cohort_evidence {
    bool never_grows = true;    ///< no more are inspected than were left working
    bool loses_none = true;     ///< exactly those are
    bool accumulates = true;    ///< the same number throughout, with failures that never fall
    bool has_failures = false;  ///< before the last row

    explicit cohort_evidence(const role_search& search) {
        const column_map& columns = search.plan.columns;
        const auto value = [&](std::size_t row, role part) {
            return rough_value(search.survey.rows[row][columns[part]]).value_or(0);
        };
        const auto units = [&](std::size_t row) {
            return columns.has(role::inspected) ? value(row, role::inspected)
                                                : value(row, role::failed_count) + value(row, role::censored_count);
        };
        for (std::size_t i = 1; i < search.survey.rows.size(); ++i) {
            const double failed = value(i - 1, role::failed_count);
            const bool is_later = value(i, role::time) > value(i - 1, role::time);
            never_grows = never_grows && is_later && units(i) <= units(i - 1) - failed;
            loses_none = loses_none && is_later && units(i) == units(i - 1) - failed;
            accumulates = accumulates && is_later && units(i) == units(i - 1) && value(i, role::failed_count) >= failed;
            has_failures = has_failures || failed > 0;
        }
    }
};

/// Whether counted failures are exact, lie before the row's time, or lie since the row above.
inline void settle_inspections(role_search& search) {
    const bool counts_shipments = search.has(role::inspected) && search.facts(role::inspected).name.has(cue::shipped);
    const column_name& time = search.facts(role::time).name;
    if (counts_shipments && !search.is_given(role::time) && !time.has(cue::age, cue::unit, cue::time)) {
        refuse_columns(search.file, "column " + search.label(role::time) +
                                        " may be the period of shipment, which is no age; if it is the age, give " +
                                        option_for(role::time, search.plan.columns[role::time]));
    }
    reading_plan& plan = search.plan;
    const bool has_total = search.has(role::inspected);
    const bool has_passes =
        search.has(role::censored_count) && search.facts(role::censored_count).name.has(cue::survivors);
    if (search.options.inspections || (!has_total && !has_passes)) {
        return;
    }
    const cohort_evidence cohort{search};
    const std::string source = "Column " + search.label(has_total ? role::inspected : role::censored_count);
    if (search.has(role::time_upper)) {
        plan.found_by = inspections::repeated;
    } else if (has_total && search.facts(role::inspected).name.has(cue::at_risk) && cohort.never_grows) {
        const bool at_inspections = time.has(cue::inspection);
        plan.found_by = at_inspections ? inspections::repeated : inspections::none;
        if (!at_inspections) {
            search.warn(source +
                        " follows the same units, and their failures were taken to be exact; give "
                        "--inspections none if they are, or --inspections repeated if they were only found then.");
        }
    } else if (cohort.loses_none && cohort.has_failures) {
        plan.found_by = inspections::repeated;
        search.warn(source +
                    " falls by just the failures, so the rows were taken to follow the same units; give "
                    "--inspections repeated if they do, or --inspections once if each row has units of its own.");
    } else {
        plan.found_by = inspections::once;
        if (!has_total || ((cohort.never_grows || cohort.accumulates) && cohort.has_failures)) {
            search.warn(source +
                        " was read as units that were inspected only once; give --inspections once if they "
                        "were, --inspections repeated if the rows follow the same units and count new "
                        "failures, or --inspections none if the failures are exact.");
        }
    }
}

/// Beside a named total, any word for failures will do, as in "Blades cracked".
inline int rank_as_failed_count(const column_facts& column, bool beside_total) {
    const bool names_failures = column.is_whole() && column.name.has(cue::failure) &&
                                !column.name.has(cue::time, cue::age, cue::unit, cue::mode, cue::kind);
    return counts_failures(column) ? 2 : static_cast<int>(beside_total && names_failures);
}

/// Under "event", flags and codes are a status or a cause. Under "events" or "failed", larger numbers are counts.
inline bool holds_counts_not_codes(const column_facts& column) {
    const std::string& words = column.name.words;
    const bool is_singular = match_of(column.name, role::status) != match::none && !words.ends_with("ed");
    return column.name.has(cue::count, cue::number, cue::items) ||
           (column.most > 1 && (words.ends_with('s') || !(column.is_codes() || is_singular)));
}

/// Whether the failures are counted row by row, as far as names and contents tell.
inline bool counts_by_status(const role_search& search, bool names_total) {
    const auto as_failed = [&](const column_facts& column) { return rank_as_failed_count(column, names_total); };
    const auto is_status = [&](const column_facts& column) {
        return as_failed(column) == 0 && !counts_survivors(column) &&
               (rank_as_status(search, column) > 0 || column.is_status_words() || names_mode(column.name));
    };
    const std::vector<std::size_t> failed = search.leaders(as_failed);
    if (failed.size() != 1 || !search.is_open(role::failed_count) || search.is_given(role::status) ||
        search.has(role::count) || search.has_given_values() || search.has_unused(is_status)) {
        return false;
    }
    const column_facts& failures = search.facts(failed[0]);
    if (const std::size_t total = search.likeliest(role::inspected, rank_as_inspected); total != npos) {
        return names_total || (holds_counts_not_codes(failures) && search.compare(failed[0], total).above == 0);
    }
    const std::size_t rest = search.likeliest(role::censored_count, counts_survivors);
    if (rest == npos) {
        return holds_counts_not_codes(failures);
    }
    // A flag "censored" beside "number of events" is the status of that many units.
    const column_facts& survivors = search.facts(rest);
    const bool is_flag = survivors.is_flags() && !survivors.name.words.ends_with('s') && failures.least > 0 &&
                         !holds_counts_not_codes(survivors);
    return !is_flag && (holds_counts_not_codes(failures) || survivors.most > 1);
}

/// Rows of a time with the number that failed, and the number suspended or inspected.
inline void claim_counts_by_status(role_search& search) {
    const std::size_t total = search.likeliest(role::inspected, rank_as_inspected);
    const bool names_total =
        search.has(role::inspected) || (total != npos && rank_as_inspected(search.facts(total)) > 1);
    const bool is_asked =
        search.has(role::failed_count) || search.has(role::censored_count) || search.has(role::inspected);
    if (!is_asked && !counts_by_status(search, names_total)) {
        return;
    }
    if (!search.claim(role::failed_count,
                      [&](const column_facts& column) { return rank_as_failed_count(column, names_total); })) {
        refuse_columns(search.file, "no column counts the failures; name it with --failed-count-column");
    }
    if (search.has(role::censored_count) || !search.claim(role::inspected, rank_as_inspected)) {
        search.claim(role::censored_count, counts_survivors);
    }
    const column_facts& failures = search.facts(role::failed_count);
    if (!is_asked && !search.has(role::inspected) && !search.has(role::censored_count) && failures.least == 0) {
        search.warn("Column " + search.label(failures.index) +
                    " was read as numbers of failures, so a row with 0 holds no unit; give " +
                    option_for(role::failed_count, failures.index) + " if that is right, or " +
                    option_for(role::status, failures.index) + " --censored-value 0.");
    }
}

}  // namespace lifetest::io::detail
