#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/study/result.hpp>
#include <lifetest/study/table_markup.hpp>

namespace lifetest {

namespace detail::studies {

struct measure_column {
    const char* heading;
    const char* key;
    std::optional<study_measure> study_row::*member;
};

inline constexpr std::array<measure_column, 10> measure_columns{{{"mean", "mean", &study_row::mean},
                                                                 {"bias", "bias", &study_row::bias},
                                                                 {"MSE", "mse", &study_row::mse},
                                                                 {"RMSE", "rmse", &study_row::rmse},
                                                                 {"hit rate", "hit_rate", &study_row::hit_rate},
                                                                 {"risk", "risk", &study_row::risk},
                                                                 {"lower", "lower", &study_row::lower},
                                                                 {"upper", "upper", &study_row::upper},
                                                                 {"length", "length", &study_row::length},
                                                                 {"coverage", "coverage", &study_row::coverage}}};

/// Each row with the title of its study.
using titled_rows = std::vector<std::pair<std::string, study_row>>;

inline std::string printed(double value, std::chars_format style, int precision) {
    std::array<char, 48> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, style, precision).ptr};
}

inline constexpr const char* note_on_errors = "Monte Carlo standard errors are in parentheses.";

/// "value (standard error)", or the value alone, down to the error's second digit unless `decimals` are given.
inline std::string printed(const study_measure& measure, bool with_error = true, std::optional<int> decimals = {}) {
    const auto [value, error] = measure;
    if (!decimals && error >= 1e-7 && std::max(error, std::abs(value)) < 1e9) {
        decimals = std::max(0, 1 - static_cast<int>(std::floor(std::log10(error))));
    }
    const auto rounded = [&decimals](double x, int digits) {
        return decimals && std::abs(x) < 1e9 ? printed(x, std::chars_format::fixed, *decimals)
                                             : printed(x, std::chars_format::general, digits);
    };
    return with_error ? rounded(value, 5) + " (" + rounded(error, 2) + ')' : rounded(value, 5);
}

/// The same columns for every study, at full precision, for programs to read.
inline grid full_grid(const titled_rows& rows) {
    grid table{{{"study", "figure", "used"}}};
    for (const measure_column& column : measure_columns) {
        table.lines[0].insert(table.lines[0].end(), {column.key, std::string{column.key} + "_se"});
    }
    table.lines[0].insert(table.lines[0].end(),
                          {"nonexistent", "nonexistent_reason", "unconverged", "unconverged_reason"});
    for (const auto& [title, row] : rows) {
        std::vector<std::string> line{title, row.name, show(row.used)};
        for (const measure_column& column : measure_columns) {
            const std::optional<study_measure>& measure = row.*column.member;
            line.push_back(measure ? show(measure->value) : "");
            line.push_back(measure ? show(measure->standard_error) : "");
        }
        line.insert(line.end(), {show(row.nonexistent.count), row.nonexistent.reason, show(row.unconverged.count),
                                 row.unconverged.reason});
        table.lines.push_back(std::move(line));
    }
    return table;
}

/// A sentence for each kind of omission that the row has. It goes after the row's name.
inline std::vector<std::string> omissions_of(const study_row& row) {
    std::vector<std::string> sentences;
    const auto note = [&sentences](const char* what, const study_omissions& omitted) {
        if (omitted.count > 0) {
            sentences.push_back(what + show(omitted.count) + (omitted.count == 1 ? " replication" : " replications") +
                                ", first in number " + show(omitted.first) + ": " + omitted.reason);
        }
    };
    note(" does not exist in ", row.nonexistent);
    note(" did not converge in ", row.unconverged);
    return sentences;
}

/// Only the columns in use, rounded, for people to read.
inline grid short_grid(const titled_rows& rows) {
    const bool titled = std::any_of(rows.begin(), rows.end(), [](const auto& each) { return !each.first.empty(); });
    grid table{{{"study", "figure", "used"}}, titled ? 2U : 1U, {note_on_errors}};
    for (const auto& [title, row] : rows) {
        table.lines.push_back({title, row.name, show(row.used)});
        const std::string label = '"' + row.name + '"' + (title.empty() ? "" : " (" + title + ')');
        for (const std::string& sentence : omissions_of(row)) {
            table.notes.push_back(label + sentence);
        }
    }
    for (const measure_column& column : measure_columns) {
        const auto has_value = [&column](const auto& each) { return (each.second.*column.member).has_value(); };
        if (std::any_of(rows.begin(), rows.end(), has_value)) {
            table.lines[0].emplace_back(column.heading);
            for (std::size_t i = 0; i < rows.size(); ++i) {
                const std::optional<study_measure>& measure = rows[i].second.*column.member;
                table.lines[i + 1].push_back(measure ? printed(*measure) : "-");
            }
        }
    }
    if (!titled) {
        for (auto& line : table.lines) {
            line.erase(line.begin());
        }
    }
    return table;
}

}  // namespace detail::studies

/// One table of several studies, whose titles tell their rows apart.
inline std::string study_table(const std::vector<study_result>& results, table_format format = table_format::text) {
    namespace studies = detail::studies;
    studies::titled_rows rows;
    for (const study_result& result : results) {
        for (study_row& row : result.rows()) {
            rows.emplace_back(result.title(), std::move(row));
        }
    }
    return studies::marked_up(format == table_format::csv ? studies::full_grid(rows) : studies::short_grid(rows),
                              format);
}

inline std::string study_table(const study_result& result, table_format format = table_format::text) {
    return study_table(std::vector<study_result>{result}, format);
}

}  // namespace lifetest
