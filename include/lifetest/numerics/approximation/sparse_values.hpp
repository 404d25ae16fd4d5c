#pragma once

#include <array>
#include <cstddef>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/approximation/kronrod.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

/// A costly function on the nodes of a panel, known at only a few of them. Its logarithm is far smoother than the
/// density that it multiplies, so where a panel adds little to an integral, interpolating it is enough.
template <on_demand = 0>
class sparse_values {
public:
    [[nodiscard]] bool is_complete() const { return known_ == order.size(); }

    /// The nodes to evaluate next.
    [[nodiscard]] std::span<const std::size_t> wanted() const {
        const std::size_t next_stage = known_ == 5 ? 9 : order.size();
        return {&order[known_], known_ == 0 ? 5 : next_stage - known_};
    }

    /// Takes the values at those nodes.
    void add(const signed_log* values) {
        const std::span<const std::size_t> nodes = wanted();
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            values_[nodes[i]] = values[i];
        }
        known_ += nodes.size();
    }

    /// Fills in the other nodes, and gives the change in each logarithm since the polynomial through fewer. False if
    /// the function is too wild for that to measure the error.
    bool interpolate(kronrod_rule<>::values& changes) {
        const auto place = [](std::size_t k) { return kronrod_rule<>::get().nodes()[order[k]]; };
        kronrod_rule<>::values differences{};
        for (std::size_t k = 0; k < known_; ++k) {
            differences[k] = values_[order[k]].sign == values_[0].sign ? values_[order[k]].log : unknown;
            for (std::size_t j = 0; j < k; ++j) {
                differences[k] = (differences[k] - differences[j]) / (place(k) - place(j));
            }
        }
        changes = {};
        for (std::size_t k = known_; k < order.size(); ++k) {
            double sum = 0;
            double product = 1;
            for (std::size_t j = 0; j < known_; product *= place(k) - place(j), ++j) {
                sum += differences[j] * product;
                changes[order[k]] += 2 * j > known_ ? differences[j] * product : 0;
            }
            values_[order[k]] = {sum, values_[0].sign};
            if (!(std::abs(changes[order[k]]) < 1)) {
                return false;
            }
        }
        return true;
    }

    [[nodiscard]] const std::array<signed_log, kronrod_rule<>::size>& values() const { return values_; }

private:
    /// The first 3, 5 and 9 are each close to Chebyshev's points.
    static constexpr std::array<std::size_t, kronrod_rule<>::size> order{11, 0, 22, 6,  16, 3,  19, 8,  14, 1,  2, 4,
                                                                         5,  7, 9,  10, 12, 13, 15, 17, 18, 20, 21};

    std::size_t known_ = 0;
    std::array<signed_log, kronrod_rule<>::size> values_{};
};

}  // namespace lifetest::detail
