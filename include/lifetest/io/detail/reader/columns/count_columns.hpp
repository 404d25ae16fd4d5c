#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include <lifetest/io/detail/reader/columns/status_column.hpp>
#include <lifetest/io/detail/reader/columns/time_columns.hpp>

// The number of units in a row: one count, or one for the failures and one for the rest.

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
    // Under a name for failures, 0 on the survivors' rows would drop them.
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
    reading_plan& plan = search.plan;
    const bool has_total = search.has(role::inspected);
    const bool has_passes =
        search.has(role::censored_count) && search.facts(role::censored_count).name.has(cue::survivors);
    if (search.options.inspections || (!has_total && !has_passes)) {
        plan.found_by = search.options.inspections.value_or(inspections::none);
        return;
    }
    const cohort_evidence cohort{search};
    const std::string source = "Column " + search.label(has_total ? role::inspected : role::censored_count);
    if (search.has(role::time_upper)) {
        plan.found_by = inspections::repeated;
    } else if (has_total && search.facts(role::inspected).name.has(cue::at_risk) && cohort.never_grows) {
        const bool at_inspections = search.facts(role::time).name.has(cue::inspection);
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

/// Rows of a time with the number that failed, and the number suspended or inspected.
inline void claim_counts_by_status(role_search& search) {
    const std::size_t survived = search.likeliest(role::censored_count, counts_survivors);
    const std::size_t inspected = search.likeliest(role::inspected, rank_as_inspected);
    const bool names_total =
        search.has(role::inspected) || (inspected != npos && rank_as_inspected(search.facts(inspected)) > 1);
    // Beside the number inspected, any word for failures will do, as in "Blades cracked".
    const auto as_failed = [&](const column_facts& column) {
        return counts_failures(column)
                   ? 2
                   : static_cast<int>(names_total && column.is_whole() && column.name.has(cue::failure) &&
                                      !column.name.has(cue::time, cue::age, cue::unit, cue::mode, cue::kind));
    };
    const std::size_t failed = search.likeliest(role::failed_count, as_failed);
    const bool is_given =
        search.has(role::failed_count) || search.has(role::censored_count) || search.has(role::inspected);
    if (!is_given) {
        const auto is_other_status = [&](const column_facts& column) {
            return as_failed(column) == 0 && !counts_survivors(column) &&
                   (rank_as_status(search, column) > 0 || column.is_status_words() || names_mode(column.name));
        };
        const bool has_given_values = !search.options.failed_values.empty() || !search.options.censored_values.empty();
        if (failed == npos || search.is_given(role::status) || search.has(role::count) || has_given_values ||
            !search.leaders(is_other_status).empty() || search.leaders(counts_failures).size() > 1) {
            return;
        }
        // Flags and codes under "event" are a status, unless the name says that they count.
        const auto counts = [&](std::size_t column) {
            const column_facts& facts = search.facts(column);
            return facts.name.has(cue::count, cue::number, cue::items) ||
                   (facts.most > 1 && (facts.name.words.ends_with('s') || !facts.is_codes()));
        };
        const bool has_total = names_total || (inspected != npos && search.compare(failed, inspected).above == 0);
        const bool has_pair = survived != npos && inspected == npos && search.facts(survived).most > 1;
        const bool flags_beside = survived != npos && search.facts(survived).is_flags() &&
                                  search.facts(failed).least > 0 && !counts(survived) &&
                                  !search.facts(survived).name.words.ends_with('s');
        if (!(counts(failed) || names_total || has_pair) || flags_beside || (inspected != npos && !has_total)) {
            return;
        }
    }
    if (!search.claim(role::failed_count, as_failed)) {
        refuse_columns(search.file, "no column counts the failures; name it with --failed-count-column");
    }
    if (search.has(role::censored_count) || !search.claim(role::inspected, rank_as_inspected)) {
        search.claim(role::censored_count, counts_survivors);
    }
}

}  // namespace lifetest::io::detail
