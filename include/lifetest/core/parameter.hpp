#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace lifetest {

class parameter;

/// The result of `rate = gamma_prior{1, 2}`.
template <std::copy_constructible Value>
struct parameter_binding {
    std::string_view name;
    Value value;
};

/// The name of a parameter. The text must outlive the tag, as a string literal does.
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
    std::string_view name_;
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
