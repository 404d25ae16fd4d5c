#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <numbers>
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
    /// The law of the logarithm of one.
    struct term {
        std::function<estimate(double)> below;
        double centre = 0;
        double spread = 1;
    };

    explicit sum_of_positives(const std::vector<term>& terms) : whole_{terms.front()} {
        for (std::size_t i = 1; i < terms.size(); ++i) {
            const tabulated first{whole_};
            const tabulated second{terms[i]};
            const double centre = log_add(first.centre, second.centre);
            const double spread =
                first.spread * std::exp(first.centre - centre) + second.spread * std::exp(second.centre - centre);
            whole_ = {[first, second](double x) { return convolved(first, second, x); }, centre, spread};
        }
    }

    [[nodiscard]] estimate below(double log_sum) const { return whole_.below(log_sum); }

private:
    static constexpr double tolerance = 1e-9;

    struct tabulated {
        std::shared_ptr<const tail_table<>> table;
        double centre;
        double spread;

        explicit tabulated(const term& law)
            : table{share<tail_table<>>(law.below, law.centre, law.spread, tolerance)},
              centre{law.centre},
              spread{law.spread} {}
    };

    /// One of the two is at most half of the sum. Integrating over that one keeps the other's argument from running
    /// off.
    static estimate convolved(const tabulated& first, const tabulated& second, double x) {
        const double half = x - std::numbers::ln2;
        const estimate one = with_smaller(first, second, x);
        const estimate other = with_smaller(second, first, x);
        return {one.value + other.value - first.table->at(half).first.below * second.table->at(half).first.below,
                one.error + other.error};
    }

    static estimate with_smaller(const tabulated& lesser, const tabulated& other, double x) {
        constexpr unsigned max_halvings = 8;
        constexpr double farthest = 25;  // below the log sum, where the lesser term is negligible
        const auto integrand = [&](double y) {
            return lesser.table->at(y).first.density * other.table->at(x + log1m_exp(y - x)).first.below;
        };
        double end = x - std::numbers::ln2;
        estimate sum{0, lesser.table->at(end).second + other.table->at(end).second + tolerance};
        // The pieces are short where the lesser has its mass, and where it begins to count.
        while (end > x - farthest && lesser.table->at(end).first.below > tolerance / 8) {
            const double length = std::min(std::max(2 * lesser.spread, std::abs(end - lesser.centre) / 2), x - end + 1);
            sum.value += integrate(integrand, {end - length, end}, max_halvings);
            end -= length;
        }
        sum.value += lesser.table->at(end).first.below * other.table->at(x).first.below;
        return sum;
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

    term whole_;
};

}  // namespace lifetest::detail
