#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/io/detail/reader/bare_delimiter.hpp>
#include <lifetest/io/detail/reader/bare_start.hpp>

namespace lifetest::io::detail {

/// The shape of the first rows of a file without a header.
struct grid_survey {
    std::vector<bool> numeric;  ///< for each column, whether it holds a number
    std::size_t lines = 0;
    std::size_t narrowest = npos;
    bool has_text = false;
    bool ascending = true;
    double last = 0;

    bool add(const record& row) {
        numeric.resize(std::max(numeric.size(), row.width()));
        narrowest = std::min(narrowest, row.width());
        for (std::size_t i = 0; i < row.width(); ++i) {
            const auto value = rough_value(row[i]);
            numeric[i] = numeric[i] || value.has_value();
            has_text = has_text || (!value && !row[i].empty());
            ascending = ascending && value && *value >= last;
            last = value.value_or(last);
        }
        return ++lines < probed_lines;
    }

    /// Numbers that run on over several lines, as in a paper, cannot be columns if they are sorted or ragged.
    [[nodiscard]] bool is_wrapped_list() const {
        return !has_text && (ascending ? numeric.size() >= 3 : numeric.size() >= 5 && narrowest < numeric.size());
    }
};

inline bool names_a_column(const read_options& options) {
    return std::any_of(roles.begin(), roles.end(), [&](const role_description& each) {
        return !(options.*each.option).empty() && !is_one_of(fold(options.*each.option), "none|all");
    });
}

/// The layout of a file in which no header of known names was found.
inline layout bare_layout(position from, const read_options& options) {
    const bare_start start = find_bare_start(from);
    const record heading = record_at(start.heading_alone(), no_delimiter);
    const bool one_column =
        !contains(heading.text, ',') &&
        (is_called(heading[0], options.time_column) || match_of(parse_name(heading[0]), role::time) > match::loose);
    layout file{start.body, bare_delimiter(start, one_column, options)};
    grid_survey grid;
    for_each_row(file, [&](const record& row) { return grid.add(row); });
    file.width = grid.numeric.size();

    const record names = record_at(start.heading_alone(), one_column ? no_delimiter : file.delimiter);
    if (file.width == 1 && file.delimiter == ' ' && names.width() > 0) {
        file.header = heading;
    } else if (names.width() == file.width || (names.width() == 1 && (one_column || grid.lines == 1))) {
        file.header = names;
    }
    const auto numeric_columns = std::count(grid.numeric.begin(), grid.numeric.end(), true);
    const bool named_columns = file.header.width() > 1 && file.delimiter != ' ';
    const bool time_named_only = one_column && is_called(heading[0], options.time_column);
    file.is_list = fold(options.time_column) == "all" ||
                   (numeric_columns > 1 && !named_columns && (!names_a_column(options) || time_named_only) &&
                    (grid.lines == 1 || grid.is_wrapped_list()));
    if (file.is_list && file.header.width() > 1) {
        file.header = {};
    }
    if (file.header.width() > 0) {
        file.body = start.heading;
        file.body.next_line();
    }
    if (file.header.width() < 2 && (numeric_columns == 1 || file.width == 1)) {
        const auto first = std::find(grid.numeric.begin(), grid.numeric.end(), true);
        file.only_numeric_column = file.width == 1 ? 0 : static_cast<std::size_t>(first - grid.numeric.begin());
    }
    return file;
}

}  // namespace lifetest::io::detail
