#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include <lifetest/core/detail/cmath.hpp>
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

/// The law that another tends to as its third parameter runs off, if the others follow. With p the third parameter, or
/// its logarithm if it is positive, the two differ by about |p|^-order, or by e^-|p| if the order is 0.
struct limiting_law {
    std::string_view name;
    double order = 0;
    bool has_sharp_end = false;  ///< its density jumps to 0

    [[nodiscard]] double distance_at(double p) const {
        return order > 0 ? std::pow(std::abs(p), -order) : std::exp(-std::abs(p));
    }
    /// |p| at this distance.
    [[nodiscard]] double size_at(double distance) const {
        return order > 0 ? std::pow(distance, -1 / order) : -std::log(distance);
    }
};

/// What a law on the logarithm of the time declares of itself, so that a covariate can move it and a sum over many rows
/// can be taken in vector loops.
struct extended_structure {
    static constexpr std::size_t third = 2;  ///< the place of the extending parameter

    life_structure plain;
    extension kind = extension::none;
    const std::array<limiting_law, 2>* limits = nullptr;  ///< as the third parameter falls, and as it grows
};

}  // namespace lifetest::detail
