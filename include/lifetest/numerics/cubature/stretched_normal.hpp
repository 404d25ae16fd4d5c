#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/approximation/piecewise_polynomial.hpp>
#include <lifetest/numerics/linear/matrix.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>

namespace lifetest::detail {

/// In place, from shares between 0 and 1.
template <on_demand = 0>
void to_normal_values(std::span<double> shares) {
    static const piecewise_polynomial<> normal{[](double log_h) { return normal_at_log_cumulative(log_h); }, 0, 2,
                                               2 * epsilon};
    kernels().log(shares.data(), shares.size(), shares.data());
    rescale(shares, -1);
    kernels().log(shares.data(), shares.size(), shares.data());
    // Values that are gathered by their piece go through it together.
    constexpr std::array edges{-infinity, -4.0, -2.0, 0.0, 2.0, infinity};
    vector own(shares.size() + 1);
    std::vector<std::uint32_t> places(own.size());
    const vector logs(shares.begin(), shares.end());
    for (std::size_t piece = 1; piece < edges.size(); ++piece) {
        std::size_t count = 0;
        for (std::uint32_t i = 0; i < logs.size(); ++i) {
            own[count] = logs[i];
            places[count] = i;
            count += static_cast<std::size_t>(logs[i] >= edges[piece - 1]) &
                     static_cast<std::size_t>(logs[i] < edges[piece]);
        }
        normal(own.data(), count, own.data());
        for (std::size_t i = 0; i < count; ++i) {
            shares[places[i]] = own[i];
        }
    }
}

/// The third moment of a variable of variance 1, and its fourth less the normal law's 3.
struct shape_moments {
    double skew = 0;
    double kurtosis = 0;
};

/// A linear image of independent variables z + c z |z|, for a normal z and a c of its own on either side. Its tails are
/// exponential, as those of a likelihood in few failures are, yet a small c keeps it normal enough for many dimensions.
template <on_demand = 0>
class stretched_normal {
public:
    /// `lower` is the Cholesky factor of the covariance, and the shapes are those of the whitened coordinates.
    [[gnu::cold]] stretched_normal(vector mean, const matrix& lower, const trivial_vector<shape_moments>& shapes)
        : mean_{std::move(mean)},
          columns_{lower.transposed()},
          inverse_{inverse_of_lower(lower)},
          log_constant_{-log_diagonal_product(lower)} {
        // For a small c, the skew is 3 (right - left) and the kurtosis 6 (right + left).
        constexpr double largest = 0.6;
        constexpr double absolute_cube = 2 * std::numbers::sqrt2 * std::numbers::inv_sqrtpi;  // E |z|^3
        const double least = 0.08 / std::sqrt(static_cast<double>(shapes.size()));  // which wastes about 1% in all
        for (const auto [skew, kurtosis] : shapes) {
            const double both = std::max(least, (kurtosis - 2 * skew * skew) / 16);
            const double left = std::min(both + std::max(-skew, 0.0) / 3, largest);
            const double right = std::min(both + std::max(skew, 0.0) / 3, largest);
            const double offset = (right - left) / 2;
            const double deviation =
                std::sqrt(1 + absolute_cube * (left + right) + 1.5 * (left * left + right * right) - offset * offset);
            axes_.push_back({left, right, offset, deviation});
            log_constant_ += std::log(deviation) + normal_log_pdf(0.0);
        }
    }

    [[nodiscard]] const vector& mean() const { return mean_; }
    [[nodiscard]] matrix covariance() const { return columns_.transposed() * columns_; }

    /// From independent standard normal values, which it overwrites.
    void draw(std::span<double> normals, std::span<double> result) const {
        for (std::size_t k = 0; k < axes_.size(); ++k) {
            const double z = normals[k];
            normals[k] = (z + (z < 0 ? -axes_[k].left : axes_[k].right) * z * z - axes_[k].offset) / axes_[k].deviation;
        }
        columns_.combine(normals, result.data());
        add_multiple(result, 1, mean_);
    }

    /// At points that are the columns of a matrix.
    [[nodiscard]] vector log_densities(const matrix& points) const {
        const std::size_t count = points.columns();
        vector result(count, log_constant_);
        matrix room{3, count};
        const std::span<double> y = room[0];
        const std::span<double> roots = room[1];
        const std::span<double> log_squares = room[2];  // of dy / dz
        for (std::size_t k = 0; k < axes_.size(); ++k) {
            const stretch& own = axes_[k];
            kernels().weighted_rows(inverse_[k].data(), k + 1, points.cells().data(), count, count, y.data());
            const double centre = dot(inverse_[k].first(k + 1), mean_);
            for (std::size_t i = 0; i < count; ++i) {
                y[i] = (y[i] - centre) * own.deviation + own.offset;
                log_squares[i] = 1 + 4 * std::max(-own.left * y[i], own.right * y[i]);
            }
            kernels().log(log_squares.data(), count, log_squares.data());
            kernels().scale(0.5, log_squares.data(), count, roots.data());
            kernels().exp(roots.data(), count, roots.data());
            for (std::size_t i = 0; i < count; ++i) {
                const double half_z = y[i] / (1 + roots[i]);
                result[i] -= 2 * half_z * half_z + log_squares[i] / 2;
            }
        }
        return result;
    }

private:
    struct stretch {
        double left;
        double right;
        double offset;  ///< the mean of the stretched variable
        double deviation;
    };

    vector mean_;
    matrix columns_;
    matrix inverse_;
    double log_constant_;
    trivial_vector<stretch> axes_;
};

}  // namespace lifetest::detail
