#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <string>

namespace analyze {

inline std::string number_text(double value, std::chars_format format, int precision) {
    std::array<char, 40> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format, precision).ptr};
}

/// A number of the user's, with all the digits that were typed and none that rounding added.
inline std::string exact_text(double value) { return number_text(value, std::chars_format::general, 15); }

/// Five digits, and more where they matter: in a long whole part, and in a probability close to 1.
inline std::string rounded_text(double value) {
    if (std::isinf(value)) {
        return value > 0 ? "infinity" : "-infinity";
    }
    if (std::abs(value) >= 1e4 && std::abs(value) < 1e9) {
        return number_text(value, std::chars_format::fixed, 0);
    }
    const int nines = value > 0.999 && value < 1 ? static_cast<int>(-std::log10(1 - value)) : 0;
    return number_text(value, std::chars_format::general, nines > 0 ? nines + 3 : 5);
}

/// The same, but with no digit that a numerical error leaves in doubt by more than one unit.
inline std::string rounded_text(double value, double error) {
    if (!(error > 0) || !std::isfinite(value) || !std::isfinite(error)) {
        return rounded_text(value);
    }
    const double last_place = std::ceil(std::log10(error));
    const double rounded = std::round(value / std::pow(10.0, last_place)) * std::pow(10.0, last_place);
    const std::string usual = rounded_text(value);
    if (rounded == 0) {
        return "0";
    }
    const bool is_plain = std::abs(rounded) >= 1e-4 && std::abs(rounded) < 1e9;
    const double digits =
        is_plain ? std::max(-last_place, 0.0) : std::floor(std::log10(std::abs(rounded))) - last_place;
    const std::string shorter =
        number_text(rounded, is_plain ? std::chars_format::fixed : std::chars_format::scientific,
                    static_cast<int>(std::min(digits, 16.0)));
    return shorter.size() <= usual.size() ? shorter : usual;
}

/// The place of the third digit, or a finer one if that is needed to tell `value` from another that is `gap` away.
inline double brief_place(double value, double gap) {
    const double third = std::floor(std::log10(std::abs(value))) - 2;
    return std::pow(10.0, gap > 0 ? std::min(third, std::floor(std::log10(gap)) - 1) : third);
}

/// For a sentence.
inline std::string brief_text(double value, double gap = 0, double error = 0) {
    return rounded_text(value, std::max(brief_place(value, gap) / 2, error));
}

inline std::string percent_text(double share) { return exact_text(100 * share) + '%'; }

inline std::string counted(std::size_t count, const std::string& noun) {
    return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

}  // namespace analyze
