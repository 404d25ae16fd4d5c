#pragma once

#include <algorithm>
#include <cstddef>
#include <istream>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/decode.hpp>
#include <lifetest/io/detail/reader/find_layout.hpp>
#include <lifetest/io/detail/reader/table_builder.hpp>
#include <lifetest/io/detail/reader/time_unit.hpp>
#include <lifetest/io/detail/reader/unnamed_status.hpp>

namespace lifetest::io::detail {

inline void check_options(const read_options& options) {
    if (options.decimal && !contains(".,", *options.decimal)) {
        throw invalid_input{"--decimal is " + in_quotes({&*options.decimal, 1}) + ", but must be a point or a comma"};
    }
    if (options.delimiter && !contains(",;\t |:", *options.delimiter)) {
        throw invalid_input{"--delimiter is " + in_quotes({&*options.delimiter, 1}) +
                            ", but must be a comma, semicolon, tab, space, vertical bar or colon"};
    }
    if (options.failed_values.size() + options.censored_values.size() > max_status_values) {
        throw invalid_input{"--failed-value and --censored-value give more than the limit of " +
                            show(max_status_values) + " values"};
    }
    for (const std::string& value : options.failed_values) {
        if (lists_value(options.censored_values, status_key(value))) {
            throw invalid_input{in_quotes(value) + " is given as both --failed-value and --censored-value"};
        }
    }
}

inline column_map settle_columns(layout& file, const read_options& options, data_table& table) {
    column_map columns = find_columns(file, options, table.notes);
    const std::string_view heading = file.header[file.header.width() == 1 ? 0 : columns[time_role]];
    const std::string unit_below = skip_units_row(file, columns[time_role]);
    table.time_header = tidy(heading);
    table.time_unit = unit_below.empty() ? parse_name(heading).unit : unit_below;

    if (file.header.width() == 1 && match_of(parse_name(heading), time_role) == match::none) {
        table.notes.push_back("Line " + show(file.header.line) + ", " + in_quotes(heading) +
                              ", was read as the heading of the times.");
    }

    const auto used = role_count - static_cast<std::size_t>(std::ranges::count(columns, npos));
    if (columns[status_role] == npos && options.status_column.empty() && !file.is_list && used < file.width) {
        columns[status_role] = unnamed_status_column(file, columns, table.notes);
    }
    if (const std::string unit = unit_beside_times(file, columns); table.time_unit.empty()) {
        table.time_unit = unit;
    }
    table.has_status_column = columns[status_role] != npos;
    if (!table.has_status_column && !(options.failed_values.empty() && options.censored_values.empty())) {
        refuse_columns(file, "--failed-value and --censored-value need a status column; name it with --status-column");
    }
    return columns;
}

inline void read_rows(const layout& file, const column_map& columns, const read_options& options, data_table& table) {
    // Reserved once: growing by doubling would take up to three times the memory.
    const auto lines = static_cast<std::size_t>(std::ranges::count(file.body.rest, '\n'));
    const std::size_t expected = std::min({lines, file.body.rest.size() - lines, max_rows}) + 1;
    table.rows.reserve(expected);
    table.lines.reserve(expected);
    table.sample_indices.reserve(expected);

    table_builder builder{file, columns, options, table};
    const skipped_lines skipped = for_each_row(file, [&](const record& row) {
        builder.add(row);
        return true;
    });
    if (table.rows.empty()) {
        refuse_columns(file, "no row with at least one unit follows " + in_quotes(file.header.text));
    }
    skipped.comments.note(table.notes, "Ignored as comments");
    skipped.empty.note(table.notes, "Ignored as empty");
    skipped.repeated_headers.note(table.notes, "Ignored as repeats of the header");
    if (file.is_list) {
        table.notes.emplace_back("The file was read as a list, in which every number is a time.");
    }
    builder.finish();
}

/// `expected_size` is 0 if unknown.
inline data_table read_table(std::istream& input, std::size_t expected_size, const read_options& options) {
    check_options(options);
    const encoding* given = options.encoding.empty() ? nullptr : encoding_named(options.encoding);
    data_table table;
    const std::string text = decode(read_bytes(input, expected_size), given, table.notes);
    layout file = find_layout(text, options);
    const column_map columns = settle_columns(file, options, table);
    note_lines_above(text, file, table.notes);
    read_rows(file, columns, options, table);
    return table;
}

}  // namespace lifetest::io::detail
