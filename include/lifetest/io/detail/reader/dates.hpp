#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/io/detail/reader/lexicon.hpp>
#include <lifetest/io/detail/reader/numbers.hpp>
#include <lifetest/io/detail/reader/vocabulary.hpp>
#include <lifetest/io/read_options.hpp>

// Dates as days since 1899-12-30, which is how spreadsheets count them. The time of day is the fraction.

namespace lifetest::io::detail {

inline std::optional<double> day_number(int year, int month, int day) {
    namespace chrono = std::chrono;
    constexpr int first_year = 1800;  // outside these, four digits are a slip or no year at all
    constexpr int last_year = 2200;
    if (year < first_year || year > last_year || month > 12 || day > 31) {
        return std::nullopt;
    }
    const chrono::year_month_day date = chrono::year{year} / month / day;
    const chrono::sys_days origin = chrono::year{1899} / 12 / 30;
    return date.ok() ? std::optional<double>{(chrono::sys_days{date} - origin).count()} : std::nullopt;
}

/// From 1, or 0 for any other word.
inline int month_named(std::string_view word) {
    static const lexicon months{month_words};
    const lexicon::meanings found = months.of_whole(word);
    return found == 0 ? 0 : std::countr_zero(found) + 1;
}

/// The numbers and words of a date, or of the label of a period.
struct date_parts {
    struct number {
        int value = 0;
        std::size_t digits = 0;

        /// Two digits stand for 1969 to 2068, as in POSIX.
        [[nodiscard]] int as_year() const {
            const int century = value < 69 ? 2000 : 1900;
            return digits == 2 ? century + value : value;
        }
    };

    std::array<number, 3> numbers{};
    std::size_t size = 0;
    int month = 0;            ///< if given by name
    std::string other_words;  ///< folded and joined
    bool is_sound = true;

    explicit date_parts(std::string_view text) {
        constexpr std::size_t longest = 60;
        constexpr std::string_view separators = " -/.,'_";
        is_sound = text.size() <= longest;
        while (is_sound && !text.empty()) {
            std::size_t length = 1;
            if (is_digit(text[0])) {
                length = std::min(text.find_first_not_of("0123456789"), text.size());
                add_number(text.substr(0, length));
            } else if (!contains(separators, text[0])) {
                length = std::min({text.find_first_of("0123456789"), text.find_first_of(separators), text.size()});
                add_word(text.substr(0, length));
            }
            text.remove_prefix(length);
        }
    }

private:
    void add_number(std::string_view digits) {
        is_sound = size < numbers.size() && digits.size() <= 4;
        if (is_sound) {
            numbers[size++] = {static_cast<int>(*parse_plain(digits)), digits.size()};
        }
    }

    void add_word(std::string_view word) {
        if (const int named = month_named(word); named != 0 && month == 0) {
            month = named;
        } else if (!is_among<date_fillers>(word)) {
            other_words += fold(word);
        }
    }
};

/// Takes "14:30", "T14:30:05.5Z" or "2:30 PM" off the end, as a part of a day. Empty if it is malformed.
inline std::optional<double> take_time_of_day(std::string_view& text) {
    const std::size_t colon = text.find(':');
    if (colon == npos) {
        return 0;
    }
    const std::size_t before = text.find_last_of(" T", colon);
    if (before == npos) {
        return std::nullopt;
    }
    const std::string clock = fold(text.substr(before + 1));
    text = text.substr(0, before);
    const std::size_t digits_end = std::min(clock.find_first_not_of("0123456789:."), clock.size());
    const std::string_view suffix = trim(std::string_view{clock}.substr(digits_end));
    double hours = 0;
    double unit = 1;
    for (std::string_view rest{clock.data(), digits_end}; !rest.empty(); unit /= 60) {
        const std::string_view field = rest.substr(0, rest.find(':'));
        rest.remove_prefix(std::min(field.size() + 1, rest.size()));
        const double value = parse_plain(field).value_or(60);
        if (value >= (unit == 1 ? 24 : 60)) {
            return std::nullopt;
        }
        hours += unit * value;
    }
    if (suffix == "am" || suffix == "pm") {
        return (std::fmod(hours, 12) + (suffix == "pm" ? 12 : 0)) / 24;
    }
    const bool has_offset = suffix.size() == 6 && contains("+-", suffix[0]) && suffix[3] == ':';
    const auto offset_hours = has_offset ? parse_plain(suffix.substr(1, 2)) : std::nullopt;
    const auto offset_minutes = has_offset ? parse_plain(suffix.substr(4)) : std::nullopt;
    if (offset_hours && offset_minutes) {
        return (hours - (suffix[0] == '+' ? 1 : -1) * (*offset_hours + *offset_minutes / 60)) / 24;
    }
    return suffix.empty() || suffix == "z" || suffix == "utc" ? std::optional{hours / 24} : std::nullopt;
}

/// A date that is not a plain number. `order` matters only where neither a month's name nor a leading year settles it.
inline std::optional<double> written_date(std::string_view text, date_order order) {
    const std::optional<double> time_of_day = take_time_of_day(text);
    const date_parts parts{text};
    if (!time_of_day || !parts.is_sound || !parts.other_words.empty() || parts.size != (parts.month == 0 ? 3U : 2U)) {
        return std::nullopt;
    }
    const auto [first, second, third] = parts.numbers;
    const date_parts::number last = parts.month == 0 ? third : second;
    std::optional<double> day;
    if (first.digits == 4 || (order == date_order::year_first && last.digits != 4)) {
        day = day_number(first.as_year(), parts.month == 0 ? second.value : parts.month, last.value);
    } else if (parts.month != 0) {
        day = day_number(last.as_year(), parts.month, first.value);
    } else if (order != date_order::year_first) {
        day = order == date_order::day_first ? day_number(last.as_year(), second.value, first.value)
                                             : day_number(last.as_year(), first.value, second.value);
    }
    return day ? std::optional{*day + *time_of_day} : std::nullopt;
}

/// A spreadsheet's serial number, or the digits of 20210331.
inline std::optional<double> numeric_date(double value) {
    constexpr double first_serial = 10'000;  // 1927; anything smaller is more likely a year or an age
    constexpr double last_serial = 80'000;   // 2119
    constexpr double past_eight_digits = 1e8;
    if (value >= first_serial && value <= last_serial) {
        return value;
    }
    if (value < 0 || value >= past_eight_digits || value != std::floor(value)) {
        return std::nullopt;
    }
    const int digits = static_cast<int>(value);
    return day_number(digits / 10'000, digits / 100 % 100, digits % 100);
}

inline std::optional<double> parse_date(std::string_view text, date_order order) {
    if (const auto day = written_date(text, order)) {
        return day;
    }
    const auto value = split_mark(text).mark ? std::nullopt : rough_value(text);
    return value ? numeric_date(*value) : std::nullopt;
}

inline bool is_written_date(std::string_view text) {
    return written_date(text, date_order::day_first) || written_date(text, date_order::month_first);
}

inline bool is_number_or_date(std::string_view cell) { return is_number(cell) || is_written_date(cell); }

}  // namespace lifetest::io::detail
