#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include <lifetest/core/detail/read_number.hpp>
#include <lifetest/io/detail/reader/text.hpp>
#include <lifetest/schemes/observation.hpp>

namespace lifetest::io::detail {

/// "nan" and "inf" are not numbers here.
inline std::optional<double> parse_plain(std::string_view text) {
    double value = 0;
    if (text.empty() || lifetest::detail::read_number(text, value) != std::errc{} ||
        !lifetest::detail::is_finite(value)) {
        return std::nullopt;
    }
    return value + 0.0;  // turns -0 into 0
}

/// Removes thousands separators, but only from a number that is properly grouped in threes.
inline void remove_grouping(std::string& text, char decimal) {
    const std::size_t start = text.starts_with('-') ? 1 : 0;
    const std::size_t first = text.find_first_not_of("0123456789", start);
    if (first == npos || first == start || first > start + 3 || text[start] == '0' || contains(text, 'e')) {
        return;
    }
    const char separator = text[first];
    const std::size_t end = std::min(text.find(decimal), text.size());
    if (separator == decimal || !contains(".,' ", separator) || (end - first) % 4 != 0) {
        return;
    }
    for (std::size_t i = first; i < end; ++i) {
        if ((i - first) % 4 == 0 ? text[i] != separator : !is_digit(text[i])) {
            return;
        }
    }
    const auto whole_end = text.begin() + static_cast<std::ptrdiff_t>(end);
    text.erase(std::remove(text.begin(), whole_end, separator), whole_end);
}

inline std::optional<double> parse_number(std::string_view text, char decimal) {
    if (decimal == '.' || !contains(text, '.')) {
        if (const auto value = parse_plain(text)) {
            return value;
        }
    }
    std::string plain;
    while (!text.empty()) {
        const char32_t code = take_character(text).code;
        const char32_t visible = code == U'\u2019' ? U'\'' : plain_form(code);
        const char32_t ascii = is_blank(code) ? U' ' : visible;
        if (ascii >= 0x80) {
            return std::nullopt;
        }
        plain += static_cast<char>(ascii);
    }
    if (plain.starts_with('+') && !plain.starts_with("+-")) {
        plain.erase(0, 1);
    }
    remove_grouping(plain, decimal);
    if (decimal == ',' && contains(plain, '.')) {
        return std::nullopt;
    }
    std::replace(plain.begin(), plain.end(), decimal, '.');
    return parse_plain(plain);
}

/// A time without its censoring mark: "120+", "120*" and ">120" are censored, and "<120" is left-censored.
struct marked_time {
    std::string_view number;
    std::optional<status> mark{};
};

inline marked_time split_mark(std::string_view cell) {
    if (cell.size() > 1 && (cell.back() == '+' || cell.back() == '*')) {
        return {trim(cell.substr(0, cell.size() - 1)), status::censored};
    }
    if (cell.size() > 1 && (cell[0] == '>' || cell[0] == '<')) {
        return {trim(cell.substr(1)), cell[0] == '>' ? status::censored : status::left};
    }
    return {cell};
}

/// A list may be pasted with its brackets: "[1, 2, 3]" or "c(1, 2, 3)".
inline std::string_view without_list_brackets(std::string_view cell) {
    if (cell.starts_with("c(")) {
        cell.remove_prefix(2);
    } else if (cell.starts_with('[') || cell.starts_with('{')) {
        cell.remove_prefix(1);
    }
    cell.remove_suffix(!cell.empty() && contains(")]}", cell.back()) ? 1 : 0);
    return trim(cell);
}

/// The value under either decimal mark: good for judging the layout, not for reading.
inline std::optional<double> rough_value(std::string_view cell) {
    const std::string_view number = split_mark(without_list_brackets(cell)).number;
    const auto value = parse_number(number, '.');
    return value ? value : parse_number(number, ',');
}

inline bool is_number(std::string_view cell) { return rough_value(cell).has_value(); }

inline bool is_infinity(std::string_view cell) { return is_one_of(fold(cell), "inf|+inf|infinity|+infinity|\u221E"); }

inline bool is_missing(std::string_view cell) {
    return cell.empty() || is_one_of(fold(cell), "na|n/a|n.a|#n/a|nan|-nan|null|missing|?|-|--|.|\u2013|\u2014");
}

/// The missing end of an interval. An asterisk is how Minitab writes it.
inline bool is_open_end(std::string_view cell) {
    if (!cell.empty() && is_digit(cell.back())) {
        return false;
    }
    return cell == "*" || is_missing(cell) || is_infinity(cell) || fold(cell) == "-inf";
}

}  // namespace lifetest::io::detail
