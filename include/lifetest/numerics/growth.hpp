#pragma once

#include <algorithm>
#include <array>

#include <lifetest/core/detail/cmath.hpp>

namespace lifetest::detail {

/// Terms that cancel to this share of their size are taken to cancel exactly. Condensed data carry rounding of about
/// 1e-13, and an integral this close to diverging has no digits left anyway.
inline constexpr double cancellation_share = 1e-11;

inline double cancelling_add(double a, double b) {
    return std::abs(a + b) <= cancellation_share * std::abs(a) ? 0 : a + b;
}

/// A long sum that comes out as exactly 0 if its terms cancel.
class cancelling_sum {
public:
    void add(double term) { (term > 0 ? gains_ : losses_) += term; }
    [[nodiscard]] double value() const { return cancelling_add(gains_, losses_); }

private:
    double gains_ = 0;
    double losses_ = 0;
};

/// e^x, kept far enough inside the range of a double to be multiplied and added. Only comparisons use it.
inline double bounded_exp(double x) {
    constexpr double largest_exponent = 300;
    return std::exp(std::clamp(x, -largest_exponent, largest_exponent));
}

/// A tail order: the coefficients with which log f(x) grows as x tends to infinity, the strongest first,
///
///     exponential e^(exponential_rate x) + square x^2 + x_log_x x log x + linear x + log_square log^2 x + log_x log x.
///
/// Orders add where functions multiply.
struct growth {
    bool vanishes = false;  ///< f is exactly 0 from some point on
    double exponential = 0;
    double exponential_rate = 1;
    double square = 0;
    double x_log_x = 0;
    double linear = 0;
    double log_square = 0;
    double log_x = 0;

    /// 1 if f grows without bound, -1 if it falls to 0, and 0 if it does neither.
    [[nodiscard]] int trend() const {
        for (const double coefficient : {vanishes ? -1 : exponential, square, x_log_x, linear, log_square, log_x}) {
            if (coefficient != 0) {
                return coefficient > 0 ? 1 : -1;
            }
        }
        return 0;
    }

    /// Whether f is a power of x.
    [[nodiscard]] bool is_power() const {
        growth stronger = *this;
        stronger.log_x = 0;
        return stronger.trend() == 0;
    }

    /// The order of f(factor x), for a factor that is not negative.
    [[nodiscard]] growth stretched(double factor) const {
        if (factor == 0) {
            return {};
        }
        return {vanishes,
                exponential,
                exponential_rate * factor,
                square * factor * factor,
                x_log_x * factor,
                (linear + x_log_x * std::log(factor)) * factor,
                log_square,
                log_x + 2 * log_square * std::log(factor)};
    }

    /// The order of f(x + distance).
    [[nodiscard]] growth shifted(double distance) const {
        growth result = *this;
        result.exponential *= bounded_exp(exponential_rate * distance);
        result.linear = cancelling_add(linear, 2 * square * distance);
        return result;
    }

    /// The order of f(e^x), for an f that is no stronger than e^(x^2).
    [[nodiscard]] growth of_exponential() const {
        return {.vanishes = vanishes,
                .exponential = square != 0 ? square : linear,
                .exponential_rate = square != 0 ? 2.0 : 1.0,
                .square = log_square,
                .linear = log_x};
    }

    /// The order of f(log x): the inverse of `of_exponential`.
    [[nodiscard]] growth of_logarithm() const {
        return {.vanishes = vanishes,
                .square = exponential_rate > 1 ? exponential : 0,
                .linear = exponential_rate > 1 ? 0 : exponential,
                .log_square = square,
                .log_x = linear};
    }

    [[gnu::noinline]] growth& operator+=(const growth& other) {
        vanishes = vanishes || other.vanishes;
        if (exponential == 0 || (other.exponential != 0 && other.exponential_rate > exponential_rate)) {
            exponential = other.exponential;
            exponential_rate = other.exponential_rate;
        } else if (other.exponential_rate == exponential_rate) {
            exponential = cancelling_add(exponential, other.exponential);
        }
        for (const auto term : polynomial_terms) {
            this->*term = cancelling_add(this->*term, other.*term);
        }
        return *this;
    }

    friend growth operator+(growth a, const growth& b) { return a += b; }

    /// The order of f^power. A negative power is never evaluated where f vanishes.
    friend growth operator*(double power, growth order) {
        order.vanishes = order.vanishes && power > 0;
        order.exponential *= power;
        for (const auto term : polynomial_terms) {
            order.*term *= power;
        }
        return order;
    }

    static constexpr std::array polynomial_terms{&growth::square, &growth::x_log_x, &growth::linear,
                                                 &growth::log_square, &growth::log_x};
};

/// The tail orders of a function of one variable t.
struct tail_orders {
    growth at_zero{};  ///< as t falls to 0, in x = 1 / t
    growth at_infinity{};
    growth at_minus_infinity{};  ///< in x = -t

    /// Those of |t|^exponent.
    static tail_orders of_power(double exponent) {
        return {{.log_x = -exponent}, {.log_x = exponent}, {.log_x = exponent}};
    }
    /// Those of e^(tilt t).
    static tail_orders of_exponential(double tilt) { return {{}, {.linear = tilt}, {.linear = -tilt}}; }

    friend tail_orders operator+(const tail_orders& a, const tail_orders& b) {
        return {a.at_zero + b.at_zero, a.at_infinity + b.at_infinity, a.at_minus_infinity + b.at_minus_infinity};
    }
};

}  // namespace lifetest::detail
