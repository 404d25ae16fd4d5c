#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <lifetest/io/detail/reader/limits.hpp>
#include <lifetest/io/detail/reader/numbers.hpp>
#include <lifetest/io/detail/reader/periods.hpp>
#include <lifetest/io/detail/reader/records.hpp>
#include <lifetest/io/detail/reader/roles.hpp>
#include <lifetest/io/detail/reader/units_row.hpp>

namespace lifetest::io::detail {

/// A line that may be the header of a table, split at one delimiter.
struct header_candidate {
    record names;
    char delimiter = ',';
    position after{};
    std::size_t time_column = npos;
    match time_match = match::none;
    std::size_t known_names = 0;
    std::size_t score = 0;
    bool heads_periods = false;  ///< as in a warranty triangle, whose headings may be numbers or dates
};

/// Between spaces, "time (h)" is still one name.
inline void join_units_to_names(record& names) {
    std::size_t size = 0;
    for (const std::string_view cell : names.cells) {
        if (size > 0 && (cell.starts_with('(') || cell.starts_with('['))) {
            names.cells[size - 1] = {names.cells[size - 1].data(), cell.data() + cell.size()};
        } else if (!cell.empty()) {
            names.cells[size++] = cell;
        }
    }
    names.cells.resize(size);
}

inline record next_row(const header_candidate& header) {
    position next = starts_with_serial_number(header.after.text()) ? header.after : skip_comments(header.after);
    record row = record_at(next, header.delimiter);
    if (!is_units_row(row)) {
        return row;
    }
    next.next_line();
    return record_at(skip_comments(next), header.delimiter);
}

inline bool fits_next_line(const header_candidate& header) {
    const record row = next_row(header);
    return row.width() == header.names.width() && std::any_of(row.cells.begin(), row.cells.end(), is_number_or_date);
}

/// A title uses the same words as a header, so a mere word counts only over a row that has the same columns.
inline bool stands_over_a_row(const header_candidate& header) {
    const record row = next_row(header);
    return header.delimiter != ' ' && row.cells.size() > 1 && row.width() <= header.names.cells.size() &&
           std::any_of(row.cells.begin(), row.cells.end(), is_number_or_date);
}

/// A name for the units shipped, over a number and ahead of the periods of their returns.
inline bool heads_periods(const header_candidate& header) {
    const auto& cells = header.names.cells;
    const auto first = static_cast<std::size_t>(std::find_if(cells.begin(), cells.end(), is_period) - cells.begin());
    if (!is_period(header.names[first + 1])) {
        return false;
    }
    const record row = next_row(header);
    for (std::size_t column = 0; column < first; ++column) {
        if (is_number(row[column]) && !is_missing(cells[column]) && !is_number(cells[column]) &&
            (parse_name(cells[column]).has_any_cue() || !is_number(cells[first]))) {
            return true;
        }
    }
    return false;
}

inline header_candidate score_names(position from, char delimiter, const read_options& options) {
    header_candidate result{{}, delimiter, from};
    take_record(result.after, delimiter, result.names);
    if (delimiter == ' ') {
        join_units_to_names(result.names);
    }
    std::array<match, roles.size()> best{};
    bool has_known_word = false;
    for (std::size_t column = 0; column < std::min(result.names.cells.size(), max_columns); ++column) {
        const std::string_view cell = result.names[column];
        if (cell.empty() || is_number(cell)) {
            continue;
        }
        const column_name name = parse_name(cell);
        bool known = false;
        for (std::size_t r = 0; r < roles.size(); ++r) {
            const std::string& given = options.*roles[r].option;
            const match found = !given.empty() && is_called(cell, given) ? match::exact : match_of(name, roles[r].id);
            result.time_column = roles[r].id == role::time && found > best[r] ? column : result.time_column;
            best[r] = std::max(best[r], found);
            known = known || found != match::none;
        }
        result.known_names += static_cast<std::size_t>(known);
        has_known_word = has_known_word || name.has_any_cue();
    }
    result.time_match = best[static_cast<std::size_t>(role::time)];
    for (const match found : best) {
        result.score += static_cast<std::size_t>(std::min(found, match::synonym));
    }
    result.heads_periods = heads_periods(result);
    if (result.score == 0 && (result.heads_periods || (has_known_word && stands_over_a_row(result)))) {
        result.score = 1;
    }
    return result;
}

inline bool is_all_numbers(const record& row) {
    return std::all_of(row.cells.begin(), row.cells.end(),
                       [](std::string_view cell) { return cell.empty() || is_number(cell); });
}

/// As with the title "Failure times, rig 3" over numbers that do not fall into its two cells.
inline bool heads_a_list(const header_candidate& header) {
    const position next = skip_comments(header.after);
    const record row = record_at(next, header.delimiter);
    const bool unfit = row.width() > header.names.cells.size() || row.cells.size() == 1;
    return header.known_names == 1 && header.time_match < match::exact && !next.at_end() && unfit &&
           (is_all_numbers(row) || is_all_numbers(record_at(next, ' ')));
}

/// Tells a header from a title, from a line such as "Duration,500", and from a faulty row such as "n/a,failed".
inline bool is_plausible(const header_candidate& header) {
    const auto& cells = header.names.cells;
    if (header.score == 0 || header.names.width() < 2) {
        return false;
    }
    if (header.heads_periods) {
        return true;
    }
    const bool sure_of_time = header.time_match >= match::synonym;
    const auto is_value = [](std::string_view cell) {
        return !cell.empty() && ((is_digit(cell[0]) && !mentions_time(parse_name(cell))) || is_number_or_date(cell) ||
                                 is_missing(cell) || is_infinity(cell));
    };
    if (std::any_of(cells.begin(), cells.end(), is_value) && !(sure_of_time && header.known_names > 1)) {
        return false;
    }
    if (header.delimiter != ' ') {
        return !heads_a_list(header);
    }
    return match_of(parse_name(header.names.text), role::time) < match::synonym &&
           (header.known_names == cells.size() || fits_next_line(header));
}

inline std::optional<header_candidate> header_at(position from, const read_options& options) {
    if (from.text().size() > 64 * max_columns) {
        return std::nullopt;  // a pasted list, which would be slow to try at every delimiter
    }
    // Programs such as NumPy write the header as a comment.
    const bool commented = is_comment(from.text());
    if (commented) {
        from.rest.remove_prefix(std::min(from.rest.find_first_not_of("#/% "), from.text().size()));
    }
    std::optional<header_candidate> best;
    for (const char delimiter : options.delimiter ? std::string(1, *options.delimiter) : std::string{"\t;,| "}) {
        if (!contains(from.text(), delimiter) && delimiter != ' ') {
            continue;
        }
        header_candidate candidate = score_names(from, delimiter, options);
        const bool displaces = !best || (delimiter != ' ' && candidate.score > best->score);
        if (displaces && is_plausible(candidate) &&
            (!commented || (candidate.time_match >= match::synonym && fits_next_line(candidate)))) {
            best = std::move(candidate);
        }
    }
    return best;
}

/// A candidate that names no role is only a title if the line of numbers below it does not use its delimiter.
inline bool is_title_of_list(const header_candidate& header, std::string_view numbers) {
    const bool is_prose = header.names.text.find(", ") != npos && is_number(trim(numbers));
    return header.known_names == 0 && !header.heads_periods && (is_prose || !contains(numbers, header.delimiter));
}

/// The best header above the first row of data. Of equals the last wins, as titles come first.
inline std::optional<header_candidate> find_header(position from, const read_options& options) {
    std::optional<header_candidate> best;
    std::size_t numeric_lines = 0;
    for (std::size_t probed = 0; !from.at_end() && probed < probed_lines && numeric_lines < 2; from.next_line()) {
        if (is_empty_line(from.text()) || (best && from.line < best->after.line)) {
            continue;
        }
        if (is_comment(from.text())) {
            position next = from;
            do {
                next.next_line();
            } while (!next.at_end() && is_empty_line(next.text()));
            if (best || (is_comment(next.text()) && !starts_with_serial_number(next.text()))) {
                continue;
            }
        } else {
            ++probed;
            if (best && is_number(record_at(from, best->delimiter)[best->time_column])) {
                break;
            }
            if (is_all_numbers(record_at(from, ' '))) {
                ++numeric_lines;
                if (best && is_title_of_list(*best, from.text())) {
                    best.reset();
                }
            }
        }
        auto candidate = header_at(from, options);
        // A row of units, such as "hours,-", repeats a name for time but is no new header.
        if (candidate && (!best || candidate->score > best->score ||
                          (candidate->score == best->score && candidate->time_match >= best->time_match))) {
            best = std::move(candidate);
        }
    }
    return best;
}

}  // namespace lifetest::io::detail
