#pragma once

#include <boost/math/policies/policy.hpp>

// Promotion to long double makes Boost's special functions several times slower, so neither policy allows it. Domain
// and evaluation errors throw.
namespace lifetest::detail {

namespace policies = boost::math::policies;

/// For calls that cannot overflow. Boost has this one ready made; any other takes 0.4 s to instantiate.
using finite_policy =
    policies::normalise<policies::policy<>, policies::promote_float<false>, policies::promote_double<false>,
                        policies::discrete_quantile<>, policies::assert_undefined<>>::type;

/// Overflow gives infinity, which the log forms handle. A template, so that only its callers instantiate it.
template <
    class Policy = policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>>>
const Policy& math_policy() {
    static const Policy policy;
    return policy;
}

}  // namespace lifetest::detail
