// The kernels for whichever pack is defined.

// clang-format off
#include <lifetest/numerics/vector/array_loops.inc>
#include <lifetest/numerics/vector/standard_forms.inc>
#include <lifetest/numerics/vector/binomial_sums.inc>
// clang-format on

template <auto Kernel, class... Arguments>
void entry(Arguments... arguments) {
    Kernel(arguments...);
    leave_vectors();
}

inline constexpr kernel_table table{entry<elementwise<exp_of>>,
                                    entry<elementwise<log_of>>,
                                    entry<elementwise<log_of_one_plus>>,
                                    entry<elementwise<exp_excess>>,
                                    entry<elementwise<cdf_of_hazard>>,
                                    entry<elementwise<log_cdf_of_hazard>>,
                                    entry<scale>,
                                    entry<standard>,
                                    entry<polynomial>,
                                    entry<weighted_rows>,
                                    entry<add_products>,
                                    entry<standardise>,
                                    entry<moments<3>>,
                                    entry<moments<9>>,
                                    entry<count_probabilities>};
