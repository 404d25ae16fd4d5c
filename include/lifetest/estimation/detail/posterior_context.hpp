#pragma once

#include <memory>
#include <utility>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/engines/solutions.hpp>
#include <lifetest/estimation/detail/target_setting.hpp>

// The part of a posterior that is free of the types of its law and its data.

namespace lifetest::detail {

/// What a posterior was made from. It grows with the data, so the posteriors at all conditions share it.
struct posterior_source {
    estimation_data data;
    prior_set priors;
    target_setting setting;
};

struct posterior_context {
    solved_posterior<> solution;
    std::shared_ptr<const posterior_source> source;
};

/// `setting` need not have the range of the lives yet.
template <on_demand = 0>
[[gnu::cold]] std::shared_ptr<const posterior_context> solve_posterior(
    model_request&& plain, prior_set&& priors, target_setting&& setting,
    function_ref<solved_posterior<>(const model_request&)> solver) {
    model_request request = with_priors(std::move(plain), priors);
    solved_posterior<> solution = solver(request);
    setting.range_of_lives = solution.range_of_lives();
    auto source =
        share<posterior_source>(posterior_source{std::move(request.data), std::move(priors), std::move(setting)});
    return share<posterior_context>(posterior_context{std::move(solution), std::move(source)});
}

}  // namespace lifetest::detail
