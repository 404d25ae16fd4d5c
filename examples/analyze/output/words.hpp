#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "../analysis/results.hpp"
#include "../text/labels.hpp"

// The sentences around the tables, for the terminal and for the page.
namespace analyze {

struct statement {
    std::string topic;  ///< empty if it goes on from the one before
    std::string text;
};

inline std::string source_name(const options& chosen) { return chosen.file == "-" ? "standard input" : chosen.file; }

/// The reader's last note counts the rows of each status.
inline const std::string& status_summary(const dataset& data) { return data.table.notes.back(); }

/// Such as: time "hours"; status "state"; unused "serial", "site".
inline std::string columns_in_words(const std::vector<lifetest::io::column>& columns) {
    constexpr std::size_t most = 12;  // a year of returns; the JSON lists them all
    std::map<lifetest::io::column_role, std::vector<std::string>> by_role;
    for (const auto& [number, name, role] : columns) {
        by_role[role].push_back(name.empty() ? "in column " + std::to_string(number) : in_quotes(name));
    }
    std::vector<std::string> parts;
    for (auto& [role, names] : by_role) {
        std::string words{lifetest::io::name_of(role)};
        std::replace(words.begin(), words.end(), '_', ' ');
        const std::string rest = names.size() > most ? " and " + std::to_string(names.size() - most) + " more" : "";
        names.resize(std::min(names.size(), most));
        parts.push_back(joined({words, joined(names) + rest}, " "));
    }
    return joined(parts, "; ");
}

inline std::vector<statement> statements_of(const options& chosen, const dataset& data, const results& found) {
    const std::string& unit = data.table.time_unit;
    std::vector<statement> statements{
        {"Columns", columns_in_words(data.table.columns)},
        {"Data", source_name(chosen) + (unit.empty() ? "" : ", in " + unit) + ". " + status_summary(data)},
        {"Scheme", data.original->description},
        {"Model", found.model}};
    for (std::size_t i = 0; i < found.prior.size(); ++i) {
        statements.push_back({i == 0 ? "Prior" : "", found.prior[i]});
    }
    return statements;
}

inline std::string likewise(const std::vector<std::string>& rows) {
    constexpr std::size_t most = 4;
    if (rows.empty()) {
        return "";
    }
    return " Likewise for " + (rows.size() <= most ? joined(rows) : std::to_string(rows.size()) + " others") + '.';
}

/// A run of figures often fails for one reason, which is then told once.
inline std::vector<std::string> condensed_notes(const dataset& data, const results& found) {
    std::vector<std::pair<std::string, std::vector<std::string>>> reasons;
    std::map<std::string, std::size_t> places;
    bool has_infinite_moment = false;
    for (const auto& [text, row, pattern, is_infinite_moment] : found.notes) {
        if (is_infinite_moment) {
            has_infinite_moment = true;
        } else if (const auto [place, is_new] = places.emplace(pattern, reasons.size()); is_new || row.empty()) {
            reasons.emplace_back(text, std::vector<std::string>{});
        } else {
            reasons[place->second].second.push_back(row);
        }
    }
    std::vector<std::string> notes;
    for (const auto& [text, rows] : reasons) {
        if (text != status_summary(data)) {
            notes.push_back(text + likewise(rows));
        }
    }
    if (has_infinite_moment) {
        notes.emplace_back(
            "An \"infinite\" mean or variance is no failure to compute: huge values are unlikely, but not unlikely "
            "enough for their average to be finite. Go by the median and the intervals.");
    }
    if (found.ranking) {
        const std::vector<ranked_distribution>& candidates = found.ranking->candidates;
        if (!candidates.empty() && !candidates.back().is_comparable) {
            notes.emplace_back(
                "The exponentials with a location are one model, written in two ways. It is not ranked: "
                "its likelihood peaks where the location meets the first failure, which flatters its criteria.");
        }
        for (const auto& [kind, reason] : found.ranking->left_out) {
            notes.push_back("The " + law_name(kind) + " law is left out: " + reason + '.');
        }
    }
    return notes;
}

}  // namespace analyze
