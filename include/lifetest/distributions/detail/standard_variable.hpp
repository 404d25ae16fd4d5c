#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/life_structure.hpp>
#include <lifetest/numerics/number.hpp>
#include <lifetest/numerics/vector/kernels.hpp>
#include <lifetest/numerics/work_array.hpp>

namespace lifetest::detail {

/// A term of a standard law at each z, with the derivatives that are asked for. Its value may overwrite z.
template <on_demand = 0>
void evaluate(const standard_term& term, const double* z, std::size_t size, const derivative_arrays& result) {
    static constexpr std::array extreme_loops{standard_loop<standard_form::extreme_density>,
                                              standard_loop<standard_form::extreme_survival>,
                                              standard_loop<standard_form::extreme_cdf>};
    const auto loop = term.loop != nullptr ? term.loop : extreme_loops[static_cast<std::size_t>(term.form)];
    const auto negate = [size](const double* from, double* to) { kernels().scale(-1, from, size, to); };
    if (term.is_mirrored) {
        negate(z, result.value);
    }
    loop(widest_set(), term.is_mirrored ? result.value : z, size, result);
    if (term.is_mirrored && result.first != nullptr) {
        negate(result.first, result.first);
    }
}

/// A smaller cumulative hazard, or a difference of two, may have lost digits to underflow.
inline constexpr double least_plain_hazard = 1e-280;

/// The log hazard is log f + H, and a larger H would leave it fewer than twelve digits.
inline constexpr double largest_cancelled_hazard = 1e3;

/// Hazard accumulates forward in time, and backward for lower records: there -log F stands for -log S.
enum class direction { forward, backward };

/// The Z of a declared law over arrays, on vector instructions. It works in plain numbers, not in their logarithms, so
/// a caller must see to a result that is 0, infinite or unknown.
template <on_demand = 0>
class standard_variable {
public:
    explicit standard_variable(const standard_law& law) : law_{&law} {}
    explicit standard_variable(const shaped_variable& gamma) : gamma_{&gamma} {}

    /// The result may overwrite z.
    void log_pdf(const double* z, std::size_t size, double* result) const {
        if (law_ != nullptr) {
            evaluate(law_->log_pdf, z, size, {result});
        } else {
            gamma_->log_pdf(z, size, result);
        }
    }

    /// The cumulative hazard, which may overwrite z, and the hazard unless `hazard` is null.
    void cumulative_hazard(direction way, const double* z, std::size_t size, double* cumulative,
                           double* hazard = nullptr) const {
        const kernel_table& each = kernels();
        if (law_ != nullptr) {
            evaluate(way == direction::forward ? law_->log_survival : law_->log_cdf, z, size, {cumulative, hazard});
            each.scale(-1, cumulative, size, cumulative);
            each.scale(-1, hazard, hazard != nullptr && way == direction::forward ? size : 0, hazard);
            return;
        }
        if (hazard != nullptr) {
            gamma_->log_pdf(z, size, hazard);
        }
        gamma_->log_cumulative(z, size, cumulative);
        if (way == direction::forward) {
            each.exp(cumulative, size, cumulative);
        } else {
            work_array log_cdf{size};
            each.exp(cumulative, size, log_cdf.data());
            each.log_cdf_of_hazard(log_cdf.data(), size, log_cdf.data());
            for (std::size_t i = 0; i < size; ++i) {
                cumulative[i] = cumulative[i] < -negligible_log ? -cumulative[i] : -log_cdf[i];
            }
        }
        if (hazard != nullptr) {
            for (std::size_t i = 0; i < size; ++i) {
                hazard[i] = cumulative[i] < largest_cancelled_hazard ? hazard[i] + cumulative[i] : unknown;
            }
            each.exp(hazard, size, hazard);
        }
    }

    /// The z at which log H has each value. The result may overwrite them.
    void at_log_cumulative(const double* log_cumulative, std::size_t size, double* z) const {
        if (law_ != nullptr && law_->at_log_cumulatives != nullptr) {
            law_->at_log_cumulatives(log_cumulative, size, z);
        } else if (law_ != nullptr) {
            std::transform(log_cumulative, log_cumulative + size, z, law_->at_log_cumulative);
        } else {
            gamma_->at_log_cumulatives(log_cumulative, size, z);
        }
    }

    /// The cumulative hazard gained over a step from each z, in a row for each of the `rises` and a column for each of
    /// the `slopes`, whose product is its length. On entry `gained` holds it at the end of the step, and `before` at
    /// the start. Where their difference would cancel, the hazard is integrated.
    void increments(direction way, const double* z, const double* before, std::span<const double> rises,
                    std::span<const double> slopes, double* gained) const {
        short_steps batch;
        for (std::size_t row = 0, i = 0; row < rises.size(); ++row) {
            for (std::size_t column = 0; column < slopes.size(); ++column, ++i) {
                const double after = gained[i];
                gained[i] -= before[i];
                batch.index[batch.size] = i;
                batch.length[batch.size] = rises[row] * slopes[column];
                batch.size += static_cast<std::size_t>(gained[i] < cancelling_share * after);
                if (batch.size == short_steps::max_size) {
                    integrate(way, z, before, batch, gained);
                }
            }
        }
        if (batch.size > 0) {
            integrate(way, z, before, batch, gained);
        }
    }

private:
    /// A smaller difference would lose more than two digits.
    static constexpr double cancelling_share = 1.0 / 128;

    struct short_steps {
        static constexpr std::size_t max_size = 96;

        std::size_t size = 0;
        std::array<std::size_t, max_size> index;
        std::array<double, max_size> length;
    };

    /// By three Gauss points, which is exact to rounding if the hazard changes little. It empties the batch.
    void integrate(direction way, const double* z, const double* before, short_steps& batch, double* gained) const {
        constexpr std::array places{0.11270166537925831, 0.5, 0.8872983346207417};
        constexpr double largest_change = 1.0 / 64;
        constexpr double least_difference = 1e-3;  // as a share: it keeps eleven digits
        const std::size_t count = std::exchange(batch.size, 0);
        std::array<double, 3 * short_steps::max_size> nodes;
        std::array<double, 3 * short_steps::max_size> hazards;
        for (std::size_t node = 0; node < places.size(); ++node) {
            const double place = way == direction::forward ? places[node] : -places[node];
            for (std::size_t k = 0; k < count; ++k) {
                nodes[node * count + k] = z[batch.index[k]] + place * batch.length[k];
            }
        }
        cumulative_hazard(way, nodes.data(), 3 * count, nodes.data(), hazards.data());
        for (std::size_t k = 0; k < count; ++k) {
            const std::size_t i = batch.index[k];
            const auto [first, middle, last] = std::array{hazards[k], hazards[count + k], hazards[2 * count + k]};
            if (std::abs(last - first) <= largest_change * middle) {
                gained[i] = batch.length[k] * (5.0 / 18 * (first + last) + 8.0 / 18 * middle);
            } else if (!(gained[i] > least_difference * before[i])) {
                gained[i] = unknown;
            }
        }
    }

    const standard_law* law_ = nullptr;
    const shaped_variable* gamma_ = nullptr;
};

}  // namespace lifetest::detail
