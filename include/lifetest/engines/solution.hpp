#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/engines/engine.hpp>
#include <lifetest/model/quantity_request.hpp>
#include <lifetest/models/detail/make_model.hpp>

// A solved model, whichever engine solved it, and the one place where that is chosen. solutions.hpp adds the
// definitions.

namespace lifetest::detail {

template <on_demand>
class nested_maximum;
template <on_demand>
class nested_posterior;

enum class engine_kind { nested, lattice, by_modes };

template <on_demand = 0>
engine_kind engine_for(const statistical_model& model);

template <bool HasBranches>
std::shared_ptr<const maximum_engine> maximum_on_lattice(const model_pointer& model);
template <on_demand = 0>
std::shared_ptr<const maximum_engine> maximum_by_modes(const model_pointer& model);
template <bool HasParts>
std::shared_ptr<const posterior_engine> posterior_on_lattice(const model_pointer& model);
template <on_demand = 0>
std::shared_ptr<const posterior_engine> posterior_by_modes(const model_pointer& model);

/// The maximum of a likelihood, with its figures given for one condition. Copies are cheap.
template <on_demand Use = 0>
class solved_maximum {
public:
    static constexpr purpose goal = purpose::maximum;

    template <sample_kind Kind>
    static solved_maximum nested(const model_pointer& model) {
        return by_nested_search(model);
    }
    template <bool HasBranches = true>
    static solved_maximum on_lattice(const model_pointer& model) {
        return {model, nullptr, maximum_on_lattice<HasBranches>(model)};
    }
    static solved_maximum by_modes(const model_pointer& model) { return {model, nullptr, maximum_by_modes(model)}; }

    [[nodiscard]] solved_maximum at(const condition& other) const;

    void take_condition_of(const solved_maximum& other) { shift_ = other.shift_; }

    [[nodiscard]] const maximum_found& found() const;
    [[nodiscard]] std::vector<std::string> warnings() const;
    /// Unknown if the model does not say.
    [[nodiscard]] double sample_size() const;
    [[nodiscard]] std::vector<std::string> estimated_names() const;

    /// The parameters of the law at the condition, and then any coefficients.
    [[nodiscard]] parameter_values values() const { return values_at(shift_); }

    [[nodiscard]] double estimate(const quantity_request& wanted) const;
    [[nodiscard]] linear_estimate linearise(const quantity_request& wanted) const;
    [[nodiscard]] interval likelihood_ratio_interval(const quantity_request& wanted, const wanted_ends& ends) const;

    /// The law of an event if the estimates were the truth.
    [[nodiscard]] law_pointer plug_in(const event& wanted) const;

    /// The value that, together with the parameters, maximises the likelihood of the data and itself. `general` is the
    /// same model, made for a general search.
    [[nodiscard]] double joint_predictor(const statistical_model& general, const event& wanted) const;

private:
    static solved_maximum by_nested_search(const model_pointer& model);

    solved_maximum(model_pointer model, std::shared_ptr<const nested_maximum<Use>> own,
                   std::shared_ptr<const maximum_engine> other)
        : model_{std::move(model)}, nested_{std::move(own)}, other_{std::move(other)} {}

    decltype(auto) ask(const auto& question) const { return nested_ ? question(*nested_) : question(*other_); }

    [[nodiscard]] parameter_values values_at(const regressor_shift& shift) const;

    model_pointer model_;
    std::shared_ptr<const nested_maximum<Use>> nested_;
    std::shared_ptr<const maximum_engine> other_;
    regressor_shift shift_;
};

/// A posterior, with its figures given for one condition. Copies are cheap.
template <on_demand Use = 0>
class solved_posterior {
public:
    static constexpr purpose goal = purpose::posterior;

    template <sample_kind Kind>
    static solved_posterior nested(const model_pointer& model);
    template <bool HasBranches = true>
    static solved_posterior on_lattice(const model_pointer& model) {
        return {model, nullptr, posterior_on_lattice<HasBranches>(model)};
    }
    static solved_posterior by_modes(const model_pointer& model) { return {model, nullptr, posterior_by_modes(model)}; }

    [[nodiscard]] solved_posterior at(const condition& other) const;

    /// Whether every figure is right to 8 digits, and so states no error.
    [[nodiscard]] bool is_exact() const { return nested_ != nullptr; }

