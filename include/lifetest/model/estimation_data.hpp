#pragma once

#include <concepts>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/schemes/covariate_data.hpp>
#include <lifetest/schemes/mode_data.hpp>

namespace lifetest {

/// What `fit` and `posterior` accept: a sampling scheme, or lives with covariates. Written as one constraint, so that
/// the compiler names the member that a scheme lacks.
template <class S>
concept life_data = sampling_scheme<std::conditional_t<std::same_as<S, covariate_data>, any_scheme, S>>;

namespace detail {

/// The regressors at the condition that figures are given for, less those at the use condition. Empty if they are
/// equal.
using regressor_shift = std::vector<double>;

/// All that estimation knows of the data.
struct estimation_data {
    likelihood whole;
    std::vector<std::pair<std::string, likelihood>> modes{};
    std::shared_ptr<const covariate_design> design{};
    std::vector<double> use{};  ///< the regressors at the use condition
};

template <life_data S>
estimation_data estimation_data_of(const S& data) {
    if constexpr (std::same_as<S, covariate_data>) {
        const auto& all = access::inside(data);
        return {all->terms, {}, {all, &all->design}, all->design.row(data.use())};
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
