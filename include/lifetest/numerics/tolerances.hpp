#pragma once

#include <algorithm>

// The accuracy that all the quadrature shares.

namespace lifetest::detail {

/// Integrals aim at this relative error, which leaves two digits to spare for nesting them and for root finding.
inline constexpr double target_error = 1e-10;

/// A result whose estimated error stays above this would not have the promised eight digits, and is given up.
inline constexpr double acceptable_error = 4e-9;

/// A probability below this cannot move a result by the target error, so what cannot be evaluated there is left out.
inline constexpr double negligible_mass = 1e-11;

/// Where the density itself cannot be evaluated, as at a scale of 1e-10 of the location, this much may be left out.
inline constexpr double tolerable_lost_mass = 1e-9;

/// A density is tabulated until it has fallen by this much in its logarithm, which leaves out `untabulated_mass`.
inline constexpr double tabulated_fall = 48;
inline constexpr double untabulated_mass = 1e-21;

/// A single piece or component is dropped at a tenth of that, since there may be several.
inline constexpr double droppable_mass = untabulated_mass / 10;

/// Bisections of one integral. Locating a jump takes about 35.
inline constexpr int max_splits = 400;

/// A small error that halving leaves in both halves is noise in the integrand; a corner or a jump stays in one.
inline bool is_noise_after_halving(double error, double size, double first_error, double second_error) {
    constexpr double largest_noise = 1e-3;  // relative; a larger error is a feature that is yet to be resolved
    return error < largest_noise * size && std::min(first_error, second_error) > error / 4;
}

}  // namespace lifetest::detail
