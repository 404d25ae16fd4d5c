#pragma once

#include <algorithm>
#include <charconv>
#include <concepts>
#include <cstdlib>
#include <limits>
#include <string>
#include <string_view>
#include <system_error>

#include <lifetest/core/detail/cmath.hpp>

// Reads a whole text as a number, by the rules of std::from_chars: no locale, no space or plus sign, correct rounding.
namespace lifetest::detail {

inline bool are_digits(std::string_view text) { return text.find_first_not_of("0123456789") == std::string_view::npos; }

/// The power of ten after an "e". One too long for its type is as good as any other that no double reaches.
inline bool read_exponent(std::string_view text, long long& exponent) {
    const bool is_negative = text.starts_with('-');
    text.remove_prefix(is_negative || text.starts_with('+') ? 1 : 0);
    exponent = std::numeric_limits<int>::max();
    std::from_chars(text.data(), text.data() + text.size(), exponent);
    exponent = std::min<long long>(exponent, std::numeric_limits<int>::max()) * (is_negative ? -1 : 1);
    return !text.empty() && are_digits(text);
}

/// For a standard library whose from_chars takes only integers. The decimal mark is all that strtod takes from the
/// locale, so it is moved into the exponent.
inline std::errc read_by_strtod(std::string_view text, double& value) {
    const double sign = text.starts_with('-') ? -1 : 1;
    std::string digits{text.substr(sign < 0 ? 1 : 0)};
    std::transform(digits.begin(), digits.end(), digits.begin(),
                   [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
    if (digits == "inf" || digits == "infinity" || digits == "nan") {
        value =
            digits == "nan" ? std::numeric_limits<double>::quiet_NaN() : sign * std::numeric_limits<double>::infinity();
        return {};
    }
    long long exponent = 0;
    if (const std::size_t mark = digits.find('e'); mark != std::string::npos) {
        if (!read_exponent(std::string_view{digits}.substr(mark + 1), exponent)) {
            return std::errc::invalid_argument;
        }
        digits.erase(mark);
    }
    if (const std::size_t dot = digits.find('.'); dot != std::string::npos) {
        exponent -= static_cast<long long>(digits.erase(dot, 1).size() - dot);
    }
    if (digits.empty() || !are_digits(digits)) {
        return std::errc::invalid_argument;
    }
    const double size = std::strtod((digits + 'e' + std::to_string(exponent)).c_str(), nullptr);
    if (std::isinf(size) || (size == 0 && digits.find_first_not_of('0') != std::string::npos)) {
        return std::errc::result_out_of_range;
    }
    value = sign * size;
    return {};
}

template <class T>
concept plain_number = std::integral<T> || std::same_as<T, double>;

template <plain_number Number>
std::errc read_number(std::string_view text, Number& value) {
    if constexpr (requires { std::from_chars(text.data(), text.data(), value); }) {
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
        return end == text.data() + text.size() ? error : std::errc::invalid_argument;
    } else {
        return read_by_strtod(text, value);
    }
}

}  // namespace lifetest::detail
