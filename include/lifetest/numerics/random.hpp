#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <mutex>
#include <optional>
#include <random>
#include <utility>

#include <lifetest/core/concepts.hpp>
#include <lifetest/core/detail/cmath.hpp>

// Saved studies rest on these streams, so they must not change. The distributions of <random> differ between standard
// libraries and their versions, which is why all but the binomial are spelled out.
namespace lifetest::detail {

/// On [0, 1): enough outputs of the engine to fill a double, as the digits of a fraction with the last one leading.
template <std::uniform_random_bit_generator Engine>
double draw_canonical(Engine& engine) {
    constexpr double base = static_cast<double>(Engine::max() - Engine::min()) + 1;
    constexpr double fills_double = 2 / std::numeric_limits<double>::epsilon();
    double sum = 0;
    double place = 1;
    while (place < fills_double) {
        sum += static_cast<double>(engine() - Engine::min()) * place;
        place *= base;
    }
    return std::min(sum / place, 1 - 1 / fills_double);
}

/// Uniform on the open interval (0, 1), so that its logarithm and any quantile are finite.
template <real_number Real = double, std::uniform_random_bit_generator Engine>
Real draw_uniform(Engine& engine) {
    while (true) {
        Real value = 0;
        Real unit = 1;
        while (unit > std::numeric_limits<Real>::epsilon()) {
            value += unit * static_cast<Real>(draw_canonical(engine));
            unit *= static_cast<Real>(std::numeric_limits<double>::epsilon() / 2);
        }
        if (value * (1 - value) > 0) {
            return value;
        }
    }
}

template <std::uniform_random_bit_generator Engine>
double draw_exponential(Engine& engine) {
    return -std::log(draw_uniform(engine));
}

/// Marsaglia's polar method. It makes two normal draws at a time, of which one waits in `spare`.
template <std::uniform_random_bit_generator Engine>
double draw_normal(Engine& engine, std::optional<double>& spare) {
    if (const std::optional<double> kept = std::exchange(spare, std::nullopt)) {
        return *kept;
    }
    while (true) {
        const double across = 2 * draw_canonical(engine) - 1;
        const double up = 2 * draw_canonical(engine) - 1;
        if (const double square = across * across + up * up; square > 0 && square <= 1) {
            const double stretch = std::sqrt(-2 * std::log(square) / square);
            spare = across * stretch;
            return up * stretch;
        }
    }
}

/// Gamma(shape, 1) for a shape of at least 1, by Marsaglia and Tsang (2000): rejection from a cubed normal draw.
template <std::uniform_random_bit_generator Engine>
double draw_gamma(double shape, Engine& engine) {
    const double centre = shape - 1.0 / 3;
    const double spread = 1 / std::sqrt(9 * centre);
    for (std::optional<double> spare;;) {
        const double normal = draw_normal(engine, spare);
        if (const double root = 1 + spread * normal; root > 0) {
            const double cube = root * root * root;
            if (std::log(draw_canonical(engine)) <= normal * normal / 2 + centre * (1 - cube + std::log(cube))) {
                return centre * cube;
            }
        }
    }
}

/// The logarithm of a Gamma(shape, 1) draw. Gamma(a) = Gamma(a + 1) U^(1/a) keeps a tiny shape from underflowing.
template <std::uniform_random_bit_generator Engine>
double draw_log_gamma(double shape, Engine& engine) {
    const double larger = draw_gamma(shape + 1, engine);
    return std::log(larger) - draw_exponential(engine) / shape;
}

/// libstdc++'s binomial distribution calls lgamma, which writes the global signgam.
inline std::mutex signgam_mutex;

template <std::uniform_random_bit_generator Engine>
std::size_t draw_binomial(std::size_t trials, double chance, Engine& engine) {
    if (!(chance > 0 && chance < 1)) {
        return chance > 0 ? trials : 0;
    }
    if (trials == 1) {
        return draw_uniform(engine) < chance ? 1 : 0;
    }
    const std::lock_guard lock{signgam_mutex};
    return std::binomial_distribution<std::size_t>{trials, chance}(engine);
}

}  // namespace lifetest::detail
