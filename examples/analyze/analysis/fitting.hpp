#pragma once

#include <concepts>
#include <string>
#include <vector>

#include <lifetest/diagnostics/rank_regression.hpp>
#include <lifetest/estimation/fit.hpp>
#include <lifetest/estimation/posterior.hpp>

#include "../data/dataset.hpp"

// A family fitted to an experiment, with whatever covariates or failure modes that has.
namespace analyze {

using ml_fit = lifetest::likelihood_fit<lifetest::any_distribution>;
using rank_fit = lifetest::rank_regression_fit<lifetest::any_distribution>;
using bayes_posterior = lifetest::posterior_distribution<lifetest::any_distribution>;

inline std::vector<std::string> modes_of(const experiment& data) {
    return data.modes ? data.modes->modes() : std::vector<std::string>{};
}

/// Calls `use` with what is fitted.
template <std::invocable<lifetest::any_scheme> Use>
auto with_data(const experiment& data, const Use& use) {
    if (data.covariates) {
        return use(*data.covariates);
    }
    return data.modes ? use(*data.modes) : use(data.scheme);
}

inline ml_fit fit_to(const lifetest::any_distribution& family, const experiment& data,
                     const std::vector<lifetest::parameter_binding<lifetest::known>>& fixed = {}) {
    return with_data(data, [&](const auto& own) { return lifetest::fit(family, own, fixed); });
}

inline bayes_posterior posterior_from(const lifetest::any_distribution& family, const experiment& data,
                                      const lifetest::prior_set& priors) {
    return with_data(data, [&](const auto& own) { return lifetest::posterior(family, own, priors); });
}

}  // namespace analyze
