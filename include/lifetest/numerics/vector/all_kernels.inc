// The kernels for whichever pack is defined.

// clang-format off
#include <lifetest/numerics/vector/array_loops.inc>
#include <lifetest/numerics/vector/standard_forms.inc>
#include <lifetest/numerics/vector/binomial_sums.inc>
// clang-format on

inline constexpr kernel_table table{elementwise<exp_of>,
                                    elementwise<log_of>,
                                    elementwise<log_of_one_plus>,
                                    elementwise<exp_excess>,
                                    elementwise<cdf_of_hazard>,
                                    elementwise<log_cdf_of_hazard>,
                                    scale,
                                    standard,
                                    polynomial,
                                    weighted_rows,
                                    add_products,
                                    standardise,
                                    moments<3>,
                                    moments<9>,
                                    count_probabilities};
