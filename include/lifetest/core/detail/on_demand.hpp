#pragma once

#include <type_traits>

namespace lifetest::detail {

/// `template <on_demand = 0>` makes a template of code that has no type to vary. An inline function instantiates
/// every template that it calls in every program that includes it; a template does so only where it is used.
///
/// A public function that is not overloaded cannot become a template: clang++ would refuse it as a callable. Such a
/// member goes into a base that is a class template, and a free function is defined as the friend of one. The bases
/// have a namespace of their own, so that argument-dependent lookup does not offer `detail` to a user's calls.
using on_demand = int;

/// Instantiates a class, which defines its friends. Their bodies are instantiated only where they are used. Such a
/// friend must have no local variable, which g++ 12 takes for one of another function.
template <template <on_demand> class Definition>
inline constexpr bool is_defined = std::is_empty_v<Definition<0>>;

}  // namespace lifetest::detail
