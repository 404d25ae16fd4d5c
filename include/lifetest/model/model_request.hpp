#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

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
    std::vector<parameter_setting> settings{};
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
template <on_demand = 0>
model_request request_of(const family_pointer& law, estimation_data data) {
    std::vector<parameter_spec> specs = law->facts().specs;
    for (const parameter_spec& each : data.coefficients) {
        specs.push_back(each);
    }
    return {law, std::move(data), std::move(specs)};
}

template <life_data S>
model_request request_of(const family_pointer& law, const S& data) {
    return request_of(law, estimation_data_of(data));
}

}  // namespace lifetest::detail
