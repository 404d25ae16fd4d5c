#pragma once

#include <atomic>
#include <concepts>

namespace lifetest::detail {

/// A value made on first use, in an object that threads may share. If two threads race, both make the same value
/// and one is discarded, so nobody waits and no lock is held while user code runs.
template <class T>
class lazy {
public:
    lazy() = default;
    lazy(const lazy&) = delete;
    lazy& operator=(const lazy&) = delete;
    // Out of line, or the destructors of trees of panels would be inlined into each other.
    [[gnu::noinline]] ~lazy() { delete peek(); }

    template <std::invocable Make>
    const T& get(const Make& make) const {
        const T* present = peek();
        return present != nullptr ? *present : keep(new T(make()));
    }

    /// Null unless it has been made.
    [[nodiscard]] const T* peek() const { return static_cast<const T*>(value_.load(std::memory_order_acquire)); }

private:
    [[gnu::noinline]] const T& keep(const T* made) const {
        const void* present = nullptr;
        if (value_.compare_exchange_strong(present, made, std::memory_order_acq_rel)) {
            return *made;
        }
        delete made;
        return *static_cast<const T*>(present);
    }
    mutable std::atomic<const void*> value_{nullptr};  ///< untyped, so that one kind of atomic is compiled
};

}  // namespace lifetest::detail
