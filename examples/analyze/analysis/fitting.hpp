#pragma once

#include <string>
#include <vector>

#include <lifetest/estimation/fit.hpp>
#include <lifetest/estimation/posterior.hpp>

#include "../data/dataset.hpp"

// A family fitted to an experiment, with whatever covariates or failure modes that has.
namespace analyze {

using ml_fit = lifetest::likelihood_fit<lifetest::any_distribution>;
using bayes_posterior = lifetest::posterior_distribution<lifetest::any_distribution>;

inline std::vector<std::string> modes_of(const experiment& data) {
    return data.modes ? data.modes->modes() : std::vector<std::string>{};
}

inline ml_fit fit_to(const lifetest::any_distribution& family, const experiment& data,
                     const std::vector<lifetest::parameter_binding<lifetest::known>>& fixed = {}) {
    return data.covariates ? lifetest::fit(family, *data.covariates, fixed)
           : data.modes    ? lifetest::fit(family, *data.modes, fixed)
                           : lifetest::fit(family, data.scheme, fixed);
}

inline bayes_posterior posterior_from(const lifetest::any_distribution& family, const experiment& data,
                                      const lifetest::prior_set& priors) {
    return data.covariates ? lifetest::posterior(family, *data.covariates, priors)
           : data.modes    ? lifetest::posterior(family, *data.modes, priors)
                           : lifetest::posterior(family, data.scheme, priors);
}

}  // namespace analyze
