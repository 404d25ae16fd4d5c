#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

#include <lifetest/io/detail/reader/text.hpp>

namespace lifetest::io::detail {

/// The delimiter of a file with one cell on each line.
inline constexpr char no_delimiter = '\n';

/// A place in the decoded text, at the start of a line.
struct position {
    std::string_view rest;
    std::size_t line = 1;

    [[nodiscard]] bool at_end() const { return rest.empty(); }
    [[nodiscard]] std::string_view text() const { return rest.substr(0, rest.find('\n')); }

    void next_line() {
        rest.remove_prefix(std::min(text().size() + 1, rest.size()));
        ++line;
    }
};

/// One line split into trimmed cells; several lines if a quoted cell holds a line break.
struct record {
    std::vector<std::string_view> cells;
    std::string_view text;
    std::size_t line = 0;
    bool has_line_break = false;

    /// A cell that a short row leaves out is empty.
    [[nodiscard]] std::string_view operator[](std::size_t column) const {
        return column < cells.size() ? cells[column] : std::string_view{};
    }

    /// The number of cells, not counting empty ones at the end.
    [[nodiscard]] std::size_t width() const {
        std::size_t size = cells.size();
        while (size > 0 && cells[size - 1].empty()) {
            --size;
        }
        return size;
    }
};

inline bool ends_cell(char c, char delimiter) { return c == delimiter || c == '\n' || (delimiter == ' ' && c == '\t'); }

inline void skip_padding(std::string_view& text, char delimiter) {
    while (!text.empty() && (text[0] == ' ' || (text[0] == '\t' && delimiter != '\t'))) {
        text.remove_prefix(1);
    }
}

/// The index of the quote that closes the cell, or npos if the opening quote is only text, as in a title.
inline std::size_t closing_quote(std::string_view text, char delimiter) {
    std::size_t close = text.find('"', 1);
    while (close != npos && text.substr(close).starts_with("\"\"")) {
        close = text.find('"', close + 2);
    }
    if (close == npos) {
        return npos;
    }
    std::string_view after = text.substr(close + 1);
    if (delimiter != ' ') {
        skip_padding(after, delimiter);
    }
    return after.empty() || ends_cell(after[0], delimiter) ? close : npos;
}

/// Takes one cell, and leaves `from` at the delimiter or the line end after it.
inline std::string_view take_cell(position& from, char delimiter) {
    std::string_view& text = from.rest;
    const std::size_t close = text.starts_with('"') ? closing_quote(text, delimiter) : npos;
    std::size_t end = close == npos ? 0 : close;
    while (end < text.size() && !ends_cell(text[end], delimiter)) {
        ++end;
    }
    std::string_view cell = close == npos ? text.substr(0, end) : text.substr(1, close - 1);
    if (close != npos) {
        from.line += static_cast<std::size_t>(std::count(cell.begin(), cell.end(), '\n'));
    } else if (delimiter == ' ' && cell.ends_with(',')) {
        cell.remove_suffix(1);  // "0,5, 1,5" and "1, 2 3" are lists
    }
    text.remove_prefix(end);
    return trim(cell);
}

/// Fills `row` in place, so that reading a file does not allocate for each line.
inline void take_record(position& from, char delimiter, record& row) {
    const std::string_view start = from.rest;
    row.line = from.line;
    row.cells.clear();
    for (bool more = true; more;) {
        skip_padding(from.rest, delimiter);
        row.cells.push_back(take_cell(from, delimiter));
        more = !from.at_end() && from.rest[0] != '\n';
        from.rest.remove_prefix(more ? 1 : 0);
    }
    row.text = start.substr(0, start.size() - from.rest.size());
    row.has_line_break = from.line > row.line;
    from.rest.remove_prefix(from.at_end() ? 0 : 1);
    ++from.line;
}

inline record record_at(position from, char delimiter) {
    record row;
    take_record(from, delimiter, row);
    return row;
}

inline bool is_empty_line(std::string_view line) {
    while (!line.empty()) {
        const char32_t code = take_character(line).code;
        if (!is_blank(code) && code != ',' && code != ';' && code != '"') {
            return false;
        }
    }
    return true;
}

/// "#N/A", "#DIV/0!" and their translations, or the "####" of a column too narrow for its number.
inline bool starts_with_spreadsheet_error(std::string_view line) {
    const std::string_view cell = line.substr(0, line.find_first_of(",;\t "));
    if (cell.find_first_not_of('#') == npos) {
        return cell.size() > 2 && cell.size() < line.size() && line[cell.size()] != ' ';
    }
    const bool capitals = std::none_of(cell.begin(), cell.end(), is_lower);
    return is_one_of(cell, "#N/A|#NV|#N/D|#N/B") || (capitals && cell.size() > 3 && contains("!?", cell.back()));
}

inline bool is_comment(std::string_view line) {
    line = trim(line);
    if (line.starts_with("\"# ")) {  // a comment with a comma in it, saved again by a spreadsheet
        return true;
    }
    if (line.starts_with('#')) {
        return !starts_with_spreadsheet_error(line);
    }
    return line.starts_with("//") || line.starts_with("% ") || line.starts_with("```");
}

/// "#12,450,failed" is either a row commented out or the row of unit #12.
inline bool starts_with_serial_number(std::string_view line) {
    return line.size() > 1 && line[0] == '#' && is_digit(line[1]);
}

inline position skip_comments(position from) {
    while (!from.at_end() && (is_empty_line(from.text()) || is_comment(from.text()))) {
        from.next_line();
    }
    return from;
}

}  // namespace lifetest::io::detail
