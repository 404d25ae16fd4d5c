#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/io/detail/reader/columns.hpp>
#include <lifetest/io/detail/reader/status_words.hpp>

namespace lifetest::io::detail {

/// How much the values of a column look like statuses.
struct status_likeness {
    std::size_t filled = 0;
    std::size_t words = 0;
    std::size_t failed_words = 0;
    std::array<std::size_t, 2> flags{};
    bool spelled_out = false;  ///< a single letter could as well be a grade or a unit
    std::string_view example{};
    std::size_t line = 0;

    /// Columns are given up once plainly something else, which keeps a long file quick.
    [[nodiscard]] bool ruled_out() const { return filled >= 100 && 4 * (words + flags[0] + flags[1]) < filled; }

    void add(std::string_view cell, std::size_t on_line) {
        if (cell.empty() || ruled_out()) {
            return;
        }
        ++filled;
        if (const auto word = status_word(cell)) {
            ++words;
            failed_words += static_cast<std::size_t>(word == status::failed);
            spelled_out = spelled_out || cell.size() > 2 || cell == "+" || cell == "*";
        } else if (const auto flag = flag_value(status_key(cell))) {
            ++flags[*flag ? 1 : 0];
        } else {
            return;
        }
        example = cell;
        line = on_line;
    }
};

/// Looks for the status under an unknown name, since ignoring it would turn every censored unit into a failure.
inline std::size_t unnamed_status_column(const layout& file, const column_map& columns,
                                         std::vector<std::string>& notes) {
    std::vector<status_likeness> likeness(file.width);
    std::size_t rows = 0;
    for_each_row(file, [&](const record& row) {
        ++rows;
        for (std::size_t column = 0; column < file.width && column < row.cells.size(); ++column) {
            if (!is_used(columns, column)) {
                likeness[column].add(row[column], row.line);
            }
        }
        return true;
    });
    std::size_t found = npos;
    for (std::size_t column = 0; column < file.width; ++column) {
        const status_likeness& values = likeness[column];
        const bool unnamed = file.header[column].empty();
        const bool row_numbers = column == 0 && rows <= 2 && is_identifier(file.header[column]);
        const bool all_words = values.words > 0 && values.words == values.filled;
        const bool all_flags = values.flags[0] + values.flags[1] == values.filled && !row_numbers;
        if (all_words && values.filled == rows && (values.failed_words > 0 || values.spelled_out) && found == npos) {
            found = column;
        } else if ((all_words && (unnamed || values.filled < rows || values.failed_words > 0)) ||
                   (values.spelled_out && 2 * values.words >= values.filled) ||
                   (all_flags && values.flags[1] > 0 && values.flags[1] < rows)) {
            refuse(values.line, "column " + column_label(file, column) + " holds values such as " +
                                    in_quotes(values.example) + " and may be the status; give --status-column " +
                                    show(column + 1) + " if it is, or --status-column none");
        }
    }
    if (found != npos) {
        notes.push_back("Column " + column_label(file, found) + " was taken to hold the status.");
    }
    return found;
}

}  // namespace lifetest::io::detail
