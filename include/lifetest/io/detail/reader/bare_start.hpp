#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <string_view>

#include <lifetest/io/detail/reader/limits.hpp>
#include <lifetest/io/detail/reader/messages.hpp>
#include <lifetest/io/detail/reader/records.hpp>
#include <lifetest/io/detail/reader/roles.hpp>
#include <lifetest/io/detail/reader/status_words.hpp>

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

}  // namespace lifetest::io::detail
