#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/approximation/chebyshev.hpp>
#include <lifetest/numerics/linear/matrix.hpp>

// The mass of a line of a lattice on one side of a level. A plain sum over the points on that side would be right to
// two digits; cutting the line where it crosses the level keeps the accuracy of the trapezoid rule.
namespace lifetest::detail {

/// Integrates the band-limited function through evenly spaced masses: Whittaker's series, under a wide Gaussian window.
template <on_demand = 0>
class cardinal_integral {
public:
    static const cardinal_integral& get() {
        static const cardinal_integral table;
        return table;
    }

    /// The mass before a place that lies `share` of the way from point `cell` to the next, less the masses up to
    /// `cell`.
    [[nodiscard]] double beyond_sum(vector_view masses, std::size_t cell, double share) const {
        const std::size_t first = cell > half_width ? cell - half_width : 0;
        const std::size_t end = std::min(cell + half_width + 1, masses.size());
        std::array<double, terms> powers;
        kernels().weighted_rows(&masses[first], end - first, &rows_[(first + half_width - cell) * terms], terms, terms,
                                powers.data());
        const double x = 2 * share - 1;
        std::array<double, 2> sums{};
        for (std::size_t k = terms; k > 0; k -= 2) {
            sums = {sums[0] * (x * x) + powers[k - 2], sums[1] * (x * x) + powers[k - 1]};
        }
        return sums[0] + x * sums[1];
    }

private:
    static constexpr std::size_t half_width = 48;  ///< six widths of the window
    static constexpr std::size_t terms = 12;       ///< which give a half wave to 1e-10

    [[gnu::cold]] cardinal_integral() {
        const chebyshev<>& rule = chebyshev<>::get();
        double so_far = 0;
        for (std::size_t row = 2 * half_width + 1; row-- > 0;) {
            chebyshev<>::terms values{};
            for (std::size_t i = 0; i < chebyshev<>::order; ++i) {
                const double x =
                    static_cast<double>(half_width) - static_cast<double>(row) + (1 + rule.points()[i]) / 2;
                const double widths = 6 * x / half_width;
                values[i] =
                    std::sin(std::numbers::pi * x) / (std::numbers::pi * x) * std::exp(-widths * widths / 2) / 2;
            }
            chebyshev<>::terms integral = chebyshev<>::integral(rule.series(values.data()));
            integral[0] += so_far;
            so_far = std::accumulate(integral.begin(), integral.end(), 0.0);
            std::fill(integral.begin() + terms, integral.end(), 0.0);
            std::copy_n(rule.powers(integral).begin(), terms, &rows_[row * terms]);
            rows_[row * terms] -= row <= half_width ? 1 : 0;
        }
    }

    std::array<double, (2 * half_width + 1) * terms> rows_{};
};

/// Where, as a share of the cell, the polynomial through the nearest values takes a level that its two ends enclose.
/// An error of `tolerance` in that share is harmless.
inline double crossing(vector_view values, std::size_t cell, double level, double tolerance) {
    constexpr std::size_t most_nodes = 10;
    constexpr int iterations = 4;
    // Of the distances between nodes, which are whole numbers. Dividing would take most of the time.
    static constexpr auto inverses = [] {
        std::array<double, 2 * most_nodes + 1> all{};
        for (std::size_t i = 1; i <= most_nodes; ++i) {
            all[most_nodes + i] = 1 / static_cast<double>(i);
            all[most_nodes - i] = -all[most_nodes + i];
        }
        return all;
    }();
    const double rise = values[cell + 1] - values[cell];
    if (!is_finite(rise)) {
        return 0.5;
    }
    // Newton's form, from the cell outward, ends where its terms no longer fall: before a pole, or at the tolerance,
    // which two terms in a row must meet, since one may vanish by symmetry.
    std::array<std::size_t, most_nodes> nodes{cell, cell + 1};
    std::array<double, most_nodes> places{0, 1};
    std::array<double, most_nodes> coefficients{values[cell] - level, rise};
    std::array<double, most_nodes> differences{values[cell + 1] - level, rise};
    std::size_t count = 2;
    std::array<double, 2> sizes{infinity, infinity};
    double product = 0.25;
    for (std::size_t low = cell, high = cell + 1; count < most_nodes && high - low + 1 < values.size(); ++count) {
        const bool goes_down = low > 0 && (cell - low < high - cell || high + 1 == values.size());
        const std::size_t next = nodes[count] = goes_down ? --low : ++high;
        places[count] = static_cast<double>(next) - static_cast<double>(cell);
        double difference = values[next] - level;
        for (std::size_t k = 0; k < count; ++k) {
            difference = (difference - std::exchange(differences[k], difference)) *
                         inverses[most_nodes + next - nodes[count - 1 - k]];
        }
        const double size = std::abs(difference) * product;
        if (!(size < std::max(sizes[0], sizes[1])) || std::max(size, sizes[1]) < tolerance * std::abs(rise)) {
            break;
        }
        coefficients[count] = differences[count] = difference;
        product *= std::abs(places[count] - 0.5);
        sizes = {sizes[1], size};
    }
    double share = -coefficients[0] / rise;
    for (int iteration = 0; iteration < iterations && count > 2; ++iteration) {
        double value = 0;
        double slope = 0;
        for (std::size_t k = count; k-- > 0;) {
            slope = slope * (share - places[k]) + value;
            value = value * (share - places[k]) + coefficients[k];
        }
        const double move = slope * rise > 0 ? value / slope : value / rise;
        share = std::clamp(share - move, 0.0, 1.0);
        if (move * move < tolerance) {
            break;
        }
    }
    return share;
}

/// The mass up to where a line crosses the level in a cell, less the masses up to `cell`. `slight` is a harmless error.
template <on_demand = 0>
double mass_of_cut(vector_view masses, vector_view values, std::size_t cell, double level, double slight) {
    constexpr double straight_error = 0.1;  // as a share of a cell's mass, if all is taken to be linear there
    const double mass = std::max(masses[cell], masses[cell + 1]);
    if (straight_error * mass > slight) {
        return cardinal_integral<>::get().beyond_sum(masses, cell, crossing(values, cell, level, slight / mass));
    }
    // By Euler and Maclaurin, from the middle of the cell.
    const double x = (level - values[cell]) / (values[cell + 1] - values[cell]) - 0.5;
    const double rise = masses[cell + 1] - masses[cell];
    return is_nan(x) ? 0 : x * (masses[cell] + rise / 2) + rise * (x * x / 2 + 1.0 / 24);
}

}  // namespace lifetest::detail
