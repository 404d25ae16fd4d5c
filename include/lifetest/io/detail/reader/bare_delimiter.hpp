#pragma once

#include <cstddef>
#include <string_view>

#include <lifetest/io/detail/reader/bare_start.hpp>
#include <lifetest/io/detail/reader/layout.hpp>
#include <lifetest/io/detail/reader/limits.hpp>
#include <lifetest/io/detail/reader/numbers.hpp>
#include <lifetest/io/read_options.hpp>

namespace lifetest::io::detail {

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

}  // namespace lifetest::io::detail
