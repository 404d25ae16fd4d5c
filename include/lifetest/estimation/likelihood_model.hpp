#pragma once

#include <concepts>
#include <span>

#include <lifetest/core/concepts.hpp>
#include <lifetest/core/parameter.hpp>

namespace lifetest {

/// A model that is given by its log-likelihood, with its data inside. `parameters()` is where searches start. Optional:
/// `life(values)`, the law of a new unit; `sample_size()`; and `states()`, as a scheme gives them.
template <class M>
concept likelihood_model = std::copy_constructible<M> && requires(const M& model, std::span<const double> values) {
    { *model.parameter_list().begin() } -> std::convertible_to<parameter_spec>;
    { *model.parameters().begin() } -> std::convertible_to<double>;
    { model.log_likelihood(values) } -> std::convertible_to<double>;
};

}  // namespace lifetest
