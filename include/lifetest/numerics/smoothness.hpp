#pragma once

namespace lifetest::detail {

/// What is known of an integrand. A `smooth` one is first tried with the few points of the density's own Gauss rules;
/// a `general` one may have corners and jumps.
enum class smoothness { smooth, general };

}  // namespace lifetest::detail
