#pragma once

#include <cstddef>
#include <istream>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/columns/find_roles.hpp>
#include <lifetest/io/detail/reader/decode.hpp>
#include <lifetest/io/detail/reader/find_layout.hpp>
#include <lifetest/io/detail/reader/rows/read_rows.hpp>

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

/// An option that would have no effect on this layout is refused, so that nobody believes it had one.
inline void check_options(const read_options& options, const layout& file, const reading_plan& plan) {
    const column_map& columns = plan.columns;
    const auto require = [&](bool holds, const std::string& cause) {
        if (!holds) {
            refuse_columns(file, cause);
        }
    };
    require(columns.has(role::status) || columns.has(role::mode) ||
                (options.failed_values.empty() && options.censored_values.empty()),
            "--failed-value and --censored-value need a status column; name it with --status-column");
    require(options.as_of.empty() || plan.has_dates(),
            "--as-of needs the dates in service and of failure; name them with --start-date-column and "
            "--failure-date-column");
    require(!options.date_order || plan.has_dates() || columns.has(role::shipped),
            "--date-order needs a table of dates");
    require(!options.inspections || !columns.has(role::shipped), "--inspections does not apply to a warranty triangle");
    require(options.inspections != inspections::repeated || plan.has_counts_by_status(),
            "--inspections repeated needs the number that failed in each row; name it with --failed-count-column");
    require(options.right_truncated_at.empty() || !columns.has(role::right_truncation),
            "a column gives the right truncation, and so does --right-truncated-at; leave that out, or give "
            "--right-truncation-column none");
}

inline void name_times(const layout& file, const column_map& columns, const record& units, data_table& table) {
    if (!columns.has(role::time)) {
        return;
    }
    const std::string_view heading = file.header[file.header.width() == 1 ? 0 : columns[role::time]];
    const std::string beside = columns.has(role::time_unit) ? unit_in_column(file, columns[role::time_unit]) : "";
    const std::string below = unit_in_row(units, columns[role::time]);
    table.time_header = tidy(heading);
    table.time_unit = unit_of_heading(heading, below.empty() && parse_name(heading).unit.empty() ? beside : below);
    // Beside "time max", the "min" of "time min" means minimum, not minutes.
    if (table.time_unit == "min" && words_of(file.header[columns[role::time_upper]]).ends_with(" max")) {
        table.time_unit.clear();
    }
    for (const role part : {role::time_upper, role::censored_time, role::entry, role::right_truncation}) {
        const std::string other = unit_of_heading(file.header[columns[part]], unit_in_row(units, columns[part]));
        if (are_different_units(table.time_unit, other)) {
            refuse_columns(file, "column " + column_label(file, columns[part]) + " is in " + in_quotes(other) +
                                     ", but the times are in " + in_quotes(table.time_unit) +
                                     "; convert them to one unit, or give " + flag_of(part) + " none");
        }
        table.time_unit = table.time_unit.empty() ? other : table.time_unit;
    }
    if (file.header.width() == 1 && match_of(parse_name(heading), role::time) == match::none) {
        table.notes.push_back("Line " + show(file.header.line) + ", " + in_quotes(heading) +
                              ", was read as the heading of the times.");
    }
}

/// `expected_size` is 0 if unknown.
inline data_table read_table(std::istream& input, std::size_t expected_size, const read_options& options) {
    check_options(options);
    const encoding* given = options.encoding.empty() ? nullptr : encoding_named(options.encoding);
    data_table table;
    const std::string text = decode(read_bytes(input, expected_size), given, table.notes);
    layout file = find_layout(text, options);
    const record units = skip_units_row(file);
    const reading_plan plan = find_roles(file, options, table);
    check_options(options, file, plan);
    name_times(file, plan.columns, units, table);
    note_lines_above(text, file, table);
    read_rows(file, plan, options, table);
    return table;
}

}  // namespace lifetest::io::detail
