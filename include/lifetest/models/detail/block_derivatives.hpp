#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/likelihood/regression_expansion.hpp>
#include <lifetest/models/detail/block_model.hpp>

// The derivatives of a model's log-likelihood in the positions of its unknowns.
namespace lifetest::detail {

/// The first two derivatives of a value, or of its logarithm, in its position.
inline std::pair<double, double> value_slopes(const unknown_parameter& which, double position, bool of_logarithm) {
    if (of_logarithm ? which.line.is_logarithmic() : which.is_real_line()) {
        return {1, 0};
    }
    const interval& range = which.line.range();
    const number value = which.value(position);
    const double slope = std::exp(which.line.log_slope(position) - (of_logarithm ? value.log : 0));
    const double one_sided_bend = range.upper == infinity ? 1 : -1;
    const double bend = is_finite(range.length()) ? -std::tanh(position / 2) : one_sided_bend;
    return {slope, slope * (bend - (of_logarithm ? slope : 0))};
}

/// The chain rule, from the variables of a `regression_expansion` to the positions.
template <on_demand = 0>
void add_expansion(const block_model<>& model, std::size_t block, vector_view positions, parameter_view at,
                   expansion& whole) {
    const std::size_t offset = model.blocks[block].offset;
    const log_life_part& part = model.parts[block];
    const log_life_part own{part.law, 0, part.location - offset,
                            part.spread ? std::optional{*part.spread - offset} : std::nullopt};
    const expansion local = regression_expansion<>{model.blocks[block], own, at.subspan(offset)}.result();
    whole.value += local.value;
    const std::size_t last = local.gradient.size() - 1;
    trivial_vector<std::optional<std::size_t>> places(last + 1);
    vector slopes(last + 1);
    for (std::size_t k = 0; k <= last; ++k) {
        const std::size_t of_mean = k == 0 ? part.location : model.law_size() + k - 1;
        const std::optional<std::size_t> index = k < last ? of_mean : part.spread;
        if (!index || !(places[k] = model.place_of(*index))) {
            continue;
        }
        const std::size_t place = *places[k];
        const bool is_logarithm = k == last || (k == 0 && part.role_of(*index) != parameter_role::location);
        const double mean_sign =
            k == 0 && part.role_of(*index) == parameter_role::rate ? -part.form().plain.fixed_scale : 1;
        const double sign = k == last ? part.spread_sign() : mean_sign;
        const auto [slope, bend] = value_slopes(model.unknowns()[place], positions[place], is_logarithm);
        slopes[k] = sign * slope;
        whole.gradient[place] = slopes[k] * local.gradient[k];
        whole.curvature[place][place] = -sign * bend * local.gradient[k];
    }
    for (std::size_t k = 0; k <= last; ++k) {
        for (std::size_t j = 0; j <= last; ++j) {
            if (places[k] && places[j]) {
                whole.curvature[*places[k]][*places[j]] += slopes[k] * slopes[j] * local.curvature[k][j];
            }
        }
    }
}

template <on_demand = 0>
bool has_exact_derivatives(const block_model<>& model) {
    return !model.has_rate_for_scale() &&
           std::all_of(model.blocks.begin(), model.blocks.end(), regression_expansion<>::applies);
}

template <on_demand = 0>
expansion exact_derivatives(const block_model<>& model, vector_view positions) {
    expansion whole{0, vector(model.dimension()), matrix{model.dimension(), model.dimension()}};
    const parameter_values at = model.values(positions);
    for (std::size_t i = 0; i < model.blocks.size(); ++i) {
        add_expansion(model, i, positions, at, whole);
    }
    return whole;
}

}  // namespace lifetest::detail
