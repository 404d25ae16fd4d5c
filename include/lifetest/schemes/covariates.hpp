#pragma once

#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include <lifetest/core/errors.hpp>

namespace lifetest {

enum class covariate_kind : std::uint8_t { linear, inverse_power, arrhenius, factor };

/// Something that stretches the life: its logarithm moves by a coefficient times a function of the value x.
struct covariate {
    std::string name;
    covariate_kind kind = covariate_kind::linear;

    /// x itself.
    static covariate linear(std::string name) { return {std::move(name), covariate_kind::linear}; }
    /// log x, so that the life is proportional to x^coefficient.
    static covariate inverse_power(std::string name) { return {std::move(name), covariate_kind::inverse_power}; }
    /// 1 / (k (x + 273.15)), for x in degrees Celsius. The coefficient is the activation energy in electronvolts.
    static covariate arrhenius(std::string name) { return {std::move(name), covariate_kind::arrhenius}; }
    /// A label. Each level but the first seen has a coefficient.
    static covariate factor(std::string name) { return {std::move(name), covariate_kind::factor}; }
};

/// A number, or the level of a factor.
class covariate_value {
public:
    template <class Number>
    requires std::is_arithmetic_v<Number> covariate_value(Number number) : value_{static_cast<double>(number)} {}
    covariate_value(std::string level) : value_{std::move(level)} {}
    covariate_value(const char* level) : value_{std::string{level}} {}

    [[nodiscard]] bool is_number() const { return std::holds_alternative<double>(value_); }
    /// Throws `invalid_input` for a label.
    [[nodiscard]] double number() const {
        if (!is_number()) {
            detail::fail<invalid_input>({"the value is \"", text(), "\", but must be a number"});
        }
        return std::get<double>(value_);
    }
    /// The label, or the number written out.
    [[nodiscard]] std::string text() const {
        return is_number() ? detail::show(std::get<double>(value_)) : std::get<std::string>(value_);
    }

    friend bool operator==(const covariate_value&, const covariate_value&) = default;

private:
    std::variant<double, std::string> value_;
};

/// A value for each covariate, in their order.
using condition = std::vector<covariate_value>;

}  // namespace lifetest
