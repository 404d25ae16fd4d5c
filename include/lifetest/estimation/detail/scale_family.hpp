#pragma once

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/any_distribution.hpp>
#include <lifetest/model/parameter_settings.hpp>
#include <lifetest/numerics/search/roots.hpp>
#include <lifetest/priors/parameter_priors.hpp>

namespace lifetest::detail {

/// A family whose one unknown parameter is declared to move the hazard the same way at all times, so that its members
/// are ordered by how long their lives are.
template <on_demand = 0>
class scale_family {
public:
    /// `user` names what needs such a family.
    scale_family(const any_distribution& model, const std::vector<parameter_binding<known>>& fixed,
                 const std::string& user)
        : model_{model}, index_{scale_index(law(), user)} {
        const std::vector<parameter_spec>& specs = law().facts().specs;
        std::vector<bool> is_known(specs.size());
        trivial_vector<number> at = values_in(model);
        for (const auto& [name, value] : fixed) {
            const std::size_t index = resolve_parameter(law(), name);
            if (index == index_) {
                fail<invalid_input>({"\"", name, "\" is given, but must be unknown for ", user});
            }
            require_given_once(name, is_known[index]);
            is_known[index] = true;
            at[index] = checked_known(specs[index], specs[index].tag.name(), value.value());
        }
        for (std::size_t i = 0; i < specs.size(); ++i) {
            if (!is_known[i] && i != index_) {
                fail<invalid_input>({"the ", specs[i].tag.name(), " is unknown, but must be known for ", user});
            }
        }
        model_ = member_of(family_in(model), at);
        line_ = axis{natural_range(specs[index_])};
        is_rate_ = law().facts().conjugate_rate ? law().rate_power(at) > 0 : specs[index_].tag == rate;
    }

    [[nodiscard]] const family& law() const { return *family_in(model_); }

    /// Lives grow with the position.
    [[nodiscard]] any_distribution member(double position) const {
        trivial_vector<number> at = values_in(model_);
        at[index_] = value(position);
        return member_of(family_in(model_), at);
    }

    /// The member at which the logarithm of a sum of hazards, which falls as lives grow, has a given value.
    [[nodiscard]] double position_where(function_ref<double(const any_distribution&)> log_hazards,
                                        double wanted) const {
        const double start = line_.position(values_in(model_)[index_]) * (is_rate_ ? -1 : 1);
        return solve_increasing<double>([&](double position) { return wanted - log_hazards(member(position)); }, start,
                                        1);
    }

    /// 1 if the quantity grows with the lives, -1 if it falls, and 0 if it is known.
    [[nodiscard]] double trend_of(const quantity& wanted) const {
        if (const auto* tag = std::get_if<parameter>(&wanted)) {
            const double own = is_rate_ || *tag == rate ? -1 : 1;
            return resolve_parameter(law(), tag->name()) == index_ ? own : 0;
        }
        return std::holds_alternative<hazard_rate>(wanted) ? -1 : 1;
    }

    /// The limit of a quantity that is not known, as lives grow without bound.
    [[nodiscard]] double limit_of(const quantity& wanted) const {
        const double end = model_.support().upper;
        if (const auto* at = std::get_if<reliability>(&wanted)) {
            return at->time() < end ? 1 : 0;
        }
        if (trend_of(wanted) < 0) {
            return 0;
        }
        if (std::holds_alternative<parameter>(wanted)) {
            return infinity;
        }
        return end;
    }

private:
    [[nodiscard]] number value(double position) const { return line_.value(is_rate_ ? -position : position); }

    static std::size_t scale_index(const family& law, const std::string& user) {
        const family::traits& facts = law.facts();
        // A threshold only delays the law that it is added to.
        for (std::size_t i = 0; i < facts.specs.size() && facts.parts.empty(); ++i) {
            if (!is_threshold(facts.specs[i]) &&
                (law.orders_hazard(i) || (facts.is_delayed() && moves_location(facts.log_life->plain.roles[i])))) {
                return i;
            }
        }
        fail<invalid_input>(
            {"the law has no parameter that is known to raise or lower its hazard at all times, but must "
             "have one for ",
             user});
    }

    any_distribution model_;
    std::size_t index_;
    axis line_;
    bool is_rate_ = false;
};

}  // namespace lifetest::detail
