#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

#include <lifetest/estimation/detail/univariate_law.hpp>
#include <lifetest/numerics/average.hpp>
#include <lifetest/numerics/newton.hpp>
#include <lifetest/numerics/normal_tail.hpp>

namespace lifetest::detail {

/// Quantiles and shortest intervals of any law that can give its tails at a position on an axis.
class continuous_law : public univariate_law {
public:
    /// Tables end at a mass of about 1e-21, which limits how small a tail keeps eight digits.
    static constexpr double smallest_tail = 1e-11;

    continuous_law(std::string name, const axis& line) : univariate_law{std::move(name)}, line_{line} {}

    [[nodiscard]] interval support() const final { return line_.range(); }

    [[nodiscard]] tails tails_at(double x, bool with_density) const final {
        const interval range = support();
        if (x < range.lower || x >= range.upper) {
            return x < range.lower ? tails{0, 1, 0} : tails{1, 0, 0};
        }
        // At the lower end, the limit from inside.
        const double position = x == range.lower ? centre_ - 36 - 8 * spread_ : line_.position(x);
        tails result = resolved(position, 1e-2, with_density).stretched(std::exp(-line_.log_slope(position)));
        if (x == range.lower && result.below < smallest_tail) {
            result = {0, 1, result.density};
        }
        return result;
    }

    [[nodiscard]] double quantile(double below, double above) const final {
        if (std::min(below, above) < smallest_tail) {
            throw not_converged{"a tail probability of " + show(std::min(below, above)) +
                                " is too small: quantiles of " + name() + " are accurate down to " +
                                show(smallest_tail)};
        }
        return value_at(solve(below, above, centre_ + spread_ * probit(below, above)));
    }

    /// Slides an interval of the given content until the density is the same at both ends, or one end meets the end
    /// of the support. Intervals that start at an end of the support compete too, in case of a second mode there.
    [[nodiscard]] interval shortest(double level) const final {
        const double outside = 1 - level;
        const interval central{solve(outside / 2, 1 - outside / 2, centre_ - 2 * spread_),
                               solve(1 - outside / 2, outside / 2, centre_ + 2 * spread_)};
        interval best{value_at(central.lower), value_at(central.upper)};
        const auto offer = [&](const interval& positions) {
            const interval values{line_.value(positions.lower).value, line_.value(positions.upper).value};
            best = values.length() <= best.length() ? values : best;
        };
        if (is_finite(central.length())) {
            offer(slide(central, outside));
        }
        const interval ends = support();
        if (ends.lower > -infinity && tails_at(ends.lower + best.length(), false).below >= level) {
            offer({-infinity, solve(level, outside, central.upper - spread_ / 4)});
        }
        if (ends.upper < infinity && tails_at(ends.upper - best.length(), false).above >= level) {
            offer({solve(outside, level, central.lower + spread_ / 4), infinity});
        }
        return best;
    }

protected:
    [[nodiscard]] const axis& line() const { return line_; }
    [[nodiscard]] double spread() const { return spread_; }

    void expect_mass_near(double centre, double spread) {
        centre_ = centre;
        spread_ = spread;
    }

    /// The tails at a position, with the density per unit of position.
    [[nodiscard]] virtual tails on_axis(double position, const accuracy& wanted) const = 0;

    /// Integrals carry the density times the spread, which is of order 1 like the tails.
    [[nodiscard]] std::array<double, 3> packed(const tails& at) const {
        return {at.below, at.above, at.density * spread_};
    }
    [[nodiscard]] tails unpacked(const std::array<double, 3>& row) const {
        return {std::clamp(row[0], 0.0, 1.0), std::clamp(row[1], 0.0, 1.0), std::max(row[2], 0.0) / spread_};
    }

private:
    static double probit(double below, double above) {
        const double z = normal_inverse_log_survival(std::log(std::min(below, above)));
        return below < above ? -z : z;
    }

    /// The density is only rough unless it is asked for.
    [[nodiscard]] tails resolved(double position, double expected_tail, bool with_density) const {
        const std::size_t checked = with_density ? 3 : 2;
        const tails first = on_axis(position, {2e-11 * expected_tail, checked});
        const double tail = std::min(first.below, first.above);
        return tail < expected_tail / 10 ? on_axis(position, {std::max(2e-11 * tail, 1e-22), checked}) : first;
    }

