#pragma once

#include <concepts>
#include <string>
#include <utility>
#include <variant>

#include <lifetest/core/quantities.hpp>
#include <lifetest/schemes/covariates.hpp>

// What can be estimated of a model with covariates or failure modes, beside the quantities of its law.
namespace lifetest {

/// The parameter "coefficient:NAME" of a covariate, or "coefficient:NAME=LEVEL" of a factor's level.
class coefficient {
public:
    explicit coefficient(const std::string& covariate_name) : name_{detail::concat({"coefficient:", covariate_name})} {}
    coefficient(const std::string& factor_name, const std::string& level) : coefficient{factor_name + '=' + level} {}

    [[nodiscard]] const std::string& name() const { return name_; }

    /// `coefficient{"temp"} = normal_prior{0.7, 0.2}`.
    template <std::copy_constructible Value>
    requires(!std::same_as<Value, coefficient>)
        // NOLINTNEXTLINE(misc-unconventional-assign-operator)
        [[nodiscard]] parameter_binding<Value>
        operator=(Value value) const {
        return {name_, std::move(value)};
    }

private:
    std::string name_;
};

/// How many times longer a unit lives at the use condition than at this one.
class acceleration_factor {
public:
    explicit acceleration_factor(condition test) : test_{std::move(test)} {}
    [[nodiscard]] const condition& test() const { return test_; }

private:
    condition test_;
};

/// The chance that a unit, run until it fails, does so in this mode.
class mode_probability {
public:
    explicit mode_probability(std::string mode) : mode_{std::move(mode)} {}
    [[nodiscard]] const std::string& mode() const { return mode_; }

private:
    std::string mode_;
};

/// Any of the built-in things that can be estimated, for programs that choose them at run time.
using model_quantity = std::variant<quantity, coefficient, acceleration_factor, mode_probability>;

}  // namespace lifetest
