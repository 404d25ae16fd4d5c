#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <lifetest/io/detail/reader/columns/bound_columns.hpp>

// The dates from which the ages follow.

namespace lifetest::io::detail {

inline bool holds_serial_dates(const column_facts& column) {
    return column.is_numeric() && numeric_date(column.least) && numeric_date(column.most) &&
           !column.name.has(cue::unit, cue::identifier, cue::count, cue::number, cue::covariate);
}

/// Plain numbers pass for dates only if a heading or an option speaks of dates.
inline bool expects_serial_dates(const role_search& search) {
    const auto says_so = [](const column_facts& column) {
        return holds_serial_dates(column) &&
               (column.name.has(cue::date, cue::in_service) && !column.name.has(cue::time));
    };
    return !search.options.as_of.empty() || search.has(role::start_date) || search.has(role::failure_date) ||
           std::any_of(search.survey.columns.begin(), search.survey.columns.end(), says_so);
}

inline int rank_as_start_date(const column_name& name) {
    if (name.has(cue::failure, cue::removal, cue::censored, cue::censoring, cue::end, cue::exit, cue::other_time)) {
        return 0;
    }
    if (name.has(cue::in_service)) {
        return 5;
    }
    if (name.has(cue::start) || (name.has(cue::from) && name.has_only(cue::date))) {
        return 4;
    }
    if (name.has(cue::shipped, cue::entry)) {
        return 3;
    }
    return name.has(cue::made) ? 2 : 0;
}

inline int rank_as_failure_date(const column_name& name) {
    if (!name.has(cue::failure) || name.has(cue::survivors)) {
        return 0;
    }
    return name.has(cue::claim) ? 1 : 2;
}

inline bool names_end_date(const column_name& name) {
    return (name.has(cue::end, cue::exit, cue::removal, cue::censored, cue::censoring, cue::survivors,
                     cue::last_inspection) ||
            (name.has(cue::to) && name.has(cue::date) && name.has_only(cue::date))) &&
           !name.has(cue::other_time);
}

/// Returns whether the ages come from dates. A column of ages comes first, unless an option asks for dates.
inline bool claim_dates(role_search& search) {
    const bool takes_serials = expects_serial_dates(search);
    const auto is_dated = [&](const column_facts& column) {
        return column.is_dates() || (takes_serials && holds_serial_dates(column));
    };
    const auto may_be_dated = [&](const column_facts& column) {
        return is_dated(column) || (column.name.has(cue::date) && !column.is_numeric() && !column.is_flags()) ||
               (column.is_empty() && column.name.has_only(cue::failure) && column.name.has(cue::failure));
    };
    const auto as_start = [&](const column_facts& column) {
        return is_dated(column) ? rank_as_start_date(column.name) : 0;
    };
    const auto as_failure = [&](const column_facts& column) {
        return may_be_dated(column) ? rank_as_failure_date(column.name) : 0;
    };
    const auto as_end = [&](const column_facts& column) { return may_be_dated(column) && names_end_date(column.name); };

    const bool is_asked = search.has(role::start_date) || search.has(role::end_date) ||
                          (search.has(role::failure_date) && !search.has(role::time));
    const auto is_age = [&](const column_facts& column) {
        return !is_dated(column) && (rank_as_time(column) >= bare_age || rank_as_first_bound(column) > 0) &&
               column.is_numeric();
    };
    const bool has_ages = search.has(role::time) || (search.options.as_of.empty() && search.has_unused(is_age));
    const std::vector<std::size_t> dated = search.leaders(may_be_dated);
    if (!is_asked &&
        (has_ages || search.is_given(role::start_date) || dated.size() < 2 || !search.has_unused(is_dated))) {
        return false;
    }
    // One number under an unknown name may be the time, and the dates mere records.
    const auto is_unexplained = [&](const column_facts& column) {
        return column.is_numeric() && !is_dated(column) && !column.name.has_any_cue() && !column.is_numbering() &&
               !column.is_codes();
    };
    if (!is_asked && search.options.as_of.empty() && !search.has_unused(as_start) &&
        search.has_unused(is_unexplained)) {
        return false;
    }
    search.claim(role::start_date, as_start);
    search.claim(role::failure_date, as_failure);
    search.claim(role::end_date, as_end);

    const auto left = search.leaders(may_be_dated);
    const bool lacks_end = !search.has(role::failure_date) && !search.has(role::end_date);
    const auto lacking = static_cast<std::size_t>(!search.has(role::start_date)) + static_cast<std::size_t>(lacks_end);
    if (lacking > 0 && (left.size() != lacking || (lacking == 2 && search.facts(left[0]).open > 0))) {
        refuse_columns(search.file, "the headings " + all_columns(search.file) +
                                        " do not say which dates begin and end a life; give --start-date-column and "
                                        "--failure-date-column");
    }
    if (!search.has(role::start_date)) {
        search.plan.columns.assign(role::start_date, left.front());
        search.note("Column " + search.label(role::start_date) + " was taken to hold the dates in service.");
    }
    if (lacks_end) {
        search.plan.columns.assign(role::end_date, left.back());
    }
    return true;
}

/// Beside the ages and with no status, a date of failure says which units failed.
inline void claim_failure_date_as_status(role_search& search) {
    if (!search.has(role::status) && !search.has(role::mode) && !search.is_given(role::status)) {
        search.claim(role::failure_date, [](const column_facts& column) {
            const bool is_dated = column.is_dates() || (column.name.has(cue::date) && holds_serial_dates(column));
            return is_dated ? rank_as_failure_date(column.name) : 0;
        });
    }
}

/// With no status, nothing but a date can say that a unit failed.
inline void settle_end_dates(role_search& search) {
    if (search.has(role::failure_date) || search.has(role::status) || search.has(role::mode)) {
        return;
    }
    const std::size_t column = search.plan.columns[role::end_date];
    if (!search.is_open(role::failure_date) || search.is_given(role::end_date)) {
        refuse_columns(search.file, "nothing says which units failed; give --failure-date-column or --status-column");
    }
    search.plan.columns.assign(role::failure_date, column);
    search.warn("Each date in column " + search.label(column) + " was taken for a failure; give " +
                option_for(role::failure_date, column) + " if it is one, or name the status with --status-column.");
}

}  // namespace lifetest::io::detail
