#pragma once

#include <lifetest/core/detail/cmath.hpp>

namespace lifetest::detail {

/// Both tails of a law at one point, so that neither comes from a subtraction, and the density there.
struct tails {
    double below = 0;
    double above = 0;
    double density = 0;

    void add(const tails& other, double weight) {
        below += weight * other.below;
        above += weight * other.above;
        density += weight * other.density;
    }

    /// The tails of a multiple of the variable, given d(old) / d(new).
    [[nodiscard]] tails stretched(double slope) const {
        const double scaled = density == 0 ? 0 : density * std::abs(slope);
        return slope < 0 ? tails{above, below, scaled} : tails{below, above, scaled};
    }
};

/// The probability between two points, from whichever tail is the smaller.
inline double mass_between(const tails& from, const tails& to) {
    return to.below < from.above ? to.below - from.below : from.above - to.above;
}

}  // namespace lifetest::detail
