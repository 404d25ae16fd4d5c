#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

#include <lifetest/io/detail/reader/layout.hpp>
#include <lifetest/io/detail/reader/limits.hpp>
#include <lifetest/io/detail/reader/messages.hpp>
#include <lifetest/io/detail/reader/numbers.hpp>
#include <lifetest/io/detail/reader/records.hpp>
#include <lifetest/io/detail/reader/roles.hpp>
#include <lifetest/io/detail/reader/status_words.hpp>
#include <lifetest/io/read_options.hpp>

// The layout of a file without a header: where its data start, how they are split, and whether they are a list.

namespace lifetest::io::detail {

/// Also true of a faulty first value, such as "n/a" or "12x", which must not pass for a title.
inline bool starts_like_data(std::string_view line) {
    line = trim(line.substr(std::min(line.find_first_not_of(" \t,;|\""), line.size())));
    const std::string_view cell = trim(line.substr(0, line.find_first_of("\t,;|\"")));
    const std::string_view word = cell.substr(0, cell.find(' '));
    const std::string_view rest = trim(cell.substr(word.size()));
    if (word.empty()) {
        return false;
    }
    if (is_digit(word[0]) || is_number(word)) {
        const std::string_view second = rest.substr(0, rest.find(' '));
        return rest.empty() || is_number(second) || status_word(second) || is_unit(words_of(rest));
    }
    const bool rule = cell.find_first_not_of('-') == npos;
    return word[0] == '#' || is_infinity(cell) || fold(cell) == "-inf" || (is_missing(cell) && !rule);
}

inline bool has_numeric_cell(std::string_view line) {
    constexpr std::string_view delimiters = "\t;,| ";
    return std::any_of(delimiters.begin(), delimiters.end(), [line](char delimiter) {
        const record row = record_at({line}, delimiter);
        return std::any_of(row.cells.begin(), row.cells.end(), is_number);
    });
}

/// The first line of data, and the last line of text above it, which may be a heading.
struct bare_start {
    position body;
    position heading{};

    /// Cut off from what follows, so that a stray quote cannot reach into the data.
    [[nodiscard]] position heading_alone() const { return {heading.text(), heading.line}; }
};

/// Under a name for time, "hours" is a unit and "about 3" a faulty value: neither is a new heading.
inline bool replaces_heading(std::string_view line, std::string_view heading) {
    const match old_match = match_of(parse_name(heading), role::time);
    if (words_of(line).empty() || (old_match != match::none && is_unit(words_of(line)))) {
        return false;
    }
    return match_of(parse_name(line), role::time) >= old_match || old_match == match::loose ||
           (old_match == match::synonym && std::none_of(line.begin(), line.end(), is_digit));
}

inline bare_start first_line_that(bool (&is_data)(std::string_view), position from) {
    bare_start found{skip_comments(from)};
    for (std::size_t probed = 0; !found.body.at_end() && !is_data(found.body.text()); ++probed) {
        if (probed == probed_lines) {
            return {};
        }
        if (replaces_heading(found.body.text(), found.heading.text())) {
            found.heading = found.body;
        }
        found.body.next_line();
        found.body = skip_comments(found.body);
    }
    return found;
}

inline bare_start find_bare_start(position from) {
    bare_start start = first_line_that(starts_like_data, from);
    if (start.body.at_end()) {
        start = first_line_that(has_numeric_cell, from);
    }
    if (!start.body.at_end()) {
        return start;
    }
    const position first = skip_comments(from);
    if (first.at_end()) {
        throw invalid_input{"the file holds no data"};
    }
    refuse(first.line, "no times were found in or below " + in_quotes(first.text()));
}

/// What the first lines of a file without a header say about their commas.
struct comma_survey {
    std::size_t words = 0;
    std::size_t lines = 0;
    std::size_t commas = 0;
    std::size_t pairs = 0;        ///< words such as "450,1" that could as well be a time and a flag or a count
    bool separate_cells = false;  ///< some word with a comma cannot be one number

    void add(std::string_view word) {
        ++words;
        const std::size_t comma = word.find(',');
        if (comma == npos) {
            return;
        }
        const std::string_view after = word.substr(comma + 1);
        commas += contains(after, ',') ? 2U : 1U;
        separate_cells = separate_cells || comma == 0 || !is_number(word);
        const bool surely_one_number =
            (word.starts_with("0,") && after != "0" && after != "1") || (after.size() > 1 && after[0] == '0');
        pairs += static_cast<std::size_t>(!surely_one_number);
    }
};

/// The delimiter of a file that has no header to show it. `one_column` says that a single name heads the numbers.
inline char bare_delimiter(const bare_start& start, bool one_column, const read_options& options) {
    if (options.delimiter) {
        return *options.delimiter;
    }
    const position& body = start.body;
    comma_survey survey;
    char found = 0;
    bool grouped_by_spaces = true;  // as in "1 150"
    bool empty_cells = false;
    for_each_row(layout{body, ' '}, [&](const record& row) {
        for (const char delimiter : {'\t', ';', '|'}) {
            found = found == 0 && contains(trim(row.text), delimiter) ? delimiter : found;
        }
        for (std::size_t i = 0; i < row.width(); ++i) {
            survey.add(row[i]);
            empty_cells = empty_cells || row[i].empty();
        }
        survey.separate_cells = survey.separate_cells || row.text.find("\",") != npos;
        grouped_by_spaces = grouped_by_spaces && is_number(trim(row.text));
        return ++survey.lines < probed_lines;
    });
    if (found != 0) {
        return found;
    }
    const std::string_view heading = trim(start.heading.text());
    if (contains(heading, ',') && !contains(heading, ' ') && !heading.ends_with(',')) {
        return ',';
    }
    const bool one_run = survey.words == 1 && survey.commas > 1;  // "100,200,300"
    if (options.decimal != ',' && (survey.separate_cells || one_run || empty_cells)) {
        return ',';
    }
    if (!one_column && !options.decimal && survey.pairs == survey.words && survey.words == survey.lines) {
        refuse(body.line, in_quotes(body.text()) +
                              " may be one number or two cells; give --decimal , for a decimal comma, --decimal . for "
                              "a thousands separator, or --delimiter , for two cells");
    }
    if (options.decimal == '.' && survey.commas > 0 && !parse_number(split_mark(trim(body.text())).number, '.') &&
        survey.words == survey.lines) {
        return ',';
    }
    return one_column && grouped_by_spaces && survey.lines > 1 ? no_delimiter : ' ';
}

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
