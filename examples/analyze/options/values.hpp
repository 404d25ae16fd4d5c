#pragma once

#include <algorithm>
#include <cctype>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include <lifetest/core/detail/read_number.hpp>
#include <lifetest/core/errors.hpp>

// Numbers and lists as they are typed in options. The caller adds the option's name to any message.
namespace analyze {

inline constexpr std::size_t max_list_length = 100'000;
inline constexpr std::uint64_t max_whole_number = 1'000'000'000'000;

[[noreturn]] inline void refuse(const std::string& message) { throw lifetest::invalid_input{message}; }

/// A user's text for a message: on one line, and shortened between characters.
inline std::string in_quotes(std::string_view text) {
    std::size_t end = std::min<std::size_t>(text.size(), 60);
    while (end > 0 && end < text.size() && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) {
        --end;
    }
    std::string shown{text.substr(0, end)};
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char byte) { return byte < 0x20 || byte == 0x7F; }, '?');
    return '"' + shown + (end < text.size() ? "...\"" : "\"");
}

/// For ASCII letters; others must be equal.
inline bool equal_in_any_case(std::string_view first, std::string_view second) {
    return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                      [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); });
}

inline std::string joined(const std::vector<std::string>& parts, std::string_view separator = ", ") {
    std::string text;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        text.append(i == 0 ? "" : separator).append(parts[i]);
    }
    return text;
}

/// Runs `action`, and puts `context` before the message of any refusal.
template <std::invocable Action>
auto in_context(const std::string& context, const Action& action) {
    try {
        return action();
    } catch (const lifetest::invalid_input& error) {
        refuse(context + ": " + error.what());
    }
}

inline std::string_view without_spaces(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    return text.substr(0, text.find_last_not_of(' ') + 1);
}

inline double parse_number_or_infinity(std::string_view typed) {
    std::string_view text = without_spaces(typed);
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
    const std::errc error = lifetest::detail::read_number(text, value);
    if (error == std::errc::result_out_of_range) {
        refuse(in_quotes(typed) + " is beyond the range of a double");
    }
    if (error != std::errc{} || std::isnan(value)) {
        const bool has_comma = text.find(',') != std::string_view::npos;
        refuse(in_quotes(typed) + " is not a number" + (has_comma ? ": give one value, with a decimal point" : ""));
    }
    return value;
}

inline double parse_number(std::string_view text) {
    const double value = parse_number_or_infinity(text);
    if (std::isinf(value)) {
        refuse("the value must be finite");
    }
    return value;
}

inline double parse_time(std::string_view text) {
    const double value = parse_number(text);
    if (value < 0) {
        refuse("the value must not be negative");
    }
    return value;
}

inline double parse_positive(std::string_view text) {
    const double value = parse_number(text);
    if (value <= 0) {
        refuse("the value must be positive");
    }
    return value;
}

inline double parse_probability(std::string_view text) {
    const double value = parse_number(text);
    if (value <= 0 || value >= 1) {
        refuse("the value must lie strictly between 0 and 1, as 0.95 does for 95%");
    }
    return value;
}

inline std::uint64_t parse_whole(std::string_view typed, std::uint64_t least, std::uint64_t most) {
    std::uint64_t value = 0;
    if (lifetest::detail::read_number(without_spaces(typed), value) != std::errc{} || value < least || value > most) {
        refuse(in_quotes(typed) + " must be a whole number from " + std::to_string(least) + " to " +
               std::to_string(most));
    }
    return value;
}

inline std::size_t parse_count(std::string_view text) { return parse_whole(text, 1, max_whole_number); }
inline std::size_t parse_count_or_zero(std::string_view text) { return parse_whole(text, 0, max_whole_number); }

template <std::regular Value>
std::vector<Value> parse_list(std::string_view text, Value (*parse_item)(std::string_view), char separator = ',') {
    if (static_cast<std::size_t>(std::count(text.begin(), text.end(), separator)) >= max_list_length) {
        refuse("a list may hold at most " + std::to_string(max_list_length) + " values");
    }
    std::vector<Value> values;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(separator, start), text.size());
        values.push_back(parse_item(text.substr(start, end - start)));
        start = end + 1;
    }
    return values;
}

/// As many values as `pattern`, such as "A,B", names.
template <std::regular Value>
std::vector<Value> parse_tuple(std::string_view text, std::string_view pattern, Value (*parse_item)(std::string_view),
                               char separator = ',') {
    if (std::count(text.begin(), text.end(), separator) != std::count(pattern.begin(), pattern.end(), separator)) {
        refuse("the values must have the form " + std::string{pattern});
    }
    return parse_list(text, parse_item, separator);
}

/// A tab is hard to type, so it and the space have names.
inline char parse_character(std::string_view text) {
    if (text == "tab" || text == "\\t") {
        return '\t';
    }
    if (text == "space") {
        return ' ';
    }
    if (text.size() != 1) {
        refuse("the value must be one character, \"tab\" or \"space\"");
    }
    return text.front();
}

}  // namespace analyze
