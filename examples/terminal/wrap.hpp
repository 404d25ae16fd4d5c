#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace terminal {

/// In characters, since labels may be any UTF-8.
inline std::size_t width_of(std::string_view text) {
    return static_cast<std::size_t>(
        std::count_if(text.begin(), text.end(), [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; }));
}

/// `lead` starts the first line, and `margin` the others.
inline std::string wrapped(std::string_view text, const std::string& lead, const std::string& margin) {
    constexpr std::size_t line_width = 100;
    std::string lines = lead;
    std::size_t column = width_of(lines);
    for (std::size_t start = 0; start < text.size();) {
        const std::string_view word = text.substr(start, text.find(' ', start) - start);
        if (start > 0) {
            const bool fits = column + 1 + width_of(word) <= line_width;
            lines += fits ? " " : '\n' + margin;
            column = fits ? column + 1 : width_of(margin);
        }
        lines += word;
        column += width_of(word);
        start += word.size() + 1;
    }
    return lines + '\n';
}

/// `lead`, then `text` in lines that all start at column `indent`.
inline std::string hanging(const std::string& lead, std::size_t indent, std::string_view text) {
    return wrapped(text, lead + std::string(indent - std::min(indent, width_of(lead)), ' '), std::string(indent, ' '));
}

}  // namespace terminal
