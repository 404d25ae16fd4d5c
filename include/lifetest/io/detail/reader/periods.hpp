#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/io/detail/reader/dates.hpp>

namespace lifetest::io::detail {

inline constexpr double days_per_year = 365.25;
inline constexpr double days_per_month = days_per_year / 12;

/// Where the label of a row or column of a warranty triangle lies in time.
struct period {
    enum class form : std::uint8_t {
        dated,          ///< "2023-07-01", "Jul 23" or "Q3 2023": the position is a day number
        month_of_year,  ///< "Jul": days into a year that is not given
        numbered        ///< "3", "Week 3" or "2023"
    };

    form kind = form::numbered;
    double position = 0;
};

inline std::optional<period> parse_period(std::string_view label, date_order order = date_order::day_first) {
    const auto dated = [](std::optional<double> day) {
        return day ? std::optional{period{period::form::dated, *day}} : std::nullopt;
    };
    if (const auto day = written_date(label, order)) {
        return dated(day);
    }
    const date_parts parts{label};
    const auto [first, second, third] = parts.numbers;
    if (!parts.is_sound) {
        const auto serial = parse_plain(label);
        return dated(serial ? numeric_date(*serial) : std::nullopt);
    }
    if (parts.size == 0 || (parts.size == 1 && parts.month == 0 && label.ends_with("月") && !contains(label, ' ') &&
                            parts.other_words.empty())) {
        const int month = parts.size == 0 ? parts.month : first.value;
        return month > 0 ? std::optional{period{period::form::month_of_year, month * days_per_month}} : std::nullopt;
    }
    if (parts.size == 1) {
        return parts.month == 0 ? period{period::form::numbered, static_cast<double>(first.value)}
                                : dated(day_number(first.as_year(), parts.month, 1));
    }
    const auto [year, part] = first.digits == 4 ? std::array{first, second} : std::array{second, first};
    if (parts.size == 3 || parts.month != 0) {
        return std::nullopt;
    }
    if (is_one_of(parts.other_words, week_marks)) {
        // ISO week 1 holds the 4th of January. Day 2 of the count was a Monday.
        const auto fourth = day_number(year.as_year(), 1, 4);
        return fourth ? dated(*fourth - std::fmod(*fourth - 2, 7) + 7.0 * (part.value - 1)) : std::nullopt;
    }
    const bool is_quarter = is_one_of(parts.other_words, quarter_marks);
    return dated(day_number(year.as_year(), is_quarter ? 3 * part.value - 2 : part.value, 1));
}

inline bool is_period(std::string_view label) { return parse_period(label) || is_written_date(label); }

}  // namespace lifetest::io::detail
