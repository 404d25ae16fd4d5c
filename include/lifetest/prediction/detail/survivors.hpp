#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/estimation/posterior.hpp>
#include <lifetest/prediction/detail/prediction_seam.hpp>

namespace lifetest::detail {

/// The state of the sample that a prediction continues. Among several, the user must say which.
inline const sample_state& chosen_state(const prediction_basis& basis, const std::optional<std::size_t>& sample,
                                        const std::string& what) {
    if (basis.states.empty()) {
        throw invalid_input{
            what +
            " cannot be predicted: the scheme must know where its own units stand, which "
            "a pooled test without labels or a list of failures alone does not. Predict a future sample instead"};
    }
    if (!sample && basis.states.size() > 1) {
        throw invalid_input{"the data hold " + show(basis.states.size()) + " samples, so the prediction of " + what +
                            " must name one"};
    }
    return basis.states[require_count("the index of the sample", sample.value_or(0), 0, basis.states.size() - 1)];
}

/// The survivors of all samples.
inline std::vector<weighted_time> units_in_service(const prediction_basis& basis, const std::string& what) {
    std::vector<weighted_time> ages = chosen_state(basis, 0, what).survivors;
    for (std::size_t i = 1; i < basis.states.size(); ++i) {
        ages.insert(ages.end(), basis.states[i].survivors.begin(), basis.states[i].survivors.end());
    }
    if (ages.empty()) {
        throw invalid_input{what + " cannot be predicted: no unit is still running"};
    }
    return ages;
}

}  // namespace lifetest::detail
