#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/linear/matrix.hpp>

namespace lifetest::detail {

/// A lattice serves this many dimensions. Each more multiplies its points by ten.
inline constexpr std::size_t max_lattice_dimension = 4;

using lattice_index = std::array<std::int16_t, max_lattice_dimension>;

/// The log density at a point of whitened space, in which it is roughly standard normal. It also writes the positions
/// that the point stands for.
using whitened_density = function_ref<double(vector_view, std::span<double>)>;

/// One rule for integrating against a density.
template <on_demand = 0>
struct point_set {
    matrix positions{};
    vector weights{};  ///< they add up to 1
    double log_total = unknown;
    trivial_vector<lattice_index> indices{};  ///< empty for a sample
    double lost_mass = 0;                     ///< a guess at the share where the density could not be evaluated

    /// Turns log weights into shares.
    void normalise() {
        double top = -infinity;
        for (double& weight : weights) {
            weight = is_nan(weight) ? -infinity : weight;
            top = std::max(top, weight);
        }
        double sum = 0;
        std::for_each(weights.begin(), weights.end(), [top](double& weight) { weight -= top; });
        kernels().exp(weights.data(), weights.size(), weights.data());
        std::for_each(weights.begin(), weights.end(), [&sum](double weight) { sum += weight; });
        kernels().scale(1 / sum, weights.data(), weights.size(), weights.data());
        log_total = top + std::log(sum);
    }
};

struct estimate {
    double value = unknown;
    double error = 0;
};

/// An expectation, and the logarithm of its error.
struct expectation {
    signed_log value{unknown};
    double log_error = -infinity;
};

/// The mean of the results of independent rules, and its error. Two interleaved lattices err in opposite ways, so half
/// their difference bounds it; for scrambled samples it is three standard errors.
inline estimate estimate_from(vector_view results) {
    constexpr double standard_errors = 3;
    const auto count = static_cast<double>(results.size());
    double mean = 0;
    double squares = 0;
    std::for_each(results.begin(), results.end(), [&](double x) { mean += x / count; });
    std::for_each(results.begin(), results.end(), [&](double x) { squares += (x - mean) * (x - mean); });
    return {mean, (results.size() > 2 ? standard_errors : 1) * std::sqrt(squares / (count * (count - 1)))};
}

}  // namespace lifetest::detail
