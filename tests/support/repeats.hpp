#pragma once

#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <string>

#include "support/catch.hpp"

namespace support {

/// How many seeded cases a property test runs: the full number, times LIFETEST_PROPERTY_SCALE if that is set.
inline std::size_t repeats(std::size_t full) {
    const char* text = std::getenv("LIFETEST_PROPERTY_SCALE");  // NOLINT(concurrency-mt-unsafe): nothing sets variables
    const double scale = text == nullptr ? 1 : std::stod(text);
    REQUIRE(scale > 0);
    return static_cast<std::size_t>(std::ceil(static_cast<double>(full) * scale));
}

}  // namespace support
