#pragma once

#include <concepts>
#include <limits>
#include <stdexcept>
#include <utility>

#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/log1p.hpp>
#include <boost/math/tools/fraction.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/gauss_legendre.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/policy.hpp>
#include <lifetest/numerics/search/roots.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>

namespace lifetest::detail {

/// Unknown where Boost.Math gives up, as it may at a wild shape.
template <on_demand = 0>
double unless_refused(function_ref<double()> compute) {
    try {
        return compute();
    } catch (const std::logic_error&) {
        return unknown;
    } catch (const std::runtime_error&) {
        return unknown;
    }
}

template <real_number Real>
Real log_gamma(const Real& x) {
    // It is about x log x.
    const bool overflows = x > std::numeric_limits<Real>::max() / std::numeric_limits<Real>::max_exponent;
    return overflows ? infinite<Real>() : Real(boost::math::lgamma(x, finite_policy{}));
}

template <on_demand = 0>
double log_factorial(double n) {
    return log_gamma(n + 1);
}

/// The gamma law of unit scale in logarithms. Boost.Math serves until a tail or the argument underflows.
template <real_number Real>
class unit_gamma {
public:
    explicit unit_gamma(const wide<Real>& shape) : shape_{shape}, log_peak_{log_peak(shape)} {}

    /// The log density of log X, that is log(x^a e^-x / Gamma(a)), taken around x = a so that a large shape
    /// cancels nothing.
    [[nodiscard]] Real log_pdf_of_log(const wide<Real>& x) const {
        using std::abs;
        const Real& a = shape_.value;
        if (!is_finite(x.value)) {
            return -infinite<Real>();
        }
        if (a > large_shape && abs(x.value - a) < a / 4) {
            return log_peak_ + a * boost::math::log1pmx(Real((x.value - a) / a), math_policy());
        }
        const bool near_peak = a > 1 && x.value > a / 8 && x.value < a * 8;
        return log_peak_ + a * (near_peak ? shape_.divide(x.value).log : Real(x.log - shape_.log)) - (x.value - a);
    }

    [[nodiscard]] Real log_cdf(const wide<Real>& x) const {
        const auto [lower, log_tail] = smaller_tail(x);
        return lower ? log_tail : log1m_exp(log_tail);
    }

    [[nodiscard]] Real log_survival(const wide<Real>& x) const {
        const auto [lower, log_tail] = smaller_tail(x);
        return lower ? log1m_exp(log_tail) : log_tail;
    }

    [[nodiscard]] Real log_cumulative_hazard(const wide<Real>& x) const {
        using std::log;
        const auto [lower, log_tail] = smaller_tail(x);
        return lower ? log_cumulative_from_log_cdf(log_tail) : Real(log(-log_tail));
    }

    /// log(x h(x)).
    [[nodiscard]] Real log_hazard_of_log(const wide<Real>& x) const {
        if (!is_finite(x.value)) {
            return x.log;
        }
        const Real kernel = log_pdf_of_log(x);
        // In the tail the difference would cancel, and the fraction converges quickly.
        const bool in_tail = x.value > shape_.value + 1 && kernel < log_peak_ - tail_fall;
        return in_tail ? log_upper_fraction(x.value) : Real(kernel - log_survival(x));
    }

    /// The point at which log(-log S) equals `log_cumulative`.
    [[nodiscard]] wide<Real> at_log_cumulative(const Real& log_cumulative) const {
        using std::exp, std::expm1, std::log;
        const Real h = exp(log_cumulative);
        if (!is_finite(h) || log_cumulative == -infinite<Real>()) {
            return {h, log_cumulative};
        }
        const Real log_f = log_cdf_from_log_cumulative(log_cumulative);
        const Real leading = (log_f + log_gamma_1p()) / shape_.value;
        if (exp(leading) < std::numeric_limits<Real>::epsilon()) {
            return wide<Real>::from_log(leading);
        }
        if (!is_far(log_f) && !is_far(-h) && !(shape_.value > huge_shape)) {
            return h < 1 ? boost::math::gamma_p_inv(shape_.value, Real(-expm1(-h)), math_policy())
                         : boost::math::gamma_q_inv(shape_.value, Real(exp(-h)), math_policy());
        }
        if (!is_far(log_f) && !is_far(-h)) {
            return near_huge_shape(log_cumulative);
        }
        const auto excess = [&](const Real& log_x) {
            const auto x = wide<Real>::from_log(log_x);
            return h < 1 ? Real(log_cdf(x) - log_f) : Real(-log_survival(x) / h - 1);
        };
        return wide<Real>::from_log(solve_increasing<Real>(excess, h < 1 ? leading : Real(log(h + shape_.value)), 1));
    }

private:
    static constexpr int large_shape = 32;  ///< from here on, a log x - x - log Gamma(a) would lose two digits and more
    /// Just above a larger shape, Boost sums a series whose length grows with its root, and gives up at 1e12.
    static constexpr int huge_shape = 1000;
    static constexpr int tail_fall = 8;  ///< of the log density, past which the continued fraction is quick
    // Logarithms of a tail that is close to underflow, at e^-708 in a double and e^-87 in a float.
    static constexpr int far_log = -500;
    static constexpr int far_float_log = -60;
    static constexpr double largest_upper_tail = 0.9;  ///< whose complement loses no more than a digit

