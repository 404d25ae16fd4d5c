#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/shared_function.hpp>
#include <lifetest/numerics/vector/chunk.hpp>

namespace lifetest::detail {

static_assert(batch_size <= chunk_size);

/// A function of the parameters at a batch of nodes.
using node_function = shared_function<void(const parameter_draws&, double* result)>;

/// The same for each of several positions in turn.
using node_curves = shared_function<void(const parameter_draws&, vector_view positions, double* result)>;

using parameter_curve = shared_function<double(parameter_view)>;

/// As `unknown_parameter::value`, at the position of each node.
template <on_demand = 0>
void put_values(const unknown_parameter& which, const chunk& positions, parameter_draws& nodes) {
    constexpr double near_an_end = 30;  // beyond it, only a logarithm keeps the distance from the end
    const std::size_t count = nodes.size();
    const interval& range = which.line.range();
    const bool is_bounded = is_finite(range.length());
    const bool has_kernel = !which.is_reflected && (is_bounded || which.line.is_logarithmic());
    chunk values;
    chunk logs;
    if (has_kernel && is_bounded) {
        std::transform(positions.data(), positions.data() + count, values.data(),
                       [](double x) { return -std::abs(x); });
        kernels().exp(values.data(), count, values.data());
        for (std::size_t i = 0; i < count; ++i) {
            const double distance = range.length() * values[i] / (1 + values[i]);
            values[i] = positions[i] < 0 ? range.lower + distance : range.upper - distance;
        }
        kernels().log(values.data(), count, logs.data());
    } else if (has_kernel) {
        kernels().exp(positions.data(), count, values.data());
    }
    const double* const own_logs = is_bounded ? logs.data() : positions.data();
    for (std::size_t i = 0; i < count; ++i) {
        const bool is_plain = has_kernel && std::abs(positions[i]) < near_an_end && which.bounds.contains(positions[i]);
        nodes.edit(i)[which.index] = is_plain ? number{values[i], own_logs[i]} : which.value(positions[i]);
    }
}

/// As `parameter_space::stated`, for up to a chunk of nodes.
template <on_demand = 0>
parameter_draws stated_at(const parameter_space& space, std::size_t count,
                          function_ref<vector_view(std::size_t)> positions_of) {
    const parameter_values known = space.stated({});
    const parameter_view start = known;
    parameter_draws nodes{start.size()};
    nodes.values.resize(count * nodes.width);
    std::array<const double*, chunk_size> rows;
    for (std::size_t i = 0; i < count; ++i) {
        rows[i] = positions_of(i).data();
        std::copy_n(start.data(), nodes.width, nodes.edit(i).data());
    }
    for (std::size_t k = 0, depth = positions_of(0).size(); k < depth; ++k) {
        chunk positions;
        for (std::size_t i = 0; i < count; ++i) {
            positions[i] = rows[i][k];
        }
        put_values(space.unknowns()[k], positions, nodes);
    }
    return nodes;
}

template <on_demand = 0>
void restore_scales(const parameter_space& space, parameter_draws& nodes) {
    for (std::size_t i = 0; space.is_rate_alias(space.law().rate_index()) && i < nodes.size(); ++i) {
        space.restore_scale(nodes.edit(i));
    }
}

/// As `parameter_space::values`.
template <on_demand = 0>
parameter_draws values_at(const parameter_space& space, std::size_t count,
                          function_ref<vector_view(std::size_t)> positions_of) {
    parameter_draws nodes = stated_at(space, count, positions_of);
    restore_scales(space, nodes);
    return nodes;
}

template <on_demand = 0>
node_function at_each_node(parameter_curve f) {
    return [f = std::move(f)](const parameter_draws& nodes, double* result) {
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            result[i] = f(nodes[i]);
        }
    };
}

template <on_demand = 0>
node_curves curves_at_each_node(shared_function<parameter_curve(double position)> curve_at) {
    return [curve_at = std::move(curve_at)](const parameter_draws& nodes, vector_view positions, double* result) {
        for (const double position : positions) {
            at_each_node(curve_at(position))(nodes, result);
            result += nodes.size();
        }
    };
}

}  // namespace lifetest::detail
