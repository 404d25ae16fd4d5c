#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/columns.hpp>

namespace lifetest::io::detail {

inline bool is_rule(std::string_view cell) { return cell.find_first_not_of("-=:_ ") == npos; }

/// Moves the body past a row of units or dashes under the header. Returns the unit of time, if that row gave one.
inline std::string skip_units_row(layout& file, std::size_t time_column) {
    position next = skip_comments(file.body);
    record row;
    take_record(next, file.delimiter, row);
    const std::string_view cell = row[time_column];
    const bool bracketed = cell.size() > 2 && contains("([", cell[0]) && contains(")]", cell.back());
    const bool unit = (bracketed || is_unit(words_of(cell))) && std::ranges::none_of(row.cells, is_number) &&
                      !(bracketed && is_number(cell.substr(1)));
    if (file.header.line == 0 || cell.empty() || !(unit || std::ranges::all_of(row.cells, is_rule))) {
        return "";
    }
    file.body = next;
    return unit ? tidy(bracketed ? cell.substr(1, cell.size() - 2) : cell) : "";
}

/// The unit in a column of units, as in "450 h". Mixed units are refused, since the numbers alone would mislead.
inline std::string unit_beside_times(const layout& file, const column_map& columns) {
    const std::size_t column = columns[time_role] + 1;
    const std::string name = words_of(file.header[column]);
    if (file.is_list || column >= file.width || is_used(columns, column) ||
        !(name.empty() || is_one_of(name, "unit|units|time unit|time units"))) {
        return "";
    }
    std::string unit;
    for_each_row(file, [&](const record& row) {
        const std::string next = words_of(row[column]);
        if (!is_unit(next)) {
            return false;
        }
        if (!unit.empty() && next != unit && next != unit + 's' && next + 's' != unit) {
            refuse(row.line, "the unit is " + in_quotes(next) + ", but earlier times are in " + in_quotes(unit) +
                                 "; convert all times to one unit");
        }
        unit = next;
        return true;
    });
    return unit;
}

}  // namespace lifetest::io::detail
