#pragma once

#include <array>
#include <charconv>
#include <cstddef>
#include <string>
#include <string_view>

#include <lifetest/core/detail/cmath.hpp>

// to_chars ignores the locale, which could otherwise put a decimal comma into a coordinate.

namespace lifetest::io::detail {

inline std::string rounded_text(double value, std::chars_format format, int precision) {
    std::array<char, 48> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format, precision).ptr};
}

inline std::string pixel_text(double value) {
    return rounded_text(std::round(value * 100) / 100, std::chars_format::general, 7);
}

/// Enough digits for a reliability close to 1, and none that only show rounding.
inline std::string exported_text(double value) { return rounded_text(value, std::chars_format::general, 12); }

inline std::string power_of_ten_label(int exponent) {
    constexpr std::array<std::string_view, 10> raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    std::string text = exponent < 0 ? "10⁻" : "10";
    for (const char digit : std::to_string(std::abs(exponent))) {
        text += raised[static_cast<std::size_t>(digit - '0')];
    }
    return text;
}

/// Whether numbers of this size are easier to read with a power of ten.
inline bool needs_exponent(double size) { return size >= 1e7 || size < 0.999e-4; }

/// A finite number as "20,000", "0.25" or "2.5×10¹⁴". Twelve digits hide the rounding errors of a tick.
inline std::string number_label(double value, bool with_exponent) {
    if (value == 0) {
        return "0";
    }
    const std::string sign = value < 0 ? "−" : "";
    const std::string scientific = rounded_text(std::abs(value), std::chars_format::scientific, 11);
    const std::size_t mark = scientific.find('e');
    const int exponent = std::stoi(scientific.substr(mark + 1));
    std::string digits = scientific.substr(0, mark).erase(1, 1);
    digits.erase(digits.find_last_not_of('0') + 1);
    if (with_exponent) {
        const std::string factor = digits.size() > 1 ? digits.insert(1, 1, '.') : digits;
        return sign + factor + "×" + power_of_ten_label(exponent);
    }
    if (exponent < 0) {
        return sign + "0." + std::string(static_cast<std::size_t>(-exponent - 1), '0') + digits;
    }
    std::size_t whole = static_cast<std::size_t>(exponent) + 1;
    if (digits.size() > whole) {
        digits.insert(whole, 1, '.');
    } else {
        digits.resize(whole, '0');
    }
    while (whole > 3) {
        whole -= 3;
        digits.insert(whole, 1, ',');
    }
    return sign + digits;
}

inline std::string number_label(double value) { return number_label(value, needs_exponent(std::abs(value))); }

inline std::string percent_label(double share) { return number_label(100 * share, false) + '%'; }

}  // namespace lifetest::io::detail
