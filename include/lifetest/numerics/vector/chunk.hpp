#pragma once

#include <array>
#include <cstddef>

#include <lifetest/numerics/vector/kernels.hpp>

namespace lifetest::detail {

/// Rows or nodes are taken this many at a time, so that every array on the way stays in the first cache.
inline constexpr std::size_t chunk_size = 256;
using chunk = std::array<double, chunk_size>;

/// to += factor * other.
template <on_demand = 0>
void add_each(double* to, double factor, operand other, std::size_t size) {
    kernels().affine(other, operand::zero(), {&factor, 0}, {to}, size, to);
}

/// In place, the logarithm of one tail from that of the other.
inline void complement_tails(double* logs, std::size_t size) {
    kernels().scale(-1, logs, size, logs);
    kernels().log_cdf_of_hazard(logs, size, logs);
}

}  // namespace lifetest::detail
