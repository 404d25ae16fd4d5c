#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/laws/quantile_search.hpp>
#include <lifetest/laws/univariate_law.hpp>

namespace lifetest::detail {

/// Any law that can give its tails at a position on an axis.
template <on_demand = 0>
class continuous_law : public univariate_law {
public:
    continuous_law(std::string name, const axis& line) : univariate_law{std::move(name)}, line_{line} {}

    [[nodiscard]] interval support() const final { return line_.range(); }

    [[nodiscard, gnu::cold]] tails tails_at(double x, bool with_density) const final {
        constexpr double usual_tail = 0.01;  // a smaller one costs a second pass
        constexpr double far_spreads = 8;    // beyond the bulk; the lower end is then approached to rounding
        const interval range = support();
        if (x < range.lower || x >= range.upper) {
            return x < range.lower ? tails{0, 1, 0} : tails{1, 0, 0};
        }
        // At the lower end, the limit from inside.
        const double position =
            x == range.lower ? rough_.centre - far_spreads * rough_.spread + std::log(epsilon) : line_.position(x);
        const tails result =
            search().at(position, usual_tail, with_density).stretched(std::exp(-line_.log_slope(position)));
        return x == range.lower && result.below < smallest_tail ? tails{0, 1, result.density} : result;
    }

    [[nodiscard, gnu::cold]] number quantile(double below, double above) const final {
        if (std::min(below, above) < least_tail()) {
            fail<not_converged>({"a tail probability of ", std::min(below, above), " is too small: quantiles of ",
                                 name(), " are accurate down to ", least_tail()});
        }
        return line_.value(search().solve(below, above));
    }

    /// The tails at a position, with the density per unit of position.
    virtual tails operator()(double position, const accuracy& wanted) const = 0;

    /// A `displaced` law also slides its shortest interval by what the error of its density allows.
    [[nodiscard]] virtual interval displace_shortest(const interval& found) const { return found; }

    [[nodiscard]] const rough_law& rough() const { return rough_; }
    [[nodiscard]] const axis& line() const { return line_; }
    template <on_demand = 0>
    [[nodiscard]] quantile_search<> search() const {
        return {*this, rough_, is_regular(), mass_at_infinity(), name(), solved_};
    }

protected:
    [[nodiscard]] double spread() const { return rough_.spread; }
    void expect_mass_near(const rough_law& rough) { rough_ = rough; }

    // What `quantile_search` asks.
    [[nodiscard]] virtual bool is_regular() const { return true; }

    [[nodiscard]] virtual double mass_at_infinity() const { return 0; }

    /// The smallest whose quantile is given.
    [[nodiscard]] virtual double least_tail() const { return smallest_tail; }

    /// Integrals carry the density times the spread, which is of order 1 like the tails.
    [[nodiscard]] std::array<double, 3> packed(const tails& at) const {
        return {at.below, at.above, at.density * spread()};
    }
    [[nodiscard]] tails unpacked(const std::array<double, 3>& row) const {
        return {std::clamp(row[0], 0.0, 1.0), std::clamp(row[1], 0.0, 1.0), std::max(row[2], 0.0) / spread()};
    }

private:
    axis line_;
    rough_law rough_;
    memo<double> solved_;
};

}  // namespace lifetest::detail
