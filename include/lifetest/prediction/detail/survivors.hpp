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

/// The first failure among the survivors of all samples.
inline event first_in_service(const prediction_basis& basis, const std::string& what) {
    chosen_state(basis, 0, what);
    event first{what, exposure_kind::waiting, {}, pivot::gamma(1, 1)};
    for (std::size_t i = 0; i < basis.states.size(); ++i) {
        first.ages.insert(first.ages.end(), basis.states[i].survivors.begin(), basis.states[i].survivors.end());
        first.samples.resize(basis.multivariate ? first.ages.size() : 0, i);
    }
    if (first.ages.empty()) {
        throw invalid_input{what + " cannot be predicted: no unit is still running"};
    }
    return first;
}

inline law_pointer law_of_event(const prediction_basis& basis, event wanted) {
    return basis.multivariate ? basis.multivariate->predictive(wanted, basis.shift)
                              : make_predictive_law(basis.nested, std::move(wanted));
}

}  // namespace lifetest::detail
