#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/approximation/chebyshev.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>

// The mass of a lattice on one side of a level set. A plain sum over the points on that side would be right to two
// digits; here each line is cut where it crosses the level, which keeps the accuracy of the trapezoid rule.
namespace lifetest::detail {

/// Integrates the band-limited function through evenly spaced masses: Whittaker's series, under a wide Gaussian window.
template <on_demand = 0>
class cardinal_integral {
public:
    static const cardinal_integral& get() {
        static const cardinal_integral table;
        return table;
    }

    /// The mass before a place that lies `share` of the way from point `cell` to the next.
    [[nodiscard]] double before(vector_view masses, std::size_t cell, double share) const {
        const std::size_t first = cell > half_width ? cell - half_width : 0;
        const std::size_t end = std::min(cell + half_width + 1, masses.size());
        std::array<double, terms> powers;
        kernels().weighted_rows(&masses[first], end - first, &rows_[(first + half_width - cell) * terms], terms, terms,
                                powers.data());
        const double x = 2 * share - 1;
        double sum = 0;
        for (std::size_t k = terms; k > 0; --k) {
            sum = sum * x + powers[k - 1];
        }
        return std::accumulate(masses.begin(), masses.begin() + static_cast<std::ptrdiff_t>(first), sum);
    }

    static constexpr std::size_t half_width = 48;  ///< six widths of the window

private:
    static constexpr std::size_t terms = 12;  ///< which give a half wave to 1e-10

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
        }
    }

    std::array<double, (2 * half_width + 1) * terms> rows_{};
};

