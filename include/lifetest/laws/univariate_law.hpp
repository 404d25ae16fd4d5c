#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include <lifetest/model/verdict.hpp>
#include <lifetest/numerics/axis.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/memo.hpp>
#include <lifetest/numerics/quadrature/integrand_facts.hpp>
#include <lifetest/numerics/tails.hpp>

namespace lifetest::detail {

/// A function whose expectation is wanted.
struct transform {
    function_ref<signed_log(const number&)> apply;
    integrand_facts facts{};
    std::optional<moment>
        form{};        ///< set if it is exactly the function of this moment, for which a law may have a closed form
    double power = 0;  ///< it is known to grow as fast as this power of a large value
    double centre = unknown;  ///< set if it is the square of the distance from this

    /// The same, but negative for a moment that grows towards 0.
    [[nodiscard]] double leading_power() const { return form && form->is_power() ? form->order : power; }

    [[nodiscard]] signed_log operator()(const number& x) const { return apply_if_resolved(apply, x); }
};

/// An expectation, with the end that is to blame if it is not finite.
struct traced_expectation {
    signed_log value{};
    open_end blamed{};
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
    /// Both tails are given, so that a small upper one keeps its digits. It may be infinite.
    [[nodiscard]] virtual number quantile(double below, double above) const = 0;

    /// The shortest interval. Empty for a continuous law, whose search `shortest_of` brings only to programs that ask.
    [[nodiscard]] virtual std::optional<interval> shortest(double /*level*/) const { return std::nullopt; }
    /// Its logarithm is +infinity on plain numerical evidence that it does not exist.
    [[nodiscard]] virtual signed_log expect(const transform& f) const = 0;

    /// The same law with every figure moved by its numerical error, up or down by the sign of `side`. Null for a law
    /// that is right to the promised digits.
    [[nodiscard]] virtual std::shared_ptr<const univariate_law> displaced(double /*side*/) const { return nullptr; }

    /// The same law to the three digits that a plot shows. Null if that would be no quicker.
    [[nodiscard]] virtual std::shared_ptr<const univariate_law> for_drawing() const { return nullptr; }

    /// The same, but a moment is kept for the next figure that rests on it.
    template <on_demand = 0>
    [[nodiscard]] traced_expectation expect_once(const transform& f) const {
        const auto integrate = [&] {
            traced_expectation result;
            transform own = f;
            own.facts.blamed = &result.blamed;
            result.value = expect(own);
            return result;
        };
        return f.form ? moments_.get(f.form->key(), integrate) : integrate();
    }

    /// The reason goes on from "its integral diverges".
    [[nodiscard]] verdict has_moment(const moment& wanted) const {
        return wanted.is_bounded_on(support()) ? verdict::yes() : has_unbounded_moment(wanted);
    }

protected:
    [[nodiscard]] virtual verdict has_unbounded_moment(const moment& wanted) const = 0;

private:
    std::string name_;
    memo<traced_expectation> moments_;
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
    [[nodiscard]] number quantile(double /*below*/, double /*above*/) const override { return value_; }
    [[nodiscard]] std::optional<interval> shortest(double /*level*/) const override { return support(); }
    [[nodiscard]] signed_log expect(const transform& f) const override { return f.apply(value_); }

private:
    [[nodiscard]] verdict has_unbounded_moment(const moment& wanted) const override {
        const bool is_infinite =
            wanted.is_power() ? wanted.order * signed_of(value_).log == infinity : value_.log == infinity;
        return is_infinite ? verdict::no(concat({"since the value is ", value_.value})) : verdict::yes();
    }

    number value_;
};

}  // namespace lifetest::detail
