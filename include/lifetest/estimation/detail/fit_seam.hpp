#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include <lifetest/core/detail/seam.hpp>
#include <lifetest/engines/linear_estimate.hpp>
#include <lifetest/engines/wanted_ends.hpp>
#include <lifetest/model/quantity_request.hpp>
#include <lifetest/priors/parameter_priors.hpp>

// All that `fit` asks of the estimation code.

namespace lifetest::detail {

class maximum_likelihood;

struct likelihood_maximum {
    std::shared_ptr<const maximum_likelihood> source;
    point best{};
    double log_likelihood = 0;
    std::size_t unknowns = 0;
    double sample_size = 0;
};

LIFETEST_SEAM likelihood_maximum maximise_likelihood(const any_distribution& model, const likelihood& data,
                                                     const std::vector<parameter_binding<known>>& fixed);

LIFETEST_SEAM double estimate_at(const likelihood_maximum& maximum, const quantity_request& wanted);
LIFETEST_SEAM std::vector<std::string> estimated_names(const likelihood_maximum& maximum);
LIFETEST_SEAM linear_estimate linear_estimate_at(const likelihood_maximum& maximum, const quantity_request& wanted);
LIFETEST_SEAM interval likelihood_ratio_interval(const likelihood_maximum& maximum, const quantity_request& wanted,
                                                 const wanted_ends& ends);

}  // namespace lifetest::detail

#ifndef LIFETEST_COMPILED
#include <lifetest/estimation/detail/fit_seam.ipp>
#endif
