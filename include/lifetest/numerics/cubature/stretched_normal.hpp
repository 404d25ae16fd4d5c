#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <span>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/approximation/piecewise_polynomial.hpp>
#include <lifetest/numerics/linear/matrix.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>
#include <lifetest/numerics/work_array.hpp>

namespace lifetest::detail {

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
    stretched_normal(vector mean, const matrix& lower, const trivial_vector<shape_moments>& shapes)
        : mean_{std::move(mean)},
          columns_{lower.transposed()},
          inverse_columns_{inverse_of_lower(lower).transposed()},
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

    /// From a point of the unit cube, which it overwrites.
    void draw(std::span<double> shares, std::span<double> result) const {
        static const piecewise_polynomial<> normal{[](double log_h) { return normal_at_log_cumulative(log_h); }, 0, 2,
                                                   2 * epsilon};
        const std::size_t size = axes_.size();
        kernels().log(shares.data(), size, shares.data());
        kernels().scale(-1, shares.data(), size, shares.data());
        kernels().log(shares.data(), size, shares.data());
        normal(shares.data(), size, shares.data());
        for (std::size_t k = 0; k < size; ++k) {
            const double z = shares[k];
            shares[k] = (z + (z < 0 ? -axes_[k].left : axes_[k].right) * z * z - axes_[k].offset) / axes_[k].deviation;
        }
        columns_.combine(shares, result.data());
        add_multiple(result, 1, mean_);
    }

    [[nodiscard]] double log_density(vector_view x) const {
        const std::size_t size = axes_.size();
        work_array room{2 * size};
        double* const whitened = room.data() + size;
        std::transform(x.begin(), x.end(), mean_.begin(), room.data(), std::minus{});
        inverse_columns_.combine({room.data(), size}, whitened);
        double squares = 0;
        for (std::size_t k = 0; k < size; ++k) {
            const double y = whitened[k] * axes_[k].deviation + axes_[k].offset;
            room[k] = std::sqrt(1 + 4 * std::max(-axes_[k].left * y, axes_[k].right * y));  // dy / dz
            const double z = 2 * y / (1 + room[k]);
            squares += z * z;
        }
        kernels().log(room.data(), size, room.data());
        return log_constant_ - squares / 2 - std::accumulate(room.data(), room.data() + size, 0.0);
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
    matrix inverse_columns_;
    double log_constant_;
    trivial_vector<stretch> axes_;
};

}  // namespace lifetest::detail
