#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <variant>

#include <boost/math/quadrature/gauss.hpp>

#include <lifetest/estimation/detail/parameter_space.hpp>

namespace lifetest::detail {

/// Maximum likelihood for g(T) = location + scale Z under any censoring, by Newton's method. The log-likelihood is
/// concave in (a, b), where z = a + b u and u is g(time) centred on the failures.
class location_scale_fit {
public:
    template <standard_variable Z>
    location_scale_fit(Z /*standard*/, const parameter_space& space, const likelihood_terms& terms)
        : log_pdf_{Z::log_pdf},
          log_cdf_{Z::log_cdf},
          log_survival_{Z::log_survival},
          typical_z_{Z::at_log_cumulative(space.data().typical_log_cumulative())},
          space_{space},
          terms_{terms},
          g_{space.model().facts().structure->g},
          centre_{g_(space.data().typical_time)} {}

    /// Empty if rounding stops the search short of the top.
    [[nodiscard]] std::optional<joint_peak> run() const {
        // A far start costs about one step for each doubling of b, or each unit of z.
        constexpr int max_iterations = 200;
        constexpr int max_halvings = 60;
        constexpr double last_decrement = 1e-14;  // twice the height left to gain; one more step squares it
        const double span = std::max(std::abs(g_(space_.data().last_alive) - centre_),
                                     std::abs(g_(space_.data().first_failure) - centre_));
        double a = typical_z_;
        double b = 1 / span;
        expansion here = expand(a, b);
        for (int iteration = 0; iteration < max_iterations && is_finite(here.value); ++iteration) {
            const double determinant = here.aa * here.bb - here.ab * here.ab;
            double move_a = (here.ab * here.b - here.bb * here.a) / determinant;
            double move_b = (here.ab * here.a - here.aa * here.b) / determinant;
            if (!(determinant > 0)) {
                break;
            }
            if (here.a * move_a + here.b * move_b < last_decrement) {
                return peaks(a + move_a, b + move_b, std::sqrt(-here.aa / determinant) / b, 1 / std::sqrt(-here.aa));
            }
            expansion next;
            for (int halving = 0; halving < max_halvings; ++halving, move_a /= 2, move_b /= 2) {
                next = b + move_b > 0 ? expand(a + move_a, b + move_b) : expansion{unknown};
                if (next.value > here.value - clear_drop(here.value)) {
                    break;
                }
            }
            here = next;
            a += move_a;
            b += move_b;
        }
        return std::nullopt;
    }

private:
    /// Pointers, so that the search is compiled once for all the standard variables.
    using function_of_z = second_order (*)(double);

    /// A function of (a, b) with its first and second derivatives.
    struct expansion {
        double value = 0;
        double a = 0;
        double b = 0;
        double aa = 0;
        double ab = 0;
        double bb = 0;

        /// Of f(a + b u).
        static expansion of(const second_order& f, double u) {
            return {f.value, f.first, f.first * u, f.second, f.second * u, f.second * u * u};
        }

        void add(const expansion& other, double weight) {
            for (const auto part :
                 {&expansion::value, &expansion::a, &expansion::b, &expansion::aa, &expansion::ab, &expansion::bb}) {
                this->*part += weight * other.*part;
            }
        }

        /// From those of log f to those of f / e^log_unit.
        [[nodiscard]] expansion exponential(double log_unit) const {
            const double f = std::exp(value - log_unit);
            return f == 0 ? expansion{}
                          : expansion{f, f * a, f * b, f * (aa + a * a), f * (ab + a * b), f * (bb + b * b)};
        }

        /// The reverse.
        [[nodiscard]] expansion logarithm(double log_unit) const {
            const double by_a = a / value;
            const double by_b = b / value;
            return {std::log(value) + log_unit, by_a, by_b, aa / value - by_a * by_a, ab / value - by_a * by_b,
                    bb / value - by_b * by_b};
        }
    };

    static expansion log_of(double b) { return {.value = std::log(b), .b = 1 / b, .bb = -1 / (b * b)}; }

