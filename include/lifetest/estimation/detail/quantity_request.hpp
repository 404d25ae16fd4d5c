#pragma once

#include <concepts>
#include <functional>
#include <type_traits>
#include <variant>

#include <lifetest/core/quantities.hpp>
#include <lifetest/estimation/any_distribution.hpp>

namespace lifetest::detail {

/// A built-in quantity, or a user's function of the parameters.
using quantity_request = std::variant<quantity, std::function<double(const point&)>>;

template <estimable_distribution D, class Q>
requires std::convertible_to<Q, quantity> || std::is_invocable_r_v<double, const Q&, const D&> quantity_request
request_for(const D& prototype, const Q& wanted) {
    if constexpr (std::convertible_to<Q, quantity>) {
        return quantity_request{std::in_place_index<0>, wanted};
    } else {
        return [prototype, wanted](const point& at) { return wanted(member_at(prototype, at)); };
    }
}

}  // namespace lifetest::detail
