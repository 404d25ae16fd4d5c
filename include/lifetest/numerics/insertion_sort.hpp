#pragma once

#include <cstddef>
#include <utility>

namespace lifetest::detail {

/// For a few values, or some that are nearly in order. It is stable, and takes a tenth of the code of `std::sort`.
void insertion_sort(auto& values, const auto& is_less) {
    for (std::size_t i = 1; i < values.size(); ++i) {
        for (std::size_t j = i; j > 0 && is_less(values[j], values[j - 1]); --j) {
            std::swap(values[j], values[j - 1]);
        }
    }
}

}  // namespace lifetest::detail
