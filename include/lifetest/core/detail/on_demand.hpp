#pragma once

namespace lifetest::detail {

/// `template <on_demand = 0>` makes a template of code that has no type to vary. An inline function instantiates
/// every template that it calls in every program that includes it; a template does so only where it is used.
using on_demand = int;

}  // namespace lifetest::detail
