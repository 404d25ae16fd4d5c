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
#include <lifetest/numerics/tasks.hpp>

namespace lifetest::detail {

/// A lattice serves this many dimensions. Each more multiplies its points by ten.
inline constexpr std::size_t max_lattice_dimension = 4;

using lattice_index = std::array<std::int16_t, max_lattice_dimension>;

/// Adds the log density at rows of points of whitened space, in which it is roughly standard normal. It also writes
/// the positions that they stand for.
using whitened_density = function_ref<void(vector_view, std::span<double> positions, double* log_densities)>;

/// Points are evaluated this many at a time.
inline constexpr std::size_t batch_size = 256;

/// As tasks.
template <on_demand = 0>
void for_each_batch(std::size_t count, function_ref<void(std::size_t first, std::size_t size)> visit) {
    run_tasks((count + batch_size - 1) / batch_size,
              [&](std::size_t batch) { visit(batch * batch_size, std::min(batch_size, count - batch * batch_size)); });
}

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
