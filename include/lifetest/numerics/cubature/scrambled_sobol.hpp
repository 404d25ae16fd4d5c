#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>

#include <boost/random/detail/sobol_table.hpp>

#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/core/errors.hpp>

namespace lifetest::detail {

/// The first direction numbers of one coordinate, as fractions of 2^32 (Bratley and Fox, 1988).
template <std::size_t Count>
[[gnu::cold]] std::array<std::uint32_t, Count> sobol_directions(std::size_t coordinate) {
    using table = boost::random::detail::qrng_tables::sobol;
    require_count("the number of unknowns", coordinate + 1, 1, table::max_dimension);
    const unsigned polynomial = coordinate > 0 ? table::polynomial(coordinate - 1) : 1;
    const auto degree = static_cast<std::size_t>(std::bit_width(polynomial)) - 1;
    std::array<std::uint32_t, Count> directions{};
    for (std::size_t k = 0; k < Count; ++k) {
        if (coordinate == 0 || k < degree) {
            directions[k] = (coordinate > 0 ? std::uint32_t{table::minit(coordinate - 1, k)} : 1U) << (31 - k);
            continue;
        }
        directions[k] = directions[k - degree] >> degree;
        for (std::size_t back = 1; back <= degree; ++back) {
            directions[k] ^= (polynomial >> (degree - back) & 1U) * directions[k - back];
        }
    }
    return directions;
}

/// Sobol's points under Matousek's random linear scramble and a digital shift. Each seed gives a set that is as even as
/// the plain one and independent of the others, so their scatter measures the error.
template <on_demand = 0>
class scrambled_sobol {
public:
    static constexpr std::size_t max_doublings = 16;

    [[gnu::cold]] scrambled_sobol(std::size_t dimension, std::uint32_t seed)
        : state_(dimension), directions_(max_doublings * dimension) {
        for (std::size_t j = 0; j < dimension; ++j) {
            const auto plain = sobol_directions<max_doublings>(j);
            for (std::size_t k = 0; k < max_doublings; ++k) {
                directions_[k * dimension + j] = plain[k];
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
    void next(std::span<double> coordinates) {
        const auto k = static_cast<std::size_t>(std::countr_one(count_++));
        for (std::size_t j = 0; j < state_.size(); ++j) {
            coordinates[j] = (state_[j] + 0.5) * 0x1p-32;
            state_[j] ^= directions_[k * state_.size() + j];
        }
    }

private:
    static constexpr unsigned bits = 32;

    trivial_vector<std::uint32_t> state_;
    trivial_vector<std::uint32_t> directions_;
    std::uint32_t count_ = 0;
};

}  // namespace lifetest::detail