    static expansion at(function_of_z f, double a, double b, double u) {
        return is_finite(u) ? expansion::of(f(a + b * u), u) : expansion{f(u).value};
    }

    /// A difference of the smaller tails, or where that would cancel, the integral of the density.
    [[nodiscard]] expansion log_probability(double a, double b, double lower, double upper) const {
        constexpr double least_fall = 0.1;  // of the log tail over the interval: a digit lost at most
        const bool is_late = a + b * lower > 0;
        const expansion outer = is_late ? at(log_survival_, a, b, lower) : at(log_cdf_, a, b, upper);
        const expansion inner = is_late ? at(log_survival_, a, b, upper) : at(log_cdf_, a, b, lower);
        expansion sum;
        if (outer.value - inner.value > least_fall || !is_finite(upper - lower) || b * (upper - lower) > 1) {
            sum.add(outer.exponential(outer.value), 1);
            sum.add(inner.exponential(outer.value), -1);
            return sum.logarithm(outer.value);
        }
        constexpr unsigned points = 10;  // exact to rounding over one unit of z
        using rule = boost::math::quadrature::gauss<double, points>;
        const double half = (upper - lower) / 2;
        for (std::size_t i = 0; i < rule::abscissa().size(); ++i) {
            for (const double side : {-half, half}) {
                sum.add(at(log_pdf_, a, b, lower + half + side * rule::abscissa()[i]).exponential(outer.value),
                        half * rule::weights()[i]);
            }
        }
        sum = sum.logarithm(outer.value);
        sum.add(log_of(b), 1);
        return sum;
    }

    [[nodiscard]] expansion expand(double a, double b) const {
        expansion sum;
        for (const auto& [time, weight] : terms_.densities) {
            sum.add(at(log_pdf_, a, b, g_(time) - centre_), weight);
            sum.add(log_of(b), weight);
        }
        for (const auto& [time, weight] : terms_.survivals) {
            sum.add(at(log_survival_, a, b, g_(time) - centre_), weight);
        }
        for (const auto& [time, weight] : terms_.cdfs) {
            sum.add(at(log_cdf_, a, b, g_(time) - centre_), weight);
        }
        for (const auto& [lower, upper, weight] : terms_.intervals) {
            sum.add(log_probability(a, b, g_(lower) - centre_, g_(upper) - centre_), weight);
        }
        return sum;
    }

    /// With no priors, a position is the parameter or its logarithm. The widths are in log b and in a.
    [[nodiscard]] joint_peak peaks(double a, double b, double outer_width, double inner_width) const {
        const location_and_scale best{centre_ - a / b, 1 / b};
        const parameter_role role = space_.role_of(space_.inner()->index);
        const double outer = space_.outer()->line.position(best.parameter(space_.role_of(space_.outer()->index)));
        const double inner = space_.inner()->line.position(best.parameter(role));
        const double height = space_.model().log_likelihood(space_.complete(space_.base(outer), inner), terms_);
        return {{outer, height, outer_width},
                {inner, height, role == parameter_role::rate ? inner_width : inner_width / b}};
    }

    function_of_z log_pdf_;
    function_of_z log_cdf_;
    function_of_z log_survival_;
    double typical_z_;
    const parameter_space& space_;
    const likelihood_terms& terms_;
    time_transform g_;
    double centre_;
};

/// The log-likelihood must be concave, and have a maximum. Empty if the law is of another kind or a parameter is known.
inline std::optional<joint_peak> fit_location_scale(const parameter_space& space, const likelihood_terms& terms) {
    const life_structure& law = *space.model().facts().structure;
    if (law.is_gamma() || law.is_adapted() || law.left_tail() == tail_kind::bounded || space.dimension() < 2) {
        return std::nullopt;
    }
    return std::visit([&](auto standard) { return location_scale_fit{standard, space, terms}.run(); }, *law.standard());
}

}  // namespace lifetest::detail
