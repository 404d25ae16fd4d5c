#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/utf8.hpp>

namespace lifetest::io::detail {

inline constexpr std::size_t npos = std::string_view::npos;

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline bool is_lower(char c) { return c >= 'a' && c <= 'z'; }

inline char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

inline bool contains(std::string_view text, char c) { return text.find(c) != npos; }

/// Spaces of every width, control characters and stray byte-order marks.
inline bool is_blank(char32_t code) {
    return code <= 0x20 || (code >= 0x7F && code <= 0xA0) || (code >= 0x2000 && code <= 0x200B) || code == 0x202F ||
           code == 0x3000 || code == 0xFEFF;
}

inline std::string_view trim(std::string_view text) {
    const auto is_visible_ascii = [](char c) { return c > ' ' && c < '\x7F'; };
    if (text.empty() || (is_visible_ascii(text.front()) && is_visible_ascii(text.back()))) {
        return text;
    }
    while (!text.empty() && is_blank(first_character(text).code)) {
        take_character(text);
    }
    while (!text.empty() && is_blank(last_character(text).code)) {
        text.remove_suffix(last_character(text).bytes);
    }
    return text;
}

/// Text fit to show: valid UTF-8 on one line, with single spaces and with doubled quotes undone.
inline std::string tidy(std::string_view text) {
    std::string result;
    bool gap = false;
    while (!text.empty()) {
        const character next = take_character(text);
        if (next.valid && is_blank(next.code)) {
            gap = !result.empty();
            continue;
        }
        if (next.code == '"' && text.starts_with('"')) {
            text.remove_prefix(1);
        }
        result += gap ? " " : "";
        gap = false;
        append_utf8(result, next.valid ? next.code : U'\uFFFD');
    }
    return result;
}

/// Lower case for Latin-1 and Cyrillic, and ASCII for the full-width forms that East Asian keyboards type.
inline char32_t plain_form(char32_t code) {
    if (code == U'\u2212') {
        return '-';
    }
    if (code >= 0xFF01 && code <= 0xFF5E) {
        code -= 0xFEE0;
    }
    const bool capital = (code >= 'A' && code <= 'Z') || (code >= 0xC0 && code <= 0xDE && code != 0xD7) ||
                         (code >= 0x410 && code <= 0x42F);
    return capital ? code + 0x20 : code;
}

/// Appends a letter with its accent as a separate mark, which is how macOS may store it.
inline void append_decomposed(std::string& text, char32_t code) {
    // For U+00E0 to U+00FF: the base letter, and the low byte of its combining mark.
    constexpr std::string_view bases = "aaaaaa-ceeeeiiii-nooooo--uuuuy-y";
    constexpr std::string_view marks{"\0\1\2\3\10\12-\47\0\1\2\10\0\1\2\10-\3\0\1\2\3\10--\0\1\2\10\1-\10", 32};
    if (code >= 0xE0 && code <= 0xFF && bases[code - 0xE0] != '-') {
        text += bases[code - 0xE0];
        code = 0x300 + byte_at(marks, code - 0xE0);
    }
    append_utf8(text, code);
}

/// The form in which two spellings of one value compare equal.
inline std::string fold(std::string_view text) {
    const std::string clean = tidy(text);
    std::string result;
    for (std::string_view rest = clean; !rest.empty();) {
        append_decomposed(result, plain_form(take_character(rest).code));
    }
    if (result.size() > 1 && result.back() == '.') {
        result.pop_back();
    }
    return result;
}

/// Folded words without punctuation: "Time_Upper" and "time.upper" both give "time upper".
inline std::string words_of(std::string_view text) {
    std::string result = fold(text);
    std::replace_if(
        result.begin(), result.end(), [](char c) { return contains("_-./:?*()[]'", c); }, ' ');
    return tidy(result);
}

/// Whether `word` is an entry of a list written as "one|two|three".
inline bool is_one_of(std::string_view word, std::string_view list) {
    if (word.empty() || contains(word, '|')) {
        return false;
    }
    for (std::size_t start = list.find(word); start != npos; start = list.find(word, start + 1)) {
        const std::size_t end = start + word.size();
        if ((start == 0 || list[start - 1] == '|') && (end == list.size() || list[end] == '|')) {
            return true;
        }
    }
    return false;
}

}  // namespace lifetest::io::detail
