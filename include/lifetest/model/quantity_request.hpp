#pragma once

#include <concepts>
#include <functional>
#include <type_traits>
#include <variant>

#include <lifetest/core/quantities.hpp>
#include <lifetest/model/any_distribution.hpp>
#include <lifetest/model/model_quantities.hpp>

namespace lifetest::detail {

/// A user's function of the parameters.
using parameter_function = std::function<double(parameter_view)>;

/// It may refer to the name of a parameter that the caller holds.
using quantity_request = std::variant<quantity, parameter_function, acceleration_factor, mode_probability>;

template <class Q>
concept built_in_quantity = std::convertible_to<Q, quantity> || std::same_as<Q, coefficient> ||
    std::same_as<Q, acceleration_factor> || std::same_as<Q, mode_probability> || std::same_as<Q, model_quantity>;

template <estimable_distribution D, class Q>
requires built_in_quantity<Q> || std::is_invocable_r_v<double, const Q&, const D&> quantity_request
request_for(const D& prototype, const Q& wanted) {
    if constexpr (std::same_as<Q, model_quantity>) {
        return std::visit([&prototype](const auto& each) { return request_for(prototype, each); }, wanted);
    } else if constexpr (std::same_as<Q, coefficient>) {
        return quantity{parameter{wanted.name()}};
    } else if constexpr (std::convertible_to<Q, quantity>) {
        return quantity_request{std::in_place_index<0>, wanted};
    } else if constexpr (built_in_quantity<Q>) {
        return wanted;
    } else {
        return [prototype, wanted](parameter_view at) { return wanted(member_at(prototype, at)); };
    }
}

}  // namespace lifetest::detail
