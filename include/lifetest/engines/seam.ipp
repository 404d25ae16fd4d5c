#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

#include <lifetest/engines/lattice/joint_prediction.hpp>
#include <lifetest/engines/lattice/model_maximum.hpp>
#include <lifetest/engines/lattice/stress_strength_law.hpp>
#include <lifetest/estimation/detail/multivariate_interface.hpp>

namespace lifetest::detail {

LIFETEST_SEAM bool is_multivariate(const any_distribution& model, const estimation_data& data,
                                   const prior_set& priors) {
    const family& law = *model.family({});
    const family::traits& facts = law.facts();
    if (data.design || !facts.parts.empty() || facts.specs.size() > max_parameters) {
        return true;
    }
    if (facts.specs.size() <= 2) {
        return false;
    }
    const matched_priors matched{law, facts.specs, priors};
    std::size_t unknowns = 0;
    for (std::size_t i = 0; i < facts.specs.size(); ++i) {
        unknowns += matched.entry(i).known_value ? 0U : 1U;
    }
    // Nested searches look for the highest maximum, and a declared threshold has only a local one.
    return unknowns > 2 || (facts.is_delayed() && !matched.entry(extended_structure::third).known_value);
}

LIFETEST_SEAM std::shared_ptr<const multivariate_maximum> maximise_multivariate(const any_distribution& model,
                                                                                const estimation_data& data,
                                                                                const prior_set& fixed) {
    return std::make_shared<const model_maximum>(model, data, fixed);
}

LIFETEST_SEAM std::shared_ptr<const multivariate_posterior> make_multivariate_posterior(const any_distribution& model,
                                                                                        const estimation_data& data,
                                                                                        const prior_set& priors) {
    return std::make_shared<const model_posterior>(model, data, priors);
}

LIFETEST_SEAM double maximum_likelihood_predictor(const fitted_parameters& fitted, const event& wanted) {
    return joint_prediction{fitted, wanted}.value();
}

LIFETEST_SEAM law_pointer make_stress_strength_law(const posterior_problem& strength, const posterior_problem& stress) {
    return stress_strength_law(strength, stress);
}

}  // namespace lifetest::detail
