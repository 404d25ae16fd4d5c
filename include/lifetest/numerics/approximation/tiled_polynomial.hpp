#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/numerics/lazy.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// The value of a function with about the size of its error.
struct noisy_value {
    double value = unknown;
    double noise = 0;
};

/// A costly smooth function of one or two variables, replaced by polynomials that agree with it within its noise. As in
/// `piecewise_polynomial`, tiles are made on first use, at fixed places, and where none fits the function is called.
/// The degree in each variable doubles until it is enough, on Chebyshev's extreme points, which that reuses.
template <on_demand = 0>
class tiled_polynomial {
public:
    using place = std::array<double, 2>;

    /// With one variable, the second is 0.
    tiled_polynomial(shared_function<noisy_value(const place&)> function, std::size_t variables)
        : function_{std::move(function)}, variables_{variables} {}

    double operator()(const place& x) const {
        box range;
        std::size_t root = 0;
        for (std::size_t k = 0; k < x.size(); ++k) {
            std::size_t ring = 0;
            for (range[k] = {-first_end, first_end}; ring < rings && !(std::abs(x[k]) <= range[k].upper); ++ring) {
                range[k] = {range[k].upper, 3 * range[k].upper};
            }
            if (ring == rings) {
                return function_(x).value;
            }
            const bool is_mirrored = ring > 0 && x[k] < 0;
            range[k] = is_mirrored ? interval{-range[k].upper, -range[k].lower} : range[k];
            root = 2 * rings * root + (is_mirrored ? rings + ring : ring);
        }
        const tile* part = &roots_[root].get([&] { return fit(range); });
        for (int depth = 0; part->series.empty() && depth < max_depth; ++depth) {
            interval& cut = range[part->cut];
            const bool is_above = x[part->cut] > middle(cut);
            (is_above ? cut.lower : cut.upper) = middle(cut);
            part = &part->halves[is_above ? 1 : 0].get([&] { return fit(range); });
        }
        if (part->is_outside) {
            return unknown;
        }
        if (part->series.empty()) {
            return function_(x).value;
        }
        terms rows{};
        std::transform(part->series.begin(), part->series.end(), rows.begin(),
                       [&](const terms& row) { return sum(row, range[0], x[0]); });
        return sum(rows, range[1], x[1]);
    }

private:
    static constexpr std::size_t least_degree = 4;
    static constexpr std::size_t most_degree = 16;
    static constexpr double first_end = 4;     ///< of the middle tile, which holds any usual log shape
    static constexpr std::size_t rings = 6;    ///< each reaches three times as far, the last beyond any logarithm
    static constexpr int max_depth = 8;        ///< halvings, which also close in on where the function is unknown
    static constexpr double tolerance = 2e-9;  ///< of the last two terms, which far exceed the error

    using terms = std::array<double, most_degree + 1>;
    using box = std::array<interval, 2>;
    using indices = std::array<std::size_t, 2>;

    struct tile {
        std::size_t cut = 0;          ///< the variable in which it is halved, if it has no series
        std::vector<terms> series{};  ///< in the first variable, for each degree in the second
        bool is_outside = false;      ///< the function is unknown at every corner
        std::array<lazy<tile>, 2> halves{};
    };

    /// The function at the points of a tile, each found when it is first wanted.
    class grid {
    public:
        indices degrees;

        grid(const tiled_polynomial& owner, const box& range)
            : degrees{least_degree, owner.variables_ > 1 ? least_degree : 0}, owner_{owner}, range_{range} {}

        /// At the point with these numbers, which run up to the degrees.
        noisy_value at(const indices& node) {
            place x{};
            std::size_t cell = 0;
            for (std::size_t k = 0; k < owner_.variables_; ++k) {
                x[k] = middle(range_[k]) + range_[k].length() / 2 * cosine(node[k], degrees[k]);
                cell = (most_degree + 1) * cell + node[k] * (most_degree / degrees[k]);
            }
            return cells_[cell] ? *cells_[cell] : cells_[cell].emplace(owner_.function_(x));
        }