    [[nodiscard]] const statistical_model& model() const { return *model_; }
    /// From the use condition to this one's.
    [[nodiscard]] const regressor_shift& shift() const { return shift_; }

    [[nodiscard]] interval range_of_lives() const;
    [[nodiscard]] std::size_t parameter_count() const;
    [[nodiscard]] std::vector<std::string> parameter_names() const;
    [[nodiscard]] const std::vector<std::string>& prior_description() const;

    /// A `name` replaces the quantity's own.
    [[nodiscard]] law_pointer marginal(const quantity_request& wanted, std::string_view name = {}) const;

    /// The same with less code, for a quantity that the types show to be monotone in the inner parameter.
    [[nodiscard]] law_pointer monotone_marginal(const quantity_request& wanted) const;

    [[nodiscard]] law_pointer predictive(const event& wanted) const;
    [[nodiscard]] law_pointer predictive(const record_event& wanted) const;
    [[nodiscard]] law_pointer predictive(const wait_event& wanted) const;
    [[nodiscard]] law_pointer predictive(const count_event& wanted) const;

    /// Of anything whose law, given the parameters, the user supplies.
    [[nodiscard]] law_pointer predictive(life_function given) const;

    /// At the use condition. `at_condition` takes one of them to this one's.
    [[nodiscard]] parameter_draws draw(std::size_t count, const random_source& random) const;
    [[nodiscard]] parameter_values at_condition(parameter_view values) const;

    /// The empirical law of a quantity, and the law of an event averaged over draws. `exact` is the posterior's own.
    [[nodiscard]] law_pointer over_draws(const parameter_draws& draws, const quantity_request& wanted,
                                         const law_pointer& exact) const;
    [[nodiscard]] law_pointer over_draws(const parameter_draws& draws, const event& wanted,
                                         const law_pointer& exact) const;

    /// The ends lie its numerical error from it.
    [[nodiscard]] interval log_marginal_likelihood() const;

private:
    solved_posterior(model_pointer model, std::shared_ptr<const nested_posterior<Use>> own,
                     std::shared_ptr<const posterior_engine> other)
        : model_{std::move(model)}, nested_{std::move(own)}, other_{std::move(other)} {}

    decltype(auto) ask(const auto& question) const { return nested_ ? question(*nested_) : question(*other_); }

    model_pointer model_;
    std::shared_ptr<const nested_posterior<Use>> nested_;
    std::shared_ptr<const posterior_engine> other_;
    regressor_shift shift_;
};

/// The models that the types of a program's parts allow. No code is compiled for the others.
struct model_kinds {
    bool plain = true;  ///< with at most two unknowns, and neither covariates nor parts
    bool general = true;
    bool with_parts = true;
    bool with_branches = true;  ///< of the likelihood, which only a regression of a plain law is sure to lack
    bool with_modes = false;
    sample_kind sample = sample_kind::any;
};

template <class Solution>
concept solution = std::same_as<Solution, solved_maximum<>> || std::same_as<Solution, solved_posterior<>>;

/// Chooses the engine.
template <solution Solution, model_kinds Kinds>
Solution solve(const model_pointer& model) {
    if constexpr (Kinds.with_modes) {
        if (engine_for(*model) == engine_kind::by_modes) {
            return Solution::by_modes(model);
        }
    }
    if constexpr (Kinds.plain && Kinds.general) {
        return engine_for(*model) == engine_kind::nested ? Solution::template nested<Kinds.sample>(model)
                                                         : Solution::template on_lattice<Kinds.with_branches>(model);
    } else if constexpr (Kinds.plain) {
        return Solution::template nested<Kinds.sample>(model);
    } else {
        return Solution::template on_lattice<Kinds.with_branches>(model);
    }
}

/// Makes the model of a law and its data, and solves it.
template <solution Solution, model_kinds Kinds>
Solution solve(const model_request& request) {
    if constexpr (!Kinds.plain) {
        return solve<Solution, Kinds>(make_general_model<Solution::goal, Kinds.with_parts>(request));
    } else {
        if constexpr (Kinds.general) {
            if (!is_plain_sample(request)) {
                return solve<Solution, Kinds>(make_general_model<Solution::goal, Kinds.with_parts>(request));
            }
        }
        return solve<Solution, Kinds>(make_sample_model<Solution::goal, Kinds.sample>(request));
    }
}

}  // namespace lifetest::detail
