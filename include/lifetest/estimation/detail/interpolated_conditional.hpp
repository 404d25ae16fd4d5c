#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <lifetest/estimation/detail/conditional_posterior.hpp>
#include <lifetest/estimation/detail/parameter_space.hpp>

namespace lifetest::detail {

/// Whether a polynomial through the nodes of a panel gives the outer density and the conditional tails between them.
/// The tails are tried in the middle and far out on both sides.
inline bool can_interpolate(const panel<conditional_posterior>& range) {
    constexpr double far_tail = 1e-6;
    constexpr double near_tail = 0.02;
    const kronrod_rule& rule = kronrod_rule::get();
    const auto follows = [&](function_ref<double(const conditional_posterior&)> f, bool is_relative) {
        kronrod_rule::values values{};
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = f(range.node(i));
        }
        return rule.apply(values).roughness <=
               target_error * (is_relative ? values[values.size() / 2] : 1) + range.noise();
    };
    const conditional_posterior& middle = range.node(kronrod_rule::size / 2);
    if (!middle.blend.empty() || !follows([](const conditional_posterior& part) { return part.log_density; }, false)) {
        return false;
    }
    const std::array probabilities{far_tail, 1 - far_tail, near_tail, 1 - near_tail, 0.5};
    return std::all_of(probabilities.begin(), probabilities.end(), [&](double probability) {
        const double position = middle.inner->distribution().quantile(probability);
        const double tails::*smaller = probability < 0.5 ? &tails::below : &tails::above;
        return follows([&](const conditional_posterior& part) { return part.inner_tails(position).*smaller; }, true);
    });
}

/// Conditionals inside a panel at a hundredth of the cost of tabulating them, or null if they would not be accurate. A
/// level set can change abruptly with the outer parameter, and need many more nodes than the conditionals do.
inline node_source<conditional_posterior> interpolating_source(const parameter_space& space,
                                                               const panel<conditional_posterior>& range) {
    if (!can_interpolate(range)) {
        return nullptr;
    }
    return [&space, &range](double position) {
        const kronrod_rule::values weights =
            kronrod_rule::get().lagrange((position - range.middle()) / range.half_width());
        const conditional_posterior& nearest =
            range.node(static_cast<std::size_t>(std::max_element(weights.begin(), weights.end()) - weights.begin()));
        conditional_posterior result{nearest.log_density, position, space.base(position), nearest.inner,
                                     nearest.shifts};
        result.blend.reserve(weights.size());
        for (std::size_t i = 1; i + 1 < weights.size(); ++i) {
            result.log_density += weights[i] * (range.node(i).log_density - nearest.log_density);
            result.blend.emplace_back(weights[i], &range.node(i));
        }
        return result;
    };
}

}  // namespace lifetest::detail
