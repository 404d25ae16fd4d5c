#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include <lifetest/io/detail/reader/column_names.hpp>
#include <lifetest/io/detail/reader/layout.hpp>
#include <lifetest/io/detail/reader/numbers.hpp>

namespace lifetest::io::detail {

/// For each role, the index of its column, or npos.
using column_map = std::array<std::size_t, role_count>;

inline bool is_used(const column_map& columns, std::size_t column) {
    return std::ranges::find(columns, column) != columns.end();
}

inline std::string column_label(const layout& file, std::size_t column) {
    return file.header[column].empty() ? show(column + 1) : in_quotes(file.header[column]);
}

[[noreturn]] inline void refuse_columns(const layout& file, const std::string& cause) {
    refuse(file.header.line > 0 ? file.header.line : file.body.line, cause);
}

inline std::string all_columns(const layout& file) {
    short_list list;
    for (std::size_t column = 0; column < file.width; ++column) {
        list.add(column_label(file, column));
    }
    return list.text();
}

inline std::size_t given_column(const layout& file, const std::string& given, const std::string& flag) {
    std::size_t found = npos;
    // A full match comes first, so that "time" can be told from "time (h)".
    for (const bool in_full : {true, false}) {
        for (std::size_t column = 0; column < file.width; ++column) {
            if (in_full ? fold(file.header[column]) == fold(given) : is_called(file.header[column], given)) {
                if (found != npos) {
                    refuse_columns(file, "several columns are called " + in_quotes(given) + "; give " + flag +
                                             " the number of one, such as " + show(found + 1));
                }
                found = column;
            }
        }
        if (found != npos) {
            return found;
        }
    }
    const double number = std::ranges::all_of(given, is_digit) ? parse_plain(given).value_or(0) : 0;
    if (number < 1 || number > static_cast<double>(file.width)) {
        refuse_columns(file, flag + " is " + in_quotes(given) + ", but the columns are " + all_columns(file));
    }
    return static_cast<std::size_t>(number) - 1;
}

inline std::size_t recognised_column(const layout& file, const column_map& taken, std::size_t wanted) {
    std::size_t best = npos;
    std::size_t rival = npos;
    match surest = match::none;
    for (std::size_t column = 0; column < file.header.cells.size(); ++column) {
        const match found = is_used(taken, column) ? match::none : match_of(parse_name(file.header[column]), wanted);
        if (found > surest) {
            surest = found;
            best = column;
            rival = npos;
        } else if (found == surest && found != match::none) {
            rival = column;
        }
    }
    if (rival != npos) {
        refuse_columns(file, "columns " + column_label(file, best) + " and " + column_label(file, rival) +
                                 " could both hold the " + std::string{roles[wanted].name} + "; choose one with " +
                                 std::string{roles[wanted].flag});
    }
    return best;
}

/// With no known name for time, the one column that nothing else explains.
inline std::size_t remaining_column(const layout& file, const column_map& taken) {
    if (file.only_numeric_column != npos && !is_used(taken, file.only_numeric_column)) {
        return file.only_numeric_column;
    }
    std::vector<std::size_t> left;
    for (std::size_t column = 0; column < file.width; ++column) {
        if (!is_used(taken, column) && (file.header.width() < 2 || !is_identifier(file.header[column]))) {
            left.push_back(column);
        }
    }
    if (left.size() == 1) {
        return left[0];
    }
    if (file.header.width() < 2 && !left.empty()) {
        const position first = skip_comments(file.body);
        refuse(first.line, "no header names the columns of " + in_quotes(first.text()) +
                               "; give their numbers with --time-column and the like, or --time-column all if "
                               "every number is a time");
    }
    refuse_columns(
        file, "none of the columns " + all_columns(file) + " has a usual name for time; choose one with --time-column");
}

inline column_map find_columns(const layout& file, const read_options& options, std::vector<std::string>& notes) {
    column_map columns;
    columns.fill(npos);
    for (std::size_t r = file.is_list ? 1 : 0; r < role_count; ++r) {
        const std::string& given = options.*roles[r].option;
        if (given.empty() || (r != time_role && fold(given) == "none")) {
            continue;
        }
        const std::string flag{roles[r].flag};
        if (file.is_list) {
            throw invalid_input{flag + " cannot be used with --time-column all"};
        }
        const std::size_t column = given_column(file, given, flag);
        if (is_used(columns, column)) {
            refuse_columns(file, flag + " names column " + column_label(file, column) + ", as another option does");
        }
        columns[r] = column;
    }
    if (file.is_list) {
        columns[time_role] = 0;
        return columns;
    }
    // Time comes last, because its loose names would also claim "entry time".
    for (std::size_t r = role_count; r-- > 0;) {
        // A lone heading such as "Failures" is the title of the times.
        const bool title = r == status_role && file.header.width() == 1 && words_of(file.header[0]) == "failures";
        const bool misplaced = file.header.width() == 1 && file.width > 1;
        if ((options.*roles[r].option).empty() && !title && !misplaced) {
            columns[r] = recognised_column(file, columns, r);
        }
    }
    if (columns[time_role] == npos) {
        columns[time_role] = remaining_column(file, columns);
        if (file.width > 1) {
            notes.push_back("Column " + column_label(file, columns[time_role]) + " was taken to hold the times.");
        }
    }
    return columns;
}

}  // namespace lifetest::io::detail
