#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/dates.hpp>
#include <lifetest/io/detail/reader/layout.hpp>
#include <lifetest/io/detail/reader/status_words.hpp>

// A row of units, or of dashes, under the header.

namespace lifetest::io::detail {

inline bool is_rule(std::string_view cell) { return cell.find_first_not_of("-=:_ ") == npos; }

inline bool is_bracketed(std::string_view cell) {
    return cell.size() > 2 && contains("([", cell[0]) && contains(")]", cell.back());
}

inline bool states_a_unit(std::string_view cell) {
    const column_name name = parse_name(cell);
    // A capital S is a status, in a row that lacks its time.
    return (is_unit(words_of(cell)) && cell != "S") ||
           (name.has(cue::unit) && name.has_only(cue::unit, cue::multiplier)) ||
           (is_bracketed(cell) && !is_number(cell.substr(1)));
}

inline bool is_units_row(const record& row) {
    const auto is_data = [](std::string_view cell) { return is_number_or_date(cell) || is_spelled_out_status(cell); };
    return row.width() > 0 && std::none_of(row.cells.begin(), row.cells.end(), is_data) &&
           (std::all_of(row.cells.begin(), row.cells.end(), is_rule) ||
            std::any_of(row.cells.begin(), row.cells.end(), states_a_unit));
}

/// Moves the body past such a row, and returns it.
inline record skip_units_row(layout& file) {
    position next = skip_comments(file.body);
    record row;
    take_record(next, file.delimiter, row);
    if (file.header.line == 0 || !is_units_row(row)) {
        return {};
    }
    file.body = next;
    return row;
}

inline std::string unit_in_row(const record& units, std::size_t column) {
    const std::string_view cell = units[column];
    const std::string_view unit = is_bracketed(cell) ? cell.substr(1, cell.size() - 2) : cell;
    return is_rule(cell) ? "" : tidy(unit);
}

}  // namespace lifetest::io::detail
