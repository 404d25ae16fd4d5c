#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "tables.hpp"
#include "terminal/wrap.hpp"
#include "words.hpp"

namespace analyze {

/// Names to the left, numbers to the right.
inline std::string aligned(const table& cells) {
    std::vector<std::vector<std::string>> rows{cells.header};
    rows.insert(rows.end(), cells.rows.begin(), cells.rows.end());
    std::vector<std::size_t> widths(cells.header.size());
    for (const std::vector<std::string>& row : rows) {
        for (std::size_t i = 0; i < row.size(); ++i) {
            widths[i] = std::max(widths[i], terminal::width_of(row[i]));
        }
    }
    std::string text = cells.title + '\n';
    for (const std::vector<std::string>& row : rows) {
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::string padding(widths[i] - terminal::width_of(row[i]), ' ');
            text += i == 0 ? "  " : "   ";
            text += cells.header[i].empty() ? row[i] + padding : padding + row[i];
        }
        text += '\n';
    }
    return text;
}

inline std::string text_report(const options& chosen, const dataset& data, const results& found) {
    std::string text = found.warnings.empty() ? "" : "Warnings\n";
    for (const std::string& warning : found.warnings) {
        text += terminal::hanging("  -", 4, warning);
    }
    text += found.warnings.empty() ? "" : "\n";
    for (const auto& [topic, words] : statements_of(chosen, data, found)) {
        text += terminal::hanging(topic, 8, words);
    }
    for (const table& cells : tables_of(found, chosen.level)) {
        text += '\n' + aligned(cells);
    }
    const std::vector<std::string> notes = condensed_notes(data, found);
    text += notes.empty() ? "" : "\nNotes\n";
    for (const std::string& note : notes) {
        text += terminal::hanging("  -", 4, note);
    }
    return text;
}

}  // namespace analyze
