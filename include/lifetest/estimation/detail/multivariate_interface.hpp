#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <lifetest/core/detail/seam.hpp>
#include <lifetest/engines/linear_estimate.hpp>
#include <lifetest/engines/random_source.hpp>
#include <lifetest/engines/wanted_ends.hpp>
#include <lifetest/laws/univariate_law.hpp>
#include <lifetest/model/estimation_data.hpp>
#include <lifetest/model/parameter_draws.hpp>
#include <lifetest/model/quantity_request.hpp>
#include <lifetest/priors/prior_set.hpp>

// All that `fit`, `posterior` and the targets ask of the engine for any number of unknowns. It stands behind virtual
// functions, so that a program whose types rule it out does not compile it.

namespace lifetest::detail {

struct event;

/// The regressors at the condition that figures are given for, less those at the use condition. Empty if they are
/// equal.
using regressor_shift = std::vector<double>;

class multivariate_result {
public:
    multivariate_result() = default;
    multivariate_result(const multivariate_result&) = delete;
    multivariate_result& operator=(const multivariate_result&) = delete;
    virtual ~multivariate_result() = default;

    [[nodiscard]] virtual regressor_shift shift_to(const condition& other) const = 0;
};

class multivariate_maximum : public multivariate_result {
public:
    double log_likelihood = 0;
    std::size_t unknowns = 0;
    double sample_size = 0;
    std::vector<std::string> warnings;

    [[nodiscard]] virtual std::vector<std::string> estimated_names() const = 0;
    [[nodiscard]] virtual std::vector<number> best(const regressor_shift& shift) const = 0;
    [[nodiscard]] virtual double estimate(const quantity_request& wanted, const regressor_shift& shift) const = 0;
    [[nodiscard]] virtual linear_estimate linearise(const quantity_request& wanted,
                                                    const regressor_shift& shift) const = 0;
    [[nodiscard]] virtual interval likelihood_ratio_interval(const quantity_request& wanted,
                                                             const regressor_shift& shift,
                                                             const wanted_ends& ends) const = 0;
};

class multivariate_posterior : public multivariate_result {
public:
    std::vector<std::string> prior_description;
    interval range_of_lives;

    [[nodiscard]] virtual law_pointer marginal(const quantity_request& wanted, const regressor_shift& shift) const = 0;
    [[nodiscard]] virtual law_pointer predictive(const event& wanted, const regressor_shift& shift) const = 0;
    /// Of the units in service that `fleet` lists.
    [[nodiscard]] virtual law_pointer count(const event& fleet) const = 0;
    [[nodiscard]] virtual law_pointer mixed_life(std::function<any_distribution(parameter_view)> given,
                                                 const regressor_shift& shift) const = 0;
    /// At the condition of the shift.
    [[nodiscard]] virtual parameter_draws draw(std::size_t count, const random_source& random,
                                               const regressor_shift& shift) const = 0;
    /// Takes the parameters of a draw to another condition.
    virtual void move_draw(std::span<number> at, const regressor_shift& by) const = 0;
    [[nodiscard]] virtual law_pointer empirical(const parameter_draws& draws, const quantity_request& wanted,
                                                const regressor_shift& shift) const = 0;
    /// The ends lie its numerical error from it.
    [[nodiscard]] virtual interval log_marginal_likelihood() const = 0;
};

/// A maximum-likelihood fit with its type erased, and its data.
struct fitted_parameters {
    any_distribution model;
    estimation_data data;
    std::function<std::vector<number>(const regressor_shift&)> at;  ///< the law's at a condition, and the coefficients
    regressor_shift shift{};                                        ///< of new units
    prior_set fixed{};
    std::vector<std::string> estimated{};
};

/// What a posterior is made from.
struct posterior_problem {
    any_distribution model;
    estimation_data data;
    prior_set priors;
};

inline constexpr const char* stress_strength_name = "the stress-strength reliability";

/// Whether the types alone show that there are two unknowns at most.
template <class D, class S>
inline constexpr bool is_at_most_bivariate = false;

template <has_fixed_parameters D, sampling_scheme S>
inline constexpr bool is_at_most_bivariate<D, S> = parameter_count<D> <= 2;

/// Whether a model is beyond nested quadrature.
LIFETEST_SEAM bool is_multivariate(const any_distribution& model, const estimation_data& data, const prior_set& priors);

/// Of `fixed`, only the known values are read.
LIFETEST_SEAM std::shared_ptr<const multivariate_maximum> maximise_multivariate(const any_distribution& model,
                                                                                const estimation_data& data,
                                                                                const prior_set& fixed);

LIFETEST_SEAM std::shared_ptr<const multivariate_posterior> make_multivariate_posterior(const any_distribution& model,
                                                                                        const estimation_data& data,
                                                                                        const prior_set& priors);

LIFETEST_SEAM double maximum_likelihood_predictor(const fitted_parameters& fitted, const event& wanted);

LIFETEST_SEAM law_pointer make_stress_strength_law(const posterior_problem& strength, const posterior_problem& stress);

[[noreturn]] inline void refuse_condition() {
    throw invalid_input{"a condition is given, but the data must have covariates for that"};
}

inline regressor_shift shift_to(const multivariate_result* result, const condition& other) {
    if (result == nullptr) {
        refuse_condition();
    }
    return result->shift_to(other);
}

}  // namespace lifetest::detail
