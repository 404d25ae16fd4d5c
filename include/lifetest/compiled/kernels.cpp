#include <cstddef>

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
template void normal_at_log_cumulatives<>(const double*, std::size_t, double*);

}  // namespace lifetest::detail
