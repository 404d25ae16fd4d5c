#pragma once

#include <cstddef>
#include <sstream>
#include <string>
#include <string_view>

#include <lifetest/io/read.hpp>

#include "support/checks.hpp"

namespace reading {

using lifetest::io::data_table;
using lifetest::io::read_options;

inline data_table table_of(const std::string& text, const read_options& options = {}) {
    std::istringstream input{text};
    return lifetest::io::read_data(input, options);
}

/// Rows in brief: time, the status as F, C, L or I, the upper time, "x" count, "e" entry, "@" sample,
/// "/" mode, "<" right truncation.
inline std::string brief(const data_table& table) {
    using lifetest::detail::show;
    std::string text;
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        const lifetest::observation& row = table.rows[i];
        text += (i > 0 ? " " : "") + show(row.time) + std::string_view{"FCLI"}[static_cast<std::size_t>(row.status)];
        text += row.status == lifetest::status::interval ? show(row.time_upper) : "";
        text += row.count != 1 ? 'x' + show(row.count) : "";
        text += row.entry != 0 ? 'e' + show(row.entry) : "";
        text += table.sample_labels.empty() ? "" : '@' + table.sample_labels.at(table.sample_indices.at(i));
        const bool has_mode = !table.mode_indices.empty() && table.mode_indices.at(i) != lifetest::io::no_mode;
        text += has_mode ? '/' + table.mode_labels.at(table.mode_indices[i]) : "";
        text += table.right_truncation.empty() ? "" : '<' + show(table.right_truncation.at(i));
    }
    return text;
}

inline std::string rows_of(const std::string& text, const read_options& options = {}) {
    return brief(table_of(text, options));
}

inline std::string notes_of(const std::string& text, const read_options& options = {}) {
    std::string all;
    for (const std::string& note : table_of(text, options).notes) {
        all += note + '\n';
    }
    return all;
}

inline std::string refusal_of(const std::string& text, const read_options& options = {}) {
    return support::message_of<lifetest::invalid_input>([&] { return table_of(text, options); });
}

/// A file, and either its rows in brief or a part of a message.
struct example {
    std::string text;
    std::string expected;
    read_options options{};
};

inline void check_rows(std::initializer_list<example> examples) {
    for (const example& each : examples) {
        INFO(each.text);
        CHECK(rows_of(each.text, each.options) == each.expected);
    }
}

inline std::string warnings_of(const data_table& table) {
    std::string all;
    for (const std::string& warning : table.warnings) {
        all += warning + '\n';
    }
    return all;
}

/// As check_rows, and with no warning.
inline void check_plain_rows(std::initializer_list<example> examples) {
    for (const example& each : examples) {
        INFO(each.text);
        data_table table;
        CHECK_NOTHROW(table = table_of(each.text, each.options));
        CHECK(brief(table) == each.expected);
        CHECK_THAT(warnings_of(table), Catch::Matchers::Equals(""));
    }
}

/// A file that is read, though with a doubt.
struct doubtful_example {
    std::string text;
    std::string rows;
    std::string warning;
    read_options options{};
};

inline void check_warnings(std::initializer_list<doubtful_example> examples) {
    for (const doubtful_example& each : examples) {
        INFO(each.text);
        data_table table;
        CHECK_NOTHROW(table = table_of(each.text, each.options));
        CHECK(brief(table) == each.rows);
        CHECK_THAT(warnings_of(table), support::mentions(each.warning));
    }
}

inline void check_notes(std::initializer_list<example> examples) {
    for (const example& each : examples) {
        INFO(each.text);
        CHECK_THAT(notes_of(each.text, each.options), support::mentions(each.expected));
    }
}

inline void check_refusals(std::initializer_list<example> examples) {
    for (const example& each : examples) {
        INFO(each.text.substr(0, 200));
        CHECK_THAT(refusal_of(each.text, each.options), support::mentions(each.expected));
    }
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

inline std::string as_utf16(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(big_endian ? unit >> 8U : unit & 0xFFU);
        bytes += static_cast<char>(big_endian ? unit & 0xFFU : unit >> 8U);
    }
    return bytes;
}

}  // namespace reading
