#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <utility>
#include <variant>

#include <lifetest/core/quantities.hpp>
#include <lifetest/model/family.hpp>
#include <lifetest/model/model_quantities.hpp>

namespace lifetest::detail {

/// A user's function of the parameters.
using parameter_function = std::function<double(parameter_view)>;

template <on_demand>
class estimand_builder;

/// Declares a quantity of this type, so that a program compiles only those that it names. See estimand.hpp.
template <std::convertible_to<quantity> Q>
void declare_quantity(estimand_builder<0>& builder, const quantity& wanted);

/// One of four things that can be estimated. It may refer to what it was made from.
struct quantity_request {
    std::optional<quantity> built_in;
    void (*declare)(estimand_builder<0>&, const quantity&) = nullptr;
    parameter_function function;
    const acceleration_factor* factor = nullptr;
    const mode_probability* first_mode = nullptr;

    template <std::convertible_to<quantity> Q>
    quantity_request(const Q& wanted) : built_in{wanted}, declare{declare_quantity<Q>} {}
    quantity_request(parameter_function wanted) : function{std::move(wanted)} {}
    quantity_request(const acceleration_factor& wanted) : factor{&wanted} {}
    quantity_request(const mode_probability& wanted) : first_mode{&wanted} {}
};

template <class Q>
concept built_in_quantity = std::convertible_to<Q, quantity> || std::same_as<Q, coefficient> ||
    std::same_as<Q, acceleration_factor> || std::same_as<Q, mode_probability> || std::same_as<Q, model_quantity>;

template <class Q, class Variant>
inline constexpr bool is_one_of_variant = false;
template <class Q, class... Types>
inline constexpr bool is_one_of_variant<Q, std::variant<Types...>> = (std::same_as<Q, Types> || ...);

template <built_in_quantity Q>
quantity_request request_for(const Q& wanted) {
    if constexpr (std::same_as<Q, model_quantity>) {
        return std::visit([](const auto& each) { return request_for(each); }, wanted);
    } else if constexpr (std::same_as<Q, coefficient>) {
        return parameter{wanted.name()};
    } else if constexpr (std::convertible_to<Q, quantity> && !is_one_of_variant<Q, quantity>) {
        return quantity(wanted);
    } else {
        return wanted;
    }
}

}  // namespace lifetest::detail
