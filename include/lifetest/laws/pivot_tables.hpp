#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <numeric>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/model/event.hpp>
#include <lifetest/numerics/number.hpp>
#include <lifetest/numerics/quadrature/log_gamma_law.hpp>
#include <lifetest/numerics/search/newton.hpp>

namespace lifetest::detail {

/// Tabulates a pivot. Its density is taken as it stands, never expanded into the alternating sums that lose their
/// digits.
template <on_demand = 0>
class pivot_tables {
public:
    /// The pivot must outlive this object, but not its tables.
    explicit pivot_tables(const pivot& law) : whole_{&law}, shape_{law.shape}, rate_{law.rate}, earlier_{law.earlier} {}

    /// The law of log W.
    [[nodiscard, gnu::cold]] std::shared_ptr<const tabulated_density<>> law() const {
        if (whole_->factor) {
            return whole_->factor->tabulate(*whole_, infinity);
        }
        const auto density = [*this](double s) { return density_node{log_density(s)}; };
        return share<tabulated_density<>>(one_by_one(density), hints(infinity));
    }

    /// The law of log W - log(G / a) for an independent G ~ Gamma(a): a gamma posterior of the rate integrated out.
    [[nodiscard, gnu::cold]] std::shared_ptr<const tabulated_density<>> law_over_gamma(double a) const {
        if (whole_->factor) {
            return whole_->factor->tabulate(*whole_, a);
        }
        const auto density = [*this, a](double z) {
            if (earlier_ > 0) {
                return density_node{log_convolution(z, a)};
            }
            const double log_ratio = z + std::log(rate_ / a);
            return density_node{-shape_ * log1p_exp(-log_ratio) - a * log1p_exp(log_ratio)};
        };
        return share<tabulated_density<>>(one_by_one(density), hints(a));
    }

private:
    /// 1 - e^-w is then w, and w itself may be about to underflow.
    static constexpr double vanishing_exposure = 1e-100;
    // The trapezoid rule's step must resolve the peak, and also the strip in which the integrand is analytic, which
    // narrows as 1 / log(rank).
    static constexpr double step_in_widths = 0.6;
    static constexpr double step_in_strips = 0.27;
    static constexpr double least_log_rank = 1.25;

    [[nodiscard]] search_hints hints(double a) const {
        return {.start = std::log(whole_->typical()),
                .step = std::sqrt(1 / (shape_ + earlier_) + 1 / (a + 1)) / 2,
                .is_proper = true,
                .is_log_concave = true};
    }

    [[nodiscard]] double log_density(double s) const {
        const double centred = s + std::log(rate_ / shape_);
        return shape_ * (centred - std::expm1(centred)) +
               (earlier_ > 0 ? earlier_ * log_cdf_from_log_cumulative(s) : 0);
    }

    /// The integrand is log-concave and analytic in a strip, so the trapezoid rule around its mode converges
    /// geometrically; this step leaves an error near 1e-14.
    [[nodiscard]] double log_convolution(double z, double a) const {
        const double log_rate = log_add(std::log(rate_), std::log(a) - z);
        double curvature = 1;
        const auto balance = [&](double s) {
            const double w = std::exp(s);
            const double share = w > vanishing_exposure ? w / std::expm1(std::min(w, largest_safe_log)) : 1;
            const double pull = 1 + a + earlier_ * share;
            curvature = pull - earlier_ * share * (1 - w - share);
            return tangent{s + log_rate - std::log(pull), curvature / pull};
        };
        const double mode = newton_root(
            balance, std::min(std::log(1 + a + earlier_ / 2) - log_rate, std::log(1 + a + std::log1p(earlier_))), 1);
        const double step = std::min(step_in_widths / std::sqrt(curvature),
                                     step_in_strips / std::max(least_log_rank, std::log(earlier_ + 1)));
        const double w = std::exp(mode);
        const double drag = std::exp(mode + log_rate);
        const double log_cdf = log_cdf_from_log_cumulative(mode);
        double sum = 0;
        // Blocks of terms from the mode outward, until one ends in nothing.
        constexpr std::size_t block = 16;
        for (const double stride : {-step, step}) {
            std::array<double, block> terms{};
            terms.back() = 1;
            for (double first = stride < 0 ? 1 : 0; terms.back() > 4 * epsilon; first += block) {
                std::array<double, block> offsets;
                std::array<double, block> excess;
                for (std::size_t i = 0; i < block; ++i) {
                    offsets[i] = (first + static_cast<double>(i)) * stride;
                }
                kernels().exp_excess(offsets.data(), block, excess.data());
                kernels().exp(offsets.data(), block, terms.data());
                kernels().scale(w, terms.data(), block, terms.data());
                kernels().log_cdf_of_hazard(terms.data(), block, terms.data());
                for (std::size_t i = 0; i < block; ++i) {
                    const double change = w > vanishing_exposure ? terms[i] - log_cdf : offsets[i];
                    terms[i] = (1 + a - drag) * offsets[i] - drag * excess[i] + earlier_ * change;
                }
                kernels().exp(terms.data(), block, terms.data());
                sum += std::reduce(terms.begin(), terms.end());
            }
        }
        return log_density(mode) + a * (mode - z - std::expm1(mode - z)) + std::log(sum * step);
    }

    const pivot* whole_;
    double shape_;
    double rate_;
    double earlier_;
};

}  // namespace lifetest::detail
