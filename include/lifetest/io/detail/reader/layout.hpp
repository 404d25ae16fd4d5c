#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/messages.hpp>
#include <lifetest/io/detail/reader/records.hpp>

namespace lifetest::io::detail {

/// Where the rows of a file start and how they are split.
struct layout {
    position body;
    char delimiter = no_delimiter;
    record header{};  ///< without cells, and on line 0, if the file has none
    std::size_t width = 1;
    bool is_list = false;             ///< every cell is a time
    bool has_serial_numbers = false;  ///< "#12" starts a row, not a comment
    std::size_t only_numeric_column = npos;
};

[[noreturn]] inline void refuse_columns(const layout& file, const std::string& cause) {
    refuse(file.header.line > 0 ? file.header.line : file.body.line, cause);
}

struct skipped_lines {
    short_list comments;
    short_list empty;
    short_list repeated_headers;
};

/// Calls `visit` for each row of data until it returns false.
template <std::predicate<const record&> Visit>
skipped_lines for_each_row(const layout& file, const Visit& visit) {
    skipped_lines skipped;
    record row;
    const std::string_view header = trim(file.header.text);
    std::size_t first_empty = 0;
    for (position at = file.body; !at.at_end();) {
        // A line that starts with a digit is neither empty nor a comment, so its end need not be sought twice.
        const bool is_row = is_digit(at.rest[0]) && (header.empty() || !at.rest.starts_with(header));
        const std::string_view line = is_row ? "" : at.text();
        if (!is_row && is_empty_line(line)) {
            first_empty = first_empty == 0 ? at.line : first_empty;
            at.next_line();
            continue;
        }
        // Empty lines count only once something follows them: at the end they cannot be a missing time.
        for (; first_empty != 0 && first_empty < at.line; ++first_empty) {
            skipped.empty.add(show(first_empty));
        }
        first_empty = 0;
        const bool comment =
            !is_row && is_comment(line) && !(file.has_serial_numbers && starts_with_serial_number(line));
        if (comment || (!is_row && trim(line) == header)) {
            (comment ? skipped.comments : skipped.repeated_headers).add(show(at.line));
            at.next_line();
            continue;
        }
        take_record(at, file.delimiter, row);
        if (!visit(row)) {
            break;
        }
    }
    return skipped;
}

}  // namespace lifetest::io::detail
