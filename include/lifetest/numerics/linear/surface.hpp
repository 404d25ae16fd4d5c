#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/linear/matrix.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// A function with its derivatives along the rows of a *frame*: directions in which it is expected to curve by about 1.
/// A frame with fewer rows than there are coordinates confines a search to the plane that they span.
struct expansion {
    double value = 0;
    vector gradient{};
    matrix curvature{};  ///< minus the second derivatives

    /// From derivatives along the coordinates.
    [[nodiscard]] expansion in(const matrix& frame) const {
        return {value, frame * gradient, congruent(frame, curvature)};
    }

    void add(const expansion& other, double factor = 1) {
        value += factor * other.value;
        add_multiple(gradient, factor, other.gradient);
        add_multiple(curvature.cells(), factor, other.curvature.cells());
    }

    [[nodiscard]] bool is_usable() const {
        return is_finite(value + dot(gradient, gradient) + dot(curvature.cells(), curvature.cells()));
    }
};

/// The most that a step moves any coordinate, in its own unit.
inline double scaled_norm(vector_view step, vector_view units) {
    double norm = 0;
    for (std::size_t i = 0; i < step.size(); ++i) {
        norm = larger(norm, std::abs(step[i]) / units[i]);
    }
    return norm;
}

/// The same at a point, where a coordinate that has gone far needs a change in proportion to make a difference.
inline double scaled_norm(vector_view step, vector_view units, vector_view x) {
    constexpr double share = 1.0 / 16;
    double norm = 0;
    for (std::size_t i = 0; i < step.size(); ++i) {
        norm = larger(norm, std::abs(step[i]) / std::max(units[i], share * std::abs(x[i])));
    }
    return norm;
}

/// By central differences of the fourth order, at twice the square of the dimension in evaluations. `edge` is
/// the distance, in units, within which the function may bend sharply.
template <on_demand = 0>
expansion expand_by_differences(function_ref<double(vector_view)> f, vector_view x, const matrix& frame,
                                vector_view units, double edge = infinity) {
    constexpr double least_step = 0.01;       // of a row of the frame: it leaves an error of 3e-10 in the gradient
    constexpr double max_step_length = 0.03;  // in units, since a long ridge curves away from a straight step
    constexpr double share_of_edge = 0.1;     // less would lose the curvature along the edge in rounding
    const std::size_t size = frame.rows();
    expansion result{f(x), vector(size), matrix{size, size}};
    // Where the function is large, its rounding asks for a longer step.
    const double usual_step = std::max(least_step, std::pow(epsilon * std::abs(result.value), 1.0 / 6));
    vector steps(size);
    vector at(x.size());
    // The slope and the second derivative for a step of h along row i and k along row j.
    const auto along = [&](std::size_t i, double h, std::size_t j, double k) {
        const auto rise = [&](double multiple) {
            for (std::size_t c = 0; c < at.size(); ++c) {
                at[c] = x[c] + multiple * (h * frame[i][c] + k * frame[j][c]);
            }
            return f(at) - result.value;
        };
        const auto [up, down, far_up, far_down] = std::array{rise(1), rise(-1), rise(2), rise(-2)};
        return std::pair{(8 * (up - down) - (far_up - far_down)) / 12, (16 * (up + down) - (far_up + far_down)) / 12};
    };
    for (std::size_t i = 0; i < size && is_finite(result.value); ++i) {
        const double h = steps[i] = std::min({usual_step, max_step_length / scaled_norm(frame[i], units, x),
                                              share_of_edge * edge / scaled_norm(frame[i], units)});
        const auto [slope, bend] = along(i, h, i, 0);
        result.gradient[i] = slope / h;
        result.curvature[i][i] = -bend / (h * h);
        for (std::size_t j = 0; j < i; ++j) {
            const double k = steps[j];
            const double mixed = along(i, h, j, k).second - bend + result.curvature[j][j] * k * k;
            result.curvature[i][j] = result.curvature[j][i] = -mixed / (2 * h * k);
        }
    }
    return result;
}

/// A function to maximise. It is unknown, or minus infinity, where it cannot be evaluated.
struct surface {
    shared_function<double(vector_view)> height;
    shared_function<expansion(vector_view, const matrix& frame)> expand;
    vector units;  ///< for each coordinate, a change that makes a real difference
};

}  // namespace lifetest::detail
