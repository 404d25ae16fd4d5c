#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <numbers>
#include <utility>
#include <vector>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/numerics/cubature/tail_table.hpp>

namespace lifetest::detail {

/// The law of the logarithm of a sum of independent positive variables, by one convolution for each.
template <on_demand = 0>
class sum_of_positives {
public:
    /// The law of the logarithm of one: its tails with their error, and a rough centre and spread.
    struct term {
        std::function<std::pair<tails, double>(double)> at;
        double centre = 0;
        double spread = 1;
    };

    /// There are at least two.
    explicit sum_of_positives(const std::vector<term>& terms) : first_{terms.front()}, last_{terms.back()} {
        for (std::size_t i = 1; i + 1 < terms.size(); ++i) {
            const term& second = terms[i];
            const double centre = log_add(first_.centre, second.centre);
            const double spread =
                first_.spread * std::exp(first_.centre - centre) + second.spread * std::exp(second.centre - centre);
            const auto table =
                share<tail_table<>>(at_each([first = first_, second](double x) { return convolved(first, second, x); }),
                                    centre, spread, tolerance);
            first_ = {[table](double x) { return table->at(x); }, centre, spread};
        }
    }

    [[nodiscard]] estimate below(double log_sum) const { return convolved(first_, last_, log_sum); }

private:
    static constexpr double tolerance = 1e-8;

    /// One of the two is at most half of the sum. Integrating over that one keeps the other's argument from running
    /// off.
    static estimate convolved(const term& first, const term& second, double x) {
        const double half = x - std::numbers::ln2;
        const estimate one = with_smaller(first, second, x);
        const estimate other = with_smaller(second, first, x);
        return {one.value + other.value - first.at(half).first.below * second.at(half).first.below,
                one.error + other.error};
    }

    static estimate with_smaller(const term& lesser, const term& other, double x) {
        constexpr unsigned max_halvings = 8;
        constexpr double farthest = 25;  // below the log sum, where the lesser term is negligible
        double error = 0;
        const auto integrand = [&](double y) {
            const auto [own, own_error] = lesser.at(y);
            const auto [rest, rest_error] = other.at(x + log1m_exp(y - x));
            error = std::max(error, own_error + rest_error);
            return own.density * rest.below;
        };
        double end = x - std::numbers::ln2;
        double sum = 0;
        // The pieces are short where the lesser has its mass, and where it begins to count.
        while (end > x - farthest && lesser.at(end).first.below > tolerance / 8) {
            const double length = std::min(std::max(2 * lesser.spread, std::abs(end - lesser.centre) / 2), x - end + 1);
            sum += integrate(integrand, {end - length, end}, max_halvings);
            end -= length;
        }
        return {sum + lesser.at(end).first.below * other.at(x).first.below, error + tolerance};
    }

    /// Boost's own halving aims at a relative error, which the rounding in a far tail never allows.
    static double integrate(curve f, const interval& range, unsigned halvings) {
        double error = 0;
        const double middle = range.lower + range.length() / 2;
        const auto centred = [&](double t) { return f(middle + t * range.length() / 2) * range.length() / 2; };
        const double sum =
            boost::math::quadrature::gauss_kronrod<double, 21>::integrate(centred, -1.0, 1.0, 0, 0, &error);
        return error < 10 * tolerance || halvings == 0 || is_nan(error)
                   ? sum
                   : integrate(f, {range.lower, middle}, halvings - 1) +
                         integrate(f, {middle, range.upper}, halvings - 1);
    }

    term first_;  ///< the sum of all but the last
    term last_;
};

}  // namespace lifetest::detail
