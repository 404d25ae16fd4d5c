#pragma once

#include <concepts>
#include <string>
#include <utility>

#include <lifetest/core/detail/access.hpp>
#include <lifetest/core/errors.hpp>
#include <lifetest/numerics/axis.hpp>
#include <lifetest/numerics/growth.hpp>

namespace lifetest {

/// A prior for one parameter. Its density need not be normalised, and is cut to the parameter's range.
/// An optional `description()` names it in reports.
template <class P>
concept parameter_prior = std::copy_constructible<P> && requires(const P& prior, double x) {
    { prior.log_density(x) } -> std::convertible_to<double>;
    { prior.support() } -> std::convertible_to<interval>;
};

/// x^(shape - 1) e^(-rate x). It is improper if either is 0; {0, 0} is 1 / x.
class gamma_prior {
public:
    gamma_prior(double shape, double rate)
        : shape_{detail::require_non_negative("the shape of a gamma prior", shape)},
          rate_{detail::require_non_negative("the rate of a gamma prior", rate)} {}

    static gamma_prior from_mean_and_variance(double mean, double variance) {
        const double rate = detail::require_positive("the mean of a gamma prior", mean) /
                            detail::require_positive("the variance of a gamma prior", variance);
        return {mean * rate, rate};
    }

    [[nodiscard]] double shape() const { return shape_; }
    [[nodiscard]] double rate() const { return rate_; }
    [[nodiscard]] static interval support() { return {0, detail::infinity}; }
    [[nodiscard]] double log_density(const detail::number& x) const {
        return detail::times_log(shape_ - 1, x.log) - detail::times_log(rate_, x.value);
    }
    [[nodiscard]] std::string description() const {
        if (shape_ == 0 && rate_ == 0) {
            return "flat in its logarithm";
        }
        return detail::concat({"gamma with shape ", shape_, " and rate ", rate_});
    }

private:
    friend detail::access;

    [[nodiscard]] detail::tail_orders declared_tails() const {
        return detail::tail_orders::of_power(shape_ - 1) + detail::tail_orders::of_exponential(-rate_);
    }

    double shape_;
    double rate_;
};

class normal_prior {
public:
    normal_prior(double mean, double standard_deviation)
        : mean_{detail::require_finite("the mean of a normal prior", mean)},
          deviation_{detail::require_positive("the standard deviation of a normal prior", standard_deviation)} {}

    [[nodiscard]] static interval support() { return {-detail::infinity, detail::infinity}; }
    [[nodiscard]] double log_density(const detail::number& x) const {
        const double z = (x.value - mean_) / deviation_;
        return -z * z / 2;
    }
    [[nodiscard]] std::string description() const {
        return detail::concat({"normal with mean ", mean_, " and standard deviation ", deviation_});
    }

private:
    friend detail::access;

    [[nodiscard]] detail::tail_orders declared_tails() const {
        const detail::growth centred{.square = -0.5 / (deviation_ * deviation_)};
        return {{}, centred.shifted(-mean_), centred.shifted(mean_)};
    }

    double mean_;
    double deviation_;
};

/// The logarithm of the parameter is normal with the given mean and standard deviation.
class lognormal_prior {
public:
    lognormal_prior(double log_mean, double log_standard_deviation)
        : of_log_{detail::require_finite("the log mean of a lognormal prior", log_mean),
                  detail::require_positive("the log standard deviation of a lognormal prior", log_standard_deviation)} {
    }

    [[nodiscard]] static interval support() { return {0, detail::infinity}; }
    [[nodiscard]] double log_density(const detail::number& x) const {
        return detail::is_finite(x.log) ? of_log_.log_density({x.log, 0}) - x.log : -detail::infinity;
    }
    [[nodiscard]] std::string description() const {
        return detail::concat({"in its logarithm ", of_log_.description()});
    }

private:
    friend detail::access;

    [[nodiscard]] detail::tail_orders declared_tails() const {
        const detail::tail_orders of_log = detail::access::tails(of_log_);
        return detail::tail_orders{of_log.at_minus_infinity.of_logarithm(), of_log.at_infinity.of_logarithm()} +
               detail::tail_orders::of_power(-1);
    }

    normal_prior of_log_;
};

/// Flat between two bounds. It is improper if one is infinite.
class uniform_prior {
public:
    uniform_prior(double lower, double upper) : range_{lower, upper} {
        if (!(detail::require_number("the lower bound of a uniform prior", lower) < upper)) {
            detail::reject("the upper bound of a uniform prior", upper, {"exceed the lower, ", lower});
        }
    }

    [[nodiscard]] interval support() const { return range_; }
    [[nodiscard]] double log_density(const detail::number& x) const {
        return range_.contains(x.value) ? 0 : -detail::infinity;
    }
    [[nodiscard]] std::string description() const {
        if (range_.lower == -detail::infinity && range_.upper == detail::infinity) {
            return "flat";
        }
        return detail::concat({"flat from ", range_.lower, " to ", range_.upper});
    }

private:
    friend detail::access;

    [[nodiscard]] static detail::tail_orders declared_tails() { return {}; }

    interval range_;
};

/// A user's own log density. Give its support if that is narrower than the parameter's range.
template <std::regular_invocable<double> F>
class custom_prior {
public:
    explicit custom_prior(F log_density, const interval& support = {-detail::infinity, detail::infinity})
        : function_{std::move(log_density)}, support_{support} {
        if (!(support.lower < support.upper)) {
            detail::reject("the upper end of a prior's support", support.upper, {"exceed the lower, ", support.lower});
        }
    }

    [[nodiscard]] interval support() const { return support_; }
    [[nodiscard]] double log_density(double x) const { return function_(x); }

private:
    F function_;
    interval support_;
};

/// Fixes a parameter, for `fit` as well as `posterior`.
class known {
public:
    explicit known(double value) : value_{detail::require_finite("a known value", value)} {}
    [[nodiscard]] double value() const { return value_; }

private:
    double value_;
};

}  // namespace lifetest
