#pragma once

#include <algorithm>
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

/// Whether the two populations have one law and one independent prior, so that each order of their medians is as
/// likely.
template <on_demand = 0>
bool have_one_prior(const block_model<>& model) {
    const std::vector<family_part>& parts = model.law().facts().parts;
    const family& first = *parts[0].law;
    const family& second = *parts[1].law;
    bool are_alike = model.priors().is_product() && typeid(first) == typeid(second) && model.dimension() > 1;
    for (std::size_t i = 0; are_alike && i < parts[1].offset; ++i) {
        are_alike = model.priors().shares_prior(i, parts[1].offset + i);
    }
    return are_alike;
}

}  // namespace lifetest::detail
