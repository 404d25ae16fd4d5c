#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>

#include <lifetest/likelihood/chunk.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>

namespace lifetest::detail {

static_assert(batch_size <= chunk_size);

/// A function of the parameters at a batch of nodes.
using node_function = std::function<void(const parameter_draws&, double* result)>;

/// The same for each of several positions in turn.
using node_curves = std::function<void(const parameter_draws&, vector_view positions, double* result)>;

using parameter_curve = std::function<double(parameter_view)>;

/// As `parameter_space::stated`. Most positions are those of the node before, whose values are then copied.
template <on_demand = 0>
parameter_draws stated_at(const parameter_space& space, std::size_t count,
                          function_ref<vector_view(std::size_t)> positions_of) {
    vector_view before = positions_of(0);
    const parameter_values first = space.stated(before);
    const parameter_view start = first;
    parameter_draws nodes{start.size()};
    nodes.values.resize(count * nodes.width);
    for (std::size_t i = 0; i < count; ++i) {
        const vector_view positions = positions_of(i);
        const std::span<number> own = nodes.edit(i);
        std::copy_n(i > 0 ? nodes[i - 1].data() : start.data(), own.size(), own.data());
        for (std::size_t k = 0; k < positions.size(); ++k) {
            if (positions[k] != before[k]) {
                own[space.unknowns()[k].index] = space.unknowns()[k].value(positions[k]);
            }
        }
        before = positions;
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
node_curves curves_at_each_node(std::function<parameter_curve(double position)> curve_at) {
    return [curve_at = std::move(curve_at)](const parameter_draws& nodes, vector_view positions, double* result) {
        for (const double position : positions) {
            at_each_node(curve_at(position))(nodes, result);
            result += nodes.size();
        }
    };
}

}  // namespace lifetest::detail
