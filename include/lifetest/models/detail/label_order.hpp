#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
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

/// The location of a mixture's second population, within the range that its prior allows and that puts it after the
/// first. Its *level* is its log median, but for a term that its other parameters give.
template <on_demand = 0>
class second_population {
public:
    /// The model must outlive this object, and have a `label_place`.
    explicit second_population(const block_model<>& model)
        : model_{model},
          place_{*model.facts().label_place},
          line_{model.unknowns()[place_].line},
          is_logarithmic_{model.parts[1].role_of(model.parts[1].location) != parameter_role::location} {}

    [[nodiscard]] double coordinate(vector_view positions) const {
        return levels(positions).position(level_of(line_.value(positions[place_])));
    }

    /// Sets its position, and gives the logarithm of the slope of that.
    [[nodiscard]] double put(std::span<double> positions, double coordinate) const {
        double& own = positions[place_];
        own = 0;
        const axis allowed = levels(positions);
        if (allowed.range().length() <= 0) {
            return -infinity;
        }
        const double level = model_.facts().label_sign * allowed.value(coordinate).value;
        own = line_.position(is_logarithmic_ ? number::from_log(level) : number{level, unknown});
        const double log_slope = allowed.log_slope(coordinate) + (is_logarithmic_ ? level : 0);
        return is_finite(own) ? log_slope - line_.log_slope(own) : -infinity;
    }

private:
    [[nodiscard]] double level_of(const number& value) const {
        return model_.facts().label_sign * (is_logarithmic_ ? value.log : value.value);
    }

    [[nodiscard]] axis levels(vector_view positions) const {
        const auto [lowest, highest] = std::minmax({level_of(line_.range().lower), level_of(line_.range().upper)});
        const double tied = level_of(line_.value(positions[place_])) + model_.label_disorder(model_.values(positions));
        return axis{{larger(lowest, tied), highest}};
    }

    const block_model<>& model_;
    std::size_t place_;
    const axis& line_;
    bool is_logarithmic_;
};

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
