#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/io/detail/reader/dates.hpp>
#include <lifetest/io/detail/reader/layout.hpp>
#include <lifetest/io/detail/reader/limits.hpp>
#include <lifetest/io/detail/reader/roles.hpp>
#include <lifetest/io/detail/reader/status_words.hpp>

// What each column holds, judged from the first rows and from every later row that brings something new.

namespace lifetest::io::detail {

/// A column with more different values than this is no status, and the survey stops looking for new values in it.
inline constexpr std::size_t few_values = 50;

/// The first rows are surveyed up to this many cells, and at most this many later ones.
inline constexpr std::size_t surveyed_cells = 100'000;
inline constexpr std::size_t later_rows = 500;

struct column_facts {
    column_name name;
    std::size_t index = 0;
    std::unordered_map<std::string_view, std::size_t> values{};  ///< with the number of rows that hold each
    std::size_t filled = 0;
    std::size_t open = 0;  ///< empty, or standing for a missing or infinite number
    std::size_t numbers = 0;
    std::size_t whole = 0;
    std::size_t different_numbers = 0;
    std::size_t dates = 0;  ///< written as such; a serial number counts as a number
    std::size_t status_words = 0;
    std::size_t failed_words = 0;
    std::size_t spelled_out = 0;
    std::size_t spelled_out_censored = 0;
    std::size_t flags = 0;
    std::size_t true_flags = 0;
    std::size_t rows = 0;
    bool rises = true;  ///< from each row to the next
    double least = std::numeric_limits<double>::max();
    double most = std::numeric_limits<double>::lowest();

    [[nodiscard]] bool holds(std::string_view value) const {
        return std::any_of(values.begin(), values.end(),
                           [&](const auto& entry) { return status_key(entry.first) == value; });
    }
    [[nodiscard]] bool is_empty() const { return open == rows && status_words == 0; }
    /// A few faulty cells do not change what a column is; they are refused when it is read.
    [[nodiscard]] bool is_numeric() const { return numbers > 0 && 2 * numbers >= rows - open; }
    [[nodiscard]] bool is_whole() const { return is_numeric() && whole == numbers && least >= 0; }
    [[nodiscard]] bool is_flags() const { return flags > 0 && flags == rows - open; }
    [[nodiscard]] bool is_status_words() const { return status_words > 0 && status_words == filled; }
    /// A column of only 0 and 1 is a flag, unless it has so few rows that these may be the times.
    [[nodiscard]] bool is_measured() const { return is_numeric() && !(is_flags() && rows > 2); }
    [[nodiscard]] bool is_dates() const { return dates > 0 && 2 * (dates + numbers) >= rows - open; }

    /// Such as 0/1, 1/2 or -1/0/1: categories rather than measurements.
    [[nodiscard]] bool is_codes() const {
        constexpr double largest_code = 3;
        return is_numeric() && whole == numbers && most <= largest_code && different_numbers < numbers;
    }

    /// Whole numbers, all different, that run without a gap, lie as close together as serial numbers do, or have a name
    /// such as "No." and do not look like counts.
    [[nodiscard]] bool is_numbering() const {
        constexpr std::size_t run_by_chance = 5;
        constexpr double least_serial = 1'000;
        constexpr double spread_of_serials = 0.1;
        const bool is_run = most - least + 1 == static_cast<double>(rows) && (rows > run_by_chance || least <= 1);
        // Under a bare "Number", rising values may still be counts, unless few are left out.
        const bool counts_rows = rises && (!name.has_only(cue::number) || most - least < 2 * static_cast<double>(rows));
        const bool is_named_so = is_identifier(name) && !name.words.empty() &&
                                 match_of(name, role::count) == match::none && (counts_rows || least >= least_serial);
        return is_whole() && different_numbers == rows &&
               (is_run || is_named_so || (least >= least_serial && most - least < spread_of_serials * most));
    }

