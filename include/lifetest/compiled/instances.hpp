#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/distributions/burr.hpp>
#include <lifetest/distributions/exponential.hpp>
#include <lifetest/distributions/exponentiated_weibull.hpp>
#include <lifetest/distributions/gamma.hpp>
#include <lifetest/distributions/generalized_gamma.hpp>
#include <lifetest/distributions/inverse_exponential.hpp>
#include <lifetest/distributions/kies.hpp>
#include <lifetest/distributions/left_truncated_exponential.hpp>
#include <lifetest/distributions/loglogistic.hpp>
#include <lifetest/distributions/lognormal.hpp>
#include <lifetest/distributions/rayleigh.hpp>
#include <lifetest/distributions/three_parameter_weibull.hpp>
#include <lifetest/distributions/two_parameter_exponential.hpp>
#include <lifetest/distributions/weibull.hpp>
#include <lifetest/estimation/posterior.hpp>
#include <lifetest/prediction/detail/survivors.hpp>
#include <lifetest/schemes/detail/stopped_test.hpp>

// Templates that lifetest::compiled has built, though every program sees their definitions.

#ifndef LIFETEST_INSTANCE
#define LIFETEST_INSTANCE extern template
#endif

namespace lifetest::detail {

LIFETEST_INSTANCE family_pointer make_family(const burr&);
LIFETEST_INSTANCE family_pointer make_family(const exponential&);
LIFETEST_INSTANCE family_pointer make_family(const exponentiated_weibull&);
LIFETEST_INSTANCE family_pointer make_family(const gamma_distribution<>&);
LIFETEST_INSTANCE family_pointer make_family(const generalized_gamma&);
LIFETEST_INSTANCE family_pointer make_family(const inverse_exponential&);
LIFETEST_INSTANCE family_pointer make_family(const kies&);
LIFETEST_INSTANCE family_pointer make_family(const left_truncated_exponential&);
LIFETEST_INSTANCE family_pointer make_family(const loglogistic&);
LIFETEST_INSTANCE family_pointer make_family(const lognormal&);
LIFETEST_INSTANCE family_pointer make_family(const rayleigh&);
LIFETEST_INSTANCE family_pointer make_family(const three_parameter_weibull&);
LIFETEST_INSTANCE family_pointer make_family(const two_parameter_exponential&);
LIFETEST_INSTANCE family_pointer make_family(const weibull&);
LIFETEST_INSTANCE std::string concat<>(message_parts);
LIFETEST_INSTANCE std::string_view intern<>(std::string_view);
LIFETEST_INSTANCE std::shared_ptr<const likelihood_terms> checked_terms<>(likelihood_terms&&);
LIFETEST_INSTANCE likelihood stopped_likelihood<>(const std::vector<double>&, std::size_t, double);
LIFETEST_INSTANCE std::vector<sample_state> stopped_states<>(std::size_t, std::size_t, double,
                                                             const std::optional<double>&);
LIFETEST_INSTANCE const sample_state& chosen_state<>(const target_setting&, const std::optional<std::size_t>&,
                                                     const std::string&);
LIFETEST_INSTANCE std::shared_ptr<const posterior_context> solve_posterior<>(
    model_request&&, prior_set&&, target_setting&&, function_ref<solved_posterior<>(const model_request&)>);
LIFETEST_INSTANCE double law_mean<>(const univariate_law&);
LIFETEST_INSTANCE double law_variance<>(const univariate_law&);
LIFETEST_INSTANCE double law_quantile<>(const univariate_law&, double, double);
LIFETEST_INSTANCE interval between_tails<>(const univariate_law&, double, double);
LIFETEST_INSTANCE std::vector<double> sorted_times<>(std::string_view, std::vector<double>);

}  // namespace lifetest::detail

#undef LIFETEST_INSTANCE
