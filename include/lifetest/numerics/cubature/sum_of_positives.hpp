#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <numbers>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/numerics/cubature/tail_table.hpp>
#include <lifetest/numerics/quadrature/halving.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// The law of the logarithm of a sum of independent positive variables, by one convolution for each.
template <on_demand = 0>
class sum_of_positives {
public:
    /// The law of the logarithm of one: its tails with their error, and a rough centre and spread.
    struct term {
        shared_function<std::pair<tails, double>(double)> at;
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
        double own_error = 0;            // the largest on the present piece, like the next
        double rest_error = 0;
        const auto rest_at = [&](double y) { return other.at(x + log1m_exp(y - x)); };
        const auto integrand = [&](double y) {
            const auto own = lesser.at(y);
            const auto rest = rest_at(y);
            own_error = std::max(own_error, own.second);
            rest_error = std::max(rest_error, rest.second);
            return own.first.density * rest.first.below;
        };
        const auto [whole, whole_error] = other.at(x);
        double end = x - std::numbers::ln2;
        estimate sum{0, tolerance};
        // At most what is lost if the lesser counts as 0 from here down.
        const auto left_out = [&, top = whole.below] {
            return lesser.at(end).first.below * std::abs(top - rest_at(end).first.below);
        };
        // The pieces are short where the lesser has its mass, and where it begins to count.
        while (end > x - farthest && left_out() > sum.error / 4) {
            const double start =
                end - std::min(std::max(2 * lesser.spread, std::abs(end - lesser.centre) / 2), x - end + 1);
            own_error = rest_error = 0;
            sum.value +=
                integrate_by_halving(integrand, {start, end}, std::max(10 * tolerance, sum.error), max_halvings).value;
            // By parts, the error of each counts where the other has its mass.
            sum.error += rest_error * std::abs(lesser.at(end).first.below - lesser.at(start).first.below) +
                         own_error * std::abs(rest_at(start).first.below - rest_at(end).first.below);
            end = start;
        }
        const double low = lesser.at(end).first.below;
        return {sum.value + low * whole.below, sum.error + low * whole_error + left_out()};
    }

    term first_;  ///< the sum of all but the last
    term last_;
};

}  // namespace lifetest::detail
