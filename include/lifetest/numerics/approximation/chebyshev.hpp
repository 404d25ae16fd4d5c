#pragma once

#include <array>
#include <cstddef>
#include <numbers>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/approximation/kronrod.hpp>
#include <lifetest/numerics/vector/kernels.hpp>

namespace lifetest::detail {

/// Interpolation at the Chebyshev points of (-1, 1). Boost's transform needs FFTW.
template <on_demand = 0>
class chebyshev {
public:
    static constexpr std::size_t order = 22;

    /// Values at the points, or coefficients. The last two entries leave room for an integral, and fill a vector.
    using terms = std::array<double, order + 2>;

    static const chebyshev& get() {
        static const chebyshev rule;
        return rule;
    }

    [[nodiscard]] const terms& points() const { return points_; }

    /// The coefficients of the Chebyshev polynomials, from the values at the points.
    [[nodiscard]] terms series(const double* values) const { return combine(values, order, to_series_); }

    /// The same from the values at the nodes of the quadrature rule.
    [[nodiscard]] terms series_of_nodes(const kronrod_rule<>::values& values) const {
        return combine(&values[1], kronrod_rule<>::size - 2, from_nodes_);
    }

    /// The coefficients of the powers, which are quicker to sum. That costs no digits if the series falls quickly.
    [[nodiscard]] terms powers(const terms& series) const { return combine(series.data(), order + 1, to_powers_); }

    /// The size of the last coefficients, which bounds the error if the series falls quickly.
    static double error(const terms& series) { return std::abs(series[order - 1]) + std::abs(series[order - 2]); }

    /// The series of the integral from -1.
    static terms integral(const terms& series) {
        terms result{};
        for (std::size_t k = 1; k <= order; ++k) {
            result[k] = ((k == 1 ? 2 : 1) * series[k - 1] - series[k + 1]) * (0.5 / static_cast<double>(k));
            result[0] += k % 2 == 1 ? result[k] : -result[k];
        }
        return result;
    }

private:
    using matrix = std::array<double, (order + 1) * (order + 2)>;

    static double& entry(matrix& rows, std::size_t row, std::size_t column) { return rows[row * (order + 2) + column]; }

    static terms combine(const double* weights, std::size_t count, const matrix& rows) {
        terms result;
        kernels().weighted_rows(weights, count, rows.data(), result.size(), result.size(), result.data());
        return result;
    }

    [[gnu::cold]] chebyshev() {
        for (std::size_t i = 0; i < order; ++i) {
            // The angle is reduced exactly, or its rounding would show in the highest coefficients.
            const auto cosine = [i](std::size_t k) {
                const auto steps = static_cast<double>(k * (2 * i + 1) % (4 * order));
                return std::sin(std::numbers::pi * (std::abs(steps - 2 * order) - order) / (2 * order));
            };
            points_[i] = cosine(1);
            const kronrod_rule<>::values weights = kronrod_rule<>::get().lagrange(points_[i]);
            for (std::size_t k = 0; k < order; ++k) {
                entry(to_series_, i, k) = cosine(k) * (k == 0 ? 1 : 2) / order;
                for (std::size_t node = 1; node + 1 < kronrod_rule<>::size; ++node) {
                    entry(from_nodes_, node - 1, k) += weights[node] * entry(to_series_, i, k);
                }
            }
        }
        entry(to_powers_, 0, 0) = entry(to_powers_, 1, 1) = 1;
        for (std::size_t k = 2; k <= order; ++k) {
            for (std::size_t j = 0; j <= k; ++j) {
                entry(to_powers_, k, j) =
                    (j > 0 ? 2 * entry(to_powers_, k - 1, j - 1) : 0) - entry(to_powers_, k - 2, j);
            }
        }
    }

    terms points_{};
    matrix to_series_{};
    matrix from_nodes_{};
    matrix to_powers_{};
};

}  // namespace lifetest::detail
