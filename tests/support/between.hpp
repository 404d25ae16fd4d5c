#pragma once

#include <random>

namespace support {

/// A uniform draw.
inline double between(double lower, double upper, std::mt19937_64& random) {
    return std::uniform_real_distribution{lower, upper}(random);
}

}  // namespace support