/// Where, as a share of the cell, the polynomial through the nearest values takes a level that its two ends enclose.
inline double crossing(vector_view values, std::size_t cell, double level) {
    constexpr std::size_t most_nodes = 10;
    constexpr int iterations = 4;
    constexpr double rounding = 1e-12;  // of two terms in a row, since one may vanish by symmetry
    const double rise = values[cell + 1] - values[cell];
    if (!is_finite(rise)) {
        return 0.5;
    }
    // Newton's form, from the cell outward, ends where its terms no longer fall: before a pole, or at rounding.
    std::array<double, most_nodes> places{0, 1};
    std::array<double, most_nodes> coefficients{values[cell] - level, rise};
    std::array<double, most_nodes> differences{values[cell + 1] - level, rise};
    std::size_t count = 2;
    std::array<double, 2> sizes{infinity, infinity};
    double product = 0.25;
    for (std::size_t low = cell, high = cell + 1; count < most_nodes && high - low + 1 < values.size(); ++count) {
        const bool goes_down = low > 0 && (cell - low < high - cell || high + 1 == values.size());
        const std::size_t next = goes_down ? --low : ++high;
        places[count] = static_cast<double>(next) - static_cast<double>(cell);
        double difference = values[next] - level;
        for (std::size_t k = 0; k < count; ++k) {
            difference =
                (difference - std::exchange(differences[k], difference)) / (places[count] - places[count - 1 - k]);
        }
        const double size = std::abs(difference) * product;
        if (!(size < std::max(sizes[0], sizes[1])) || std::max(size, sizes[1]) < rounding * std::abs(rise)) {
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
        if (std::abs(move) < 1e-6) {
            break;
        }
    }
    return share;
}

/// A rule with the dimensions from `depth` on summed out, in lines along one axis. A sample is one line as it stands.
template <on_demand = 0>
class lattice_lines {
public:
    trivial_vector<std::uint32_t> points;  ///< for each node, one of the points that it stands for
    vector weights;

    lattice_lines(const point_set<>& rule, std::size_t depth, std::size_t axis) {
        trivial_vector<std::uint32_t> order(rule.weights.size());
        std::iota(order.begin(), order.end(), 0U);
        if (rule.indices.empty()) {
            points = std::move(order);
            weights = rule.weights;
            return;
        }
        sort_by(rule, axis, order);
        for (std::size_t k = 0; k < depth; ++k) {
            if (k != axis) {
                sort_by(rule, k, order);
            }
        }
        for (const std::uint32_t each : order) {
            int step = points.empty() ? 2 : rule.indices[each][axis] - rule.indices[points.back()][axis];
            for (std::size_t k = 0; k < depth && !points.empty(); ++k) {
                if (k != axis && rule.indices[each][k] != rule.indices[points.back()][k]) {
                    step = 2;
                }
            }
            if (step > 1) {
                starts_.push_back(static_cast<std::uint32_t>(points.size()));
            }
            if (step > 0) {
                points.push_back(each);
                weights.push_back(0);
            }
            points.back() = rule.weights[each] > rule.weights[points.back()] ? each : points.back();
            weights.back() += rule.weights[each];
        }
        starts_.push_back(static_cast<std::uint32_t>(points.size()));
    }

    /// Values at the nodes, from those at the points. A node stands for the same point along every axis.
    [[nodiscard]] vector gather(vector_view by_point) const {
        vector values(points.size());
        std::transform(points.begin(), points.end(), values.begin(), [by_point](auto each) { return by_point[each]; });
        return values;
    }

    /// The mass where a smooth function, given at the nodes, is at most the level.
    [[nodiscard]] double mass_up_to(vector_view values, double level) const {
        constexpr double slight_mass = 1e-13;  // a million such lines could all be cut at the wrong point
        const cardinal_integral<>& integral = cardinal_integral<>::get();
        double sum = 0;
        for (std::size_t line = 0; line + 1 < starts_.size(); ++line) {
            const std::size_t size = starts_[line + 1] - starts_[line];
            const vector_view masses{&weights[starts_[line]], size};
            const vector_view own = values.subspan(starts_[line], size);
            double so_far = 0;
            for (std::size_t i = 0; i + 1 < size; ++i) {
                so_far += masses[i];
                if (const bool is_below = own[i] <= level; is_below != (own[i + 1] <= level)) {
                    const double before = masses[i] + masses[i + 1] < slight_mass
                                              ? so_far
                                              : integral.before(masses, i, crossing(own, i, level));
                    sum += is_below ? before : -before;
                }
            }
            sum += own.back() <= level ? so_far + masses.back() : 0;
        }
        return sum;
    }

    /// The typical change of a function from one node of a line to the next, each step counted at most as `limit`.
    [[nodiscard]] double typical_step(vector_view values, double limit) const {
        double sum = 0;
        for (std::size_t line = 0; line + 1 < starts_.size(); ++line) {
            for (std::size_t i = starts_[line]; i + 1 < starts_[line + 1]; ++i) {
                const double step = values[i + 1] - values[i];
                sum += is_finite(step) ? std::min(weights[i], weights[i + 1]) * std::clamp(step, -limit, limit) : 0;
            }
        }
        return std::abs(sum);
    }

private:
    /// A stable sort by counting.
    static void sort_by(const point_set<>& rule, std::size_t axis, trivial_vector<std::uint32_t>& order) {
        int least = 0;
        int most = 0;
        for (const lattice_index& index : rule.indices) {
            least = std::min<int>(least, index[axis]);
            most = std::max<int>(most, index[axis]);
        }
        trivial_vector<std::uint32_t> places(static_cast<std::size_t>(most - least) + 2);
        for (const lattice_index& index : rule.indices) {
            ++places[static_cast<std::size_t>(index[axis] - least) + 1];
        }
        std::partial_sum(places.begin(), places.end(), places.begin());
        trivial_vector<std::uint32_t> sorted(order.size());
        for (const std::uint32_t each : order) {
            sorted[places[static_cast<std::size_t>(rule.indices[each][axis] - least)]++] = each;
        }
        order = std::move(sorted);
    }

    trivial_vector<std::uint32_t> starts_;
};

}  // namespace lifetest::detail
