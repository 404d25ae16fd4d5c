#pragma once

#include <string>
#include <vector>

#include <lifetest/estimation/detail/posterior_seam.hpp>
#include <lifetest/prediction/detail/event.hpp>

// All that the targets ask of the estimation code.

namespace lifetest::detail {

LIFETEST_SEAM interval range_of_lives(const joint_posterior& posterior);

LIFETEST_SEAM bool is_exponential(const joint_posterior& posterior);

LIFETEST_SEAM law_pointer make_predictive_law(const posterior_pointer& posterior, event wanted);

LIFETEST_SEAM law_pointer make_count_law(const posterior_pointer& posterior, std::string name,
                                         const std::vector<weighted_time>& ages, double horizon);

}  // namespace lifetest::detail

#ifndef LIFETEST_COMPILED
#include <lifetest/prediction/detail/prediction_seam.ipp>
#endif
