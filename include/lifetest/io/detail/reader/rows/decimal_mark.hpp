#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/io/detail/reader/columns/column_map.hpp>

namespace lifetest::io::detail {

/// What the numbers of a file say about its decimal mark.
struct decimal_survey {
    std::optional<char> proven{};  ///< by a number that only one mark can read, such as "0,5" or "1.25"
    std::optional<char> proven_by_count{};
    std::string_view doubtful{};  ///< a number such as "1,234", which both can read
    std::size_t doubtful_line = 0;
    bool has_hundreds = false;  ///< "450" beside "1.150" hints at thousands

    void add(std::string_view cell, std::size_t line) {
        const std::string_view number = split_mark(without_list_brackets(cell)).number;
        if (std::all_of(number.begin(), number.end(), is_digit)) {
            has_hundreds = has_hundreds || number.size() == 3;
            return;
        }
        const auto with_point = parse_number(number, '.');
        const auto with_comma = parse_number(number, ',');
        if (with_point.has_value() != with_comma.has_value()) {
            proven = proven.value_or(with_point ? '.' : ',');
        } else if (with_point != with_comma &&
                   (doubtful.empty() || (contains(number, ',') && !contains(doubtful, ',')))) {
            doubtful = number;
            doubtful_line = line;
        }
    }

    /// A count is whole, and nobody writes 2 as "2,000" between commas.
    void add_count(std::string_view cell, std::size_t line, char delimiter) {
        if (std::all_of(cell.begin(), cell.end(), is_digit)) {
            return;
        }
        const auto is_whole = [cell](char mark) { return std::fmod(parse_number(cell, mark).value_or(0.5), 1) == 0; };
        if (is_whole('.') != is_whole(',') || (is_whole('.') && delimiter == ',' && contains(cell, ','))) {
            proven_by_count = proven_by_count.value_or(is_whole('.') ? '.' : ',');
        }
        add(cell, line);
    }
};

inline char find_decimal_mark(const layout& file, const reading_plan& plan) {
    const column_map& columns = plan.columns;
    const std::string_view body = file.body.rest;
    if (!contains(body, '.') && !contains(body, file.delimiter == ',' ? '"' : ',') && !contains(body, '\xEF')) {
        return '.';  // no cell holds a mark, not even a full-width one
    }
    decimal_survey survey;
    std::vector<std::size_t> times;
    std::vector<std::size_t> counts;
    for (std::size_t column = 0; column < columns.width(); ++column) {
        if (is_time(columns.role_of(column)) || is_count(columns.role_of(column))) {
            (is_time(columns.role_of(column)) ? times : counts).push_back(column);
        }
    }
    for (const auto& [column, is_factor] : plan.covariates) {
        times.resize(times.size() + (is_factor ? 0 : 1), column);
    }
    for_each_row(file, [&](const record& row) {
        if (file.is_list) {
            for (const std::string_view cell : row.cells) {
                survey.add(cell, row.line);
            }
            return !survey.proven;
        }
        for (const std::size_t column : times) {
            survey.add(row[column], row.line);
        }
        for (const std::size_t column : counts) {
            survey.add_count(row[column], row.line, file.delimiter);
        }
        return !survey.proven;
    });
    if (survey.proven || survey.doubtful.empty()) {
        return survey.proven.value_or('.');
    }
    // A point is a decimal point unless the file has a sign of a locale in which it separates thousands.
    if (!contains(survey.doubtful, ',') && file.delimiter != ';' && (file.delimiter == ',' || !survey.has_hundreds)) {
        return '.';
    }
    if (survey.proven_by_count) {
        return *survey.proven_by_count;
    }
    refuse(survey.doubtful_line, in_quotes(survey.doubtful) + " is ambiguous: give --decimal . to read it as " +
                                     show(parse_number(survey.doubtful, '.').value_or(0)) +
                                     ", or --decimal , to read it as " +
                                     show(parse_number(survey.doubtful, ',').value_or(0)));
}

/// Reads the numbers of one file, all with the same decimal mark.
class number_reader {
public:
    number_reader(char decimal, bool is_given) : decimal_{decimal}, is_given_{is_given} {}

    /// A finite number that is not negative. `what` names it in a refusal.
    double read(std::string_view text, std::string_view what, std::size_t line) {
        const double value = read_signed(text, what, line);
        if (value < 0) {
            refuse(line, "the " + std::string{what} + " is " + in_quotes(text) + ", but must not be negative");
        }
        return value;
    }

    double read_signed(std::string_view text, std::string_view what, std::size_t line) {
        const auto value = parse_number(text, decimal_);
        if (!value) {
            refuse(line, "the " + std::string{what} + fault_of(text));
        }
        if (thousands_note_.empty() && std::find(text.begin(), text.end(), other_mark()) != text.end()) {
            thousands_note_ = "Thousands separators were recognised: " + in_quotes(text) + " on line " + show(line) +
                              " was read as " + show(*value) + '.';
        }
        return *value;
    }

    void add_notes(std::vector<std::string>& notes) const {
        if (decimal_ == ',') {
            notes.emplace_back("Commas in numbers were read as decimal commas.");
        }
        if (!thousands_note_.empty()) {
            notes.push_back(thousands_note_);
        }
    }

private:
    [[nodiscard]] char other_mark() const { return decimal_ == '.' ? ',' : '.'; }

    [[nodiscard]] std::string fault_of(std::string_view text) const {
        if (text.empty()) {
            return " is missing";
        }
        const std::string is = " is " + in_quotes(text);
        if (parse_number(text, other_mark())) {
            return is + ", but the decimal mark of this file is '" + decimal_ + "'; mend the value" +
                   (is_given_ ? "" : std::string{" or give --decimal "} + other_mark());
        }
        return is + ", but must be a finite number";
    }

    char decimal_;
    bool is_given_;  ///< by the user
    std::string thousands_note_;
};

}  // namespace lifetest::io::detail
