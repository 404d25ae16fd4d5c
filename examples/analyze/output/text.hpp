#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "summary.hpp"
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

inline std::string section(const std::string& title, const std::vector<std::string>& items) {
    std::string text = items.empty() ? "" : title + '\n';
    for (const std::string& item : items) {
        text += terminal::hanging("  -", 4, item);
    }
    return text;
}

inline std::string text_report(const options& chosen, const dataset& data, const results& found) {
    std::vector<std::string> parts{section("Warnings", found.warnings),
                                   section("Summary", summary_sentences(chosen, data, found)), ""};
    for (const auto& [topic, words] : statements_of(chosen, data, found)) {
        parts.back() += terminal::hanging(topic, 8, words);
    }
    for (const table& cells : tables_of(found, chosen)) {
        parts.push_back(aligned(cells));
    }
    parts.push_back(section("Notes", condensed_notes(data, found)));
    std::erase(parts, "");
    return joined(parts, "\n");
}

}  // namespace analyze
