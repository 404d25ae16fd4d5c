#pragma once

#include <algorithm>
#include <cstddef>

#include <lifetest/numerics/special/gamma_tail.hpp>
#include <lifetest/schemes/detail/stopped_test.hpp>

namespace lifetest::detail {

/// log C(n, k), for k up to n.
template <on_demand = 0>
double log_choose(std::size_t n, std::size_t k) {
    constexpr std::size_t longest_product = 100'000;  // a tenth of a millisecond; log gammas of a large n cancel
    const std::size_t fewer = std::min(k, n - k);
    const double log_ordered = fewer <= longest_product ? log_falling_factorial(n, fewer)
                                                        : log_factorial(static_cast<double>(n)) -
                                                              log_factorial(static_cast<double>(n - fewer));
    return log_ordered - log_factorial(static_cast<double>(fewer));
}

}  // namespace lifetest::detail
