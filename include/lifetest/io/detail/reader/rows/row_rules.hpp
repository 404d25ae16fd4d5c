#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include <lifetest/io/detail/reader/messages.hpp>
#include <lifetest/io/detail/reader/status_words.hpp>
#include <lifetest/schemes/detail/truncation_rules.hpp>

namespace lifetest::io::detail {

/// What a row states. It may leave out its status or one of its two bounds.
struct stated_row {
    std::optional<double> time{};
    std::optional<double> upper{};
    std::optional<status> kind{};
};

/// The convention of R's interval2: an open end means censored on that side.
inline status status_from_bounds(const stated_row& row) {
    if (!row.upper) {
        return status::censored;
    }
    if (!row.time) {
        return status::left;
    }
    return row.time == row.upper ? status::failed : status::interval;
}

/// Beside "last inspected", the upper time is when a unit was found failed or was last seen working.
inline stated_row as_bounds(const stated_row& row) {
    if (row.kind == status::censored && row.upper && row.time <= row.upper) {
        return {row.upper, {}, row.kind};
    }
    return row.kind == status::failed && row.upper && !row.time ? stated_row{{}, row.upper, status::left} : row;
}

inline observation reconcile(const stated_row& row, bool has_upper_column, std::size_t line) {
    status kind = row.kind.value_or(has_upper_column ? status_from_bounds(row) : status::failed);
    if (kind == status::left && row.upper && row.time.value_or(0) == 0) {
        return {*row.upper, kind};
    }
    if (!row.time) {
        refuse(line, "the time is missing");
    }
    const double time = *row.time;
    if (kind == status::failed && row.upper && row.upper != time) {
        kind = status::interval;
    }
    if (kind != status::interval) {
        if (row.upper && row.upper != time) {
            refuse(line, "the upper time is " + show(*row.upper) + ", but a " + status_name(kind) +
                             " row must leave it empty or repeat its time, " + show(time));
        }
        return {time, kind};
    }
    if (!row.upper) {
        refuse(line, std::string{"the row is interval-censored, but has no finite upper time"} +
                         (has_upper_column ? "" : "; name its column with --time-upper-column"));
    }
    if (*row.upper <= time) {
        refuse(line, "the upper time is " + show(*row.upper) + ", but must exceed the row's time, " + show(time));
    }
    return {time, kind, 1, *row.upper};
}

inline void check_entry(const observation& row, std::size_t line) {
    if (row.entry > row.time) {
        refuse(line, "the entry age is " + show(row.entry) + ", but must not exceed the row's time, " + show(row.time));
    }
    if (row.status == status::left && row.entry == row.time) {
        refuse(line, "the time is " + show(row.time) + ", but must exceed the entry age of a left-censored row, " +
                         show(row.entry));
    }
}

inline void check_truncation(const observation& row, double limit, std::size_t line) {
    if (const std::string fault = lifetest::detail::fault_under_truncation(row, limit); !fault.empty()) {
        refuse(line, "the row " + fault);
    }
}

}  // namespace lifetest::io::detail
