#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include <lifetest/io/detail/reader/columns/column_map.hpp>
#include <lifetest/io/detail/reader/dates.hpp>

namespace lifetest::io::detail {

inline bool is_summary(const record& row) {
    return !row[0].empty() && std::none_of(row[0].begin(), row[0].end(), is_digit) && is_among<summary_words>(row[0]);
}

/// Two stray quotes, such as ditto marks, would swallow the rows between them.
inline void refuse_swallowed_rows(const record& row, const layout& file, const column_map& columns) {
    position inner{row.text, row.line};
    inner.next_line();
    for (; !inner.at_end(); inner.next_line()) {
        const record part = record_at({inner.text()}, file.delimiter);
        if (part.cells.size() == row.cells.size() && is_number_or_date(part[columns.anchor()])) {
            refuse(row.line, "a quote opened here runs over line " + show(inner.line) + ", " + in_quotes(part.text) +
                                 ", which looks like a row of its own; close or remove the quote");
        }
    }
}

/// Refuses a line whose cells may not be what their columns say.
inline void check_shape(const record& row, const layout& file, const column_map& columns, bool is_delimiter_given) {
    if (file.width == 1 && row.width() > 1 && !is_number(row[0])) {
        refuse(row.line, "the time is " + in_quotes(row.text) + ", but must be a finite number");
    }
    if (row.width() > file.width) {
        const std::string other = file.delimiter == '\t' ? "space" : "tab";
        refuse(row.line, in_quotes(row.text) + " has " + counted(row.width(), "cell") + ", but the table has " +
                             counted(file.width, "column") + "; put quotes around a value that holds the delimiter" +
                             (is_delimiter_given ? "" : ", or name another, as with --delimiter " + other));
    }
    if (file.delimiter == ' ' && row.width() < file.width) {
        for (std::size_t column = row.width(); column < file.width; ++column) {
            if (columns.is_used(column)) {
                refuse(row.line, in_quotes(row.text) + " has " + counted(row.width(), "cell") + " for " +
                                     counted(file.width, "column") + "; between spaces, write NA for an empty cell");
            }
        }
    }
    if (columns.anchor() != 0 && !columns.has(role::status) && is_summary(row)) {
        refuse(row.line, in_quotes(row.text) + " is a summary, not a unit; delete the line or start it with #");
    }
    if (row.has_line_break) {
        refuse_swallowed_rows(row, file, columns);
    }
}

}  // namespace lifetest::io::detail
