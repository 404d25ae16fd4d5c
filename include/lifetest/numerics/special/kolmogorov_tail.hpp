#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <utility>
#include <vector>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/numerics/policy.hpp>

// The law of the Kolmogorov-Smirnov distance D of a sample of n. Boost.Math has only its limit for large n.
namespace lifetest::detail {

/// P(D+ >= d) by the expansion of its logarithm in powers of 1 / sqrt(n).
inline double expanded_one_sided_tail(double n, double d) {
    const double s = d * d;
    return std::exp(-n * s * (2 + s * (4.0 / 9 + s * 32 / 135)) - d * (2.0 / 3 - d * (4.0 / 9 - d * 88 / 405)) +
                    4 * d / (45 * n));
}

/// P(D+ >= d) by the Birnbaum-Tingey sum, whose terms are all positive. It must lie in the tail: the terms then form
/// a smooth bump that vanishes at both ends, so that a few thousand evenly spaced ones give the whole sum.
template <on_demand = 0>
double one_sided_kolmogorov_tail(std::size_t size, double d) {
    const auto n = static_cast<double>(size);
    const std::size_t stride = 1 + size / 8192;
    double sum = 0;
    for (std::size_t index = 0; d + static_cast<double>(index) / n < 1; index += stride) {
        const auto j = static_cast<double>(index);
        const double p = d + j / n;
        sum += d / p * boost::math::ibeta_derivative(j + 1, n - j + 1, p, math_policy());
    }
    return sum * static_cast<double>(stride) / (n + 1);
}

/// Durbin's matrix divided by e, so that it holds the chances that a Poisson process stays in the band for one step.
class durbin_matrix {
public:
    explicit durbin_matrix(double band_width) : order_{2 * static_cast<std::size_t>(std::ceil(band_width)) - 1} {
        const double h = std::ceil(band_width) - band_width;
        double poisson = 1 / std::numbers::e;
        for (std::size_t jump = 0; jump < jumps; ++jump) {
            const auto power = static_cast<double>(jump);
            inner_[jump] = poisson;
            edge_[jump] = poisson * (1 - std::pow(h, power));
            if (jump == order_) {
                corner_ = poisson * (1 - 2 * std::pow(h, power) + std::pow(std::max(0.0, 2 * h - 1), power));
            }
            poisson /= power + 1;
        }
    }

    [[nodiscard]] std::size_t order() const { return order_; }

    void multiply(const std::vector<double>& from, std::vector<double>& to) const {
        for (std::size_t row = 0; row < order_; ++row) {
            const bool last = row + 1 == order_;
            const auto& chance = last ? edge_ : inner_;
            double sum = 0;
            if (row + 1 < jumps) {
                sum = (last ? corner_ : edge_[row + 1]) * from[0];
            }
            for (std::size_t jump = last ? 1 : 0; jump < std::min(jumps, row + 1); ++jump) {
                sum += chance[jump] * from[row + 1 - jump];
            }
            to[row] = sum;
        }
    }

private:
    static constexpr std::size_t jumps = 20;  // a longer one has a chance below 1e-18

    std::size_t order_;
    std::array<double, jumps> inner_{};
    std::array<double, jumps> edge_{};
    double corner_ = 0;
};

/// P(D < d) from the central entry of the matrix's n-th power. Its symmetry about the anti-diagonal halves the work.
template <on_demand = 0>
double durbin_kolmogorov_cdf(std::size_t size, double d) {
    const auto n = static_cast<double>(size);
    const durbin_matrix matrix{n * d};
    std::vector<double> half(matrix.order());
    std::vector<double> next(matrix.order());
    half[matrix.order() / 2] = 1;
    for (std::size_t step = 0; step < size / 2; ++step) {
        matrix.multiply(half, next);
        std::swap(half, next);
    }
    matrix.multiply(half, next);
    const std::vector<double>& other_half = size % 2 == 0 ? half : next;
    return std::inner_product(half.rbegin(), half.rend(), other_half.begin(), 0.0) /
           boost::math::gamma_p_derivative(n + 1, n, math_policy());
}

/// P(D < d) by the Pelz-Good series, whose error falls as 1 / n^2.
inline double pelz_good_kolmogorov_cdf(std::size_t size, double d) {
    constexpr double pi = std::numbers::pi;
    const double root_n = std::sqrt(static_cast<double>(size));
    const double z = root_n * d;
    const double s = z * z;
    std::array<double, 4> term{};
    for (int k = 1; k <= 12; ++k) {
        const double a = std::pow(pi * (k - 0.5), 2);
        const double b = std::pow(pi * k, 2);
        const double odd = std::exp(-a / (2 * s));
        const double even = b * std::exp(-b / (2 * s));
        const double second = s * s * (6 * s + 2) + a * (s * (2 * s - 5) + a * (1 - 2 * s));
        const double third =
            a * (s * s * (135 - 96 * s) + a * (s * (212 * s - 60) + a * (5 - 30 * s))) - s * s * s * (30 + 90 * s);
        term[0] += odd / z;
        term[1] += odd * (a - s) / (6 * s * s);
        term[2] += odd * second / (72 * std::pow(z, 7)) - even / (36 * s * z);
        term[3] += odd * third / (6480 * std::pow(z, 10)) + even * (3 * s - b) / (216 * s * s * s);
    }
    return std::sqrt(2 * pi) * (term[0] + (term[1] + (term[2] + term[3] / root_n) / root_n) / root_n);
}

/// P(D >= d).
template <on_demand = 0>
double kolmogorov_tail(std::size_t size, double d) {
    constexpr std::size_t largest_durbin_size = 20'000;
    constexpr std::size_t largest_summed_size = 1'000'000;  // rounding in the sum's terms grows with n
    const auto n = static_cast<double>(size);
    if (n * d <= 0.5) {
        return 1;
    }
    // Crossing both sides is impossible in the first case, and has a share below exp(-6 n d^2) in the second.
    if (d >= 0.5 || n * d * d >= 3.5) {
        return 2 * (size <= largest_summed_size ? one_sided_kolmogorov_tail(size, d) : expanded_one_sided_tail(n, d));
    }
    const double below =
        size <= largest_durbin_size ? durbin_kolmogorov_cdf(size, d) : pelz_good_kolmogorov_cdf(size, d);
    return std::clamp(1 - below, 0.0, 1.0);
}

}  // namespace lifetest::detail
