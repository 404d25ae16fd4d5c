#pragma once

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/model/estimand.hpp>
#include <lifetest/model/verdict.hpp>

namespace lifetest::detail {

/// Moments in closed form when the rate has a gamma law of shape a, given the quantity at the mean rate.
template <on_demand = 0>
class gamma_expectation {
public:
    gamma_expectation(const estimand& wanted, const moment& form, double a) : wanted_{wanted}, form_{form}, a_{a} {
        if (form.is_power() && wanted.rate_slope == 1) {
            log_moment_ =
                a + form.order > 0 ? log_gamma(a + form.order) - log_gamma(a) - form.order * std::log(a) : infinity;
        }
    }

    [[nodiscard]] bool applies() const {
        constexpr double largest_shape = 1e4;  // beyond it, a difference of log gammas has fewer than eleven digits
        if (wanted_.rate_slope == 1) {
            return !form_.is_power() || a_ < largest_shape;
        }
        return form_.is_power() && (wanted_.rate_slope == -1 || (wanted_.is_exponential_time && form_.order == 1));
    }

    signed_log operator()(const family& model, const point& at_mean) const {
        const number value = wanted_.value(at_mean);
        if (wanted_.is_exponential_time) {
            const double start = model.support(at_mean).lower;
            return a_ > 1 ? signed_of(value) + signed_log{std::log((value.value - start) / (a_ - 1))}
                          : signed_log{infinity};
        }
        if (wanted_.rate_slope == -1) {
            return mean_exponential(form_.order * value.log);
        }
        return form_.is_power() ? signed_log{form_.order * value.log + log_moment_}
                                : mean_exponential(form_.order * value.value);
    }

private:
    /// E e^(x G / a) = (1 - x / a)^-a.
    [[nodiscard]] signed_log mean_exponential(double x) const {
        return {cancelling_add(a_, -x) <= 0 ? infinity : -a_ * std::log1p(-x / a_)};
    }

    const estimand& wanted_;
    moment form_;
    double a_;
    double log_moment_ = 0;
};

}  // namespace lifetest::detail
