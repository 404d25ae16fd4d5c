#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <vector>

#include <lifetest/estimation/detail/family.hpp>

namespace lifetest::detail {

/// How many of the units in service fail within a horizon, given the parameters: a sum of binomials.
class conditional_count {
public:
    static constexpr std::size_t block_size = 32;
    /// The probabilities of `block_size` counts in a row, then of all smaller counts, then of all larger.
    using block = std::array<double, block_size + 2>;

    conditional_count(const family_member& life, const std::vector<weighted_time>& ages, double horizon) {
        groups_.reserve(ages.size());
        for (const auto& [age, units] : ages) {
            const double log_p = log_cdf_from_log_cumulative(life.log_increment(age, horizon));
            const double p = std::exp(log_p);
            groups_.push_back({units, p});
            units_ += units;
            mean_ += units * p;
            variance_ += units * p * (1 - p);
        }
    }

    [[nodiscard]] double mean() const { return mean_; }

    /// log E e^(tilt N).
    [[nodiscard]] double log_mean_exponential(double tilt) const {
        double sum = 0;
        for (const auto [units, p] : groups_) {
            sum += units * log_add(std::log1p(-p), std::log(p) + tilt);
        }
        return sum;
    }

    /// Inverts the characteristic function over a window that holds all but 1e-17 of the mass. Only about thirty
    /// frequencies matter however many units there are.
    [[nodiscard]] block probabilities(double first) const {
        block result{};
        if (is_nan(mean_)) {
            result.fill(unknown);
            return result;
        }
        // Nine standard deviations hold a normal law. A small count is Poisson, whose longer tail needs the rest.
        constexpr double normal_deviations = 9;
        constexpr double least_margin = 5;
        constexpr double poisson_margin = 12;
        const double deviation = std::sqrt(variance_);
        const double half_window = normal_deviations * deviation + least_margin +
                                   std::min(normal_deviations, poisson_margin * std::cbrt(deviation));
        const double low = std::max(std::floor(mean_ - half_window), 0.0);
        const double high = std::min(std::ceil(mean_ + half_window), std::round(units_));
        if (high < first || low >= first + block_size) {
            result[high < first ? block_size : block_size + 1] = 1;
            return result;
        }
        const double period = 2 * std::ceil((high - low) / 2) + 1;
        const double from = std::max(first, low);
        const auto begin = static_cast<std::size_t>(from - first);
        const auto end = static_cast<std::size_t>(std::min(high + 1 - first, double{block_size}));
        double below = (from - low) / 2;
        std::fill(result.begin() + static_cast<std::ptrdiff_t>(begin),
                  result.begin() + static_cast<std::ptrdiff_t>(end), 0.5);
        for (int harmonic = 1; 2 * harmonic < period; ++harmonic) {
            const double frequency = 2 * std::numbers::pi * harmonic / period;
            const std::complex<double> log_wave = log_characteristic(frequency);
            if (log_wave.real() < -negligible_log) {
                break;
            }
            const auto wave_at = [&](double count) {
                return std::polar(std::exp(log_wave.real()), log_wave.imag() - frequency * count);
            };
            const std::complex<double> turn = std::polar(1.0, -frequency);
            std::complex<double> wave = wave_at(from);
            below += from > low ? ((wave_at(low) - wave) / (1.0 - turn)).real() : 0;
            for (std::size_t k = begin; k < end; ++k, wave *= turn) {
                result[k] += wave.real();
            }
        }
        result[block_size] = below;
        result[block_size + 1] = 1;
        for (std::size_t k = 0; k <= block_size; ++k) {
            result[k] *= 2 / period;
            result[block_size + 1] -= result[k];
        }
        return result;
    }

private:
    struct group {
        double units = 0;
        double probability = 0;
    };

    [[nodiscard]] std::complex<double> log_characteristic(double frequency) const {
        const double sine = std::sin(frequency);
        const double versine = 2 * std::pow(std::sin(frequency / 2), 2);
        std::complex<double> sum;
        for (const auto [units, p] : groups_) {
            sum +=
                units * std::complex{std::log1p(-2 * p * (1 - p) * versine) / 2, std::atan2(p * sine, 1 - p * versine)};
        }
        return sum;
    }

    std::vector<group> groups_;
    double units_ = 0;
    double mean_ = 0;
    double variance_ = 0;
};

}  // namespace lifetest::detail
