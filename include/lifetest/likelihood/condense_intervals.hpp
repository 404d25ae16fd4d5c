#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/approximation/recombination.hpp>
#include <lifetest/numerics/axis.hpp>
#include <lifetest/schemes/likelihood.hpp>

// The logarithm of an interval's probability, less that of its length, is a smooth function of its middle and of the
// square of its length. So a few of the intervals in each small cell of those two can stand for all.
namespace lifetest::detail {

template <on_demand = 0>
std::vector<weighted_interval> merge_equal(std::vector<weighted_interval> terms) {
    const auto key = [](const weighted_interval& term) { return std::pair{term.lower, term.upper}; };
    std::sort(terms.begin(), terms.end(), [&key](const auto& a, const auto& b) { return key(a) < key(b); });
    std::vector<weighted_interval> result;
    for (const weighted_interval& term : terms) {
        if (!result.empty() && key(result.back()) == key(term)) {
            result.back().weight += term.weight;
        } else {
            result.push_back(term);
        }
    }
    return result;
}

/// An interval on an axis, in some unit.
struct placed_interval {
    weighted_interval term;
    double middle = 0;
    double half_length = 0;

    placed_interval(const weighted_interval& given, const axis& line, double unit) : term{given} {
        const double lower = line.position(number{given.lower}) / unit;
        const double upper = line.position(number{given.upper}) / unit;
        middle = (lower + upper) / 2;
        half_length = (upper - lower) / 2;
    }

    [[nodiscard]] bool is_regular() const { return is_finite(middle) && half_length > 0 && term.weight > 0; }
};

/// The functions whose sums over a cell are kept: the log length, and products of Chebyshev polynomials, each scaled by
/// about the size of its coefficient in the series of a log probability.
template <on_demand = 0>
class interval_moments {
public:
    /// The intervals are in units of the band's width.
    explicit interval_moments(const trivial_vector<placed_interval>& cell) {
        interval halves{infinity, 0};
        for (const placed_interval& each : cell) {
            middles_ = {std::min(middles_.lower, each.middle), std::max(middles_.upper, each.middle)};
            halves = {std::min(halves.lower, each.half_length), std::max(halves.upper, each.half_length)};
        }
        squares_ = {halves.lower * halves.lower, halves.upper * halves.upper};
        longest_ = halves.upper;
        const double along = decay(middles_.length(), pole_distance);
        // Squaring maps a pole at an imaginary half length to the negative real axis.
        const double across = decay(squares_.length(), pole_distance * std::max(pole_distance, 2 * halves.lower));
        for (std::size_t i = 0; i < max_order; ++i) {
            for (std::size_t j = 0; j < max_order; ++j) {
                if (const double size = std::pow(along, i) * std::pow(across, j); size > least_coefficient) {
                    products_.push_back({i, j, size});
                }
            }
        }
    }

    [[nodiscard]] std::size_t size() const { return products_.size() + 1; }

    void operator()(const placed_interval& at, double* values) const {
        const orders along = polynomials(at.middle, middles_);
        const orders across = polynomials(at.half_length * at.half_length, squares_);
        for (const auto& [i, j, size] : products_) {
            *values++ = size * along[i] * across[j];
        }
        *values = std::log(at.half_length / longest_);
    }

private:
    static constexpr std::size_t max_order = 18;
    static constexpr double least_coefficient = 1e-12;  ///< the errors of the cells and of the orders partly cancel
    static constexpr double pole_distance = 1.7;        ///< of a logistic law from the real line, in its deviations
    using orders = std::array<double, max_order>;

    struct product {
        std::size_t along;
        std::size_t across;
        double size;
    };

    /// The ratio of one Chebyshev coefficient to the one before, over a range with a pole at this distance.
    static double decay(double length, double distance) {
        return length / 2 / (distance + std::hypot(distance, length / 2));
    }

    static orders polynomials(double x, const interval& range) {
        orders values{1, range.length() > 0 ? 2 * (x - range.lower) / range.length() - 1 : 0};
        for (std::size_t k = 2; k < max_order; ++k) {
            values[k] = 2 * values[1] * values[k - 1] - values[k - 2];
        }
        return values;
    }

    interval middles_{infinity, -infinity};
    interval squares_;
    double longest_ = 0;
    trivial_vector<product> products_;
};

/// Some of the intervals, with other weights. `terms` differ from each other, and `width` is that of a cell on `line`.
template <on_demand = 0>
std::vector<weighted_interval> condense_intervals(const std::vector<weighted_interval>& terms, const axis& line,
                                                  double width) {
    // These two tell whether one time agrees with every observation, so they stay as they are.
    interval shared{-infinity, infinity};
    for (const weighted_interval& term : terms) {
        shared = {std::max(shared.lower, term.lower), std::min(shared.upper, term.upper)};
    }
    std::vector<weighted_interval> result;
    std::map<std::pair<double, double>, trivial_vector<placed_interval>> cells;
    for (const weighted_interval& term : terms) {
        const placed_interval placed{term, line, width};
        if (placed.is_regular() && term.lower < shared.lower && term.upper > shared.upper) {
            cells[{std::floor(placed.middle), std::floor(placed.half_length)}].push_back(placed);
        } else {
            result.push_back(term);
        }
    }
    for (const auto& entry : cells) {
        const trivial_vector<placed_interval>& cell = entry.second;
        const interval_moments<> moments{cell};
        std::vector<double> weights(cell.size());
        std::transform(cell.begin(), cell.end(), weights.begin(), [](const auto& each) { return each.term.weight; });
        if (cell.size() > moments.size()) {
            weights = recombine(std::move(weights), moments.size(),
                                [&](std::size_t i, double* values) { moments(cell[i], values); });
        }
        for (std::size_t i = 0; i < cell.size(); ++i) {
            if (weights[i] > 0) {
                result.push_back({cell[i].term.lower, cell[i].term.upper, weights[i]});
            }
        }
    }
    return result;
}

}  // namespace lifetest::detail
