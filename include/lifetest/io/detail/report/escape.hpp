#pragma once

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
    std::string result;
    while (!text.empty()) {
        const auto [code, bytes, valid] = take_character(text);
        if (!valid) {
            append_utf8(result, replacement_character);
        } else if (code == '&') {
            result += "&amp;";
        } else if (code == '<') {
            result += "&lt;";
        } else if (code == '>') {
            result += "&gt;";
        } else if (code == '"') {
            result += "&quot;";
        } else if (code == '\'') {
            result += "&#39;";
        } else if (code == '\t' || code == '\n') {
            result += ' ';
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
