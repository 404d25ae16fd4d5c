#pragma once

#include <concepts>
#include <memory>
#include <utility>

namespace lifetest::detail {

/// As `std::make_shared`, which compiles three times as many functions for each type. The classes of one `Base` also
/// have their code in common.
template <std::destructible T, std::destructible Base = T, class... Arguments>
std::shared_ptr<const Base> share(Arguments&&... arguments) {
    const Base* const made = new T(std::forward<Arguments>(arguments)...);
    return std::shared_ptr<const Base>{made};
}

}  // namespace lifetest::detail