        /// The series in variable k along one line. Empty if it is not yet enough, or a value is unknown.
        std::optional<terms> along(std::size_t k, std::size_t line) {
            const std::size_t degree = degrees[k];
            terms values{};
            terms noises{};
            for (std::size_t i = 0; i <= degree; ++i) {
                const noisy_value found = at(k == 0 ? indices{i, line} : indices{line, i});
                values[i] = found.value;
                noises[i] = found.noise;
            }
            // The noise of its quiet part, so that a noisy end spoils no other.
            std::sort(noises.begin(), noises.begin() + static_cast<std::ptrdiff_t>(degree + 1));
            const terms series = series_of(values, degree);
            const double last = std::abs(series[degree]) + std::abs(series[degree - 1]);
            return last <= std::max(tolerance, noises[degree / 4]) ? std::optional{series} : std::nullopt;
        }

    private:
        const tiled_polynomial& owner_;
        box range_;
        std::array<std::optional<noisy_value>, (most_degree + 1) * (most_degree + 1)> cells_{};
    };

    static double middle(const interval& range) { return range.lower + range.length() / 2; }
    static double cosine(std::size_t steps, std::size_t degree) {
        return std::cos(std::numbers::pi * static_cast<double>(steps % (2 * degree)) / static_cast<double>(degree));
    }

    static terms series_of(const terms& values, std::size_t degree) {
        const auto weight = [degree](std::size_t i) { return i == 0 || i == degree ? 0.5 : 1.0; };
        terms series{};
        for (std::size_t k = 0; k <= degree; ++k) {
            for (std::size_t i = 0; i <= degree; ++i) {
                series[k] +=
                    2 * weight(k) * weight(i) * values[i] * cosine(i * k, degree) / static_cast<double>(degree);
            }
        }
        return series;
    }

    /// By Clenshaw's recurrence.
    static double sum(const terms& series, const interval& range, double x) {
        const double t = 2 * (x - middle(range)) / range.length();
        double last = 0;
        double before = 0;
        for (std::size_t k = most_degree; k > 0; --k) {
            before = std::exchange(last, series[k] + 2 * t * last - before);
        }
        return series[0] + t * last - before;
    }

    [[nodiscard]] tile fit(const box& range) const {
        grid points{*this, range};
        const auto is_known = [&](std::size_t i, std::size_t j) {
            return is_finite(points.at({i * points.degrees[0], j * points.degrees[1]}).value);
        };
        const int known = int{is_known(0, 0)} + int{is_known(0, 1)} + int{is_known(1, 0)} + int{is_known(1, 1)};
        if (known < 4) {  // halves the variable in which more edges leave the domain, or else the longer
            int excess = 0;
            for (const std::size_t side : {0U, 1U}) {
                excess += int{is_known(side, 0) != is_known(side, 1)} - int{is_known(0, side) != is_known(1, side)};
            }
            const bool is_second = excess != 0 ? excess > 0 : range[1].length() > range[0].length();
            return {variables_ > 1 && is_second ? 1U : 0U, {}, known == 0};
        }
        for (std::size_t k = 0; k < variables_; ++k) {
            for (std::size_t line = 0; line <= points.degrees[1 - k]; ++line) {
                while (!points.along(k, line)) {
                    if (points.degrees[k] == most_degree) {
                        return {k};
                    }
                    points.degrees[k] *= 2;
                }
            }
        }
        std::vector<terms> series;
        while (series.size() <= points.degrees[1]) {
            const std::optional<terms> row = points.along(0, series.size());
            if (!row) {
                return {0};
            }
            series.push_back(*row);
        }
        for (std::size_t k = 0; variables_ > 1 && k <= points.degrees[0]; ++k) {
            terms column{};
            std::transform(series.begin(), series.end(), column.begin(), [k](const terms& row) { return row[k]; });
            column = series_of(column, points.degrees[1]);
            for (std::size_t row = 0; row < series.size(); ++row) {
                series[row][k] = column[row];
            }
        }
        return {0, std::move(series)};
    }

    shared_function<noisy_value(const place&)> function_;
    std::size_t variables_;
    std::array<lazy<tile>, 4 * rings * rings> roots_{};
};

}  // namespace lifetest::detail
