#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <string>
#include <string_view>

namespace lifetest::io::detail {

inline char32_t byte_at(std::string_view text, std::size_t index) { return static_cast<unsigned char>(text[index]); }

inline bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

inline bool is_scalar_value(char32_t code) { return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF); }

struct character {
    char32_t code = 0;
    std::size_t bytes = 1;
    bool valid = true;  ///< if not, `code` is the offending byte
};

/// `text` must not be empty.
inline character first_character(std::string_view text) {
    const char32_t lead = byte_at(text, 0);
    if (lead < 0x80) {
        return {lead};
    }
    const character invalid{lead, 1, false};
    const auto bytes = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(lead)));
    if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) {
        return invalid;
    }
    char32_t code = lead & (0x7FU >> bytes);
    for (std::size_t i = 1; i < bytes; ++i) {
        if (!is_continuation(text[i])) {
            return invalid;
        }
        code = code << 6U | (byte_at(text, i) & 0x3FU);
    }
    constexpr std::array<char32_t, 3> least_of_length{0x80, 0x800, 0x10000};
    return code >= least_of_length[bytes - 2] && is_scalar_value(code) ? character{code, bytes} : invalid;
}

/// `text` must be valid UTF-8 and not empty.
inline character last_character(std::string_view text) {
    std::size_t start = text.size() - 1;
    while (start > 0 && is_continuation(text[start])) {
        --start;
    }
    return first_character(text.substr(start));
}

inline character take_character(std::string_view& text) {
    const character first = first_character(text);
    text.remove_prefix(first.bytes);
    return first;
}

inline bool is_valid_utf8(std::string_view text) {
    while (!text.empty()) {
        if (!take_character(text).valid) {
            return false;
        }
    }
    return true;
}

inline void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    unsigned following = 1 + static_cast<unsigned>(code >= 0x800) + static_cast<unsigned>(code >= 0x10000);
    text += static_cast<char>((0xFF80U >> following & 0xFFU) | code >> (6 * following));
    while (following-- > 0) {
        text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
    }
}

}  // namespace lifetest::io::detail