    static Real log_peak(const wide<Real>& shape) {
        using std::log;
        const Real& a = shape.value;
        return a > large_shape ? Real(log(a * boost::math::gamma_p_derivative(a, a, math_policy())))
                               : Real(a * shape.log - a - log_gamma<Real>(a + 1) + shape.log);
    }

    static bool is_far(const Real& log_value) {
        return log_value < (std::numeric_limits<Real>::max_exponent > std::numeric_limits<float>::max_exponent
                                ? far_log
                                : far_float_log);
    }

    [[nodiscard]] Real log_gamma_1p() const {
        using std::log1p;
        const Real& a = shape_.value;
        return a < 1 ? Real(log1p(boost::math::tgamma1pm1(a, math_policy()))) : log_gamma<Real>(a + 1);
    }

    /// The logarithm of b0 + a1 / (b1 + a2 / ...), where `term(n)` gives a_n and b_n.
    template <std::invocable<Real> Term>
    static Real log_fraction(const Term& term) {
        using std::log;
        struct terms {
            using result_type = std::pair<Real, Real>;
            const Term& next;
            Real index = -1;
            result_type operator()() { return next(++index); }
        } fraction{term};
        return log(boost::math::tools::continued_fraction_b(fraction, Real(2 * std::numeric_limits<Real>::epsilon())));
    }

    /// log(x^a e^-x / Gamma(a, x)) by Legendre's continued fraction.
    [[nodiscard]] Real log_upper_fraction(const Real& x) const {
        const Real& a = shape_.value;
        return log_fraction([&](const Real& index) {
            return std::pair<Real, Real>{index * (a - index), x - a + 2 * index + 1};
        });
    }

    /// log(x^a e^-x / gamma(a, x)). Far below a large shape, this fraction takes a few terms where the series takes
    /// millions.
    [[nodiscard]] Real log_lower_fraction(const Real& x) const {
        return log_fraction([&](const Real& index) {
            return std::pair<Real, Real>{index * x, shape_.value - x + index};
        });
    }

    /// Newton's method, from the normal law of the cube root. log H is concave in x, so it cannot run away.
    [[nodiscard]] wide<Real> near_huge_shape(const Real& log_cumulative) const {
        using std::abs, std::exp, std::pow, std::sqrt;
        constexpr int max_iterations = 20;  // each doubles the digits, from two
        const Real& a = shape_.value;
        const Real z = normal_at_log_cumulative(log_cumulative);
        wide<Real> x{Real(a * pow(1 - 1 / (9 * a) + z / (3 * sqrt(a)), 3))};
        for (int iteration = 0; iteration < max_iterations; ++iteration) {
            const Real reached = log_cumulative_hazard(x);
            const Real miss = log_cumulative - reached;
            const Real move = miss * exp(reached - exp(reached) - log_pdf_of_log(x));
            x = Real(x.value + x.value * move);
            if (!(abs(move * miss) > std::numeric_limits<Real>::epsilon() / 8 &&
                  abs(move) > std::numeric_limits<Real>::epsilon())) {
                break;
            }
        }
        return x;
    }

    /// The log of the smaller tail over x f(x), for an x within a few standard deviations of a huge shape. The density
    /// is nearly normal there, so one Gauss rule integrates it to rounding.
    [[nodiscard]] Real log_central_tail(const Real& x) const {
        using std::abs, std::exp, std::log, std::sqrt;
        constexpr int fall = 56;  // of the log density, of which the skew may take back 10
        const Real& a = shape_.value;
        const Real gap = abs(x - a);
        const Real signed_length = (sqrt(gap * gap + 2 * fall * a) - gap) / (x < a ? -a : a);
        const auto relative = [&](const Real& share) {
            const Real step = signed_length * share;
            return Real(exp((a - 1) * boost::math::log1pmx(step, math_policy()) + ((a - x) - 1) * step));
        };
        return log(abs(signed_length) * gauss_legendre<Real, 30>(relative, 1));
    }

    /// Whether the tail computed is the lower one, and its logarithm.
    [[nodiscard]] std::pair<bool, Real> smaller_tail(const wide<Real>& x) const {
        using std::log;
        const Real& a = shape_.value;
        if (x.value < std::numeric_limits<Real>::epsilon()) {
            return {true, a * x.log - log_gamma_1p() - a * x.value / (a + 1)};
        }
        const Real kernel = log_pdf_of_log(x);
        // In the tails of a large shape, Boost sums a series whose length grows with its root.
        const bool by_fraction = is_far(kernel) || (a > large_shape && kernel < log_peak_ - tail_fall);
        if (by_fraction && x.value > a + 1) {
            return {false, is_finite(x.value) ? Real(kernel - log_upper_fraction(x.value)) : kernel};
        }
        if (by_fraction && x.value < a) {
            return {true, kernel - log_lower_fraction(x.value)};
        }
        if (a > huge_shape && std::numeric_limits<Real>::digits10 <= std::numeric_limits<long double>::digits10) {
            return {x.value < a, kernel + log_central_tail(x.value)};
        }
        if (x.value < a && a > Real(0.5)) {
            return {true, log(boost::math::gamma_p(a, x.value, math_policy()))};
        }
        const Real upper = boost::math::gamma_q(a, x.value, math_policy());
        return upper < Real(largest_upper_tail)
                   ? std::pair<bool, Real>{false, log(upper)}
                   : std::pair<bool, Real>{true, log(boost::math::gamma_p(a, x.value, math_policy()))};
    }

    wide<Real> shape_;
    Real log_peak_;
};

}  // namespace lifetest::detail
