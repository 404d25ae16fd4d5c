#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/family.hpp>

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

    /// Multiplies the life by e^shift.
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

/// Whether a stretch of the time is declared to be the same as a change of the parameters.
template <on_demand = 0>
bool is_stretchable(const family& law) {
    const std::vector<family_part>& parts = law.facts().parts;
    const auto& form = law.facts().log_life;
    return parts.empty()
               ? form && form->kind != extension::threshold
               : std::all_of(parts.begin(), parts.end(), [](const auto& part) { return is_stretchable(*part.law); });
}

}  // namespace lifetest::detail
