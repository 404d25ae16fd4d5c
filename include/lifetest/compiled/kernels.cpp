#include <cstddef>

#include <lifetest/distributions/detail/log_gamma_terms.hpp>
#include <lifetest/distributions/detail/tabulated_variables.hpp>

namespace lifetest::detail {

using loop = void(instruction_set, const double*, std::size_t, const derivative_arrays&);

template loop standard_loop<standard_form::extreme_density>;
template loop standard_loop<standard_form::extreme_survival>;
template loop standard_loop<standard_form::extreme_cdf>;
template loop standard_loop<standard_form::normal_density>;
template loop standard_loop<standard_form::normal_survival>;
template loop standard_loop<standard_form::logistic_density>;
template loop standard_loop<standard_form::logistic_survival>;
template loop standard_loop<standard_form::exponential_density>;
template loop standard_loop<standard_form::exponential_survival>;
template loop standard_loop<standard_form::exponential_cdf>;
template std::shared_ptr<const shaped_variable> make_log_gamma_variable<>(const wide<double>&);
template double log_gamma_peak<>(double);
template void log_gamma_terms<>(operand, operand, term_kind, double*, std::size_t);
template void normal_at_log_cumulatives<>(const double*, std::size_t, double*);

}  // namespace lifetest::detail
