#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <numeric>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/life_structure.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/vector/kernels.hpp>
#include <lifetest/schemes/likelihood.hpp>

namespace lifetest::detail {

/// Terms as arrays of u = g(time) - centre and of weights, a block at a time. A long sample is transformed again on
/// each pass, which is quicker than finding memory for it.
template <on_demand = 0>
class transformed_times {
public:
    static constexpr std::size_t block_size = 256;  ///< so that the arrays of a pass stay in the first cache
    using array = std::array<double, block_size>;

    /// A time at an end of the support, where a tail probability is 1, has the weight 0.
    struct block {
        std::size_t size = 0;
        array u;
        array weights;
    };

    /// The sums of the weights, of weight * u and of weight * u^2.
    struct totals {
        double units = 0;
        double of_u = 0;
        double of_squares = 0;
    };

    /// The terms must outlive this object.
    transformed_times(std::span<const weighted_time> terms, const time_transform& g, double centre)
        : terms_{terms}, g_{g}, centre_{centre} {
        fill(0, first_);
    }

    void for_each_block(function_ref<void(const block&)> visit) const {
        block later;
        for (std::size_t start = 0; start < terms_.size(); start += block_size) {
            if (start > 0) {
                fill(start, later);
            }
            visit(start > 0 ? later : first_);
        }
    }

    [[nodiscard]] totals sum_up() const {
        totals sums;
        for_each_block([&sums](const block& rows) {
            std::array<double, 3> part;
            kernels().moments<3>(rows.weights.data(), rows.u.data(), rows.u.data(), rows.size, part.data());
            sums.units += std::reduce(rows.weights.data(), rows.weights.data() + rows.size);
            sums.of_u += part[0];
            sums.of_squares += part[1];
        });
        return sums;
    }

    /// The sum of weight * log g'(time), given the result of `sum_up`.
    [[nodiscard]] double log_slopes(const totals& sums) const {
        if (g_.kind == time_transform::form::logarithm) {
            return -sums.of_u - sums.units * (centre_ + std::log(g_.unit));
        }
        double sum = 0;
        std::size_t start = 0;
        for_each_block([&](const block& rows) {
            array slopes;
            for (std::size_t i = 0; i < rows.size; ++i) {
                slopes[i] = g_.slope(terms_[start + i].time);
            }
            kernels().log(slopes.data(), rows.size, slopes.data());
            sum += weighted_sum(rows.weights.data(), slopes.data(), rows.size);
            start += rows.size;
        });
        return sum;
    }

private:
    void fill(std::size_t start, block& rows) const {
        rows.size = std::min(block_size, terms_.size() - start);
        array logs;
        const weighted_time* terms = terms_.data() + start;
        for (std::size_t i = 0; i < rows.size; ++i) {
            logs[i] = terms[i].time;
            rows.weights[i] = terms[i].weight;
        }
#ifdef __GNUC__
        // The next block then arrives from memory while this one is worked on.
        constexpr std::size_t terms_per_line = 4;
        for (std::size_t i = block_size; i < std::min(2 * block_size, terms_.size() - start); i += terms_per_line) {
            __builtin_prefetch(terms + i);
        }
#endif
        for (std::size_t i = 0; g_.kind == time_transform::form::logit && i < rows.size; ++i) {
            logs[i] = (logs[i] - g_.bounds.lower) / (g_.bounds.upper - logs[i]);
        }
        if (g_.is_logarithmic()) {
            kernels().log(logs.data(), rows.size, logs.data());
        } else {
            std::transform(logs.data(), logs.data() + rows.size, logs.data(), std::cref(g_));
        }
        // One vector sum shows whether any time is at an end of the support.
        if (!is_finite(weighted_sum(rows.weights.data(), logs.data(), rows.size))) {
            for (std::size_t i = 0; i < rows.size; ++i) {
                if (!is_finite(logs[i])) {
                    logs[i] = rows.weights[i] = 0;
                }
            }
        }
        const double shift = g_.unit == 1 ? centre_ : centre_ + std::log(g_.unit);
        const double slope = 1;
        kernels().standardise(logs.data(), rows.size, &shift, &slope, 1, rows.u.data());
    }

    std::span<const weighted_time> terms_;
    time_transform g_;
    double centre_;
    block first_;
};

/// The sums of weight * f * u^k for k = 0, 1, 2.
template <on_demand = 0>
struct power_sums {
    std::array<double, 3> of{};

    void add(const transformed_times<>::block& rows, const double* f) {
        std::array<double, 3> part;
        kernels().moments<3>(rows.weights.data(), f, rows.u.data(), rows.size, part.data());
        of = {of[0] + part[0], of[1] + part[1], of[2] + part[2]};
    }
};

}  // namespace lifetest::detail
