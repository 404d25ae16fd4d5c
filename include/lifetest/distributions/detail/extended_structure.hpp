#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include <lifetest/distributions/detail/life_structure.hpp>

namespace lifetest::detail {

/// What a third parameter does to a law of the form log T = location + scale Z.
enum class extension {
    none,
    power_of_survival,  ///< S is raised to it
    power_of_cdf,       ///< F is raised to it
    log_gamma,          ///< it skews a normal Z into the logarithm of a gamma variable
    threshold           ///< it is added to T
};

/// What a law on the logarithm of the time declares of itself, so that a covariate can move it and a sum over many rows
/// can be taken in vector loops.
struct extended_structure {
    static constexpr std::size_t third = 2;  ///< the place of the extending parameter

    life_structure plain;
    extension kind = extension::none;
    /// The laws that it tends to as the third parameter falls, and as it grows, if the others follow it.
    std::array<std::string_view, 2> limits{};
};

}  // namespace lifetest::detail
