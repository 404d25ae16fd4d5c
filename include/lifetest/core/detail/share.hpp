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

/// As `std::make_shared`, which compiles some sixty functions for each type. Here all types have one kind of control
/// block, at the cost of a second allocation. That would show in a small fit, whose objects are made the usual way.
template <std::destructible T, class Base = T, class... Arguments>
std::shared_ptr<const Base> share(Arguments&&... arguments) {
    const T* const made = new T(std::forward<Arguments>(arguments)...);
    return {make_owner(made, destroy<T>), made};
}

}  // namespace lifetest::detail
