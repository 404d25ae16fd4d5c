#pragma once

#include <lifetest/engines/joint_mode.hpp>
#include <lifetest/estimation/posterior.hpp>

namespace lifetest {

namespace detail {

/// The posterior must outlive the result.
template <estimable D, quantity_of<D> Q>
estimand estimand_in(const posterior_distribution<D>& result, const Q& wanted) {
    const auto& [model, context] = access::inside(result);
    return context->solution.model().estimand_of(request_for<D>(model, wanted), context->solution.shift());
}

template <estimable D>
const solved_posterior<>& solution_of(const posterior_distribution<D>& result) {
    return access::inside(result).context->solution;
}

}  // namespace detail

/// A quantity at the joint mode: the highest point of the posterior density in the parameters that the priors name. It
/// may lie at a threshold, or at an end of a prior's support. Throws `does_not_exist` if the density has no bound or is
/// highest at an open end, and `not_converged` if no single highest point is found.
template <detail::estimable D, quantity_of<D> Q>
double posterior_mode(const posterior_distribution<D>& result, const Q& wanted) {
    const detail::estimand target = detail::estimand_in(result, wanted);
    return detail::finite_estimate(target.measured_value(detail::joint_mode<>{detail::solution_of(result)}.global()),
                                   target.name);
}

/// The same at the highest peak among the posterior's mass, though the density may be higher far from that. Throws
/// `does_not_exist` if there is no such peak.
template <detail::estimable D, quantity_of<D> Q>
double local_posterior_mode(const posterior_distribution<D>& result, const Q& wanted) {
    const detail::estimand target = detail::estimand_in(result, wanted);
    return detail::finite_estimate(target.measured_value(detail::joint_mode<>{detail::solution_of(result)}.local()),
                                   target.name);
}

}  // namespace lifetest
