#pragma once

#include <type_traits>

#include <boost/math/quadrature/gauss.hpp>

#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

/// The integral from 0 to `length`. Boost's overload that takes the ends compiles the rule four times, to allow for
/// infinite ones.
template <real_number Real, unsigned Points>
Real gauss_legendre(std::type_identity_t<function_ref<Real(Real)>> f, const Real& length) {
    const Real half = length / 2;
    return half *
           boost::math::quadrature::gauss<Real, Points>::integrate([&](const Real& z) { return f(half + half * z); });
}

}  // namespace lifetest::detail
