#pragma once

#include <lifetest/models/detail/jeffreys_factors.hpp>
#include <lifetest/priors/prior_set.hpp>

namespace lifetest {

/// The root of the determinant of one complete life's expected information about the parameters that are not known,
/// whatever the censoring. Pass it to `posterior`, or add it to a `prior_set`. With covariates it is that of the law at
/// the use condition, and the coefficients keep their own priors. `posterior` throws `invalid_input` if a parameter of
/// the law has another prior, if an unknown one moves an end of the support, or if the law is made of others.
class jeffreys_prior {
private:
    friend prior_set;

    template <detail::on_demand Use = 0>
    static detail::joint_entry entry() {
        return {.description = "",
                .fill = [](const detail::open_priors& open) { detail::jeffreys_factors<Use>{open}.fill(); }};
    }
};

}  // namespace lifetest
