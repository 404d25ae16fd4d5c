#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include <lifetest/numerics/axis.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/smoothness.hpp>
#include <lifetest/numerics/tails.hpp>

namespace lifetest::detail {

inline signed_log signed_of(const number& x) { return x.value < 0 ? signed_log::of(x.value) : signed_log{x.log}; }
inline number number_of(const signed_log& x) { return x.sign < 0 ? number{x.value()} : number::from_log(x.log); }

/// Forms of a function for which a law may have a shortcut.
struct known_form {
    std::optional<double> power{};  ///< set if it is x^power
    std::optional<double> tilt{};   ///< set if it is e^(tilt x)
};

/// A function whose expectation is wanted.
struct transform {
    function_ref<signed_log(const number&)> apply;
    smoothness kind = smoothness::smooth;
    known_form form{};
};

/// What stands behind a `posterior_law`.
class univariate_law {
public:
    explicit univariate_law(std::string name) : name_{std::move(name)} {}
    univariate_law(const univariate_law&) = delete;
    univariate_law& operator=(const univariate_law&) = delete;
    virtual ~univariate_law() = default;

    [[nodiscard]] const std::string& name() const { return name_; }

    [[nodiscard]] virtual interval support() const = 0;
    [[nodiscard]] virtual bool has_density() const { return true; }
    /// The density is only rough unless it is asked for.
    [[nodiscard]] virtual tails tails_at(double x, bool with_density) const = 0;
    /// Both tails are given, so that a small upper one keeps its digits.
    [[nodiscard]] virtual double quantile(double below, double above) const = 0;
    [[nodiscard]] virtual interval shortest(double level) const = 0;
    /// Its logarithm is +infinity if it does not exist.
    [[nodiscard]] virtual signed_log expect(const transform& f) const = 0;

private:
    std::string name_;
};

using law_pointer = std::shared_ptr<const univariate_law>;

/// The law of something that is known.
class point_mass_law final : public univariate_law {
public:
    point_mass_law(std::string name, const number& value) : univariate_law{std::move(name)}, value_{value} {}

    [[nodiscard]] interval support() const override { return {value_.value, value_.value}; }
    [[nodiscard]] bool has_density() const override { return false; }
    [[nodiscard]] tails tails_at(double x, bool /*with_density*/) const override {
        return x < value_.value ? tails{0, 1, 0} : tails{1, 0, 0};
    }
    [[nodiscard]] double quantile(double /*below*/, double /*above*/) const override { return value_.value; }
    [[nodiscard]] interval shortest(double /*level*/) const override { return support(); }
    [[nodiscard]] signed_log expect(const transform& f) const override { return f.apply(value_); }

private:
    number value_;
};

}  // namespace lifetest::detail
