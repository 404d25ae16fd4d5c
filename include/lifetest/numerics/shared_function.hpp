#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/numerics/function_ref.hpp>

namespace lifetest::detail {

/// The storage of every `shared_function`. Its members are out of line, so that each is optimised once.
class kept_callable {
public:
    kept_callable() = default;
    [[gnu::noinline]] kept_callable(const kept_callable&) = default;
    kept_callable(kept_callable&&) = default;
    [[gnu::noinline]] kept_callable& operator=(const kept_callable&) = default;
    [[gnu::noinline]] kept_callable& operator=(kept_callable&&) = default;
    [[gnu::noinline]] ~kept_callable() = default;

    /// A callable of a few pointers or numbers is kept in place, since allocating would show in a small fit.
    template <std::move_constructible F>
    void keep(F& callable) {
        if constexpr (std::is_trivially_copyable_v<F> && sizeof(F) <= sizeof(place_) && alignof(F) <= alignof(double)) {
            new (place_.data()) F(callable);
        } else {
            own(new F(std::move(callable)), destroy<F>);
        }
    }

    [[nodiscard]] const void* address() const { return owner_ ? owner_.get() : place_.data(); }

private:
    [[gnu::noinline]] void own(const void* callable, void (*deleter)(const void*)) {
        owner_ = make_owner(callable, deleter);
    }

    std::shared_ptr<const void> owner_;
    alignas(double) std::array<std::byte, 3 * sizeof(double)> place_{};
};

template <class F>
concept may_be_empty = !std::is_class_v<F> || requires(const F& callable) {
    callable.operator bool();
};

template <class Signature>
class shared_function;

/// Keeps a callable that calls do not change, so copies share it. `std::function` compiles a dozen functions for each
/// callable, its copy constructor among them; this compiles the call and the destructor.
template <class Result, class... Arguments>
class shared_function<Result(Arguments...)> {
public:
    shared_function() = default;

    /// It refuses a pointer or another wrapper, which would pass for a callable even when empty.
    template <class F>
    requires(!may_be_empty<F> && callable_as<F, Result, Arguments...>) shared_function(F callable)
        : call_{call_erased<F, Result, Arguments...>} {
        callable_.keep(callable);
    }

    explicit operator bool() const { return call_ != nullptr; }
    Result operator()(Arguments... arguments) const { return call_(callable_.address(), arguments...); }

private:
    kept_callable callable_;
    Result (*call_)(const void*, Arguments...) = nullptr;
};

}  // namespace lifetest::detail
