#pragma once

#include <concepts>
#include <limits>
#include <string_view>

#include <lifetest/core/concepts.hpp>
#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/errors.hpp>

namespace lifetest::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
/// Inside the numerics, NaN means "beyond what a double resolves". It never reaches a caller.
inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// Searches stop when a position is known to this share of the scale on which their function changes.
inline constexpr double position_resolution = 1e-14;

/// A term that is smaller than another by this much in its logarithm is lost in their sum: e^-40 is 4e-18.
inline constexpr double negligible_log = 40;

/// Where to switch to the other tail. It is clear of log(1/2), so that rounding cannot switch back.
inline constexpr double above_log_one_half = -0.69;

/// The rounding error in a logarithm of this size that is a sum of several terms.
inline double log_noise(double size) { return 8 * epsilon * std::abs(size); }

/// The larger of two, which is unknown if one is, unless the other is infinite.
inline double larger(double a, double b) { return a > b || a == infinity || (is_nan(a) && b != infinity) ? a : b; }

inline double infinity_or_unknown(bool is_infinite) {
    if (is_infinite) {
        return infinity;
    }
    return unknown;
}

template <real_number Real>
Real infinite() {
    return std::numeric_limits<Real>::infinity();
}

/// log(1 - e^x) for x <= 0.
template <real_number Real>
Real log1m_exp(const Real& x) {
    using std::exp, std::expm1, std::log, std::log1p;
    if (x >= 0) {
        return -infinite<Real>();
    }
    // Each form keeps its digits on its own side of one half.
    return x > Real(above_log_one_half) ? Real(log(-expm1(x))) : Real(log1p(-exp(x)));
}

/// log(1 + e^x).
template <real_number Real>
Real log1p_exp(const Real& x) {
    using std::exp, std::log1p;
    return x > 0 ? Real(x + log1p(exp(-x))) : Real(log1p(exp(x)));
}

/// log(e^a + e^b).
template <real_number Real>
Real log_add(const Real& a, const Real& b) {
    if (a == b && !is_finite(a)) {
        return a;
    }
    return a < b ? Real(b + log1p_exp<Real>(a - b)) : Real(a + log1p_exp<Real>(b - a));
}

/// log(e^a - e^b) for a >= b.
template <real_number Real>
Real log_subtract(const Real& a, const Real& b) {
    return b == -infinite<Real>() ? a : Real(a + log1m_exp<Real>(b - a));
}

/// log(e^a - e^b), or NaN where the difference would lose more than three digits.
template <real_number Real>
Real log_excess(const Real& a, const Real& b) {
    constexpr double least_gap = 1e-3;
    return a - b > Real(least_gap) ? log_subtract(a, b) : std::numeric_limits<Real>::quiet_NaN();
}

/// log F from log H, also where H underflows.
template <real_number Real>
Real log_cdf_from_log_cumulative(const Real& log_cumulative) {
    using std::exp;
    const Real h = exp(log_cumulative);
    return h < std::numeric_limits<Real>::epsilon() ? log_cumulative : log1m_exp<Real>(-h);
}

/// log H from log F, also where F underflows.
template <real_number Real>
Real log_cumulative_from_log_cdf(const Real& log_f) {
    using std::exp, std::log;
    return exp(log_f) < std::numeric_limits<Real>::epsilon() ? log_f : Real(log(-log1m_exp<Real>(log_f)));
}

/// log(exp(e^x) - 1).
template <real_number Real>
Real log_expm1_exp(const Real& x) {
    using std::exp;
    return log_cdf_from_log_cumulative(x) + exp(x);
}

/// Its inverse, log(log(1 + e^x)).
template <real_number Real>
Real log_log1p_exp(const Real& x) {
    using std::log;
    return x < 0 ? log_cumulative_from_log_cdf<Real>(x - log1p_exp(x)) : Real(log(log1p_exp(x)));
}

/// log(-log F) from log(-log S), and so also the other way round.
template <real_number Real>
Real other_tail(const Real& x) {
    using std::exp, std::log;
    return x < 0 ? Real(log(-log_cdf_from_log_cumulative(x))) : log_cumulative_from_log_cdf<Real>(-exp(x));
}

/// factor * log_x, where a zero factor wins over an infinite logarithm, as in 0^0 = 1.
template <real_number Real>
Real times_log(const Real& factor, const Real& log_x) {
    return factor == 0 ? Real(0) : Real(factor * log_x);
}

/// A number with its logarithm, which stays right when the number overflows or underflows. A posterior from a few
/// failures gives real weight to scales such as e^5000.
template <real_number Real>
struct wide {
    Real value = 1;
    Real log = 0;

    wide() = default;
    wide(const Real& number, const Real& logarithm) : value{number}, log{logarithm} {}

    template <std::convertible_to<Real> Number>
    wide(const Number& number) : value(static_cast<Real>(number)), log(log_of(value)) {}

    static wide from_log(const Real& logarithm) {
        using std::exp;
        return {exp(logarithm), logarithm};
    }

    /// x divided by this number. The quotient keeps more digits than a difference of logarithms.
    [[nodiscard]] wide divide(const Real& x) const {
        const Real ratio = x / value;
        const Real least = std::numeric_limits<Real>::min();
        return value >= least && ratio >= least && is_finite(ratio) ? wide{ratio} : from_log(log_of(x) - log);
    }

private:
    static Real log_of(const Real& number) {
        using std::log;
        if (number > 0) {
            return log(number);
        }
        return number == 0 ? Real(-infinite<Real>()) : std::numeric_limits<Real>::quiet_NaN();
    }
};

template <real_number Real>
wide<Real> require_positive(std::string_view name, const wide<Real>& number) {
    if (!is_finite(number.log)) {
        reject(name, number.value, "be positive and finite");
    }
    return number;
}

/// A weighted sum of numbers that are given by their logarithms, at one exponential a term.
class log_sum {
public:
    void add(double weight, double log_value) {
        if (log_value > scale_) {
            sum_ = (sum_ == 0 ? 0 : sum_ * std::exp(scale_ - log_value)) + weight;
            scale_ = log_value;
        } else if (log_value != -infinity && scale_ < infinity) {
            sum_ += weight * std::exp(log_value - scale_);
        }
    }

    [[nodiscard]] double log() const { return sum_ == 1 ? scale_ : scale_ + std::log(sum_); }

private:
    double scale_ = -infinity;
    double sum_ = 0;
};

/// A number of either sign, held as the logarithm of its magnitude.
struct signed_log {
    double log = -infinity;
    double sign = 1;

    static signed_log of(double number) { return {std::log(std::abs(number)), number < 0 ? -1.0 : 1.0}; }
    [[nodiscard]] double value() const { return sign * std::exp(log); }
};

inline signed_log operator+(const signed_log& a, const signed_log& b) {
    const bool first_larger = a.log >= b.log;
    const signed_log& larger = first_larger ? a : b;
    const signed_log& smaller = first_larger ? b : a;
    if (a.sign == b.sign || larger.log == infinity) {
        return {log_add(larger.log, smaller.log), larger.sign};
    }
    return {log_subtract(larger.log, smaller.log), larger.sign};
}

}  // namespace lifetest::detail
