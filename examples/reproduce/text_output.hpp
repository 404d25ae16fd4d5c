#pragma once

#include <algorithm>
#include <cstddef>
#include <iomanip>
#include <ostream>
#include <string>
#include <variant>
#include <vector>

#include "comparison_words.hpp"
#include "findings.hpp"
#include "terminal/wrap.hpp"

namespace reproduce {

/// In CSV and LaTeX it is a comment.
inline void write_paragraph(std::ostream& out, const std::string& text, lt::table_format format) {
    std::string margin;
    if (format == lt::table_format::csv) {
        margin = "# ";
    } else if (format == lt::table_format::latex) {
        margin = "% ";
    }
    out << terminal::wrapped(text, margin, margin) << '\n';
}

inline void write_heading(std::ostream& out, const std::string& title, lt::table_format format) {
    if (format == lt::table_format::text) {
        out << title << '\n' << std::string(title.size(), '=') << '\n';
    } else {
        write_paragraph(out, format == lt::table_format::markdown ? "## " + title : title, format);
    }
}

/// One screen: each table's verdict with a figure that bears it out, and then the reasons.
inline void write_summary(std::ostream& out, const findings& paper) {
    constexpr int label_width = 62;
    constexpr int printed_width = 12;
    constexpr int ours_width = 22;
    const auto write_figures = [&](const std::string& label, const std::string& printed, const std::string& ours) {
        out << "    " << std::left << std::setw(label_width) << label << std::right << std::setw(printed_width)
            << printed << std::setw(ours_width) << ours << '\n';
    };
    write_heading(out, paper.title, lt::table_format::text);
    write_figures("", "printed", "ours");
    std::vector<std::string> reasons;
    for (const comparison& table : paper.comparisons) {
        std::string verdict = verdict_in_words(table);
        if (const std::string reason = reason_in_words(table); !reason.empty()) {
            const auto place =
                static_cast<std::size_t>(std::find(reasons.begin(), reasons.end(), reason) - reasons.begin());
            reasons.resize(std::max(reasons.size(), place + 1), reason);
            verdict += " [" + std::to_string(place + 1) + ']';
        }
        out << table.title << ": " << verdict << '\n';
        write_figures(table.example().label, table.example().printed.text, ours_in_words(table.example()));
    }
    out << '\n';
    for (std::size_t i = 0; i < reasons.size(); ++i) {
        out << terminal::wrapped(reasons[i], '[' + std::to_string(i + 1) + "] ", "    ");
    }
    out << '\n' << std::flush;
}

/// Our own tables, and then every printed figure beside ours.
inline void write_in_full(std::ostream& out, const findings& paper, lt::table_format format) {
    write_heading(out, paper.title, format);
    for (const auto& [text, table] : paper.sections) {
        write_paragraph(out, text, format);
        if (const auto* figures = std::get_if<figure_table>(&table)) {
            out << figures->text(format) << '\n';
            for (const std::string& reason : figures->notes()) {
                write_paragraph(out, reason, format);
            }
        } else if (const auto* results = std::get_if<std::vector<lt::study_result>>(&table)) {
            out << lt::study_table(*results, format) << '\n';
        }
    }
    for (const comparison& table : paper.comparisons) {
        write_paragraph(out, summary_in_words(table), format);
        figure_table cells{comparison_headings()};
        for (const compared_figure& figure : table.figures) {
            cells.line(cells_of(table, figure));
        }
        out << cells.text(format) << '\n';
    }
    out << std::flush;
}

}  // namespace reproduce
