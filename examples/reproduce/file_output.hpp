#pragma once

#include <filesystem>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "comparison_words.hpp"
#include "findings.hpp"
#include "terminal/platform.hpp"

namespace reproduce {

/// One row for each printed figure, with ours in full precision.
inline void save_csv(const std::filesystem::path& path, const std::vector<findings>& papers) {
    const auto exactly = [](double value) {
        std::ostringstream text;
        text << std::setprecision(10) << value;
        return text.str();
    };
    figure_table rows{
        {"paper", "table", "figure", "printed", "ours", "ours_se", "printed_se", "verdict", "table_verdict", "reason"}};
    for (const findings& paper : papers) {
        for (const comparison& table : paper.comparisons) {
            const std::string of_table = in_words(table.judge());
            const std::string reason = reason_in_words(table);
            for (const compared_figure& figure : table.figures) {
                const auto& [value, error, paper_error] = figure.ours;
                rows.line({paper.name, table.title, figure.label, figure.printed.text, value ? exactly(*value) : "",
                           exactly(error), exactly(paper_error), verdict_in_words(table, figure), of_table, reason});
            }
        }
    }
    std::ofstream file{path, std::ios::binary};
    if (!(file << rows.text(lt::table_format::csv) << std::flush)) {
        throw std::invalid_argument{"--csv: cannot write \"" + terminal::name_of(path) + '"'};
    }
}

/// The verdicts first, then each paper's figures redrawn, and its tables in full.
inline void save_page(const std::filesystem::path& path, const std::vector<findings>& papers) {
    lt::io::report page{"Published life-test models, recomputed"};
    page.add_paragraph(rule_of_agreement);
    for (const findings& paper : papers) {
        page.add_heading(paper.title);
        std::vector<std::vector<std::string>> verdicts;
        for (const comparison& table : paper.comparisons) {
            verdicts.push_back({table.title, verdict_in_words(table), reason_in_words(table)});
        }
        page.add_table({"table", "verdict", "reason"}, verdicts);
        for (const auto& draw : paper.plots) {
            draw(page);
        }
    }
    for (const findings& paper : papers) {
        page.add_heading(paper.title + ": every figure");
        std::vector<std::string> settings;
        for (const findings::section& each : paper.sections) {
            settings.push_back(each.text);
        }
        page.add_list(settings);
        for (const comparison& table : paper.comparisons) {
            page.add_paragraph(summary_in_words(table));
            std::vector<std::vector<std::string>> rows;
            for (const compared_figure& figure : table.figures) {
                rows.push_back(cells_of(table, figure));
            }
            page.add_table(comparison_headings(), rows);
        }
    }
    page.save(path);
}

}  // namespace reproduce
