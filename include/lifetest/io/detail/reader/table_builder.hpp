#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/io/data_table.hpp>
#include <lifetest/io/detail/reader/decimal_mark.hpp>
#include <lifetest/io/detail/reader/row_rules.hpp>
#include <lifetest/io/detail/reader/row_shape.hpp>
#include <lifetest/io/detail/reader/sample_reader.hpp>
#include <lifetest/io/detail/reader/status_reader.hpp>

namespace lifetest::io::detail {

inline std::string status_summary(const std::vector<observation>& rows) {
    std::array<std::size_t, status_names.size()> lines{};
    std::array<std::size_t, status_names.size()> units{};
    for (const observation& row : rows) {
        ++lines[static_cast<std::size_t>(row.status)];
        units[static_cast<std::size_t>(row.status)] += row.count;
    }
    short_list parts;
    for (std::size_t i = 0; i < status_names.size(); ++i) {
        if (lines[i] > 0 || static_cast<status>(i) <= status::censored) {
            parts.add(show(lines[i]) + " as " + std::string{status_names[i]} +
                      (units[i] == lines[i] ? "" : " (" + counted(units[i], "unit") + ')'));
        }
    }
    return "Read " + counted(rows.size(), "row") + ": " + parts.text() + '.';
}

/// Turns the records of a file into the rows of a table.
class table_builder {
public:
    table_builder(const layout& file, const column_map& columns, const read_options& options, data_table& table)
        : file_{file},
          columns_{columns},
          table_{table},
          numbers_{options.decimal ? *options.decimal : find_decimal_mark(file, columns)},
          statuses_{file.header[columns[status_role]], column_label(file, columns[status_role]), options},
          filled_(file.is_list ? 0 : file.width) {}

    void add(const record& row) {
        if (file_.is_list) {
            for (std::size_t i = 0, width = row.width(); i < width; ++i) {
                add_observation(without_list_brackets(row[i]), row);
            }
            return;
        }
        check_shape(row, file_, columns_);
        for (std::size_t column = 0, width = row.width(); column < width; ++column) {
            filled_[column] = filled_[column] || !row[column].empty();
        }
        add_observation(row[columns_[time_role]], row);
    }

    void finish() {
        short_list ignored;
        for (std::size_t column = 0; column < filled_.size(); ++column) {
            if (!is_used(columns_, column) && (filled_[column] || !file_.header[column].empty())) {
                ignored.add(column_label(file_, column));
            }
        }
        ignored.note(table_.notes, "Ignored", "column");
        without_units_.note(table_.notes, "Ignored for a count of 0");
        without_entry_.note(table_.notes, "An empty entry age was read as 0");
        open_ended_.note(table_.notes, "Read as censored for want of an upper time");
        numbers_.add_notes(table_.notes);
        statuses_.add_notes(table_.notes);
        samples_.move_into(table_);
        table_.notes.push_back(status_summary(table_.rows));
    }

private:
    [[nodiscard]] bool has(role wanted) const { return columns_[wanted] != npos; }

    stated_row read_statement(std::string_view time_cell, const record& row) {
        const marked_time time = split_mark(time_cell);
        stated_row stated{.kind = time.mark};
        if (!has(upper_role) || !is_missing(time.number)) {
            stated.time = numbers_.read(time.number, "time", row.line);
        }
        const std::string_view upper = row[columns_[upper_role]];
        if (has(upper_role) && !is_missing(upper) && !is_infinity(upper)) {
            stated.upper = numbers_.read(upper, "upper time", row.line);
        }
        const std::string_view cell = row[columns_[status_role]];
        if (has(status_role) && !(cell.empty() && time.mark)) {
            stated.kind = statuses_.read(cell, row.line);
            if (time.mark && time.mark != stated.kind) {
                refuse(row.line, "the time " + in_quotes(time_cell) + " is marked as " + name_of(*time.mark) +
                                     ", but the status " + in_quotes(cell) + " means " + name_of(*stated.kind));
            }
        }
        if (has(upper_role) && !stated.kind && !stated.upper) {
            open_ended_.add(show(row.line));
        }
        return stated;
    }

    std::uint32_t read_count(const record& row) {
        const std::string_view cell = row[columns_[count_role]];
        const double count = numbers_.read(cell, "count", row.line);
        if (count != std::floor(count) || count > static_cast<double>(lifetest::detail::max_row_count)) {
            refuse(row.line, "the count is " + in_quotes(cell) + ", but must be a whole number up to " +
                                 show(lifetest::detail::max_row_count) +
                                 "; if the column holds no counts, give --count-column none");
        }
        return static_cast<std::uint32_t>(count);
    }

    void add_observation(std::string_view time_cell, const record& row) {
        observation result = reconcile(read_statement(time_cell, row), has(upper_role), row.line);
        if (const std::string_view entry = row[columns_[entry_role]]; !entry.empty()) {
            result.entry = numbers_.read(entry, "entry age", row.line);
        } else if (has(entry_role)) {
            without_entry_.add(show(row.line));
        }
        check_entry(result, row.line);
        result.count = has(count_role) ? read_count(row) : 1;
        if (result.count == 0) {
            without_units_.add(show(row.line));
            return;
        }
        if (table_.rows.size() == max_rows) {
            refuse(row.line, "there are more than the limit of " + show(max_rows) + " rows");
        }
        table_.rows.push_back(result);
        table_.lines.push_back(static_cast<std::uint32_t>(row.line));
        table_.sample_indices.push_back(has(sample_role) ? samples_.read(row[columns_[sample_role]], row.line) : 0);
    }

    const layout& file_;
    column_map columns_;
    data_table& table_;
    number_reader numbers_;
    status_reader statuses_;
    sample_reader samples_;
    std::vector<bool> filled_;
    short_list without_units_;
    short_list without_entry_;
    short_list open_ended_;
};

}  // namespace lifetest::io::detail
