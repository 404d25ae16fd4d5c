#pragma once

#include <string>
#include <vector>

#include "plots.hpp"
#include "summary.hpp"
#include "tables.hpp"
#include "terminal/platform.hpp"
#include "words.hpp"

namespace analyze {

inline std::string time_label(const lifetest::io::data_table& table, const options& chosen) {
    const std::string name = chosen.age ? "Residual life at age " + exact_text(*chosen.age) : "Time";
    if (!table.time_unit.empty()) {
        return name + " (" + table.time_unit + ')';
    }
    return chosen.age || table.time_header.empty() || table.time_header == "time" ? name : table.time_header;
}

inline lifetest::io::report page_of(const options& chosen, const dataset& data, const results& found,
                                    const plot_material& material) {
    const std::string name = terminal::name_of(terminal::path_of(source_name(chosen)).filename());
    lifetest::io::report page{"Life data analysis of " + name, time_label(data.table, chosen), chosen.divisor};
    const auto add_section = [&page](const std::string& title, const std::vector<std::string>& items) {
        if (!items.empty()) {
            page.add_heading(title);
            page.add_list(items);
        }
    };
    add_section("Warnings", found.warnings);
    add_section("Summary", summary_sentences(chosen, data, found));
    add_plots(page, chosen, data, material);
    std::vector<std::string> setting;
    for (const auto& [topic, words] : statements_of(chosen, data, found)) {
        if (topic.empty()) {
            setting.back() += "; " + words;
        } else {
            setting.push_back(joined({topic, words}, topic == "Prior" ? " for " : ": "));
        }
    }
    add_section("Data and model", setting);
    add_section("Notes", condensed_notes(data, found));
    for (const table& cells : tables_of(found, chosen)) {
        page.add_heading(cells.title);
        page.add_table(cells.header, cells.rows);
    }
    return page;
}

}  // namespace analyze
