#pragma once

#include <concepts>
#include <memory>
#include <utility>

namespace lifetest::detail {

template <std::destructible T>
void destroy(const void* object) {
    delete static_cast<const T*>(object);
}

[[gnu::noinline]] inline std::shared_ptr<const void> make_owner(const void* object, void (*deleter)(const void*)) {
    return {object, deleter};
}

/// As `std::make_shared`, which compiles some sixty functions for each type. Here all types share one control block
/// class.
template <std::destructible T, class Base = T, class... Arguments>
std::shared_ptr<const Base> share(Arguments&&... arguments) {
    const T* const made = new T(std::forward<Arguments>(arguments)...);
    return {make_owner(made, destroy<T>), made};
}

}  // namespace lifetest::detail
