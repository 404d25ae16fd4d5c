#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/schemes/covariate_data.hpp>
#include <lifetest/schemes/mode_data.hpp>

namespace lifetest {

/// What `fit` and `posterior` accept: a sampling scheme, or lives with covariates. It is no disjunction, of which a
/// compiler would not say what a would-be scheme lacks.
template <class S>
concept life_data = sampling_scheme<std::conditional_t<std::same_as<S, covariate_data>, any_scheme, S>>;

namespace detail {

/// All that estimation knows of the data.
struct estimation_data {
    likelihood whole;
    std::vector<std::pair<std::string, likelihood>> modes{};
    std::shared_ptr<const covariate_design> design{};
    std::vector<double> use{};                   ///< the regressors at the use condition
    std::vector<std::uint32_t> state_entries{};  ///< for each sample's state, its place in the design
};

template <life_data S>
estimation_data estimation_data_of(const S& data) {
    if constexpr (std::same_as<S, covariate_data>) {
        return {data.terms({}), {}, data.shared_design({}), data.design({}).row(data.use())};
    } else {
        estimation_data result{data.likelihood()};
        if constexpr (std::same_as<S, mode_data>) {
            for (const std::string& mode : data.modes()) {
                result.modes.emplace_back(mode, data.of_mode(mode).likelihood());
            }
        }
        return result;
    }
}

}  // namespace detail
}  // namespace lifetest
