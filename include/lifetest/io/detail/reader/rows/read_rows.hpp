#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <string>
#include <vector>

#include <lifetest/io/detail/reader/columns/column_map.hpp>
#include <lifetest/io/detail/reader/dates.hpp>
#include <lifetest/io/detail/reader/rows/counted_rows.hpp>
#include <lifetest/io/detail/reader/rows/dated_rows.hpp>
#include <lifetest/io/detail/reader/rows/timed_rows.hpp>
#include <lifetest/io/detail/reader/rows/triangle_rows.hpp>

namespace lifetest::io::detail {

/// Turns the records of one kind of layout into observations.
template <class Rows>
concept row_reader = std::constructible_from<Rows, table_builder&> && requires(Rows rows, const record& row) {
    rows.add(row);
    rows.finish();
};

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

/// `filled` says which columns hold a value. One with neither that nor a heading is only a trailing delimiter.
inline void list_columns(const layout& file, const column_map& columns, const std::vector<bool>& filled,
                         data_table& table) {
    short_list ignored;
    for (std::size_t column = 0; column < columns.width(); ++column) {
        const bool is_misplaced = file.header.width() == 1 && columns.width() > 1;
        const std::string_view lone_heading = column == columns.anchor() ? file.header[0] : "";
        const std::string_view heading = is_misplaced ? lone_heading : file.header[column];
        if (columns.is_used(column) || filled[column] || !heading.empty()) {
            table.columns.push_back({column + 1, tidy(heading), columns.role_of(column)});
            if (!columns.is_used(column)) {
                ignored.add(heading.empty() ? show(column + 1) : in_quotes(heading));
            }
        }
    }
    ignored.note(table.notes, "Ignored", "column");
}

template <row_reader Rows>
void read_rows_as(table_builder& builder) {
    const layout& file = builder.file;
    const column_map& columns = builder.plan.columns;
    data_table& table = builder.table;
    Rows rows{builder};
    std::vector<bool> filled(columns.width());
    std::vector<std::size_t> unseen;
    for (std::size_t column = 0; column < columns.width(); ++column) {
        if (!columns.is_used(column) && (file.header.width() < 2 || file.header[column].empty())) {
            unseen.push_back(column);
        }
    }
    short_list totals;
    constexpr std::size_t bytes_between_reports = std::size_t{1} << 20U;
    const progress_callback& progress = builder.options.progress;
    std::size_t reported = 0;
    const skipped_lines skipped = for_each_row(file, [&](const record& row) {
        const auto done = static_cast<std::size_t>(row.text.data() - file.body.rest.data());
        if (progress && done >= reported + bytes_between_reports) {
            progress(reported = done, file.body.rest.size());
        }
        if (columns.has(role::shipped) && is_summary(row)) {
            totals.add(show(row.line));
            return true;
        }
        if (!file.is_list) {
            check_shape(row, file, columns, builder.options.delimiter.has_value());
        }
        for (std::size_t i = 0; i < unseen.size() && unseen[i] < row.cells.size(); ++i) {
            filled[unseen[i]] = filled[unseen[i]] || !row[unseen[i]].empty();
        }
        rows.add(row);
        return true;
    });
    skipped.comments.note(table.notes, "Ignored as comments");
    skipped.empty.note(table.notes, "Ignored as empty");
    skipped.repeated_headers.note(table.notes, "Ignored as repeats of the header");
    totals.note(table.notes, "Ignored as totals");
    if (file.is_list) {
        table.notes.emplace_back("The file was read as a list, in which every number is a time.");
    }
    list_columns(file, columns, filled, table);
    rows.finish();
}

inline void read_rows(const layout& file, const reading_plan& plan, const read_options& options, data_table& table) {
    // Reserved once: growing by doubling would take up to three times the memory.
    const auto lines = static_cast<std::size_t>(std::count(file.body.rest.begin(), file.body.rest.end(), '\n'));
    const std::size_t expected = std::min({lines, file.body.rest.size() - lines, max_rows}) + 1;
    table.rows.reserve(expected);
    table.lines.reserve(expected);
    table.sample_indices.reserve(expected);
    table.mode_indices.reserve(plan.columns.has(role::mode) ? expected : 0);

    table_builder builder{file, plan, options, table};
    if (plan.columns.has(role::shipped)) {
        read_rows_as<triangle_rows>(builder);
    } else if (plan.has_dates()) {
        read_rows_as<dated_rows>(builder);
    } else if (plan.has_counts_by_status()) {
        read_rows_as<counted_rows>(builder);
    } else {
        read_rows_as<timed_rows>(builder);
    }
    if (table.rows.empty()) {
        refuse_columns(file, "no row with at least one unit follows " + in_quotes(file.header.text));
    }
    builder.finish();
    if (options.progress) {
        options.progress(file.body.rest.size(), file.body.rest.size());
    }
}

}  // namespace lifetest::io::detail
