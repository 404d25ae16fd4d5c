#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/nested/evidence.hpp>
#include <lifetest/engines/nested/marginal_law.hpp>
#include <lifetest/engines/nested/sampler.hpp>
#include <lifetest/estimation/detail/posterior_seam.hpp>
#include <lifetest/laws/empirical_law.hpp>
#include <lifetest/laws/life_laws.hpp>

namespace lifetest::detail {

LIFETEST_SEAM posterior_pointer make_posterior(const any_distribution& model, const likelihood& data,
                                               const prior_set& priors) {
    return std::make_shared<const joint_posterior>(model.family({}), data, priors);
}

LIFETEST_SEAM interval range_of_lives(const joint_posterior& posterior) { return posterior.space().time_range(); }

LIFETEST_SEAM const std::vector<std::string>& prior_in_words(const joint_posterior& posterior) {
    return posterior.prior().description();
}

LIFETEST_SEAM std::vector<std::string> prior_in_words(const any_distribution& model,
                                                      const std::vector<std::string>& coefficients,
                                                      const prior_set& priors) {
    return matched_priors{*model.family({}), with_coefficients(*model.family({}), coefficients), priors}.description();
}

LIFETEST_SEAM double log_marginal_likelihood_of(const joint_posterior& posterior, const prior_set& priors) {
    return log_evidence(posterior, priors);
}

LIFETEST_SEAM law_pointer make_marginal_law(const posterior_pointer& posterior, const quantity_request& wanted) {
    return make_marginal(posterior, make_estimand(posterior->space(), wanted));
}

LIFETEST_SEAM law_pointer make_life_law(const any_distribution& life) { return std::make_shared<const life_law>(life); }

LIFETEST_SEAM law_pointer make_mixed_life_law(const posterior_pointer& posterior,
                                              std::function<any_distribution(parameter_view)> given) {
    return std::make_shared<const mixed_life_law>(posterior, std::move(given));
}

LIFETEST_SEAM parameter_draws draw_points(const joint_posterior& posterior, std::size_t count,
                                          const random_source& random) {
    const sampler draw{posterior};
    parameter_draws points{max_parameters};
    points.values.reserve(count * max_parameters);
    while (points.size() < count) {
        const point at = draw(random);
        points.values.insert(points.values.end(), at.begin(), at.end());
    }
    return points;
}

LIFETEST_SEAM law_pointer make_empirical_law(const posterior_pointer& posterior, const parameter_draws& draws,
                                             const quantity_request& wanted) {
    estimand target = make_estimand(posterior->space(), wanted);
    std::vector<number> values(draws.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        point at;
        std::copy_n(draws[i].begin(), at.size(), at.begin());
        values[i] = target.measured_value(at);
    }
    return std::make_shared<const empirical_law>(std::move(values), make_marginal(posterior, std::move(target)));
}

}  // namespace lifetest::detail
