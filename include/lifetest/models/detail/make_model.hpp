#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include <lifetest/model/model_request.hpp>
#include <lifetest/model/sample_kind.hpp>

// Makes the models. lifetest::compiled has the definitions built already.

namespace lifetest::detail {

class statistical_model;
template <on_demand>
class user_likelihood;

using model_pointer = std::shared_ptr<const statistical_model>;

enum class purpose { maximum, posterior };

template <on_demand = 0>
model_request with_known(model_request request, const known_values& fixed);
template <on_demand = 0>
model_request with_priors(model_request request, const prior_set& priors);
template <on_demand = 0>
std::vector<std::string> prior_in_words(const family& law, std::span<const parameter_spec> specs,
                                        const prior_set& priors);

/// Whether it is for one law with at most two unknowns and no covariates, as `make_sample_model` needs.
template <on_demand = 0>
bool is_plain_sample(const model_request& request);

template <purpose Goal, sample_kind Kind>
model_pointer make_sample_model(const model_request& request);
template <purpose Goal, bool TakesAnyLaw>
model_pointer make_general_model(model_request request);
template <on_demand = 0>
model_pointer make_user_model(const model_request& request, std::shared_ptr<const user_likelihood<0>> function,
                              double sample_size);

}  // namespace lifetest::detail

#ifndef LIFETEST_COMPILED
#include <lifetest/models/detail/make_model.ipp>
#endif