    void count_values(std::size_t total) {
        rows = total;
        open = total;
        for (const auto& [cell, times] : values) {
            filled += cell.empty() ? 0 : times;
            if (const auto value = rough_value(cell)) {
                add_number(*value, times);
            } else if (!cell.empty()) {
                add_text(cell, times);
            }
        }
    }

private:
    void add_number(double value, std::size_t times) {
        open -= times;
        numbers += times;
        ++different_numbers;
        whole += value == std::floor(value) ? times : 0;
        flags += value == 0 || value == 1 ? times : 0;
        true_flags += value == 1 ? times : 0;
        least = std::min(least, value);
        most = std::max(most, value);
    }

    void add_text(std::string_view cell, std::size_t times) {
        open -= is_open_end(cell) ? 0 : times;
        if (const auto word = status_word(cell)) {
            const bool is_plain = is_spelled_out_status(cell);
            status_words += times;
            failed_words += word == status::failed ? times : 0;
            spelled_out += is_plain ? times : 0;
            spelled_out_censored += is_plain && word == status::censored ? times : 0;
        } else if (const auto flag = flag_value(cell)) {
            flags += times;
            true_flags += *flag ? times : 0;
        } else if (is_written_date(cell)) {
            dates += times;
        }
    }
};

struct table_survey {
    std::vector<record> rows;
    std::vector<column_facts> columns;

    explicit table_survey(const layout& file) {
        bool names_status = false;
        bool has_start = false;
        for (std::size_t column = 0; column < file.width; ++column) {
            columns.push_back({parse_name(file.header[column]), column});
            names_status = names_status || match_of(columns.back().name, role::status) != match::none;
            has_start =
                has_start || (columns.back().name.has(cue::start, cue::from) && !columns.back().name.has(cue::date));
        }
        // A start and an end may be an interval or a late entry. Only a survivor's row tells which, so look for one.
        const auto must_show_survivor = [&](std::size_t column) {
            return has_start && match_of(columns[column].name, role::status) != match::none;
        };
        std::vector<std::size_t> watched;
        for (std::size_t column = 0; column < file.width; ++column) {
            if (file.width > 1 && (may_surprise(columns[column].name, names_status) || must_show_survivor(column))) {
                watched.push_back(column);
            }
        }
        const std::size_t first_rows =
            std::clamp(surveyed_cells / std::max(file.width, std::size_t{1}), few_values, probed_lines);
        const auto is_settled = [&](std::size_t column) {
            const auto& values = columns[column].values;
            const auto is_text = [](const auto& value) { return !is_open_end(value.first) && !is_number(value.first); };
            if (must_show_survivor(column)) {
                return values.size() > 1;
            }
            return values.size() > few_values || (names_status && std::any_of(values.begin(), values.end(), is_text));
        };
        for_each_row(file, [&](const record& row) {
            const auto is_new = [&](std::size_t column) { return !columns[column].values.contains(row[column]); };
            if (rows.size() < first_rows || std::any_of(watched.begin(), watched.end(), is_new)) {
                add(row);
                if (rows.size() >= first_rows) {
                    std::erase_if(watched, is_settled);
                }
            }
            return rows.size() < first_rows + (watched.empty() ? 0 : later_rows);
        });
        for (column_facts& column : columns) {
            column.count_values(rows.size());
        }
    }

private:
    /// A sorted file shows its first suspension, or its first count above 1, only near its end.
    static bool may_surprise(const column_name& name, bool names_status) {
        const bool is_sure = std::any_of(roles.begin(), roles.end(), [&](const role_description& each) {
            return match_of(name, each.id) >= match::synonym;
        });
        return !is_sure && !name.has(cue::covariate) && !(names_status && name.has(cue::comment));
    }

    void add(const record& row) {
        for (std::size_t column = 0; column < columns.size(); ++column) {
            column_facts& facts = columns[column];
            ++facts.values[row[column]];
            facts.rises = facts.rises && (rows.empty() || rough_value(rows.back()[column]) < rough_value(row[column]));
        }
        rows.push_back(row);
    }
};

}  // namespace lifetest::io::detail
