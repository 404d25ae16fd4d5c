#pragma once

#include <lifetest/estimation/detail/expansions.hpp>
#include <lifetest/estimation/posterior_mode.hpp>

// Two approximations that papers print in place of a Bayes estimate. The loss is squared error, LINEX, general entropy,
// precautionary or weighted squared error, or one of them balanced. Neither asks whether the exact estimate exists.

namespace lifetest {

/// Lindley's (1980) expansion about the maximum of the likelihood. Throws `does_not_exist` if an unknown is a
/// threshold, if that maximum is not inside the ranges and the prior's support, or if the loss takes a power or a
/// logarithm of something that is not positive. Throws `not_converged` if a derivative cannot be found.
template <detail::estimable D, quantity_of<D> Q, detail::expectation_loss L = squared_error>
double lindley_estimate(const posterior_distribution<D>& result, const Q& wanted, const L& loss = {}) {
    return detail::lindley_expansion<>{detail::solution_of(result), detail::estimand_in(result, wanted)}.estimate(loss);
}

/// Tierney and Kadane's (1986) ratio of Laplace approximations, in the parameters that the priors name. Throws
/// `does_not_exist` if an unknown is a threshold, if either integrand has no maximum inside the ranges, or if the
/// quantity is not positive and the loss is not LINEX. Throws `not_converged` if a derivative cannot be found.
template <detail::estimable D, quantity_of<D> Q, detail::expectation_loss L = squared_error>
double tierney_kadane_estimate(const posterior_distribution<D>& result, const Q& wanted, const L& loss = {}) {
    return detail::laplace_ratio<>{detail::solution_of(result), detail::estimand_in(result, wanted)}.estimate(loss);
}

}  // namespace lifetest
