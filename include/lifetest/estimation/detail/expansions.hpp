#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <string>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/joint_mode.hpp>
#include <lifetest/estimation/detail/expectations.hpp>

// The expectations of a quantity by Lindley's and by Tierney and Kadane's expansions.

namespace lifetest::detail {

/// The length of a vector whose square may be beyond a double.
inline double length_of(vector_view x) {
    return std::accumulate(x.begin(), x.end(), 0.0, [](double sum, double each) { return std::hypot(sum, each); });
}

/// Of its absolute value.
inline double log_determinant(matrix rows) { return orthogonalise(rows); }

/// What both have: a quantity, and a smooth maximum about which to expand.
template <on_demand = 0>
class expansion_point {
public:
    enum class centre { likelihood, posterior };

    std::string subject;
    estimand wanted;
    named_density<> density;
    summit_search<> search;
    summit top;

    expansion_point(const char* method, const solved_posterior<>& solution, estimand target, centre at)
        : subject{concat({method, " approximation for ", target.name})},
          wanted{std::move(target)},
          density{density_of(solution, at == centre::posterior ? named_density<>::extent::of_prior
                                                               : named_density<>::extent::of_parameters)},
          search{density, [this, at](vector_view x) {
                     return at == centre::posterior ? density.log_posterior(x) : density.log_likelihood(x);
                 }} {
        for (std::size_t place = 0; place < density.axes.size(); ++place) {
            if (density.model().unknowns()[place].is_threshold) {
                refuse({"the ", density.name(place), " is a threshold, which the data bound"});
            }
        }
        top = require_smooth(search.highest_maximum(),
                             at == centre::posterior ? "the posterior density" : "the likelihood");
        finite_estimate(value(top.position), wanted.name);
    }
    expansion_point(const expansion_point&) = delete;
    expansion_point& operator=(const expansion_point&) = delete;

    [[nodiscard]] number value(vector_view x) const { return wanted.value(density.values(x)); }

    /// The first or second derivatives of the quantity along the rows of the frame.
    [[nodiscard]] vector derivatives(int order) const {
        const auto plain = [this](vector_view x) { return value(x).value; };
        vector found(top.frame.rows());
        for (std::size_t i = 0; i < found.size(); ++i) {
            // A quantity may be 0 at the top by chance. A short step shows its size.
            const double nearby = plain(plus_multiple(top.position, 0.01, top.frame[i]));
            found[i] = require_known(search.derivative(plain, top, top.frame[i], order,
                                                       std::fmax(std::abs(plain(top.position)), std::abs(nearby))));
        }
        return found;
    }

    [[nodiscard]] summit require_smooth(summit found, const std::string& function) const {
        if (found.kind == summit::outcome::edge) {
            refuse({function, " is highest at an end of the range of the ", density.name(found.edge),
                    ", or at a corner in it"});
        }
        if (found.kind == summit::outcome::endless) {
            refuse({function, " has no maximum inside the ranges of the parameters, by numerical evidence"});
        }
        if (found.kind == summit::outcome::lost) {
            fail<not_converged>({subject, " could not be computed: no smooth maximum of ", function, " was found"});
        }
        return found;
    }

    /// Of a derivative, or of a figure that rests on some.
    [[nodiscard]] double require_known(double figure) const {
        if (!is_finite(figure)) {
            fail<not_converged>({subject,
                                 " could not be computed: the quantity, the prior or the likelihood is not "
                                 "smooth at the maximum, or is beyond the range of a double"});
        }
        return figure;
    }

    void require_positive_at(vector_view x, const char* where) const {
        if (const number there = value(x); there.value <= 0 && !is_finite(there.log)) {
            refuse({"with this loss it needs a positive quantity, and this one is ", there.value, where});
        }
    }

    [[noreturn]] void refuse(message_parts reason) const {
        fail<does_not_exist>({subject, " is undefined: ", concat(reason), ". bayes_estimate needs no approximation"});
    }
};

/// E g(q) is g + g' shift + g'' variance / 2 at the maximum of the likelihood. This is the first-order term of an
/// expansion of the exact value, so any coordinates give the same, once the prior has their Jacobian.
template <on_demand = 0>
class lindley_expansion {
public:
    lindley_expansion(const solved_posterior<>& solution, estimand wanted)
        : at_{"Lindley's", solution, std::move(wanted), expansion_point<>::centre::likelihood},
          value_{at_.value(at_.top.position)} {
        if (at_.density.log_prior(at_.top.position) == -infinity) {
            at_.refuse({"the prior is 0 at the maximum of the likelihood"});
        }
        const vector slopes = at_.derivatives(1);
        const vector bends = at_.derivatives(2);
        for (std::size_t k = 0; k < slopes.size(); ++k) {
            shift_ += bends[k] / 2 + (slopes[k] == 0 ? 0 : slopes[k] * drift_along(k));
        }
        spread_ = length_of(slopes);
    }