    [[nodiscard]] double value_at(double position) const {
        const double value = line_.value(position).value;
        if (!is_finite(value)) {
            if (!is_finite(position)) {
                throw does_not_exist{"a quantile of " + name() + " is infinite"};
            }
            throw not_converged{"a quantile of " + name() + " is beyond the range of a double"};
        }
        return value;
    }

    /// Newton's method on the normal score, which is nearly straight in the position.
    [[nodiscard]] double solve(double below, double above, double start) const {
        const double target = probit(below, above);
        const auto excess = [&](double position) {
            const tails at = on_axis(position, {2e-11 * std::min(below, above), 2});
            if (!(at.below > 0 && at.above > 0)) {
                return tangent{is_nan(at.below + at.above) ? unknown : at.below > 0 ? 40 : -40, unknown};
            }
            const double z = probit(at.below, at.above);
            return tangent{z - target, at.density * std::exp(-normal_log_pdf(z))};
        };
        const double position = newton_root(excess, is_finite(start) ? start : centre_, spread_);
        if (is_nan(position)) {
            throw not_converged{"a quantile of " + name() + " could not be computed to full accuracy"};
        }
        return position;
    }

    [[nodiscard]] double log_density(double position, const tails& at) const {
        return is_finite(position) ? std::log(at.density) - line_.log_slope(position) : unknown;
    }

    /// How far from `start` an end of the support is as good as reached: within 1e-10 of the way, or of its value.
    [[nodiscard]] double reach(double start, double direction) const {
        const double end = direction < 0 ? support().lower : support().upper;
        if (!is_finite(end)) {
            return infinity;
        }
        return std::clamp(std::log(std::abs(line_.value(start).value - end) / (1e-11 * std::abs(end))), 0.0, 23.0);
    }

    /// Moves the end with the higher density outward; the other follows so that the content stays.
    [[nodiscard]] interval slide(const interval& central, double outside) const {
        const auto density_at = [&](double position) {
            return log_density(position, resolved(position, outside / 2, false));
        };
        const double lean = density_at(central.lower) - density_at(central.upper);
        const double direction = lean > 0 ? -1 : 1;
        const double start = direction < 0 ? central.lower : central.upper;
        double trailing = direction < 0 ? central.upper : central.lower;
        bool precise = false;
        const auto shortfall = [&](double distance) {
            const double leading = start + direction * distance;
            // A loose pass can only miss mass, so a density that it finds higher than the other end's is higher.
            const tails at = precise ? resolved(leading, outside / 8, true) : on_axis(leading, {1e-6 * outside, 2});
            const double behind = outside - (direction < 0 ? at.below : at.above);
            if (behind > 0) {
                trailing = direction < 0 ? solve(1 - behind, behind, trailing) : solve(behind, 1 - behind, trailing);
            }
            const double gap = !(behind > 0)         ? behind - infinity
                               : is_finite(trailing) ? log_density(trailing, resolved(trailing, behind, precise)) -
                                                           log_density(leading, at)
                                                     : infinity;
            if (is_nan(gap)) {
                throw not_converged{"the shortest interval of " + name() + " could not be computed to full accuracy"};
            }
            return precise && std::abs(gap) < 2e-10 ? 0 : gap;
        };
        const double last = reach(start, direction);
        graph_point near{0, std::min(-std::abs(lean), -1e-300)};
        graph_point far = near;
        while (!(far.y >= 0)) {
            if (far.x >= last) {
                return central;
            }
            near = far;
            far.x = far.x > 4 * spread_ && last < infinity ? last : std::min(std::max(3 * far.x, spread_ / 2), last);
            precise = false;
            far.y = shortfall(far.x);
            precise = true;
            far.y = far.y < -0.01 ? far.y : shortfall(far.x);
        }
        const double distance = root_between<double>(curve{shortfall}, near.x, far.x, near.y, far.y, 1e-10 * spread_);
        shortfall(distance);
        const double leading = start + direction * distance;
        return {std::min(leading, trailing), std::max(leading, trailing)};
    }

    axis line_;
    double centre_ = 0;
    double spread_ = 1;
};

}  // namespace lifetest::detail
