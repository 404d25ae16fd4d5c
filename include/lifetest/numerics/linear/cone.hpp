#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/linear/matrix.hpp>

namespace lifetest::detail {

/// A product of a unit vector and a unit constraint that is below this counts as 0.
inline constexpr double cone_rounding = 1e-8;

/// The point nearest to `target` whose product with each of the chosen rows is not negative. It is the target plus the
/// combination of rows, with no negative weight, that leaves it shortest: Lawson and Hanson's least squares.
template <on_demand = 0>
[[gnu::cold]] vector project_on_cone(const matrix& rows, const trivial_vector<std::size_t>& chosen,
                                     const vector& target) {
    constexpr double least_violation = 1e-12;
    const std::size_t max_rounds = 100 + 20 * target.size();
    trivial_vector<std::size_t> active;
    vector weights;
    vector nearest = target;
    for (std::size_t round = 0; round < max_rounds; ++round) {
        std::optional<std::size_t> worst;
        double lowest = -least_violation;
        for (const std::size_t row : chosen) {
            if (const double product = dot(rows[row], nearest); product < lowest) {
                lowest = product;
                worst = row;
            }
        }
        if (!worst) {
            return nearest;
        }
        active.push_back(*worst);
        weights.push_back(0);
        for (bool is_feasible = false; !is_feasible;) {
            matrix basis{0, target.size()};
            for (const std::size_t row : active) {
                basis.add_row(rows[row]);
            }
            const std::optional<matrix> lower = cholesky(basis * basis.transposed(), epsilon);
            if (!lower) {
                return nearest;  // the new row is, to rounding, a combination of those that hold with equality
            }
            const matrix inverse = inverse_of_lower(*lower);
            const vector best = multiple(-1, inverse.combine(inverse * (basis * target)));
            double share = 1;
            std::size_t blocking = active.size();
            for (std::size_t i = 0; i < active.size(); ++i) {
                if (best[i] < 0 && weights[i] <= share * (weights[i] - best[i])) {
                    share = weights[i] / (weights[i] - best[i]);
                    blocking = i;
                }
            }
            add_multiple(weights, share, plus_multiple(best, -1, weights));
            nearest = plus_multiple(target, 1, basis.combine(weights));
            is_feasible = blocking == active.size();
            if (!is_feasible) {
                std::copy(&active[blocking] + 1, active.end(), &active[blocking]);
                active.pop_back();
                weights.erase(weights.begin() + static_cast<std::ptrdiff_t>(blocking));
            }
        }
    }
    return nearest;
}

/// A direction whose product with every row is non-negative, and positive for as many rows as possible.
struct cone_direction {
    vector direction;
    trivial_vector<bool> is_strict;
};

/// The rows have length 1, or are 0.
template <on_demand = 0>
[[gnu::cold]] cone_direction widest_direction(const matrix& rows) {
    cone_direction result{vector(rows.columns()), trivial_vector<bool>(rows.rows())};
    trivial_vector<std::size_t> open(rows.rows());
    std::iota(open.begin(), open.end(), std::size_t{0});
    while (true) {
        vector sum(rows.columns());
        for (const std::size_t row : open) {
            add_multiple(sum, 1, rows[row]);
        }
        const double length = std::sqrt(dot(sum, sum));
        const vector found =
            length > cone_rounding ? project_on_cone(rows, open, multiple(1 / length, sum)) : vector(sum.size());
        const double size = std::sqrt(dot(found, found));
        const auto is_strict = [&](std::size_t row) { return dot(rows[row], found) > std::sqrt(cone_rounding) * size; };
        if (!(size > cone_rounding) || std::none_of(open.begin(), open.end(), is_strict)) {
            return result;
        }
        // Little enough of it is added that the rows already strict stay so.
        double share = 1 / size;
        for (std::size_t row = 0; row < rows.rows(); ++row) {
            if (const double product = dot(rows[row], found); result.is_strict[row] && product < 0) {
                share = std::min(share, -dot(rows[row], result.direction) / (2 * product));
            }
        }
        add_multiple(result.direction, share, found);
        open.erase_if([&](std::size_t row) { return static_cast<bool>(result.is_strict[row] = is_strict(row)); });
    }
}

}  // namespace lifetest::detail
