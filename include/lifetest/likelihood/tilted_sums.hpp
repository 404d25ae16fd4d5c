#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/likelihood/transformed_times.hpp>

namespace lifetest::detail {

/// The sums of weight * e^(power u) * u^k for k = 0, 1, 2, where no u is positive. Each is the derivative of the last
/// in the power, so a pass that also sums higher k gives them at any power nearby, by Taylor's series.
template <on_demand = 0>
class tilted_sums {
public:
    /// The parts must outlive this object. The series pays if the sample is long and the first power is a good guess.
    tilted_sums(std::span<const transformed_times<>> parts, bool keeps_series)
        : parts_{parts}, keeps_series_{keeps_series} {}

    std::array<double, 3> at(double power) {
        if (!series_reaches(power)) {
            pass(power);
        }
        std::array<double, 3> result{sums_[0], sums_[1], sums_[2]};
        double factor = 1;
        for (std::size_t order = 1; power != power_ && order < sums_.size(); ++order) {
            factor *= (power - power_) / static_cast<double>(order);
            for (std::size_t k = 0; k < result.size() && k + order < sums_.size(); ++k) {
                result[k] += factor * sums_[k + order];
            }
        }
        return result;
    }

private:
    /// Whether the last term for k = 1 is harmless. Since u has one sign, no term is small by cancellation.
    [[nodiscard]] bool series_reaches(double power) const {
        constexpr double last_factorial = 5040;
        constexpr double harmless = 1e-13;
        return keeps_series_ &&
               std::pow(std::abs(power - power_), 7) * sums_[8] / last_factorial < harmless * -sums_[1];
    }

    void pass(double power) {
        const kernel_table& each = kernels();
        power_ = power;
        sums_ = {};
        for (const transformed_times<>& part : parts_) {
            part.for_each_block([&](const transformed_times<>::block& rows) {
                transformed_times<>::array tilts;
                each.scale(power, rows.u.data(), rows.size, tilts.data());
                each.exp(tilts.data(), rows.size, tilts.data());
                decltype(sums_) block{};
                const auto moments = keeps_series_ ? &kernel_table::moments<9> : &kernel_table::moments<3>;
                (each.*moments)(rows.weights.data(), tilts.data(), rows.u.data(), rows.size, block.data());
                std::transform(sums_.begin(), sums_.end(), block.begin(), sums_.begin(), std::plus{});
            });
        }
    }

    std::span<const transformed_times<>> parts_;
    bool keeps_series_;
    double power_ = unknown;
    std::array<double, 9> sums_{};
};

}  // namespace lifetest::detail
