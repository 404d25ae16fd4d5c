#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/empirical_law.hpp>
#include <lifetest/estimation/detail/evidence.hpp>
#include <lifetest/estimation/detail/life_laws.hpp>
#include <lifetest/estimation/detail/marginal_law.hpp>
#include <lifetest/estimation/detail/posterior_seam.hpp>
#include <lifetest/estimation/detail/sampler.hpp>

namespace lifetest::detail {

LIFETEST_SEAM posterior_pointer make_posterior(const any_distribution& model, const likelihood& data,
                                               const prior_set& priors) {
    return std::make_shared<const joint_posterior>(model.family({}), data, priors);
}

LIFETEST_SEAM const std::vector<std::string>& prior_in_words(const joint_posterior& posterior) {
    return posterior.prior().description();
}

LIFETEST_SEAM std::vector<std::string> prior_in_words(const any_distribution& model, const prior_set& priors) {
    return resolved_prior{*model.family({}), priors, false}.description();
}

LIFETEST_SEAM double log_marginal_likelihood_of(const joint_posterior& posterior, const prior_set& priors) {
    return log_evidence(posterior, priors);
}

LIFETEST_SEAM law_pointer make_marginal_law(const posterior_pointer& posterior, const quantity_request& wanted) {
    return make_marginal(posterior, make_estimand(posterior->space(), wanted));
}

LIFETEST_SEAM law_pointer make_life_law(const any_distribution& life) { return std::make_shared<const life_law>(life); }

LIFETEST_SEAM law_pointer make_mixed_life_law(const posterior_pointer& posterior,
                                              std::function<any_distribution(const point&)> given) {
    return std::make_shared<const mixed_life_law>(posterior, std::move(given));
}

LIFETEST_SEAM std::vector<point> draw_points(const joint_posterior& posterior, std::size_t count,
                                             const random_source& random) {
    const sampler draw{posterior};
    std::vector<point> points(count);
    for (point& at : points) {
        at = draw(random);
    }
    return points;
}

LIFETEST_SEAM law_pointer make_empirical_law(const posterior_pointer& posterior, const std::vector<point>& draws,
                                             const quantity_request& wanted) {
    estimand target = make_estimand(posterior->space(), wanted);
    std::vector<number> values(draws.size());
    std::transform(draws.begin(), draws.end(), values.begin(),
                   [&target](const point& at) { return target.measured_value(at); });
    return std::make_shared<const empirical_law>(std::move(values), make_marginal(posterior, std::move(target)));
}

}  // namespace lifetest::detail
