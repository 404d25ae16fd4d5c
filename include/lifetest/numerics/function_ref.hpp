#pragma once

#include <concepts>

namespace lifetest::detail {

/// As `std::is_invocable_r_v`, which instantiates a dozen classes for each callable.
template <class F, class Result, class... Arguments>
concept callable_as = requires(const F& callable, Arguments... arguments) {
    static_cast<Result>(callable(arguments...));
};

template <class F, class Result, class... Arguments>
requires callable_as<F, Result, Arguments...> Result call_erased(const void* callable, Arguments... arguments) {
    return (*static_cast<const F*>(callable))(arguments...);
}

template <class Signature>
class function_ref;

/// A callable passed down the stack. Unlike a template it is compiled once; unlike std::function it never allocates.
template <class Result, class... Arguments>
class function_ref<Result(Arguments...)> {
public:
    template <class F>
    requires(!std::same_as<F, function_ref> && callable_as<F, Result, Arguments...>) function_ref(const F& callable)
        : callable_{&callable}, call_{call_erased<F, Result, Arguments...>} {}

    Result operator()(Arguments... arguments) const { return call_(callable_, arguments...); }

private:
    const void* callable_;
    Result (*call_)(const void*, Arguments...);
};

using curve = function_ref<double(double)>;

}  // namespace lifetest::detail
