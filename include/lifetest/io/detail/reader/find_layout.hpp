#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <utility>

#include <lifetest/io/data_table.hpp>
#include <lifetest/io/detail/reader/bare_layout.hpp>
#include <lifetest/io/detail/reader/header.hpp>

namespace lifetest::io::detail {

/// Excel's "sep=;" line.
inline bool declares_delimiter(std::string_view line) {
    return line.size() >= 5 && fold(line.substr(0, 4)) == "sep=" && contains(",;|\t ", line[4]);
}

inline layout table_layout(header_candidate header) {
    layout file{header.after, header.delimiter, std::move(header.names)};
    const position first_row = skip_comments(file.body);
    file.has_serial_numbers = first_row.at_end() && header.time_column != 0;
    // R's write.table gives each row a quoted name that has no heading.
    const record row = record_at(first_row, file.delimiter);
    if (row.cells.size() == file.header.cells.size() + 1 && row.text.starts_with("\"1\"")) {
        file.header.cells.emplace(file.header.cells.begin());
    }
    file.width = file.header.cells.size();
    return file;
}

inline layout find_layout(std::string_view text, read_options options) {
    position start{text};
    if (declares_delimiter(start.text())) {
        options.delimiter = options.delimiter.value_or(text[4]);
        start.next_line();
    }
    auto header = fold(options.time_column) == "all" ? std::nullopt : find_header(start, options);
    layout file = header ? table_layout(std::move(*header)) : bare_layout(start, options);
    if (!file.is_list && file.width > max_columns) {
        refuse_columns(file,
                       "the table has " + show(file.width) + " columns, more than the limit of " + show(max_columns));
    }
    return file;
}

inline void note_lines_above(std::string_view text, const layout& file, data_table& table) {
    const std::size_t header_lines =
        static_cast<std::size_t>(std::count(file.header.text.begin(), file.header.text.end(), '\n')) + 1;
    short_list ignored;
    short_list like_rows;
    for (position at{text}; at.line < file.body.line && !at.at_end(); at.next_line()) {
        const bool in_header =
            file.header.line > 0 && at.line >= file.header.line && at.line < file.header.line + header_lines;
        if (!in_header && !is_empty_line(at.text())) {
            ignored.add(show(at.line) + ' ' + in_quotes(at.text()));
            // A line such as "Temperature,85" has only one value.
            const record row = is_comment(at.text()) ? record{} : record_at({at.text()}, file.delimiter);
            if (std::count_if(row.cells.begin(), row.cells.end(), is_number_or_date) > 1) {
                like_rows.add(show(at.line));
            }
        }
    }
    ignored.note(table.notes, "Ignored above the data");
    if (like_rows.size() > 1) {
        like_rows.note(table.warnings, "Only the table from line " + show(file.body.line) +
                                           " on was read; keep one table in a file, or start these with #");
    }
}

}  // namespace lifetest::io::detail
