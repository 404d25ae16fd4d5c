#pragma once

#include <concepts>
#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include <lifetest/core/detail/on_demand.hpp>

namespace lifetest {

namespace detail {

/// A copy of the text that lasts as long as the program. Equal texts share one.
template <on_demand = 0>
std::string_view intern(std::string_view text) {
    struct store {
        std::mutex mutex;
        std::set<std::string, std::less<>> texts;
    };
    // Never destroyed, since a static object may still use a name after main returns.
    static store* const all = new store;
    const std::scoped_lock lock{all->mutex};
    const auto found = all->texts.find(text);
    return found != all->texts.end() ? *found : *all->texts.emplace(text).first;
}

/// A view of a name that stays valid, even if it was made from a temporary string.
class lasting_name : public std::string_view {
public:
    constexpr lasting_name() = default;
    template <std::convertible_to<std::string_view> Text>
    constexpr lasting_name(const Text& text)
        : std::string_view{std::is_constant_evaluated() ? std::string_view(text) : intern(text)} {}
};

}  // namespace detail

/// The result of `rate = gamma_prior{1, 2}`.
template <std::copy_constructible Value>
struct parameter_binding {
    detail::lasting_name name;
    Value value;
};

/// The name of a parameter. It is safe to keep, whatever text it was made from.
class parameter {
public:
    constexpr explicit parameter(std::string_view name) : name_{name} {}

    [[nodiscard]] constexpr std::string_view name() const { return name_; }
    friend constexpr bool operator==(const parameter&, const parameter&) = default;

    /// Named-argument syntax: the tag itself does not change.
    template <std::copy_constructible Value>
    requires(!std::same_as<Value, parameter>)
        // NOLINTNEXTLINE(misc-unconventional-assign-operator)
        [[nodiscard]] parameter_binding<Value>
        operator=(Value value) const {
        return {name_, std::move(value)};
    }

private:
    detail::lasting_name name_;
};

// A namespace of their own keeps arguments of the same names from shadowing them.
inline namespace tags {
inline constexpr parameter rate{"rate"};
inline constexpr parameter shape{"shape"};
inline constexpr parameter scale{"scale"};
inline constexpr parameter location{"location"};
inline constexpr parameter power{"power"};
inline constexpr parameter fraction{"fraction"};
}  // namespace tags

/// The values that a parameter can take. A threshold is the time at which the support begins, so the data bound it.
/// A share lies above 0, and up to 1.
enum class parameter_range { positive, real, threshold, non_negative_threshold, share };

/// One entry of a distribution's `parameter_list()`.
struct parameter_spec {
    parameter tag;
    parameter_range range = parameter_range::positive;
};

namespace detail {

/// For a sentence: "shape:M1" becomes "shape (M1)".
inline std::string in_words(const parameter& tag) {
    std::string name{tag.name()};
    const auto colon = name.find(':');
    return colon == std::string::npos ? name : name.replace(colon, 1, " (") + ')';
}

}  // namespace detail
}  // namespace lifetest
