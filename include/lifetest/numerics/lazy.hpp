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
    [[gnu::noinline]] ~lazy() { delete value_.load(std::memory_order_relaxed); }

    template <std::invocable Make>
    const T& get(const Make& make) const {
        const T* present = value_.load(std::memory_order_acquire);
        return present != nullptr ? *present : keep(new T(make()));
    }

    /// Null unless it has been made.
    [[nodiscard]] const T* peek() const { return value_.load(std::memory_order_acquire); }

private:
    [[gnu::noinline]] const T& keep(const T* made) const {
        const T* present = nullptr;
        if (value_.compare_exchange_strong(present, made, std::memory_order_acq_rel)) {
            return *made;
        }
        delete made;
        return *present;
    }
    mutable std::atomic<const T*> value_{nullptr};
};

}  // namespace lifetest::detail
