#pragma once

#include <concepts>
#include <memory>
#include <string>
#include <vector>

#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/estimation_data.hpp>
#include <lifetest/model/parameter_settings.hpp>
#include <lifetest/priors/prior_set.hpp>

namespace lifetest::detail {

template <on_demand>
class matched_priors;

/// What a model is made from.
struct model_request {
    family_pointer law;
    estimation_data data;
    std::vector<parameter_spec> specs{};  ///< the parameters of the law, and then any coefficients
    trivial_vector<parameter_setting> settings{};
    std::shared_ptr<const matched_priors<0>> priors{};  ///< null if a maximum is wanted
};

template <on_demand = 0>
std::vector<parameter_spec> with_coefficients(const family& law, const std::vector<std::string>& names) {
    std::vector<parameter_spec> specs = law.facts().specs;
    for (const std::string& name : names) {
        specs.push_back({parameter{name}, parameter_range::real});
    }
    return specs;
}

/// With no parameter known yet, and no priors.
template <life_data S>
model_request request_of(const family_pointer& law, const S& data) {
    if constexpr (std::same_as<S, covariate_data>) {
        return {law, estimation_data_of(data), with_coefficients(*law, data.coefficient_names())};
    } else {
        return {law, estimation_data_of(data), law->facts().specs};
    }
}

}  // namespace lifetest::detail
