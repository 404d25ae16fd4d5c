#pragma once

#include <array>
#include <cstddef>
#include <tuple>
#include <type_traits>

#include <lifetest/core/concepts.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/log_math.hpp>

namespace lifetest {

/// Base that gives a law its constructor, `parameter_list()` and `parameters()`, for positive parameters with these
/// tags. The constructor takes them in this order, and throws `invalid_input` for one that is not positive and finite.
template <real_number Real, const parameter&... Tags>
class positive_parameters {
public:
    explicit(sizeof...(Tags) == 1)
        positive_parameters(const std::conditional_t<true, wide_number<Real>, decltype(Tags)>&... values)
        : values_{detail::require_positive(Tags.name(), values)...} {}

    static constexpr auto parameter_list() { return std::array{parameter_spec{Tags}...}; }
    [[nodiscard]] std::array<Real, sizeof...(Tags)> parameters() const {
        return std::apply([](const auto&... each) { return std::array{each.value...}; }, values_);
    }

protected:
    /// The parameters with their logarithms.
    [[nodiscard]] const std::array<wide_number<Real>, sizeof...(Tags)>& values() const { return values_; }

private:
    std::array<wide_number<Real>, sizeof...(Tags)> values_;
};

}  // namespace lifetest
