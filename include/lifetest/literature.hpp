#pragma once

// <lifetest/lifetest.hpp>, and the further parts that papers use. They have a header of their own, so that a program
// neither parses them nor has its own `gompertz` made ambiguous unless it asks.

#include <lifetest/diagnostics/check_distribution.hpp>
#include <lifetest/distributions/cdf_model.hpp>
#include <lifetest/distributions/location_scale_law.hpp>
#include <lifetest/distributions/log_math.hpp>
#include <lifetest/distributions/positive_parameters.hpp>
#include <lifetest/distributions/standard_variables.hpp>
#include <lifetest/estimation/approximate_estimates.hpp>
#include <lifetest/estimation/balanced_loss.hpp>
#include <lifetest/estimation/e_bayes.hpp>
#include <lifetest/estimation/posterior_mode.hpp>
#include <lifetest/lifetest.hpp>
#include <lifetest/literature/birnbaum_saunders.hpp>
#include <lifetest/literature/chen.hpp>
#include <lifetest/literature/generalized_exponential.hpp>
#include <lifetest/literature/gompertz.hpp>
#include <lifetest/literature/inverse_gaussian.hpp>
#include <lifetest/literature/inverse_weibull.hpp>
#include <lifetest/literature/kumaraswamy.hpp>
#include <lifetest/literature/lindley.hpp>
#include <lifetest/literature/lomax.hpp>
#include <lifetest/literature/normal.hpp>
#include <lifetest/literature/smallest_extreme_value.hpp>
#include <lifetest/models/jeffreys_prior.hpp>
#include <lifetest/prediction/progressive_targets.hpp>
#include <lifetest/schemes/generalized_hybrid.hpp>
#include <lifetest/schemes/joint_progressive.hpp>
#include <lifetest/schemes/joint_type2.hpp>
#include <lifetest/schemes/progressive_first_failure.hpp>
#include <lifetest/schemes/progressive_interval.hpp>
#include <lifetest/schemes/ranked_set.hpp>