    template <expectation_loss L>
    [[nodiscard]] double estimate(const L& loss) const {
        const auto log_exponential = [this](double t) {
            return t * value_.value +
                   log_factor(t * shift_ + t * spread_ * t * spread_ / 2, concat({"exp(", t, " x)"}));
        };
        const auto log_power = [this](double k) {
            at_.require_positive_at(at_.top.position, " at the maximum");
            const double variation = spread_ / value_.value;
            return k * value_.log +
                   log_factor(k * shift_ / value_.value + k * (k - 1) * variation * variation / 2, concat({"x^", k}));
        };
        return at_.require_known(
            estimate_from(expectations{[this] { return value_.value + shift_; }, log_exponential, log_power}, loss));
    }

private:
    /// The slope of the log prior along one row k of the frame, plus half the sum over i of L_iik.
    [[nodiscard]] double drift_along(std::size_t k) const {
        const matrix& frame = at_.top.frame;
        const auto prior = [this](vector_view x) { return at_.density.log_prior(x) + at_.density.log_jacobian(x); };
        const auto likelihood = [this](vector_view x) { return at_.density.log_likelihood(x); };
        const auto third = [&](std::size_t i, double side) {
            return at_.search.derivative(likelihood, at_.top, plus_multiple(frame[k], side, frame[i]), 3);
        };
        const double own = third(k, 0);
        double sum = own;
        for (std::size_t i = 0; i < frame.rows(); ++i) {
            sum += i == k ? 0 : (third(i, 1) + third(i, -1) - 2 * own) / 6;
        }
        return at_.require_known(at_.search.derivative(prior, at_.top, frame[k], 1) + sum / 2);
    }

    [[nodiscard]] double log_factor(double correction, const std::string& function) const {
        if (correction <= -1) {
            at_.refuse({"it gives ", function, " an expectation that is not positive"});
        }
        return std::log1p(correction);
    }

    expansion_point<> at_;
    number value_;
    double shift_ = 0;
    double spread_ = 0;
};

/// E e^s is the ratio of Laplace's approximations to the integrals of the posterior density with and without e^s.
template <on_demand = 0>
class laplace_ratio {
public:
    laplace_ratio(const solved_posterior<>& solution, estimand wanted)
        : at_{"Tierney and Kadane's", solution, std::move(wanted), expansion_point<>::centre::posterior},
          slopes_{at_.derivatives(1)} {}

    template <expectation_loss L>
    [[nodiscard]] double estimate(const L& loss) const {
        const auto log_exponential = [this](double t) { return log_mean(&number::value, t, length_of(slopes_)); };
        const auto log_power = [this](double k) {
            require_positive();
            return log_mean(&number::log, k, length_of(slopes_) / at_.value(at_.top.position).value);
        };
        return at_.require_known(
            estimate_from(expectations{[&] { return std::exp(log_power(1)); }, log_exponential, log_power}, loss));
    }

private:
    /// Laplace's method sees only the top, and would pass over a part of the posterior where the quantity is negative.
    void require_positive() const {
        constexpr double deviations = 4;  // which leave out 3e-5 of a normal law
        at_.require_positive_at(at_.top.position, " at the maximum");
        const vector lowest =
            plus_multiple(at_.top.position, -deviations / length_of(slopes_), at_.top.frame.combine(slopes_));
        if (length_of(slopes_) > 0 && at_.value(lowest).value < 0) {
            at_.require_positive_at(lowest, " four standard deviations from the maximum");
        }
    }

    /// At a maximum the curvature in the named parameters is that in the coordinates over the squared Jacobian.
    [[nodiscard]] double log_integral_at(const summit& top) const {
        return top.height + at_.density.log_jacobian(top.position) + log_determinant(top.frame);
    }

    /// log E e^(t s), where s is the quantity or its logarithm, with about this standard deviation.
    [[nodiscard]] double log_mean(double number::*part, double t, double spread) const {
        // In standard deviations. A smaller tilt would be lost in the rounding of the two integrals, and three terms of
        // its series leave out less.
        constexpr double least_tilt = 2e-3;
        constexpr double series_reach = 0.25;
        const double centre = at_.value(at_.top.position).*part;
        const auto tilted = [&](double by) {
            const auto height = [&](vector_view x) {
                return at_.density.log_posterior(x) + by * (at_.value(x).*part - centre);
            };
            return summit_search<>{at_.density, height}.from(at_.top.position);
        };
        const double plain = log_integral_at(at_.top);
        const double tilt = t * spread;
        if (tilt == 0 || std::abs(tilt) > least_tilt) {
            const std::string function = part == &number::log ? concat({"x^", t}) : concat({"exp(", t, " x)"});
            const summit top = at_.require_smooth(tilted(t), "the posterior density times " + function);
            return t * centre + (log_integral_at(top) - plain);
        }
        const auto at_tilt = [&](double z) {
            const summit top = tilted(z / spread);
            return top.kind == summit::outcome::smooth ? log_integral_at(top) - plain : unknown;
        };
        const double whole = 1 + (part == &number::log ? 1 : std::abs(centre)) / spread;  // the estimate, in spreads
        double sum = 0;
        for (int order = 3; order > 0; --order) {
            const double size = whole / std::pow(least_tilt, order - 1);
            sum = (sum + extrapolated_derivative(at_tilt, order, series_reach, size)) * tilt / order;
        }
        return t * centre + sum;
    }

    expansion_point<> at_;
    vector slopes_;
};

}  // namespace lifetest::detail
