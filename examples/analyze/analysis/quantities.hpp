#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <lifetest/core/quantities.hpp>
#include <lifetest/estimation/model_quantities.hpp>

#include "../data/conditions.hpp"
#include "model.hpp"

namespace analyze {

/// A quantity in divided units. Multiplying by `unit` takes its value back to those of the file.
struct wanted_quantity {
    std::string key;
    lifetest::model_quantity what;
    double unit = 1;

    /// The parameter, if it is one. It refers to the key.
    [[nodiscard]] std::optional<lifetest::parameter> tag() const {
        const auto* const own = std::get_if<lifetest::quantity>(&what);
        const bool is_parameter = own != nullptr ? std::holds_alternative<lifetest::parameter>(*own)
                                                 : std::holds_alternative<lifetest::coefficient>(what);
        return is_parameter ? std::optional{lifetest::parameter{key}} : std::nullopt;
    }
};

inline wanted_quantity divided_quantity(const quantity_request& request, double divisor) {
    switch (request.kind) {
        case quantity_kind::reliability:
            return {request.text, lifetest::reliability{request.value / divisor}};
        case quantity_kind::hazard:
            return {request.text, lifetest::hazard_rate{request.value / divisor}, 1 / divisor};
        case quantity_kind::quantile:
            return {request.text, lifetest::life_quantile{request.value}, divisor};
        default:
            return {request.text, lifetest::mean_life{}, divisor};
    }
}

/// The coefficients, and the acceleration factor of each tested condition if they are few. A law on the whole line has
/// no factors, since a covariate adds to its life.
inline void add_regression_quantities(std::vector<wanted_quantity>& wanted, const model& life, const options& chosen,
                                      const lifetest::covariate_data& data) {
    constexpr std::size_t most_factors = 12;
    for (const std::string& name : data.coefficient_names()) {
        wanted.push_back({name, lifetest::coefficient{name.substr(name.find(':') + 1)}});
    }
    if (data.level_count() <= most_factors && life.family.support().lower >= 0) {
        for (const lifetest::covariate_sample& level : data.levels()) {
            if (level.at != data.use()) {
                wanted.push_back(
                    {"acceleration:" + condition_text(chosen, level.at), lifetest::acceleration_factor{level.at}});
            }
        }
    }
}

/// The parameters, a conjugate rate if a prior is put on it, those of a regression, and then what was asked for. The
/// parameters of failure modes are left to each mode. The result refers to `life`.
inline std::vector<wanted_quantity> quantities_of(const model& life, const options& chosen, const experiment& data) {
    std::vector<wanted_quantity> wanted;
    for (const lifetest::parameter_spec& spec :
         data.modes ? std::vector<lifetest::parameter_spec>{} : life.family.parameter_list()) {
        wanted.push_back({std::string{spec.tag.name()}, spec.tag});
    }
    const auto is_on_rate = [](const prior_request& prior) { return prior.parameter == "rate"; };
    const auto is_rate = [](const wanted_quantity& one) { return one.key.starts_with("rate"); };
    if (!data.modes && std::any_of(chosen.priors.begin(), chosen.priors.end(), is_on_rate) &&
        std::none_of(wanted.begin(), wanted.end(), is_rate)) {
        wanted.push_back({"rate", lifetest::rate});
    }
    if (data.covariates) {
        add_regression_quantities(wanted, life, chosen, *data.covariates);
    }
    for (const quantity_request& request : chosen.quantities) {
        wanted.push_back(divided_quantity(request, chosen.divisor));
    }
    return wanted;
}

}  // namespace analyze
