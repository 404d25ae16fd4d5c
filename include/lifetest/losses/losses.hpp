#pragma once

#include <string_view>
#include <type_traits>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/errors.hpp>

namespace lifetest {

namespace detail {

inline double require_nonzero(std::string_view name, double value) {
    if (value == 0 || !is_finite(value)) {
        reject(name, value, "be finite and not 0");
    }
    return value;
}

}  // namespace detail

/// What it costs to say `estimate` when the truth is `truth`: any callable of those two, in that order.
template <class L>
concept loss_function = std::is_invocable_r_v<double, const L&, double, double>;

/// Its Bayes estimate is the mean.
struct squared_error {
    double operator()(double estimate, double truth) const { return (estimate - truth) * (estimate - truth); }
};

/// Its Bayes estimate is the median.
struct absolute_error {
    double operator()(double estimate, double truth) const { return std::abs(estimate - truth); }
};

/// e^(v e) - v e - 1 for the error e = estimate - truth: with v > 0, too high is worse than too low.
/// Its Bayes estimate is -log(E e^(-v q)) / v.
class linex {
public:
    explicit linex(double v) : v_{detail::require_nonzero("the LINEX parameter", v)} {}

    [[nodiscard]] double v() const { return v_; }
    double operator()(double estimate, double truth) const {
        const double error = v_ * (estimate - truth);
        return std::expm1(error) - error;
    }

private:
    double v_;
};

/// r^d - d log r - 1 for the ratio r = estimate / truth. Its Bayes estimate is (E q^-d)^(-1/d).
class general_entropy {
public:
    explicit general_entropy(double d) : d_{detail::require_nonzero("the general entropy parameter", d)} {}

    [[nodiscard]] double d() const { return d_; }
    double operator()(double estimate, double truth) const {
        return linex{d_}(std::log(detail::require_positive("an estimate under general entropy loss", estimate)),
                         std::log(detail::require_positive("a true value under general entropy loss", truth)));
    }

private:
    double d_;
};

/// (estimate - truth)^2 / estimate, which guards against too low an estimate. Its Bayes estimate is sqrt(E q^2).
struct precautionary {
    double operator()(double estimate, double truth) const {
        return squared_error{}(estimate, truth) /
               detail::require_positive("an estimate under precautionary loss", estimate);
    }
};

/// (estimate - truth)^2 / truth^p. Its Bayes estimate is E q^(1 - p) / E q^-p.
class weighted_squared_error {
public:
    explicit weighted_squared_error(double p = 1) : p_{detail::require_nonzero("the power of the weight", p)} {}

    [[nodiscard]] double p() const { return p_; }
    double operator()(double estimate, double truth) const {
        return squared_error{}(estimate, truth) /
               std::pow(detail::require_positive("a true value under weighted squared-error loss", truth), p_);
    }

private:
    double p_;
};

}  // namespace lifetest
