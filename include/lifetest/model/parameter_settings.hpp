#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/model/family.hpp>
#include <lifetest/priors/parameter_priors.hpp>

// From the names that a user gives to the parameters that they mean.

namespace lifetest::detail {

/// What the user has said about one parameter.
struct parameter_setting {
    std::optional<double> known_value{};
    interval support{-infinity, infinity};
    bool as_rate = false;  ///< the value and the support are those of the conjugate rate, in place of the scale
};

using known_values = std::vector<parameter_binding<known>>;

/// The place among `specs` of the parameter that a name means. `rate` may stand for the scale of which it is a power.
template <on_demand = 0>
std::size_t resolve_parameter(const family& law, std::span<const parameter_spec> specs, std::string_view name) {
    const std::size_t index = index_in(specs, name);
    if (index == specs.size() && !(name == rate.name() && law.has_rate_alias())) {
        reject_parameter(name, specs);
    }
    return index < specs.size() ? index : law.rate_index();
}

template <on_demand = 0>
std::size_t resolve_parameter(const family& law, std::string_view name) {
    return resolve_parameter(law, law.facts().specs, name);
}

inline void require_given_once(std::string_view name, bool was_given) {
    if (was_given) {
        fail<invalid_input>({"\"", name, "\" is given twice, but must not have two priors or known values"});
    }
}

/// Tells `match` each parameter with the name that applies to it. A name such as "shape" also stands for "shape:1" and
/// "shape:2", unless they are named themselves.
template <on_demand = 0>
void match_names(const family& law, std::span<const parameter_spec> specs, std::size_t count,
                 function_ref<std::string_view(std::size_t)> name_of,
                 function_ref<void(std::size_t parameter, std::size_t name)> match) {
    const auto is_one_of = [](const parameter_spec& spec, std::string_view kind) {
        return spec.tag.name().starts_with(kind) && spec.tag.name().substr(kind.size()).starts_with(':');
    };
    enum class standing : char { unnamed, named, by_kind };
    trivial_vector<standing> seen(count > 0 ? specs.size() : 0);
    for (const bool by_kind : {false, true}) {
        for (std::size_t k = 0; k < count; ++k) {
            bool is_kind = false;
            for (std::size_t i = 0; i < specs.size(); ++i) {
                const bool applies = is_one_of(specs[i], name_of(k));
                is_kind = is_kind || applies;
                if (by_kind && applies && seen[i] != standing::named) {
                    require_given_once(name_of(k), std::exchange(seen[i], standing::by_kind) != standing::unnamed);
                    match(i, k);
                }
            }
            if (!by_kind && !is_kind) {
                const std::size_t index = resolve_parameter(law, specs, name_of(k));
                require_given_once(specs[index].tag.name(),
                                   std::exchange(seen[index], standing::named) != standing::unnamed);
                match(index, k);
            }
        }
    }
}

/// Whether a name that applies to a parameter is that of the conjugate rate, in place of its own.
inline bool is_alias(const family& law, std::string_view name) { return law.has_rate_alias() && name == rate.name(); }

inline interval natural_range(const parameter_spec& spec) {
    const bool is_real = spec.range == parameter_range::real || spec.range == parameter_range::threshold;
    return {is_real ? -infinity : 0, spec.range == parameter_range::share ? 1 : infinity};
}

constexpr bool is_threshold(const parameter_spec& spec) {
    return spec.range == parameter_range::threshold || spec.range == parameter_range::non_negative_threshold;
}

/// `what` and `name` together are the subject of the error.
inline double require_in_range(const parameter_spec& spec, std::string_view what, std::string_view name, double value) {
    const interval range = natural_range(spec);
    if (spec.range == parameter_range::non_negative_threshold) {
        if (value < 0) {
            reject(concat({what, name}), value, "not be negative");
        }
    } else if (!(value > range.lower && value <= range.upper)) {
        reject(concat({what, name}), value, is_finite(range.upper) ? "be above 0, and at most 1" : "be positive");
    }
    return value;
}

inline number checked_known(const parameter_spec& spec, std::string_view called, double value) {
    return require_in_range(spec, "the known ", called, value);
}

}  // namespace lifetest::detail
