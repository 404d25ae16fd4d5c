#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numbers>
#include <optional>
#include <typeinfo>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/models/detail/block_model.hpp>

namespace lifetest::detail {

/// The logarithm of the median of a mixture's first population less that of its second.
inline double log_median_ratio(const family& mixture, parameter_view at) {
    const auto median = [&](const family_part& part) {
        return part.law->time_at_log_cumulative(at.subspan(part.offset), std::log(std::numbers::ln2));
    };
    const number first = median(mixture.facts().parts[0]);
    const number second = median(mixture.facts().parts[1]);
    return is_nan(first.log - second.log) ? first.value - second.value : first.log - second.log;
}

/// The same mixture with its populations in the other order. Empty if their laws or their known values differ.
template <on_demand = 0>
std::optional<vector> with_other_labels(const block_model<>& model, vector_view positions) {
    const std::vector<family_part>& parts = model.law().facts().parts;
    parameter_values at = model.values(positions);
    const std::size_t size = parts[1].offset;
    const family& first = *parts[0].law;
    const family& second = *parts[1].law;
    if (typeid(first) != typeid(second)) {
        return std::nullopt;
    }
    std::swap_ranges(&at[0], &at[size], &at[size]);
    at[2 * size] = 1 - at[2 * size].value;
    for (std::size_t i = 0; i < model.specs().size(); ++i) {
        if (!model.place_of(i) && at[i].value != model.range_of(i).lower) {
            return std::nullopt;
        }
    }
    return model.positions(at);
}

/// Whether a population has closed in on a few failures that happen to lie near each other, as one always can.
template <on_demand = 0>
bool is_spike(const block_model<>& model, vector_view positions) {
    constexpr double least_failures = 2.5;  // two determine a location and a spread, and no more
    constexpr double few_failures = 10;
    constexpr double narrow = 0.1;  // as a share of the other's spread
    const parameter_values values = model.values(positions);
    const parameter_view at = values;
    const likelihood_block<>& block = model.blocks.front();
    const term_rows<>& exact = block.of(term_kind::density);
    vector to_use(block.origin.width());
    block.origin.to_use_condition(at.subspan(model.law_size()), to_use.data());
    const std::vector<family_part>& parts = model.law().facts().parts;
    const auto spread_of = [&](const family_part& part) {
        const family_member life{*part.law, at.subspan(part.offset)};
        const number late = life.wide_time(0);
        const number early = life.wide_time(-1);
        return life.support().lower < 0 ? late.value - early.value : late.log - early.log;
    };
    // Where nothing is declared, it takes one unknown to find the failures and another to close in on them.
    const auto can_narrow = [&](std::size_t i) {
        if (model.parts.size() == 2) {
            return model.parts[i].spread && model.place_of(*model.parts[i].spread);
        }
        const auto is_own = [&](const unknown_parameter& each) {
            return each.index >= parts[i].offset && each.index < parts[i].offset + parts[i].law->facts().specs.size();
        };
        return std::count_if(model.unknowns().begin(), model.unknowns().end(), is_own) > 1;
    };
    std::array<double, 2> failures{};
    for (std::size_t i = 0; i < exact.size(); ++i) {
        const double time =
            model.design() != nullptr ? block.origin.time_of(dot(exact.row(i), to_use)) : exact.times[i];
        const double of_first =
            std::exp(at[model.law_size() - 1].log + parts[0].law->log_pdf(at, time) - model.law().log_pdf(at, time));
        failures = {failures[0] + exact.weights[i] * of_first, failures[1] + exact.weights[i] * (1 - of_first)};
    }
    for (const std::size_t i : {0U, 1U}) {
        const bool is_narrow = spread_of(parts[i]) < narrow * spread_of(parts[1 - i]);
        const bool are_all_exact = failures[0] + failures[1] > block.summary.failures - 0.5;
        if (can_narrow(i) && ((are_all_exact && failures[i] < least_failures) ||
                              (is_narrow && failures[i] > 0.5 && failures[i] < few_failures))) {
            return true;
        }
    }
    return false;
}

}  // namespace lifetest::detail
