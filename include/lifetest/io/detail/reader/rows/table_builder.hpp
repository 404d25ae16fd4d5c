#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/io/data_table.hpp>
#include <lifetest/io/detail/reader/rows/covariate_reader.hpp>
#include <lifetest/io/detail/reader/rows/mode_reader.hpp>
#include <lifetest/io/detail/reader/rows/row_rules.hpp>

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

/// Reads the cells that every layout shares, and stores the rows.
class table_builder {
public:
    const layout& file;
    const reading_plan& plan;
    const read_options& options;
    data_table& table;

    table_builder(const layout& source, const reading_plan& settled, const read_options& given, data_table& result)
        : file{source},
          plan{settled},
          options{given},
          table{result},
          numbers_{given.decimal ? *given.decimal : find_decimal_mark(source, settled), given.decimal.has_value()},
          statuses_{settled.code, label(role::status), given},
          modes_{settled, label(role::mode), given},
          covariates_{source, settled} {
        if (!given.right_truncated_at.empty() && !settled.has_dates()) {
            common_truncation_ = rough_value(given.right_truncated_at);
            if (!(common_truncation_ > 0)) {
                throw invalid_input{"--right-truncated-at is " + in_quotes(given.right_truncated_at) +
                                    ", but must be a positive time"};
            }
        }
    }

    [[nodiscard]] bool has(role part) const { return plan.columns.has(part); }
    [[nodiscard]] std::string label(role part) const { return column_label(file, plan.columns[part]); }
    [[nodiscard]] std::string_view cell(const record& row, role part) const { return row[plan.columns[part]]; }

    double read_time(std::string_view text, std::string_view what, std::size_t line) {
        return numbers_.read(text, what, line);
    }

    std::uint32_t read_count(std::string_view text, role part, std::size_t line) {
        if (text.size() == 1 && is_digit(text[0])) {
            return static_cast<std::uint32_t>(text[0] - '0');
        }
        const double count = numbers_.read(text, "count", line);
        if (count != std::floor(count) || count > static_cast<double>(lifetest::detail::max_row_count)) {
            refuse(
                line,
                "the count is " + in_quotes(text) + ", but must be a whole number up to " +
                    show(lifetest::detail::max_row_count) +
                    (part == role::returns ? "" : "; if the column holds no counts, give " + flag_of(part) + " none"));
        }
        return static_cast<std::uint32_t>(count);
    }

    /// 1 if the table has no such column.
    std::uint32_t read_count(const record& row, role part) {
        return has(part) ? read_count(cell(row, part), part, row.line) : 1;
    }

    /// What the status column says, or failing that the mode. `known` is what the row has said in another way.
    std::optional<status> read_status(const record& row, const std::optional<status>& known) {
        if (has(role::status) && !(known && cell(row, role::status).empty())) {
            return statuses_.read(cell(row, role::status), row.line);
        }
        return !known && modes_.gives_status() ? modes_.read(cell(row, role::mode), row.line).kind : known;
    }

    /// Completes `result` from the other cells of its row. `truncation` is one that the row's dates give.
    void add(observation result, const record& row, const std::optional<double>& truncation = {}) {
        if (const std::string_view entry = cell(row, role::entry); !entry.empty()) {
            result.entry = numbers_.read(entry, "entry age", row.line);
        } else if (has(role::entry)) {
            without_entry_.add(show(row.line));
        }
        check_entry(result, row.line);
        if (result.count == 0) {
            without_units_.add(show(row.line));
            return;
        }
        if (table.rows.size() == max_rows) {
            refuse(row.line, "there are more than the limit of " + show(max_rows) + " rows");
        }
        table.rows.push_back(result);
        table.lines.push_back(static_cast<std::uint32_t>(row.line));
        table.sample_indices.push_back(has(role::sample) ? samples_.read(cell(row, role::sample), row.line) : 0);
        covariates_.add(row, numbers_);
        if (has(role::mode)) {
            add_mode(result, row);
        }
        if (truncation || common_truncation_ || has(role::right_truncation)) {
            table.right_truncation.push_back(truncation ? *truncation : read_truncation(row));
            check_truncation(result, table.right_truncation.back(), row.line);
        }
    }

    void finish() {
        without_units_.note(table.notes, "Ignored for a count of 0");
        without_entry_.note(table.notes, "An empty entry age was read as 0");
        numbers_.add_notes(table.notes);
        statuses_.add_notes(table.notes);
        modes_.finish(table);
        covariates_.finish(table);
        contradicted_.note(table.warnings, "Read as failures, though column " + label(role::mode) +
                                               " marks a suspension (--mode-column none ignores it)");
        table.sample_labels = samples_.take_labels(table.notes);
        table.has_status_column = has(role::status) || modes_.gives_status();
        table.notes.push_back(status_summary(table.rows));
    }

private:
    void add_mode(const observation& result, const record& row) {
        const mode_reader::meaning mode = modes_.read(cell(row, role::mode), row.line);
        const bool shares_row = has(role::censored_time) && result.status == status::censored;
        table.mode_indices.push_back(shares_row ? no_mode : mode.index);
        if (mode.is_explicit && mode.kind == status::censored && result.status != status::censored) {
            contradicted_.add(show(row.line));
        }
    }

    double read_truncation(const record& row) {
        const std::string_view text = cell(row, role::right_truncation);
        if (common_truncation_ || is_open_end(text)) {
            return common_truncation_.value_or(std::numeric_limits<double>::infinity());
        }
        return numbers_.read(text, "right truncation", row.line);
    }

    number_reader numbers_;
    status_reader statuses_;
    mode_reader modes_;
    covariate_reader covariates_;
    label_reader samples_{role::sample};
    std::optional<double> common_truncation_;
    short_list without_units_;
    short_list without_entry_;
    short_list contradicted_;
};

}  // namespace lifetest::io::detail
