#pragma once

#include <string>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/prediction_basis.hpp>
#include <lifetest/model/event.hpp>

// All that the targets ask of the estimation code.

namespace lifetest::detail {

LIFETEST_SEAM law_pointer make_predictive_law(const posterior_pointer& posterior, event wanted);

LIFETEST_SEAM law_pointer make_count_law(const posterior_pointer& posterior, std::string name,
                                         const std::vector<weighted_time>& ages, double horizon);

LIFETEST_SEAM law_pointer make_plug_in_law(const fitted_parameters& fitted, const event& wanted);

/// `exact` is the posterior's own law of the event.
LIFETEST_SEAM law_pointer law_over_draws(const any_distribution& model, const prediction_basis& basis,
                                         const parameter_draws& draws, const event& wanted, const law_pointer& exact);

/// The same for one life from each of the given laws.
LIFETEST_SEAM law_pointer law_over_draws(const std::vector<any_distribution>& given, const law_pointer& exact);

inline law_pointer law_of_event(const prediction_basis& basis, event wanted) {
    if (wanted.horizon) {
        return basis.multivariate ? basis.multivariate->count(wanted)
                                  : make_count_law(basis.nested, wanted.name, wanted.ages, *wanted.horizon);
    }
    return basis.multivariate ? basis.multivariate->predictive(wanted, basis.shift)
                              : make_predictive_law(basis.nested, std::move(wanted));
}

}  // namespace lifetest::detail

#ifndef LIFETEST_COMPILED
#include <lifetest/prediction/detail/prediction_seam.ipp>
#endif
