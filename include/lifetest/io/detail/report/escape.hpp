#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/utf8.hpp>

namespace lifetest::io::detail {

/// Controls and non-characters are illegal in XML, and a direction override would reorder the text after it.
inline bool is_unfit_for_markup(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x202A && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || (code >= 0xFDD0 && code <= 0xFDEF) || (code & 0xFFFEU) == 0xFFFEU;
}

/// Any bytes as valid text for an HTML or SVG element or a quoted attribute.
inline std::string escape_markup(std::string_view text) {
    constexpr char32_t replacement_character = 0xFFFD;
    constexpr std::u32string_view special = U"&<>\"'\t\n";
    constexpr std::array<std::string_view, special.size()> escaped{"&amp;", "&lt;", "&gt;", "&quot;",
                                                                   "&#39;", " ",    " "};
    std::string result;
    while (!text.empty()) {
        const auto [code, bytes, valid] = take_character(text);
        if (!valid) {
            append_utf8(result, replacement_character);
        } else if (const std::size_t index = special.find(code); index < special.size()) {
            result += escaped[index];
        } else if (!is_unfit_for_markup(code)) {
            append_utf8(result, code);
        }
    }
    return result;
}

inline std::string text_element(const std::string& tag, std::string_view text) {
    return '<' + tag + '>' + escape_markup(text) + "</" + tag + ">\n";
}

}  // namespace lifetest::io::detail
