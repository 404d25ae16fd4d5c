#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <boost/math/quadrature/gauss.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/standard_variable.hpp>
#include <lifetest/likelihood/transformed_times.hpp>
#include <lifetest/model/parameter_space.hpp>

namespace lifetest::detail {

/// Maximum likelihood for g(T) = location + scale Z under any censoring, by Newton's method. The log-likelihood is
/// concave in (a, b), where z = a + b u and u is g(time) centred on the failures.
template <on_demand = 0>
class location_scale_fit {
public:
    location_scale_fit(const parameter_space& space, const likelihood_terms& terms)
        : law_{*space.law().facts().structure->variable},
          space_{space},
          intervals_{terms.intervals},
          g_{space.law().facts().structure->g},
          centre_{g_(space.data().typical_time)},
          densities_{terms.densities, g_, centre_},
          survivals_{terms.survivals, g_, centre_},
          cdfs_{terms.cdfs, g_, centre_} {
        const transformed_times<>::totals failed = densities_.sum_up();
        exact_ = failed.units;
        log_slopes_ = densities_.log_slopes(failed);
    }

    /// Empty if rounding stops the search short of the top.
    [[nodiscard]] std::optional<joint_peak> run(const std::optional<joint_peak>& start) const {
        // A far start costs about one step for each doubling of b, or each unit of z.
        constexpr int max_iterations = 200;
        constexpr int max_halvings = 60;
        // Twice the height left to gain, for each failure: about the square of the error, which one more step squares.
        constexpr double last_decrement = 1e-14;
        const double span = std::max(std::abs(g_(space_.data().last_alive) - centre_),
                                     std::abs(g_(space_.data().first_failure) - centre_));
        double a = law_.at_log_cumulative(space_.data().typical_log_cumulative());
        double b = 1 / span;
        if (start) {
            const point guess = space_.complete(space_.base(start->outer.position), start->inner.position);
            const auto [centre, spread] = location_and_scale_of(*space_.law().facts().structure,
                                                                {guess.data(), space_.law().facts().specs.size()});
            b = 1 / spread;
            a = (centre_ - centre) * b;
        }
        expansion here = expand(a, b);
        for (int iteration = 0; iteration < max_iterations && is_finite(here.value); ++iteration) {
            const double determinant = here.aa * here.bb - here.ab * here.ab;
            double move_a = (here.ab * here.b - here.bb * here.a) / determinant;
            double move_b = (here.ab * here.a - here.aa * here.b) / determinant;
            if (!(determinant > 0)) {
                break;
            }
            if (const double decrement = here.a * move_a + here.b * move_b;
                decrement < last_decrement * std::max(exact_, 1.0)) {
                return peaks(a + move_a, b + move_b, here.value + decrement / 2 + log_slopes_,
                             std::sqrt(-here.aa / determinant) / b, 1 / std::sqrt(-here.aa));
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
    /// A function of (a, b) with its first and second derivatives.
    struct expansion {
        double value = 0;
        double a = 0;
        double b = 0;
        double aa = 0;
        double ab = 0;
        double bb = 0;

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

    /// Of f(a + b u) at each u.
    template <std::size_t Count>
    static std::array<expansion, Count> at(const standard_term& f, double a, double b,
                                           const std::array<double, Count>& u) {
        std::array<std::array<double, Count>, 3> found;
        std::transform(u.begin(), u.end(), found[0].begin(), [&](double each) { return a + b * each; });
        evaluate(f, found[0].data(), Count, {found[0].data(), found[1].data(), found[2].data()});
        std::array<expansion, Count> result;
        for (std::size_t i = 0; i < Count; ++i) {
            const auto [first, second] = std::pair{found[1][i], found[2][i]};
            result[i] = is_finite(u[i])
                            ? expansion{found[0][i], first, first * u[i], second, second * u[i], second * u[i] * u[i]}
                            : expansion{found[0][i]};
        }
        return result;
    }

    /// The sum of weight * f(a + b u).
    static expansion sum_of(const standard_term& f, double a, double b, const transformed_times<>& terms) {
        std::array<power_sums<>, 3> sums;
        terms.for_each_block([&](const transformed_times<>::block& rows) {
            std::array<transformed_times<>::array, 3> found;
            const double shift = -a / b;
            kernels().standardise(rows.u.data(), rows.size, &shift, &b, 1, found[0].data());
            evaluate(f, found[0].data(), rows.size, {found[0].data(), found[1].data(), found[2].data()});
            for (std::size_t order = 0; order < sums.size(); ++order) {
                sums[order].add(rows, found[order].data());
            }
        });
        return {sums[0].of[0], sums[1].of[0], sums[1].of[1], sums[2].of[0], sums[2].of[1], sums[2].of[2]};
    }

    /// A difference of the smaller tails, or where that would cancel, the integral of the density.
    [[nodiscard]] expansion log_probability(double a, double b, double lower, double upper) const {
        constexpr double least_fall = 0.1;  // of the log tail over the interval: a digit lost at most
        const bool is_late = a + b * lower > 0;
        const auto [outer, inner] = is_late ? at(law_.log_survival, a, b, std::array{lower, upper})
                                            : at(law_.log_cdf, a, b, std::array{upper, lower});
        expansion sum;
        if (outer.value - inner.value > least_fall || !is_finite(upper - lower) || b * (upper - lower) > 1) {
            sum.add(outer.exponential(outer.value), 1);
            sum.add(inner.exponential(outer.value), -1);
            return sum.logarithm(outer.value);
        }
        constexpr unsigned points = 10;  // exact to rounding over one unit of z
        using rule = boost::math::quadrature::gauss<double, points>;
        const double half = (upper - lower) / 2;
        std::array<double, points> nodes;
        for (std::size_t i = 0; i < points; ++i) {
            nodes[i] = lower + half + (i % 2 == 0 ? -half : half) * rule::abscissa()[i / 2];
        }
        const std::array<expansion, points> densities = at(law_.log_pdf, a, b, nodes);
        for (std::size_t i = 0; i < points; ++i) {
            sum.add(densities[i].exponential(outer.value), half * rule::weights()[i / 2]);
        }
        sum = sum.logarithm(outer.value);
        sum.add(log_of(b), 1);
        return sum;
    }

    [[nodiscard]] expansion expand(double a, double b) const {
        expansion sum = sum_of(law_.log_pdf, a, b, densities_);
        sum.add(log_of(b), exact_);
        sum.add(sum_of(law_.log_survival, a, b, survivals_), 1);
        sum.add(sum_of(law_.log_cdf, a, b, cdfs_), 1);
        for (const auto& [lower, upper, weight] : intervals_) {
            sum.add(log_probability(a, b, g_(lower) - centre_, g_(upper) - centre_), weight);
        }
        return sum;
    }

    /// With no priors, a position is the parameter or its logarithm. The widths are in log b and in a.
    [[nodiscard]] joint_peak peaks(double a, double b, double height, double outer_width, double inner_width) const {
        const location_and_scale best{centre_ - a / b, 1 / b};
        const parameter_role role = space_.role_of(space_.inner()->index);
        const double outer = space_.outer()->line.position(best.parameter(space_.role_of(space_.outer()->index)));
        const double inner = space_.inner()->line.position(best.parameter(role));
        return {{outer, height, outer_width},
                {inner, height, role == parameter_role::rate ? inner_width : inner_width / b}};
    }

    const standard_law& law_;
    const parameter_space& space_;
    const std::vector<weighted_interval>& intervals_;
    time_transform g_;
    double centre_;
    transformed_times<> densities_;
    transformed_times<> survivals_;
    transformed_times<> cdfs_;
    double exact_ = 0;
    double log_slopes_ = 0;
};

/// The log-likelihood must be concave in two unknowns, and have a maximum. Empty if the law is of another kind.
template <on_demand = 0>
std::optional<joint_peak> fit_location_scale(const parameter_space& space, const likelihood_terms& terms,
                                             const std::optional<joint_peak>& start) {
    const life_structure& law = *space.law().facts().structure;
    if (law.is_gamma() || law.is_adapted() || law.left_tail() == tail_kind::bounded) {
        return std::nullopt;
    }
    return location_scale_fit<>{space, terms}.run(start);
}

}  // namespace lifetest::detail
