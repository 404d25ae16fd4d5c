#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "../text/number_text.hpp"
#include "cell_formats.hpp"

namespace analyze {

/// What the sheets of a workbook share.
struct workbook_context {
    std::vector<std::string> strings;
    std::vector<cell_format> formats;
    bool counts_from_1904 = false;
};

/// The text of a shared or inline string, without the phonetic guides of Japanese.
inline std::string string_of(const pugi::xml_node& item) {
    std::string text;
    for (const pugi::xml_node& part : item) {
        if (is_named(part.name(), "t")) {
            text += part.child_value();
        } else if (is_named(part.name(), "r")) {
            text += child_named(part, "t").child_value();
        }
    }
    return text;
}

/// A sheet as tab-separated text, in which each row and column keeps its number.
class sheet_text {
public:
    std::string text;
    std::size_t rows_with_numbers = 0;  ///< or with dates
    bool has_durations = false;
    bool has_hidden_rows = false;
    std::string merged_rows;  ///< the first range that merges cells of several rows

    sheet_text(const pugi::xml_node& sheet, const workbook_context& context) : context_{&context} {
        std::size_t line = 0;
        for (const pugi::xml_node& row : child_named(sheet, "sheetData")) {
            const std::size_t number = row.attribute("r").as_ullong(line + 1);
            if (number <= line || number > max_sheet_rows) {
                refuse_damaged("row " + std::to_string(number) + " is out of place");
            }
            text.append(number - line - 1, '\n');
            line = number;
            has_hidden_rows = has_hidden_rows || row.attribute("hidden").as_bool();
            add_row(row);
        }
        for (const pugi::xml_node& merge : child_named(sheet, "mergeCells")) {
            const std::string_view range = merge.attribute("ref").value();
            const std::string_view first = range.substr(0, range.find(':'));
            if (merged_rows.empty() && row_of(first) != row_of(range.substr(range.find(':') + 1))) {
                merged_rows = range;
            }
        }
    }

private:
    static constexpr std::size_t max_sheet_rows = 1'048'576;
    static constexpr std::size_t max_sheet_columns = 16'384;

    static std::string_view row_of(std::string_view cell) {
        return cell.substr(std::min(cell.find_first_of("0123456789"), cell.size()));
    }

    /// From 0, by the letters of "BC12".
    static std::size_t column_of(std::string_view cell) {
        std::size_t number = 0;
        for (std::size_t i = 0; i < cell.size() && cell[i] >= 'A' && cell[i] <= 'Z' && number <= max_sheet_columns;
             ++i) {
            number = 26 * number + static_cast<std::size_t>(cell[i] - 'A') + 1;
        }
        return number - 1;
    }

    void add_row(const pugi::xml_node& row) {
        std::size_t next = 0;
        std::size_t tabs = 0;
        bool has_number = false;
        for (const pugi::xml_node& cell : row) {
            if (!is_named(cell.name(), "c")) {
                continue;
            }
            const std::string_view place = cell.attribute("r").value();
            const std::size_t column = place.empty() ? next : column_of(place);
            if (column < next || column >= max_sheet_columns) {
                refuse_damaged("cell " + in_quotes(place) + " is out of place");
            }
            next = column + 1;
            const std::string value = value_of(cell);
            text.append(column - tabs, '\t');
            tabs = column;
            add_quoted(value);
            has_number = has_number || (!value.empty() && value[0] >= '0' && value[0] <= '9');
            require_workbook_size(text.size());  // one shared string may fill every cell
        }
        text += '\n';
        rows_with_numbers += has_number ? 1 : 0;
    }

    void add_quoted(std::string_view value) {
        const bool needs_quotes = value.find('"') != std::string_view::npos;
        text += needs_quotes ? "\"" : "";
        for (const char letter : value) {
            text.append(letter == '"' ? 2 : 1, letter == '\t' || letter == '\n' || letter == '\r' ? ' ' : letter);
        }
        text += needs_quotes ? "\"" : "";
    }

    std::string value_of(const pugi::xml_node& cell) {
        const std::string_view type = cell.attribute("t").value();
        const std::string_view stored = child_named(cell, "v").child_value();
        if (type == "inlineStr") {
            return string_of(child_named(cell, "is"));
        }
        if (stored.empty()) {
            // An empty cell would pass for a unit that has not failed.
            return type != "str" && !child_named(cell, "f").empty() ? "#UNCALCULATED!" : "";
        }
        if (type == "b") {
            return stored == "0" ? "FALSE" : "TRUE";
        }
        if (!type.empty() && type != "n" && type != "s") {
            return std::string{stored};
        }
        double number = 0;
        const std::errc error = lifetest::detail::read_number(stored, number);
        const bool is_index = number >= 0 && number < static_cast<double>(context_->strings.size());
        if (error != std::errc{} || (type == "s" && !is_index)) {
            refuse_damaged("cell " + in_quotes(cell.attribute("r").value()) + " holds " + in_quotes(stored));
        }
        if (type == "s") {
            return context_->strings[static_cast<std::size_t>(number)];
        }
        const std::size_t style = cell.attribute("s").as_uint();
        return number_in(style < context_->formats.size() ? context_->formats[style] : cell_format::number, number);
    }

    std::string number_in(cell_format format, double value) {
        constexpr double days_to_1904 = 1'462;
        constexpr double last_day = 2'958'465;  // of the year 9999
        if (!(value >= 0 && value <= last_day) || format == cell_format::number) {
            return plain_number(value);
        }
        if (format == cell_format::date || (format == cell_format::time_of_day && value >= 1)) {
            return date_text(value + (context_->counts_from_1904 ? days_to_1904 : 0));
        }
        if (format == cell_format::time_of_day) {
            return clock_text(std::llround(value * 86'400));
        }
        has_durations = true;
        if (format == cell_format::hours) {
            return plain_number(value * 24);
        }
        return plain_number(value * (format == cell_format::minutes ? 1'440 : 86'400));
    }

    /// With a fourth decimal where there are three, so that the point cannot pass for a thousands separator.
    static std::string plain_number(double value) {
        std::string digits = exact_text(value);
        const bool has_three = digits.size() > 4 && digits.find_last_not_of("0123456789") == digits.size() - 4 &&
                               digits[digits.size() - 4] == '.';
        return has_three ? digits + '0' : digits;
    }

    const workbook_context* context_;
};

}  // namespace analyze
