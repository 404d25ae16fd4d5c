#pragma once

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "../analysis/demonstration.hpp"
#include "json.hpp"
#include "text.hpp"

namespace analyze {

inline std::string demonstration_report(const options& chosen, const demonstration_results& found) {
    const double time = chosen.demonstration.goal[0];
    const double reliability = chosen.demonstration.goal[1];
    const std::string goal = "a reliability of " + exact_text(reliability) + " at " + exact_text(time) + ", with " +
                             percent_text(chosen.level) + " confidence";
    const figures& first = found.plans.front();
    const std::vector<std::string> summary{"To show " + goal + ", run " +
                                           counted(std::get<std::size_t>(figure_named(first, "units")), "unit") +
                                           " for " + cell_of(figure_named(first, "duration")) + " with no failure."};
    if (chosen.json) {
        const json report{
            {"warnings", json::array()},
            {"summary", summary},
            {"distribution", name_of(chosen.distribution, distribution_forms)},
            {"level", chosen.level},
            {"demonstration", {{"time", time}, {"reliability", reliability}, {"plans", json_of(found.plans)}}}};
        return report.dump(2) + '\n';
    }
    return section("Summary", summary) + '\n' + terminal::hanging("Model", 8, found.model) + '\n' +
           aligned(table_of("Tests that show it, if at most so many units fail and none is replaced",
                            unnamed_rows(found.plans, found.plans.size()), chosen));
}

}  // namespace analyze
