#pragma once

#include <string>

#include "../analysis/demonstration.hpp"
#include "json.hpp"
#include "text.hpp"

namespace analyze {

inline std::string demonstration_report(const options& chosen, const demonstration_results& found) {
    const double time = chosen.demonstration.goal[0];
    const double reliability = chosen.demonstration.goal[1];
    if (chosen.json) {
        const json report{
            {"warnings", json::array()},
            {"distribution", name_of(chosen.distribution, distribution_forms)},
            {"level", chosen.level},
            {"demonstration", {{"time", time}, {"reliability", reliability}, {"plans", json_of(found.plans)}}}};
        return report.dump(2) + '\n';
    }
    return terminal::hanging("Goal", 8,
                             "a reliability of " + exact_text(reliability) + " at " + exact_text(time) + ", with " +
                                 percent_text(chosen.level) + " confidence") +
           terminal::hanging("Model", 8, found.model) + '\n' +
           aligned(table_of("Tests that show it, if at most so many units fail and none is replaced",
                            unnamed_rows(found.plans, found.plans.size()), chosen.level));
}

}  // namespace analyze
