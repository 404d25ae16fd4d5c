#pragma once

#include <algorithm>
#include <cstdint>
#include <sstream>
#include <string>
#include <string_view>

#include <lifetest/io/read.hpp>
#include <lifetest/schemes/right_truncated.hpp>

namespace reading {

inline bool is_one_line_of_utf8(std::string_view text) {
    while (!text.empty()) {
        const auto next = lifetest::io::detail::take_character(text);
        if (!next.valid || next.code < 0x20) {
            return false;
        }
    }
    return true;
}

/// What the reader promises for any input whatever. Returns the promise that it broke, or nothing.
inline std::string broken_promise(const std::string& bytes, const lifetest::io::read_options& options) {
    std::istringstream input{bytes};
    lifetest::io::data_table table;
    try {
        table = lifetest::io::read_data(input, options);
    } catch (const lifetest::invalid_input& error) {
        const bool sound = is_one_line_of_utf8(error.what()) && !std::string_view{error.what()}.starts_with("line 0");
        return sound ? "" : "a refusal is one line of UTF-8 about a real line";
    }
    try {
        static_cast<void>(lifetest::field_data{table.rows});
        if (!table.right_truncation.empty()) {
            static_cast<void>(lifetest::right_truncated{table.rows, table.right_truncation});
        }
    } catch (const lifetest::invalid_input& error) {
        return error.what();
    }
    if (table.lines.size() != table.rows.size() || !std::is_sorted(table.lines.begin(), table.lines.end()) ||
        table.lines[0] == 0) {
        return "each row has its line";
    }
    if (table.sample_indices.size() != table.rows.size() ||
        !std::all_of(table.sample_indices.begin(), table.sample_indices.end(),
                     [&](std::uint32_t i) { return i == 0 || i < table.sample_labels.size(); })) {
        return "each row has its sample";
    }
    if ((!table.mode_indices.empty() && table.mode_indices.size() != table.rows.size()) ||
        !std::all_of(table.mode_indices.begin(), table.mode_indices.end(),
                     [&](std::uint32_t i) { return i == lifetest::io::no_mode || i < table.mode_labels.size(); })) {
        return "each row has its mode, or none has";
    }
    if (table.columns.empty() || !std::is_sorted(table.columns.begin(), table.columns.end(),
                                                 [](const auto& a, const auto& b) { return a.number < b.number; })) {
        return "the columns are listed in order";
    }
    const bool sound_text = std::all_of(table.warnings.begin(), table.warnings.end(), is_one_line_of_utf8) &&
                            std::all_of(table.mode_labels.begin(), table.mode_labels.end(), is_one_line_of_utf8) &&
                            std::all_of(table.columns.begin(), table.columns.end(),
                                        [](const auto& each) { return is_one_line_of_utf8(each.name); }) &&
                            std::all_of(table.notes.begin(), table.notes.end(), is_one_line_of_utf8) &&
                            std::all_of(table.sample_labels.begin(), table.sample_labels.end(), is_one_line_of_utf8) &&
                            is_one_line_of_utf8(table.time_header) && is_one_line_of_utf8(table.time_unit);
    return sound_text ? "" : "text is UTF-8";
}

}  // namespace reading
