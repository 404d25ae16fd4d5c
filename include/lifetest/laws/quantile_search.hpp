#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/axis.hpp>
#include <lifetest/numerics/memo.hpp>
#include <lifetest/numerics/quadrature/average.hpp>
#include <lifetest/numerics/search/newton.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>

namespace lifetest::detail {

/// Tables end at a mass of about 1e-21, which limits how small a tail keeps eight digits.
inline constexpr double smallest_tail = 1e-11;

/// A rough centre and spread, from which searches start.
struct rough_law {
    double centre = 0;
    double spread = 1;
};

/// Inverts a distribution function that is given on an axis.
template <on_demand = 0>
class quantile_search {
public:
    /// Gives the tails at a position, with the density per unit of position.
    using tail_function = function_ref<tails(double, const accuracy&)>;

    /// A law is regular if it has no atom or pole, so that its distribution function is smooth. The function, the
    /// name and the memo must outlive this object.
    quantile_search(tail_function on_axis, const rough_law& rough, bool is_regular, double mass_at_infinity,
                    const std::string& name, const memo<double>& solved)
        : on_axis_{on_axis},
          rough_{rough},
          is_regular_{is_regular},
          mass_at_infinity_{mass_at_infinity},
          name_{name},
          solved_{solved} {}

    [[nodiscard]] const rough_law& rough() const { return rough_; }
    [[nodiscard]] double mass_at_infinity() const { return mass_at_infinity_; }
    [[nodiscard]] bool is_regular() const { return is_regular_; }
    [[nodiscard]] const std::string& name() const { return name_; }

    /// With an absolute error of about `floor`, and a density that is rough or unknown.
    [[nodiscard]] tails loosely_at(double position, double floor) const { return on_axis_(position, {floor, 2}); }

    /// With both tails to their own relative accuracy. The density is only rough unless it is asked for.
    [[nodiscard]] tails at(double position, double expected_tail, bool with_density) const {
        constexpr double tolerated_shortfall =
            10;  // of the tail below what was expected, which the target has to spare
        const std::size_t checked = with_density ? 3 : 2;
        const tails first = on_axis_(position, {tail_error * expected_tail, checked});
        const double tail = std::min(first.below, first.above);
        return tail < expected_tail / tolerated_shortfall
                   ? on_axis_(position, {std::max(tail_error * tail, droppable_mass), checked})
                   : first;
    }

    /// With a rough density if the tails bring one, and else an accurate one.
    [[nodiscard]] tails with_some_density(double position, double expected_tail) const {
        const tails rough = at(position, expected_tail, false);
        return is_nan(rough.density) ? at(position, expected_tail, true) : rough;
    }

    /// The position with these tails, which is infinite if the law has that much weight at an end.
    [[nodiscard]] double solve(double below, double above) const {
        return solved_.get({below, above}, [&] { return solve(below, above, unknown); });
    }

    /// The same from a given start. A smaller error in a tail than `least_floor` is not sought.
    [[nodiscard, gnu::cold]] double solve(double below, double above, double start, double least_floor = 0) const {
        constexpr double beyond_scores = 40;  // the normal score of a tail that underflows
        if (above <= mass_at_infinity_) {
            return infinity;
        }
        const double target = normal_score(below, above);
        start = is_finite(start) ? start : rough_.centre + rough_.spread * target;
        // The normal score is nearly straight in the position.
        const auto excess = [&](double position) {
            const tails found = loosely_at(position, std::max(tail_error * std::min(below, above), least_floor));
            if (!(found.below > 0 && found.above > 0)) {
                const double beyond = found.below > 0 ? beyond_scores : -beyond_scores;
                return tangent{is_nan(found.below + found.above) ? unknown : beyond, unknown};
            }
            const double z = normal_score(found.below, found.above);
            return tangent{z - target, found.density * std::exp(-normal_log_pdf(z))};
        };
        const double position = is_regular_ ? newton_root(excess, start, rough_.spread, false)
                                            : bracketed_root([&](double x) { return excess(x).value; }, start);
        if (is_nan(position)) {
            fail<not_converged>({"a quantile of ", name_, " could not be computed to full accuracy",
                                 is_regular_
                                     ? ""
                                     : ", since it is lost or rough where the posterior has weight. If it holds "
                                       "a search, give that a narrower bracket"});
        }
        return position;
    }

private:
    /// The harmless error in a tail, as a share of it: a fifth of the target, since several integrals are nested.
    static constexpr double tail_error = target_error / 5;

    static double normal_score(double below, double above) {
        const double z = normal_inverse_log_survival(std::log(std::min(below, above)));
        return below < above ? -z : z;
    }

    /// Needs no slope, and closes in on an atom. The spread may say nothing of the size of a root near 0.
    [[nodiscard, gnu::cold]] double bracketed_root(curve excess, double start) const {
        constexpr double resolution = 1e-12;  // in spreads
        constexpr double near_zero = 1e-3;    // in spreads: nearer, that resolution would leave fewer than nine digits
        bool failed = false;
        const auto checked = [&](double x) {
            const double value = excess(x);
            failed = failed || is_nan(value);
            return value;
        };
        const auto solve_from = [&](double from, double step, double width) {
            const std::optional<double> root = root_of_increasing<double>(curve{checked}, from, step, width);
            if (failed || root) {
                return failed ? unknown : *root;
            }
            return checked(from) > 0 ? -infinity : infinity;
        };
        const double root = solve_from(start, rough_.spread / 2, resolution * rough_.spread);
        if (!(std::abs(root) < near_zero * rough_.spread)) {
            return root;
        }
        const bool is_zero = excess(0) >= 0 && excess(-std::numeric_limits<double>::min()) < 0;
        return is_zero ? 0 : solve_from(root, resolution * rough_.spread, 0);
    }

    tail_function on_axis_;
    rough_law rough_;
    bool is_regular_;
    double mass_at_infinity_;
    const std::string& name_;
    const memo<double>& solved_;
};

}  // namespace lifetest::detail
