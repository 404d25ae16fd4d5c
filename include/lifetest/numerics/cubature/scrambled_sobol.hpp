#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include <boost/random/sobol.hpp>

namespace lifetest::detail {

/// Sobol's points under Matousek's random linear scramble and a digital shift. Each seed gives a set that is as even as
/// the plain one and independent of the others, so their scatter measures the error.
class scrambled_sobol {
public:
    static constexpr std::size_t max_doublings = 16;

    scrambled_sobol(std::size_t dimension, std::uint32_t seed)
        : state_(dimension), directions_(max_doublings * dimension) {
        boost::random::sobol_engine<std::uint32_t, bits> plain{dimension};
        // In Gray's order, point 2^(k + 1) - 1 is the k-th direction itself. Boost's begin at point 1.
        for (std::size_t k = 0; k < max_doublings; ++k) {
            plain.seed((2U << k) - 2);
            for (std::size_t j = 0; j < dimension; ++j) {
                directions_[k * dimension + j] = plain();
            }
        }
        std::mt19937 engine{seed};
        for (std::size_t j = 0; j < dimension; ++j) {
            state_[j] = static_cast<std::uint32_t>(engine());
            // Each digit also flips some of those after it.
            for (unsigned digit = bits - max_doublings; digit < bits; ++digit) {
                const std::uint32_t flips = static_cast<std::uint32_t>(engine()) & ((1U << digit) - 1);
                for (std::size_t k = 0; k < max_doublings; ++k) {
                    std::uint32_t& direction = directions_[k * dimension + j];
                    direction ^= (direction >> digit & 1U) != 0 ? flips : 0;
                }
            }
        }
    }

    /// Strictly inside the unit cube. There are 2^max_doublings - 1 points.
    void next(std::span<double> point) {
        const auto k = static_cast<std::size_t>(std::countr_one(count_++));
        for (std::size_t j = 0; j < state_.size(); ++j) {
            point[j] = (state_[j] + 0.5) * 0x1p-32;
            state_[j] ^= directions_[k * state_.size() + j];
        }
    }

private:
    static constexpr unsigned bits = 32;

    std::vector<std::uint32_t> state_;
    std::vector<std::uint32_t> directions_;
    std::uint32_t count_ = 0;
};

}  // namespace lifetest::detail
