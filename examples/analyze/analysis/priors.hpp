#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/estimation/posterior.hpp>
#include <lifetest/models/jeffreys_prior.hpp>
#include <lifetest/priors/prior_set.hpp>

#include "../data/dataset.hpp"
#include "model.hpp"

namespace analyze {

inline void add_prior(lifetest::prior_set& priors, const prior_request& request) {
    const lifetest::parameter tag{request.parameter};
    const std::vector<double>& values = request.values;
    switch (request.kind) {
        case prior_kind::gamma:
            priors.add(tag = lifetest::gamma_prior{values[0], values[1]});
            break;
        case prior_kind::gamma_moments:
            priors.add(tag = lifetest::gamma_prior::from_mean_and_variance(values[0], values[1]));
            break;
        case prior_kind::normal:
            priors.add(tag = lifetest::normal_prior{values[0], values[1]});
            break;
        case prior_kind::lognormal:
            priors.add(tag = lifetest::lognormal_prior{values[0], values[1]});
            break;
        case prior_kind::uniform:
            priors.add(tag = lifetest::uniform_prior{values[0], values[1]});
            break;
        case prior_kind::known:
            priors.add(tag = lifetest::known{values[0]});
            break;
        case prior_kind::conjugate:
            priors.add(lifetest::conjugate_prior{values[0], values[1], values[2], values[3]});
            break;
        case prior_kind::jeffreys:
            priors.add(lifetest::jeffreys_prior{});
            break;
    }
}

inline lifetest::prior_set priors_of(const options& chosen) {
    lifetest::prior_set priors;
    for (const prior_request& request : chosen.priors) {
        in_context("--prior " + in_quotes(request.text), [&] { add_prior(priors, request); });
    }
    return priors;
}

/// Known parameters hold for maximum likelihood too. The result refers to the names in `chosen`.
inline std::vector<lifetest::parameter_binding<lifetest::known>> known_parameters(const options& chosen) {
    std::vector<lifetest::parameter_binding<lifetest::known>> fixed;
    for (const prior_request& request : chosen.priors) {
        if (request.kind == prior_kind::known) {
            fixed.push_back({request.parameter, lifetest::known{request.values[0]}});
        }
    }
    return fixed;
}

/// The options for one failure mode: its own priors, and the priors for all modes that these do not override.
inline options for_mode(options chosen, const std::string& label) {
    const std::vector<prior_request> all = std::exchange(chosen.priors, {});
    const std::string suffix = ':' + label;
    for (prior_request prior : all) {
        const std::string kind = prior.parameter.substr(0, prior.parameter.find(':'));
        const auto is_own = [name = kind + suffix](const prior_request& each) { return each.parameter == name; };
        if (is_own(prior) || (prior.parameter == kind && std::none_of(all.begin(), all.end(), is_own))) {
            prior.parameter = kind;
            chosen.priors.push_back(std::move(prior));
        }
    }
    return chosen;
}

/// Does not ask the posterior for its prior, since the user most needs to see the prior when no posterior exists.
inline std::vector<std::string> prior_in_words(const model& life, const experiment& data,
                                               const lifetest::prior_set& priors) {
    return in_context("--prior", [&] {
        return data.covariates ? lifetest::describe_prior(life.family, *data.covariates, priors)
                               : lifetest::describe_prior(life.family, priors);
    });
}

}  // namespace analyze
