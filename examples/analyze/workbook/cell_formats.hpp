#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "archive.hpp"

// A workbook stores dates and durations as numbers of days, which only the format of the cell tells apart.
namespace analyze {

enum class cell_format : std::uint8_t { number, date, time_of_day, hours, minutes, seconds };

inline cell_format format_of_code(std::string_view code) {
    std::string letters;
    for (std::size_t i = 0; i < code.size(); ++i) {
        const char letter = code[i] >= 'A' && code[i] <= 'Z' ? static_cast<char>(code[i] - 'A' + 'a') : code[i];
        if (letter == '"' || letter == '[') {
            const std::size_t close = std::min(code.find(letter == '"' ? '"' : ']', i + 1), code.size());
            const std::string_view inside = code.substr(i + 1, close - i - 1);
            for (const auto& [marks, format] :
                 {std::pair{"hH", cell_format::hours}, std::pair{"mM", cell_format::minutes},
                  std::pair{"sS", cell_format::seconds}}) {
                if (letter == '[' && !inside.empty() && inside.find_first_not_of(marks) == std::string_view::npos) {
                    return format;
                }
            }
            i = close;
        } else if (letter == '\\' || letter == '_' || letter == '*') {
            ++i;  // the next character is shown as it is
        } else {
            letters += letter;
        }
    }
    const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
    if (has("#?") || letters.find("general") != std::string::npos || (has("0") && !has(":"))) {
        return cell_format::number;
    }
    if (has("hs") && !has("yd")) {
        return cell_format::time_of_day;
    }
    return has("ymd") ? cell_format::date : cell_format::number;
}

/// The formats that ECMA-376 numbers without spelling them out, the East Asian ones included.
inline cell_format built_in_format(int id) {
    if (id == 46) {
        return cell_format::hours;
    }
    if ((id >= 18 && id <= 21) || id == 32 || id == 33 || id == 45 || id == 47) {
        return cell_format::time_of_day;
    }
    const bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return is_date ? cell_format::date : cell_format::number;
}

/// For each style that a cell may name.
inline std::vector<cell_format> formats_of(const pugi::xml_node& styles) {
    std::map<int, cell_format> custom;
    for (const pugi::xml_node& format : child_named(styles, "numFmts")) {
        custom[format.attribute("numFmtId").as_int()] = format_of_code(format.attribute("formatCode").value());
    }
    std::vector<cell_format> formats;
    for (const pugi::xml_node& style : child_named(styles, "cellXfs")) {
        const int id = style.attribute("numFmtId").as_int();
        formats.push_back(custom.contains(id) ? custom[id] : built_in_format(id));
    }
    return formats;
}

inline std::string two_digits(long long value) { return (value < 10 ? "0" : "") + std::to_string(value); }

inline std::string clock_text(long long seconds) {
    return two_digits(seconds / 3600) + ':' + two_digits(seconds / 60 % 60) + ':' + two_digits(seconds % 60);
}

/// In ISO form, for days since 1899-12-30.
inline std::string date_text(double days) {
    namespace chrono = std::chrono;
    constexpr long long seconds_a_day = 86'400;
    const long long seconds = std::llround(days * seconds_a_day);
    const chrono::year_month_day date{chrono::sys_days{chrono::year{1899} / 12 / 30} +
                                      chrono::days{seconds / seconds_a_day}};
    return std::to_string(int{date.year()}) + '-' + two_digits(unsigned{date.month()}) + '-' +
           two_digits(unsigned{date.day()}) +
           (seconds % seconds_a_day == 0 ? "" : ' ' + clock_text(seconds % seconds_a_day));
}

}  // namespace analyze
