#pragma once

#include <algorithm>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/losses/losses.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/shared_function.hpp>

// The Bayes estimates that are functions of a few expectations, wherever those come from.

namespace lifetest::detail {

/// Of one quantity q.
struct expectations {
    shared_function<double()> mean;
    shared_function<double(double)> log_exponential;  ///< log E e^(t q), for t other than 0
    shared_function<double(double)> log_power;        ///< log E q^k, for k other than 0
};

/// log(weight e^a + (1 - weight) e^b), with its digits also near 0.
inline double log_blend(double weight, double a, double b) {
    return std::max(std::abs(a), std::abs(b)) < 1 ? std::log1p(std::lerp(std::expm1(b), std::expm1(a), weight))
                                                  : log_add(std::log(weight) + a, std::log1p(-weight) + b);
}

/// Those of the mixture that gives `weight` to one value. `rest` must outlive them.
inline expectations with_point_mass(const expectations& rest, double weight, double value) {
    return {[=, &rest] { return std::lerp(rest.mean(), value, weight); },
            [=, &rest](double t) { return log_blend(weight, t * value, rest.log_exponential(t)); },
            [=, &rest](double k) { return log_blend(weight, k * std::log(value), rest.log_power(k)); }};
}

inline double estimate_from(const expectations& of, squared_error /*loss*/) { return of.mean(); }

inline double estimate_from(const expectations& of, const linex& loss) {
    return -of.log_exponential(-loss.v()) / loss.v();
}

inline double estimate_from(const expectations& of, const general_entropy& loss) {
    return std::exp(-of.log_power(-loss.d()) / loss.d());
}

inline double estimate_from(const expectations& of, precautionary /*loss*/) { return std::exp(of.log_power(2) / 2); }

inline double estimate_from(const expectations& of, const weighted_squared_error& loss) {
    const double log_weight = of.log_power(-loss.p());
    return std::exp((loss.p() == 1 ? 0 : of.log_power(1 - loss.p())) - log_weight);
}

/// A loss whose Bayes estimate is a function of expectations.
template <class L>
concept expectation_loss = requires(const expectations& of, const L& loss) {
    estimate_from(of, loss);
};

}  // namespace lifetest::detail
