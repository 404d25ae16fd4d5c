#pragma once

#include <cstddef>
#include <cstdint>

#include <lifetest/core/errors.hpp>

namespace lifetest {

/// What was seen of a unit. Never a bare flag: 1 means failed in some tools and censored in others.
enum class status : std::uint8_t {
    failed,    ///< failed at `time`
    censored,  ///< still working at `time`
    left,      ///< failed at or before `time`
    interval   ///< failed after `time`, and at or before `time_upper`
};

/// One row of life data, standing for `count` units.
struct observation {
    double time = 0;
    lifetest::status status = status::failed;
    std::uint32_t count = 1;
    double time_upper = 0;  ///< read only for status::interval
    double entry = 0;       ///< the age at which the units came under observation
};

namespace detail {

inline constexpr std::size_t max_row_count = 4'000'000'000;

inline std::uint32_t row_count(std::size_t count) {
    return static_cast<std::uint32_t>(require_count("count", count, 1, max_row_count));
}

/// The age after which a row's units were no longer watched.
inline double exit_time(const observation& row) { return row.status == status::interval ? row.time_upper : row.time; }

}  // namespace detail

inline observation failed_at(double time, std::size_t count = 1) {
    return {time, status::failed, detail::row_count(count)};
}

inline observation censored_at(double time, std::size_t count = 1) {
    return {time, status::censored, detail::row_count(count)};
}

inline observation failed_before(double time, std::size_t count = 1) {
    return {time, status::left, detail::row_count(count)};
}

inline observation failed_between(double time, double time_upper, std::size_t count = 1) {
    return {time, status::interval, detail::row_count(count), time_upper};
}

/// The same row for units that were watched only from age `entry` on (left truncation).
inline observation entered_at(double entry, observation row) {
    row.entry = entry;
    return row;
}

}  // namespace lifetest
