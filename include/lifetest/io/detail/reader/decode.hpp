#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/io/detail/reader/bytes.hpp>
#include <lifetest/io/detail/reader/code_pages.hpp>

namespace lifetest::io::detail {

struct encoding {
    std::string_view names;  ///< as words_of gives them
    std::string_view byte_order_mark{};
    std::size_t width = 1;
    bool big_endian = false;
    std::u16string_view code_page{};
};

// UTF-32 comes first because its mark begins with that of UTF-16.
inline constexpr std::array<encoding, 8> encodings{{
    {"utf 32le|utf32le", {"\xFF\xFE\0\0", 4}, 4},
    {"utf 32be|utf32be", {"\0\0\xFE\xFF", 4}, 4, true},
    {"utf 16le|utf16le|utf 16|utf16", "\xFF\xFE", 2},
    {"utf 16be|utf16be", "\xFE\xFF", 2, true},
    {"utf 8|utf8", "\xEF\xBB\xBF"},
    {"windows 1250|cp1250", "", 1, false, windows_1250},
    {"windows 1251|cp1251", "", 1, false, windows_1251},
    {"windows 1252|cp1252|latin1|latin 1|iso 8859 1", "", 1, false, windows_1252},
}};

inline const encoding* encoding_named(std::string_view name) {
    for (const encoding& candidate : encodings) {
        if (is_one_of(words_of(name), candidate.names)) {
            return &candidate;
        }
    }
    throw invalid_input{"--encoding is " + in_quotes(name) +
                        ", but must be utf-8, utf-16le, utf-16be, utf-32le, utf-32be, windows-1250, windows-1251 or "
                        "windows-1252"};
}

/// Without a mark, UTF-16 shows as a zero beside each digit, always on the same side.
inline const encoding* unmarked_utf16(std::string_view bytes) {
    const std::size_t size = std::min<std::size_t>(bytes.size(), 4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < size; ++i) {
        zeros[i % 2] += static_cast<std::size_t>(bytes[i] == 0);
    }
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (more <= size / 4 || fewer > size / 16) {
        return nullptr;
    }
    return encoding_named(zeros[0] > zeros[1] ? "utf-16be" : "utf-16le");
}

/// `is_guess` says that neither the user nor a byte-order mark named the encoding.
inline std::string from_wide(std::string_view bytes, const encoding& from, bool is_guess) {
    const std::string other = is_guess ? "; if it is no UTF-16, give --encoding utf-8 or --encoding windows-1252"
                                       : ", or is not in this encoding";
    std::string text;
    text.reserve(bytes.size() / from.width);
    const auto take_unit = [&] {
        if (bytes.size() < from.width) {
            refuse(line_after(text), "the file ends inside a character, so it is cut short" + other);
        }
        char32_t unit = 0;
        for (std::size_t i = 0; i < from.width; ++i) {
            unit = unit << 8U | byte_at(bytes, from.big_endian ? i : from.width - 1 - i);
        }
        bytes.remove_prefix(from.width);
        return unit;
    };
    while (!bytes.empty()) {
        char32_t code = take_unit();
        if (from.width == 2 && code >= 0xD800 && code < 0xDC00) {
            const char32_t low = take_unit();
            code = low >= 0xDC00 && low <= 0xDFFF ? 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00) : code;
        }
        if (!is_scalar_value(code)) {
            refuse(line_after(text),
                   "the text is not valid UTF-" + show(8 * from.width) + ", so the file is damaged" + other);
        }
        append_utf8(text, code);
    }
    return text;
}

inline std::string from_code_page(std::string_view bytes, std::u16string_view page, bool keep_valid_utf8) {
    std::string text;
    text.reserve(bytes.size());
    while (!bytes.empty()) {
        const character next = first_character(bytes);
        const bool keep = next.valid && (next.bytes == 1 || keep_valid_utf8);
        append_utf8(text, keep ? next.code : static_cast<char32_t>(page[byte_at(bytes, 0) - 0x80]));
        bytes.remove_prefix(keep ? next.bytes : 1);
    }
    return text;
}

/// Numbers read the same in every code page, so a wrong guess can only garble names, and is noted.
inline std::string from_presumed_utf8(std::string bytes, bool demanded, std::vector<std::string>& notes) {
    if (std::all_of(bytes.begin(), bytes.end(), [](char c) { return (c & 0x80) == 0; })) {
        return bytes;
    }
    std::size_t valid = 0;
    std::size_t invalid = 0;
    std::size_t first_invalid = npos;
    for (std::string_view rest = bytes; !rest.empty();) {
        const character next = take_character(rest);
        valid += static_cast<std::size_t>(next.bytes > 1);
        if (!next.valid && invalid++ == 0) {
            first_invalid = bytes.size() - rest.size() - 1;
        }
    }
    if (invalid == 0) {
        return bytes;
    }
    const std::size_t line = line_after(std::string_view{bytes}.substr(0, first_invalid));
    if (demanded) {
        refuse(line, "byte " + show(byte_at(bytes, first_invalid) + 0U) +
                         " is not valid UTF-8; leave out --encoding, or give --encoding windows-1252");
    }
    notes.push_back("Text that is not UTF-8 (first on line " + show(line) +
                    ") was read as Windows-1252; if names look wrong, give --encoding windows-1250 (Central European) "
                    "or --encoding windows-1251 (Cyrillic).");
    return from_code_page(bytes, windows_1252, valid >= invalid);
}

inline void unify_line_ends(std::string& text) {
    if (!contains(text, '\r')) {
        return;
    }
    std::size_t size = 0;
    char previous = 0;
    for (const char c : text) {
        if (c != '\n' || previous != '\r') {
            text[size++] = c == '\r' ? '\n' : c;
        }
        previous = c;
    }
    text.resize(size);
}

/// Valid UTF-8 with '\n' for every line end. `given` may be null.
inline std::string decode(std::string bytes, const encoding* given, std::vector<std::string>& notes) {
    const encoding* from = given != nullptr ? given : unmarked_utf16(bytes);
    bool is_guess = given == nullptr;
    for (const encoding& marked : encodings) {
        if (!marked.byte_order_mark.empty() && bytes.starts_with(marked.byte_order_mark)) {
            bytes.erase(0, marked.byte_order_mark.size());
            from = &marked;
            is_guess = false;
            break;
        }
    }
    std::string text;
    if (from != nullptr && from->width > 1) {
        text = from_wide(bytes, *from, is_guess);
    } else if (from != nullptr && !from->code_page.empty()) {
        text = from_code_page(bytes, from->code_page, false);
    } else {
        text = from_presumed_utf8(std::move(bytes), given != nullptr && from == given, notes);
    }
    unify_line_ends(text);
    return text;
}

}  // namespace lifetest::io::detail
