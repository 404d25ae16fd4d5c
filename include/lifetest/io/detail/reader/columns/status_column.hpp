#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

#include <lifetest/io/detail/reader/columns/role_search.hpp>

namespace lifetest::io::detail {

inline status_code code_of(const role_search& search, const column_facts& column) {
    const column_name& name = column.name;
    const auto& all = search.survey.columns;
    const auto is_x = [](const column_facts& other) { return is_one_of(other.name.words, "x|xl"); };  // as in x, c, n
    // All three are required, since some databases write false and true as 0 and -1.
    const bool has_three_signs = column.is_numeric() && column.holds("-1") && column.holds("0") && column.holds("1");
    const bool is_signed = name.words == "c" ? has_three_signs || std::any_of(all.begin(), all.end(), is_x)
                                             : has_three_signs && name.has(cue::censored, cue::censoring);
    if (is_signed && name.unit.empty()) {
        return {status::censored, true};
    }
    return {meaning_of_one(name), false, column.values.size() <= few_values && column.holds("s") && column.holds("n")};
}

inline bool has_status_cue(const column_name& name) {
    return name.has(cue::status, cue::state, cue::failure, cue::censored, cue::censoring, cue::survivors) &&
           !name.has(cue::mode, cue::date, cue::comment, cue::count, cue::number);
}

/// A column whose name and values both fit comes before one that has only the name.
inline int rank_as_status(const role_search& search, const column_facts& column) {
    constexpr int fit = static_cast<int>(match::exact);
    const int by_name = static_cast<int>(match_of(column.name, role::status));
    if (by_name == 0 && !has_status_cue(column.name) && column.name.words != "c") {
        return 0;
    }
    const status_code code = code_of(search, column);

    const bool is_legible = column.filled > 0 &&
                            std::all_of(column.values.begin(), column.values.end(),
                                        [&](const auto& value) { return value.first.empty() || code.of(value.first); });
    if (by_name > 0) {
        return by_name + (is_legible || search.has_given_values() || column.is_codes() || column.is_flags() ? fit : 0);
    }
    const bool varies = column.values.size() > 1 && column.values.size() <= few_values;
    if (is_legible && (column.filled == column.rows || !column.is_status_words()) &&
        (varies || column.failed_words > 0)) {
        return fit + 1;
    }
    const bool names_status = column.name.has_only(cue::status, cue::state, cue::censoring, cue::censored, cue::failure,
                                                   cue::kind, cue::item) &&
                              !(column.name.has(cue::kind) && column.name.has(cue::failure));
    return static_cast<int>(code.is_signed ||
                            (varies && names_status && column.name.words != "c" &&
                             (column.is_codes() || column.is_flags() || column.status_words > 0 ||
                              (!column.is_numeric() && column.name.has(cue::status, cue::censoring)))));
}

/// Whether two columns give every surveyed row the same status.
inline bool give_the_same_status(const role_search& search, std::size_t one, std::size_t other) {
    const status_code first = code_of(search, search.facts(one));
    const status_code second = code_of(search, search.facts(other));
    return std::all_of(search.survey.rows.begin(), search.survey.rows.end(), [&](const record& row) {
        const auto kind = first.of(row[one]);
        return kind && kind == second.of(row[other]);
    });
}

inline void claim_named_status(role_search& search) {
    const auto rank = [&](const column_facts& column) { return rank_as_status(search, column); };
    const std::vector<std::size_t> rivals = search.leaders(rank);
    if (search.is_open(role::status) && rivals.size() == 2 && give_the_same_status(search, rivals[0], rivals[1])) {
        search.plan.columns.assign(role::status, rivals[0]);
    }
    search.claim(role::status, rank);
}

/// Looks for the status under an unknown name, since ignoring it would turn every censored unit into a failure.
inline void claim_unnamed_status(role_search& search) {
    const std::vector<std::size_t> found = search.leaders([](const column_facts& column) {
        return column.is_status_words() && column.filled == column.rows && column.open < column.rows &&
               (column.failed_words > 0 || column.spelled_out > 0);
    });
    if (search.is_open(role::status) && !found.empty()) {
        search.plan.columns.assign(role::status, found.front());
        search.note("Column " + search.label(role::status) + " was taken to hold the status.");
    }
}

/// A cell that makes an unused column look like a status, or nothing.
inline std::string_view status_like_value(const role_search& search, std::size_t index) {
    const column_facts& column = search.facts(index);
    const bool is_telling = column.spelled_out > 0 || column.failed_words > 0 || column.holds("s") || column.holds("c");
    const bool are_row_numbers = index == 0 && column.rows <= 2 && is_identifier(column.name);
    const bool resembles =
        (column.is_status_words() && is_telling &&
         (search.file.header[index].empty() || column.filled < column.rows || column.failed_words > 0)) ||
        (column.spelled_out > 0 && 2 * column.status_words >= column.filled) ||
        (column.flags == column.filled && !are_row_numbers && column.true_flags > 0 && column.true_flags < column.rows);
    for (std::size_t i = search.survey.rows.size(); resembles && i-- > 0;) {
        const std::string_view cell = search.survey.rows[i][index];
        if (status_word(cell) || flag_value(status_key(cell))) {
            return cell;
        }
    }
    return {};
}

/// Refuses, and does not just warn, since overlooking the status would turn every suspension into a failure.
inline void refuse_possible_status(const role_search& search) {
    for (std::size_t column = 0; column < search.file.width; ++column) {
        const std::string_view value = search.plan.columns.is_used(column) ? "" : status_like_value(search, column);
        if (!value.empty()) {
            refuse_columns(search.file, "column " + search.label(column) + " holds values such as " + in_quotes(value) +
                                            " and may be the status; give " + option_for(role::status, column) +
                                            " if it is, or --status-column none");
        }
    }
}

}  // namespace lifetest::io::detail
