#pragma once

#include <sstream>
#include <string>
#include <vector>

namespace support {

/// For fields that hold no quote or line end of their own.
inline std::vector<std::vector<std::string>> csv_rows(const std::string& text) {
    std::vector<std::vector<std::string>> rows;
    std::istringstream lines{text};
    for (std::string line; std::getline(lines, line);) {
        rows.push_back({""});
        bool is_quoted = false;
        for (const char letter : line) {
            if (letter == '"') {
                is_quoted = !is_quoted;
            } else if (letter == ',' && !is_quoted) {
                rows.back().emplace_back();
            } else {
                rows.back().back() += letter;
            }
        }
    }
    return rows;
}

}  // namespace support
