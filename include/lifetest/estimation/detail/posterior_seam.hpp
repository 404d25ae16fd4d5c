#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <lifetest/core/detail/seam.hpp>
#include <lifetest/engines/random_source.hpp>
#include <lifetest/laws/univariate_law.hpp>
#include <lifetest/model/parameter_draws.hpp>
#include <lifetest/model/quantity_request.hpp>
#include <lifetest/priors/prior_set.hpp>

// All that `posterior`, its draws and `law_of` ask of the estimation code.

namespace lifetest::detail {

class joint_posterior;
using posterior_pointer = std::shared_ptr<const joint_posterior>;

LIFETEST_SEAM posterior_pointer make_posterior(const any_distribution& model, const likelihood& data,
                                               const prior_set& priors);

LIFETEST_SEAM interval range_of_lives(const joint_posterior& posterior);

LIFETEST_SEAM const std::vector<std::string>& prior_in_words(const joint_posterior& posterior);
LIFETEST_SEAM std::vector<std::string> prior_in_words(const any_distribution& model,
                                                      const std::vector<std::string>& coefficients,
                                                      const prior_set& priors);

LIFETEST_SEAM double log_marginal_likelihood_of(const joint_posterior& posterior, const prior_set& priors);

LIFETEST_SEAM law_pointer make_marginal_law(const posterior_pointer& posterior, const quantity_request& wanted);

LIFETEST_SEAM law_pointer make_life_law(const any_distribution& life);

/// The law `given` the parameters, averaged over the posterior.
LIFETEST_SEAM law_pointer make_mixed_life_law(const posterior_pointer& posterior,
                                              std::function<any_distribution(parameter_view)> given);

LIFETEST_SEAM parameter_draws draw_points(const joint_posterior& posterior, std::size_t count,
                                          const random_source& random);

LIFETEST_SEAM law_pointer make_empirical_law(const posterior_pointer& posterior, const parameter_draws& draws,
                                             const quantity_request& wanted);

}  // namespace lifetest::detail

#ifndef LIFETEST_COMPILED
#include <lifetest/estimation/detail/posterior_seam.ipp>
#endif
