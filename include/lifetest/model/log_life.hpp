#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/family_of.hpp>
#include <lifetest/numerics/function_ref.hpp>

// The parameters that are the location and the spread of the logarithm of a life.
namespace lifetest::detail {

/// One declared law among a model's parameters.
struct log_life_part {
    const family* law = nullptr;
    std::size_t offset = 0;
    std::size_t location = 0;
    std::optional<std::size_t> spread{};

    [[nodiscard]] const extended_structure& form() const { return *law->facts().log_life; }
    [[nodiscard]] parameter_role role_of(std::size_t index) const { return form().plain.roles[index - offset]; }
    [[nodiscard]] std::size_t third() const { return offset + extended_structure::third; }

    /// The logarithm of the spread is this times that of its parameter.
    [[nodiscard]] double spread_sign() const { return role_of(*spread) == parameter_role::scale ? 1 : -1; }

    [[nodiscard]] double spread_at(parameter_view at) const {
        if (!spread) {
            return form().plain.fixed_scale;
        }
        return spread_sign() > 0 ? at[*spread].value : 1 / at[*spread].value;
    }

    [[nodiscard]] double location_at(parameter_view at) const {
        const parameter_role role = role_of(location);
        double own = role == parameter_role::location ? at[location].value : at[location].log;
        own *= role == parameter_role::rate ? -form().plain.fixed_scale : 1;
        return form().plain.g.unit == 1 ? own : own + std::log(form().plain.g.unit);
    }

    /// Multiplies the life by e^shift, or adds the shift to a life that is declared without a logarithm.
    void stretch(std::span<number> at, double shift) const {
        const parameter_role role = role_of(location);
        number& value = at[location];
        const double change = role == parameter_role::rate ? -shift / form().plain.fixed_scale : shift;
        value = role == parameter_role::location ? number{value.value + change} : number::from_log(value.log + change);
    }
};

/// The declared laws that make up a law, in the order of its parameters.
template <on_demand = 0>
trivial_vector<log_life_part> log_life_parts(const family& law, std::size_t offset = 0) {
    trivial_vector<log_life_part> found;
    if (law.facts().log_life) {
        log_life_part& own = found.push_back({&law, offset});
        for (std::size_t i = offset; i < offset + law.facts().specs.size(); ++i) {
            if (moves_location(own.role_of(i))) {
                own.location = i;
            } else if (own.role_of(i) != parameter_role::none) {
                own.spread = i;
            }
        }
    }
    for (const family_part& part : law.facts().parts) {
        found.append(log_life_parts(*part.law, offset + part.offset));
    }
    return found;
}

/// Whether the test holds for a law, or for each of the laws that it is made of.
template <on_demand = 0>
bool holds_for_each_law(const family& law, function_ref<bool(const family&, std::size_t offset)> test,
                        std::size_t offset = 0) {
    for (const family_part& part : law.facts().parts) {
        if (!holds_for_each_law(*part.law, test, offset + part.offset)) {
            return false;
        }
    }
    return !law.facts().parts.empty() || test(law, offset);
}

/// Whether a stretch of the time is declared to be the same as a change of the parameters.
template <on_demand = 0>
bool is_stretchable(const family& law) {
    return holds_for_each_law(law, [](const family& each, std::size_t /*offset*/) {
        const auto& form = each.facts().log_life;
        return form && form->kind != extension::threshold && form->plain.g.kind == time_transform::form::logarithm;
    });
}

/// Whether it is declared that T = location + scale Z, with a parameter for the location.
inline bool has_plain_location(const family& law) {
    const auto& form = law.facts().structure;
    return form && form->g.kind == time_transform::form::identity && form->left_tail() != tail_kind::bounded &&
           !form->is_adapted() && form->rank == 1 &&
           std::count(form->roles.begin(), form->roles.end(), parameter_role::location) == 1;
}

/// The last value of a model whose covariates move the time itself, once that is done. No other finite value has this
/// logarithm, so the values alone show that their parameters do not give the law.
inline number time_shift(double shift) { return {shift, infinity}; }
inline bool has_time_shift(parameter_view at) { return at.back().log == infinity && is_finite(at.back().value); }

/// `what` is the subject of the error.
[[noreturn, gnu::cold]] inline void refuse_at_other_condition(std::string_view what) {
    fail<model_error>({what,
                       " is asked for at another condition, but must be at the use condition: no parameter of this law "
                       "is declared to move with the covariates. Ask for a built-in quantity or target, or make this "
                       "the use condition with at() on the data"});
}

}  // namespace lifetest::detail
