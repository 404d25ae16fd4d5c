#pragma once

namespace lifetest::detail {

/// Marks the members through which built-in parts declare their structure to the library.
struct internal {};

}  // namespace lifetest::detail
