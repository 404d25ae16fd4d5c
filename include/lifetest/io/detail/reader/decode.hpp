#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/io/detail/reader/bytes.hpp>

namespace lifetest::io::detail {

// The characters of bytes 0x80 to 0xFF. An unassigned byte keeps its value.
inline constexpr std::u16string_view windows_1250 =
    u"\x20AC\x0081\x201A\x0083\x201E\x2026\x2020\x2021\x0088\x2030\x0160\x2039\x015A\x0164\x017D\x0179"
    u"\x0090\x2018\x2019\x201C\x201D\x2022\x2013\x2014\x0098\x2122\x0161\x203A\x015B\x0165\x017E\x017A"
    u"\x00A0\x02C7\x02D8\x0141\x00A4\x0104\x00A6\x00A7\x00A8\x00A9\x015E\x00AB\x00AC\x00AD\x00AE\x017B"
    u"\x00B0\x00B1\x02DB\x0142\x00B4\x00B5\x00B6\x00B7\x00B8\x0105\x015F\x00BB\x013D\x02DD\x013E\x017C"
    u"\x0154\x00C1\x00C2\x0102\x00C4\x0139\x0106\x00C7\x010C\x00C9\x0118\x00CB\x011A\x00CD\x00CE\x010E"
    u"\x0110\x0143\x0147\x00D3\x00D4\x0150\x00D6\x00D7\x0158\x016E\x00DA\x0170\x00DC\x00DD\x0162\x00DF"
    u"\x0155\x00E1\x00E2\x0103\x00E4\x013A\x0107\x00E7\x010D\x00E9\x0119\x00EB\x011B\x00ED\x00EE\x010F"
    u"\x0111\x0144\x0148\x00F3\x00F4\x0151\x00F6\x00F7\x0159\x016F\x00FA\x0171\x00FC\x00FD\x0163\x02D9";

inline constexpr std::u16string_view windows_1251 =
    u"\x0402\x0403\x201A\x0453\x201E\x2026\x2020\x2021\x20AC\x2030\x0409\x2039\x040A\x040C\x040B\x040F"
    u"\x0452\x2018\x2019\x201C\x201D\x2022\x2013\x2014\x0098\x2122\x0459\x203A\x045A\x045C\x045B\x045F"
    u"\x00A0\x040E\x045E\x0408\x00A4\x0490\x00A6\x00A7\x0401\x00A9\x0404\x00AB\x00AC\x00AD\x00AE\x0407"
    u"\x00B0\x00B1\x0406\x0456\x0491\x00B5\x00B6\x00B7\x0451\x2116\x0454\x00BB\x0458\x0405\x0455\x0457"
    u"\x0410\x0411\x0412\x0413\x0414\x0415\x0416\x0417\x0418\x0419\x041A\x041B\x041C\x041D\x041E\x041F"
    u"\x0420\x0421\x0422\x0423\x0424\x0425\x0426\x0427\x0428\x0429\x042A\x042B\x042C\x042D\x042E\x042F"
    u"\x0430\x0431\x0432\x0433\x0434\x0435\x0436\x0437\x0438\x0439\x043A\x043B\x043C\x043D\x043E\x043F"
    u"\x0440\x0441\x0442\x0443\x0444\x0445\x0446\x0447\x0448\x0449\x044A\x044B\x044C\x044D\x044E\x044F";

inline constexpr std::u16string_view windows_1252 =
    u"\x20AC\x0081\x201A\x0192\x201E\x2026\x2020\x2021\x02C6\x2030\x0160\x2039\x0152\x008D\x017D\x008F"
    u"\x0090\x2018\x2019\x201C\x201D\x2022\x2013\x2014\x02DC\x2122\x0161\x203A\x0153\x009D\x017E\x0178"
    u"\x00A0\x00A1\x00A2\x00A3\x00A4\x00A5\x00A6\x00A7\x00A8\x00A9\x00AA\x00AB\x00AC\x00AD\x00AE\x00AF"
    u"\x00B0\x00B1\x00B2\x00B3\x00B4\x00B5\x00B6\x00B7\x00B8\x00B9\x00BA\x00BB\x00BC\x00BD\x00BE\x00BF"
    u"\x00C0\x00C1\x00C2\x00C3\x00C4\x00C5\x00C6\x00C7\x00C8\x00C9\x00CA\x00CB\x00CC\x00CD\x00CE\x00CF"
    u"\x00D0\x00D1\x00D2\x00D3\x00D4\x00D5\x00D6\x00D7\x00D8\x00D9\x00DA\x00DB\x00DC\x00DD\x00DE\x00DF"
    u"\x00E0\x00E1\x00E2\x00E3\x00E4\x00E5\x00E6\x00E7\x00E8\x00E9\x00EA\x00EB\x00EC\x00ED\x00EE\x00EF"
    u"\x00F0\x00F1\x00F2\x00F3\x00F4\x00F5\x00F6\x00F7\x00F8\x00F9\x00FA\x00FB\x00FC\x00FD\x00FE\x00FF";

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
