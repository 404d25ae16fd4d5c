#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace lifetest::detail {

/// Reserves room, and for a very long array asks for huge pages. An allocator takes such a block fresh from the system
/// each time, and touching it page by page costs more than a fit.
template <std::copyable T>
void reserve_long(std::vector<T>& array, std::size_t size) {
    array.reserve(size);
#ifdef MADV_HUGEPAGE
    constexpr std::size_t page = std::size_t{1} << 21U;
    constexpr std::size_t least_pages = 2;  // a shorter block may not hold a whole one
    void* start = array.data();
    std::size_t bytes = size * sizeof(T);
    if (bytes >= least_pages * page && std::align(page, page, start, bytes) != nullptr) {
        // Only advice: nothing is lost if it is refused.
        static_cast<void>(madvise(start, bytes / page * page, MADV_HUGEPAGE));
    }
#endif
}

}  // namespace lifetest::detail
