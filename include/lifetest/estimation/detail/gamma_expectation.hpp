#pragma once

#include <cmath>

#include <lifetest/estimation/detail/estimand.hpp>

namespace lifetest::detail {

/// Expectations in closed form when the rate has a gamma law of shape a, given the quantity at the mean rate.
class gamma_expectation {
public:
    gamma_expectation(const estimand& wanted, const known_form& form, double a) : wanted_{wanted}, form_{form}, a_{a} {
        if (form.power && wanted.rate_slope == 1) {
            log_moment_ =
                a + *form.power > 0 ? log_gamma(a + *form.power) - log_gamma(a) - *form.power * std::log(a) : infinity;
        }
    }

    /// A difference of log gammas has too few digits left for a large shape.
    [[nodiscard]] bool applies() const {
        if (wanted_.rate_slope == 1) {
            return form_.tilt || (form_.power && a_ < 1e4);
        }
        return wanted_.rate_slope == -1 ? form_.power.has_value() : wanted_.is_exponential_time && form_.power == 1.0;
    }

    signed_log operator()(const family& model, const point& at_mean) const {
        const number value = wanted_.value(at_mean);
        if (wanted_.is_exponential_time) {
            const double start = model.support(at_mean).lower;
            return a_ > 1 ? signed_of(value) + signed_log{std::log((value.value - start) / (a_ - 1))}
                          : signed_log{infinity};
        }
        if (wanted_.rate_slope == -1) {
            return mean_exponential(*form_.power * value.log);
        }
        return form_.tilt ? mean_exponential(*form_.tilt * value.value)
                          : signed_log{*form_.power * value.log + log_moment_};
    }

private:
    /// E e^(x G / a) = (1 - x / a)^-a. Within rounding of the pole counts as at it.
    [[nodiscard]] signed_log mean_exponential(double x) const {
        return {x >= a_ * (1 - 1e-13) ? infinity : -a_ * std::log1p(-x / a_)};
    }

    const estimand& wanted_;
    known_form form_;
    double a_;
    double log_moment_ = 0;
};

}  // namespace lifetest::detail
