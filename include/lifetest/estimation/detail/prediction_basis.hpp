#pragma once

#include <memory>
#include <vector>

#include <lifetest/estimation/detail/multivariate_seam.hpp>
#include <lifetest/estimation/detail/posterior_seam.hpp>

namespace lifetest::detail {

/// A posterior, from one engine or the other.
struct posterior_source {
    posterior_pointer nested{};
    std::shared_ptr<const multivariate_posterior> multivariate{};
    regressor_shift shift{};
};

/// What a built-in target needs to make its predictive law.
struct prediction_basis : posterior_source {
    std::vector<sample_state> states{};
};

template <class T>
concept built_in_target = requires(const T& target, const prediction_basis& basis) {
    target.predict(basis);
};

}  // namespace lifetest::detail
