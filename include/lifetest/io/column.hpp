#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace lifetest::io {

/// The part that a column of a file plays.
enum class column_role : std::uint8_t {
    time,
    time_upper,
    status,
    count,
    entry,
    sample,
    mode,
    right_truncation,
    censored_time,  ///< the times of the suspensions, beside those of the failures
    inspected,      ///< the number of units inspected, or at risk
    failed_count,
    censored_count,
    start_date,  ///< the day on which the unit went into service
    failure_date,
    end_date,  ///< the day on which it was taken out of service or last seen
    shipped,
    period,   ///< the period of shipment
    returns,  ///< the returns of one later period
    time_unit,
    covariate,
    unused
};

/// The name as in the code, such as "time_upper".
[[nodiscard]] constexpr std::string_view name_of(column_role role) {
    constexpr std::array<std::string_view, static_cast<std::size_t>(column_role::unused) + 1> names{
        "time",       "time_upper",       "status",        "count",     "entry",        "sample",
        "mode",       "right_truncation", "censored_time", "inspected", "failed_count", "censored_count",
        "start_date", "failure_date",     "end_date",      "shipped",   "period",       "returns",
        "time_unit",  "covariate",        "unused"};
    return names.at(static_cast<std::size_t>(role));
}

struct column {
    std::size_t number = 0;  ///< counted from 1, as the options take it
    std::string name;        ///< as written; empty if it has no heading
    column_role role = column_role::unused;
};

}  // namespace lifetest::io
