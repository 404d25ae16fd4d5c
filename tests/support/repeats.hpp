#pragma once

#include <cstddef>
#include <cstdlib>
#include <string>

namespace support {

/// How many seeded cases a property test runs: the usual number, times LIFETEST_PROPERTY_SCALE if that is set.
inline std::size_t repeats(std::size_t usual) {
    const char* scale =
        std::getenv("LIFETEST_PROPERTY_SCALE");  // NOLINT(concurrency-mt-unsafe): nothing sets variables
    return usual * (scale == nullptr ? 1 : std::stoul(scale));
}

}  // namespace support
