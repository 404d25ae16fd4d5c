#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

namespace lifetest::detail {

/// For a few values, or some that are nearly in order. It takes a tenth of the code of `std::sort`.
template <std::movable T, std::predicate<const T&, const T&> Less>
void insertion_sort(std::vector<T>& values, const Less& is_less) {
    for (std::size_t i = 1; i < values.size(); ++i) {
        for (std::size_t j = i; j > 0 && is_less(values[j], values[j - 1]); --j) {
            std::swap(values[j], values[j - 1]);
        }
    }
}

}  // namespace lifetest::detail
