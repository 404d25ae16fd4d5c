#pragma once

#include <memory>
#include <utility>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/lattice/lattice_maximum.hpp>
#include <lifetest/engines/modes_posterior.hpp>
#include <lifetest/engines/solution.hpp>

namespace lifetest::detail {

template <on_demand>
engine_kind engine_for(const statistical_model& model) {
    if (model.facts().has_independent_modes) {
        return engine_kind::by_modes;
    }
    const bool is_small = model.dimension() <= 2 && model.specs().size() <= max_parameters;
    return is_small && !model.facts().needs_general_search ? engine_kind::nested : engine_kind::lattice;
}

template <bool HasBranches>
std::shared_ptr<const maximum_engine> maximum_on_lattice(const model_pointer& model) {
    return share<lattice_maximum<HasBranches>>(model);
}

/// The search over all the modes starts from the maximum of each.
template <on_demand>
std::shared_ptr<const maximum_engine> maximum_by_modes(const model_pointer& model) {
    const auto best_of_each = [&model] {
        trivial_vector<number> at;
        for (const independent_mode& mode : model->modes()) {
            parameter_values own = solve_mode<solved_maximum<>>(mode).values();
            at.append(own.all());
        }
        return model->positions(at);
    };
    return share<lattice_maximum<true>>(model, best_of_each);
}

template <bool HasParts>
std::shared_ptr<const posterior_engine> posterior_on_lattice(const model_pointer& model) {
    return share<lattice_posterior<HasParts>>(model, model->verdicts(), false);
}

template <on_demand>
std::shared_ptr<const posterior_engine> posterior_by_modes(const model_pointer& model) {
    std::shared_ptr<const posterior_verdicts> verdicts = model->verdicts();
    return share<modes_posterior<>>(model, std::move(verdicts), share<mode_posteriors<>>(*model));
}

}  // namespace lifetest::detail
