// The kernels for whichever pack is defined.

// clang-format off
#include <lifetest/numerics/vector/array_loops.inc>
#include <lifetest/numerics/vector/standard_forms.inc>
#include <lifetest/numerics/vector/binomial_sums.inc>
#include <lifetest/numerics/vector/node_loops.inc>
// clang-format on

template <auto Kernel, class... Arguments>
void entry(Arguments... arguments) {
    Kernel(arguments...);
    leave_vectors();
}

struct loops {
    static constexpr kernel_table table{entry<elementwise<exp_of>>,
                                        entry<elementwise<log_of>>,
                                        entry<elementwise<log_of_one_plus>>,
                                        entry<elementwise<exp_excess>>,
                                        entry<elementwise<cdf_of_hazard>>,
                                        entry<elementwise<log_cdf_of_hazard>>,
                                        entry<scale>,

                                        entry<polynomial>,
                                        entry<weighted_rows>,
                                        own_set};

    // The long ones are kept out of the table, so that a program compiles only those that it uses.
    template <standard_form Form>
    static void standard(const double* z, std::size_t size, const derivative_arrays& result) {
        entry<expand_each<forms[static_cast<std::size_t>(Form)]>>(z, size, result);
    }
    static void products(auto... arguments) { entry<add_products>(arguments...); }
    static void standardised(auto... arguments) { entry<standardise>(arguments...); }
    static void mapped(auto... arguments) { entry<affine>(arguments...); }
    static void added_logs(auto... arguments) { entry<log_sums>(arguments...); }
    static void gamma_tails(auto... arguments) { entry<gamma_tail_ratios>(arguments...); }
    static void masses(auto... arguments) { entry<masses_up_to>(arguments...); }
    template <std::size_t Count>
    static void sums_of_powers(auto... arguments) {
        entry<moments<Count>>(arguments...);
    }
    static void counts(auto... arguments) { entry<count_probabilities>(arguments...); }
};
