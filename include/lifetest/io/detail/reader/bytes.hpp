#pragma once

#include <algorithm>
#include <cstddef>
#include <istream>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/limits.hpp>
#include <lifetest/io/detail/reader/messages.hpp>

namespace lifetest::io::detail {

inline void require_file_size(std::size_t bytes) {
    if (bytes > max_file_bytes) {
        throw invalid_input{"the file is larger than the limit of " + show(max_file_bytes >> 30) + " GiB"};
    }
}

/// The number of the line on which the text following `before` starts.
inline std::size_t line_after(std::string_view before) {
    std::size_t line = 1;
    char previous = 0;
    for (const char c : before) {
        line += static_cast<std::size_t>(c == '\r' || (c == '\n' && previous != '\r'));
        previous = c == 0 ? previous : c;  // UTF-16 puts a zero between the two halves of a line end
    }
    return line;
}

inline void refuse_binary_formats(std::string_view bytes) {
    if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw invalid_input{
            std::string{"the file is "} +
            (bytes[0] == 'P' ? "a workbook or an archive" : "an .xls workbook, or one with a password") +
            ", not text; save the sheet as CSV, with File > Save As in Excel or LibreOffice"};
    }
    if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("%PDF-")) {
        throw invalid_input{"the file is compressed or a PDF, not text; unpack it or save the table as CSV"};
    }
}

/// Reads to the end, checking the limits on the way so that an endless stream is refused early.
inline std::string read_bytes(std::istream& input, std::size_t expected_size) {
    require_file_size(expected_size);
    if (input.fail()) {
        throw invalid_input{"the input could not be read"};
    }
    constexpr std::size_t block = 1U << 16U;
    constexpr std::string_view line_ends = "\r\n";
    std::string bytes;
    bytes.reserve(expected_size + block);
    std::size_t line_start = 0;
    for (std::size_t received = block; received > 0;) {
        const std::size_t start = bytes.size();
        bytes.resize(start + block);
        try {
            // Through the buffer, so that reaching the end cannot trip the caller's exception mask.
            received = static_cast<std::size_t>(input.rdbuf()->sgetn(bytes.data() + start, block));
        } catch (const std::ios_base::failure& error) {
            throw invalid_input{"the input could not be read: " + tidy(error.what())};
        }
        bytes.resize(start + received);
        require_file_size(bytes.size());
        refuse_binary_formats(bytes);
        const std::string_view added = std::string_view{bytes}.substr(start);
        if (start + std::min(added.find_first_of(line_ends), received) - line_start > max_line_bytes) {
            refuse(line_after(std::string_view{bytes}.substr(0, line_start)),
                   "the line is longer than the limit of " + show(max_line_bytes >> 20) + " MiB");
        }
        if (const std::size_t last = added.find_last_of(line_ends); last != npos) {
            line_start = start + last + 1;
        }
    }
    return bytes;
}

}  // namespace lifetest::io::detail
