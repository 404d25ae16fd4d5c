#pragma once

#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/linear/surface.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// A function that may depend on only a few of the coordinates.
template <on_demand = 0>
struct sparse_function {
    shared_function<double(vector_view)> value;
    trivial_vector<std::size_t> places{};  ///< empty for all

    /// Its differences cost nothing for the coordinates that it is free of.
    [[nodiscard]] expansion expand(vector_view x, const matrix& frame, vector_view units) const {
        const std::size_t size = places.size();
        if (size == 0 || size >= frame.rows() || frame.rows() < x.size()) {
            return expand_by_differences(value, x, frame, units);
        }
        matrix rows{frame.rows(), size};
        vector own(size);
        vector widths(size);
        vector own_units(size);
        for (std::size_t k = 0; k < size; ++k) {
            for (std::size_t i = 0; i < frame.rows(); ++i) {
                widths[k] = std::hypot(widths[k], frame[i][places[k]]);
            }
            for (std::size_t i = 0; i < frame.rows(); ++i) {
                rows[i][k] = frame[i][places[k]] / widths[k];
            }
            own[k] = x[places[k]];
            own_units[k] = units[places[k]];
        }
        vector at{x.begin(), x.end()};
        const auto of_few = [&](vector_view few) {
            for (std::size_t k = 0; k < size; ++k) {
                at[places[k]] = few[k];
            }
            return value(at);
        };
        return expand_by_differences(of_few, own, matrix::diagonal(widths), own_units).in(rows);
    }
};

}  // namespace lifetest::detail
