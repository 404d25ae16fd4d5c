#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <lifetest/estimation/demonstration.hpp>

#include "priors.hpp"
#include "results.hpp"

namespace analyze {

struct demonstration_results {
    std::string model;
    std::vector<figures> plans{};  ///< one for each number of failures that may pass
};

/// The units for a given duration, which is that of the goal unless one is chosen, or the duration for given units.
inline demonstration_results plan_tests(const options& chosen) {
    const model life = make_model(chosen.distribution, chosen);
    demonstration_results found{life.description + (chosen.is_default_distribution ? ", by default" : "")};
    for (const prior_request& assumed : chosen.priors) {
        found.model += "; the " + assumed.parameter + " is assumed to be " + exact_text(assumed.values.front());
    }
    lifetest::demonstration_goal goal{chosen.demonstration.goal[0], chosen.demonstration.goal[1], chosen.level};
    const scheme_options& given = chosen.scheme;
    for (; goal.failures <= chosen.demonstration.failures; ++goal.failures) {
        const auto plan = lifetest::plan_demonstration(life.family, goal, known_parameters(chosen));
        const double chosen_duration = given.time_limits.empty() ? goal.time : given.time_limits.front();
        const double duration = given.units.empty() ? chosen_duration : plan.duration_for(given.units.front());
        const std::size_t units = given.units.empty() ? plan.units_for(duration) : given.units.front();
        found.plans.push_back({{"failures", goal.failures}, {"units", units}, {"duration", duration}});
    }
    return found;
}

}  // namespace analyze
