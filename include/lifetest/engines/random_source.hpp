#pragma once

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/function_ref.hpp>

namespace lifetest::detail {

/// A user's random engine with its type erased. Draws take from it in a fixed order, which saved studies rely on.
struct random_source {
    function_ref<double()> uniform;
    function_ref<double(double)> log_gamma;  ///< the logarithm of a Gamma(shape, 1) draw

    [[nodiscard]] double exponential() const { return -std::log(uniform()); }
};

}  // namespace lifetest::detail
