#pragma once

#include <algorithm>
#include <complex>
#include <cstddef>
#include <memory>
#include <numbers>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/model/event.hpp>
#include <lifetest/numerics/approximation/piecewise_polynomial.hpp>
#include <lifetest/numerics/quadrature/tabulated_density.hpp>
#include <lifetest/numerics/search/newton.hpp>

namespace lifetest::detail {

/// The pivot that is a sum of k independent exponentials, whose rates are falling whole numbers. With r the last rate,
/// its density is e^(-r w) (1 - e^-w)^(k - 1) times this factor, which is constant if the rates fall in steps of 1.
///
/// The closed form is an alternating sum, which has no digits left by k = 50. The Laplace transform is inverted
/// instead, along a contour through its saddle point, where nothing cancels in either tail.
template <on_demand = 0>
class exponential_sum : public pivot_factor {
public:
    /// With more, the transform underflows along the contour.
    static constexpr std::size_t max_terms = 10'000;

    static pivot of(const std::vector<double>& rates) {
        const auto earlier = static_cast<double>(rates.size() - 1);
        pivot result{1, rates.back(), earlier};
        if (rates.front() - rates.back() > earlier) {
            result.factor = share<exponential_sum, pivot_factor>(rates);
        }
        return result;
    }

    explicit exponential_sum(const std::vector<double>& rates)
        : pivot_factor{0, log_factor, table},
          varying_{-negligible_log - std::log(rates.front()), std::log(negligible_log + std::log(rates.front()))},
          fitted_{[this](double s) { return by_inversion(s); }, 0, 1, 0} {
        for (const double rate : rates) {
            mean += 1 / rate;
            gaps_.push_back(rate - rates.back());
        }
    }

private:
    static const exponential_sum& within(const pivot& whole) {
        return static_cast<const exponential_sum&>(*whole.factor);
    }

    static double log_factor(const pivot_factor& self, double s) {
        const auto& sum = static_cast<const exponential_sum&>(self);
        return is_nan(s) ? s : sum.fitted_(std::clamp(s, sum.varying_.lower, sum.varying_.upper));
    }

    /// The log density at w = e^s without its e^(-r w). It rises with s, by at most k - 1 times as much.
    static double log_rise(const pivot& whole, double s) {
        return whole.earlier * log_cdf_from_log_cumulative(s) + log_factor(*whole.factor, s);
    }

    static std::shared_ptr<const tabulated_density<>> table(const pivot& whole, double a) {
        const auto density = [whole, a](double s) {
            return density_node{a < infinity ? log_convolution(whole, s, a)
                                             : s - whole.rate * std::exp(s) + log_rise(whole, s)};
        };
        return share<tabulated_density<>>(one_by_one(density),
                                          search_hints{.start = std::log(whole.typical()),
                                                       .step = std::sqrt(1 / (whole.earlier + 1) + 1 / (a + 1)) / 2,
                                                       .is_proper = true});
    }

    /// The log density of log W - log(G / a) at z. It is the mean of e^log_rise over a gamma law of shape a + 1, for
    /// which the trapezoid rule converges geometrically. The log integrand bends by less than a + 1 + 2 k at its top.
    static double log_convolution(const pivot& whole, double z, double a) {
        constexpr double step_in_widths = 0.4;
        const double step = step_in_widths / std::sqrt(a + 3 + 2 * whole.earlier);
        const double log_rate = log_add(std::log(whole.rate), std::log(a) - z);
        const double centre = std::log1p(a) - log_rate;
        // Further out the rise is a straight line, and the steps would be lost in rounding.
        const double origin = std::max(centre, within(whole).varying_.lower - negligible_log);
        log_sum sum;
        for (const double stride : {-step, step}) {
            double highest = -infinity;
            double term = highest;
            for (int i = stride < 0 ? 1 : 0; term >= highest - negligible_log; ++i) {
                const double offset = i * stride;
                term = (a + 1) * (offset - std::expm1(offset)) + log_rise(whole, origin + offset);
                highest = std::max(highest, term);
                sum.add(1, term);
            }
        }
        return sum.log() + whole.earlier * (centre - origin) - log_rate - a * log1p_exp(z + std::log(whole.rate / a));
    }

    /// The density without its e^(-r w) is w^(k - 1) times the inverse at 1 of the transform 1 / prod (x + gap w).
    /// Around any x > 0 that is e^x prod p times the density at 1 of sum p E, where p = 1 / (x + gap w). At the saddle
    /// point the p add up to 1, so that this density is wanted at its mean.
    [[nodiscard]] double by_inversion(double s) const {
        const double w = std::exp(s);
        std::vector<double> means(gaps_.size());
        double variance = 0;
        const auto log_shortfall = [&](double log_x) {
            const double x = std::exp(log_x);
            double total = variance = 0;
            for (std::size_t j = 0; j < means.size(); ++j) {
                means[j] = 1 / (x + gaps_[j] * w);
                total += means[j];
                variance += means[j] * means[j];
            }
            return tangent{-std::log(total), x * variance / total};
        };
        const double log_saddle = newton_root(log_shortfall, 0, 1);
        log_shortfall(log_saddle);
        // The product keeps its exponent apart, since a sum of logarithms would gather their rounding.
        const double stretch = w / -std::expm1(-w);
        double product = density_at_one(means, std::sqrt(variance)) / stretch;
        int exponent = 0;
        for (const double each : means) {
            int own = 0;
            product = std::frexp(product * each * stretch, &own);
            exponent += own;
        }
        return std::exp(log_saddle) + std::log(product) + exponent * std::numbers::ln2;
    }

    /// Of a sum of exponentials whose means add up to 1: the integral of e^y / prod (1 + mean y) over 2 pi i, by the
    /// trapezoid rule along a hyperbola. Within 45 degrees to the left of the imaginary axis, no factor e^(mean y) /
    /// (1 + mean y) exceeds 1. The hyperbola leans by half of that, and this step then leaves an error below 1e-15.
    static double density_at_one(const std::vector<double>& means, double deviation) {
        constexpr double lean = std::numbers::sqrt2 - 1;
        constexpr double step = 1.0 / 16;
        double sum = 0.5;
        double size = 1;
        for (int i = 1; size > epsilon / 4; ++i) {
            const double sinh = std::sinh(i * step);
            const double cosh = std::cosh(i * step);
            const std::complex<double> y{lean * (1 - cosh) / deviation, sinh / deviation};
            std::complex<double> product = 1;
            for (const double each : means) {
                product *= 1.0 + each * y;
            }
            const std::complex<double> term = std::exp(y) / product * std::complex{cosh, lean * sinh};
            sum += term.real();
            size = std::abs(term);
        }
        return sum * step / (std::numbers::pi * deviation);
    }

    std::vector<double> gaps_;  ///< of each rate above the last
    interval varying_;          ///< of log w: outside it, the factor is at its limits
    piecewise_polynomial<> fitted_;
};

}  // namespace lifetest::detail
