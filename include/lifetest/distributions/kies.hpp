#pragma once

#include <array>
#include <limits>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/hazard_model.hpp>

namespace lifetest {

/// S(x) = exp(-rate ((x - a) / (b - x))^shape) on (a, b), by default (0, 1). The bounds are given, not estimated.
template <real_number Real = double>
class kies_distribution : public hazard_model<kies_distribution<Real>, Real> {
public:
    kies_distribution(const detail::wide<Real>& rate, const detail::wide<Real>& shape,
                      const basic_interval<Real>& bounds = {0, 1})
        : rate_{detail::require_positive("rate", rate)},
          shape_{detail::require_positive("shape", shape)},
          bounds_{detail::require_finite("lower bound", bounds.lower),
                  detail::require_finite("upper bound", bounds.upper)} {
        if (!(bounds.lower < bounds.upper)) {
            detail::reject("upper bound", bounds.upper, {"exceed the lower bound, ", bounds.lower});
        }
    }

    static constexpr auto parameter_list() {
        return std::array{parameter_spec{lifetest::rate}, parameter_spec{lifetest::shape}};
    }
    [[nodiscard]] std::array<Real, 2> parameters() const { return {rate(), shape()}; }
    [[nodiscard]] Real rate() const { return rate_.value; }
    [[nodiscard]] Real shape() const { return shape_.value; }
    [[nodiscard]] basic_interval<Real> support() const { return bounds_; }

    [[nodiscard]] Real log_hazard(const Real& x) const {
        return rate_.log + shape_.log + detail::times_log<Real>(shape() - 1, log_odds_at(x)) + log_slope_of_odds(x);
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const { return rate_.log + shape() * log_odds_at(x); }
    [[nodiscard]] Real inverse_log_cumulative_hazard(const Real& log_cumulative) const {
        return wide_time(log_cumulative).value;
    }

    [[nodiscard]] Real rate_power() const { return 1; }

private:
    friend detail::access;

    [[nodiscard]] detail::life_structure declared_structure() const {
        using role = detail::parameter_role;
        const interval ends{static_cast<double>(bounds_.lower), static_cast<double>(bounds_.upper)};
        return {&detail::smallest_extreme_value,
                {role::rate, role::inverse_scale},
                {.kind = detail::time_transform::form::logit, .bounds = ends}};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        using std::exp, std::log;
        const Real log_odds = (log_cumulative - rate_.log) / shape();
        const Real time = log_odds > 0 ? Real(bounds_.upper - bounds_.length() / (1 + exp(log_odds)))
                                       : Real(bounds_.lower + bounds_.length() / (1 + exp(-log_odds)));
        if (time < std::numeric_limits<Real>::min() && bounds_.lower == 0) {
            return detail::wide<Real>::from_log(log_odds + log(bounds_.upper));
        }
        return time;
    }
    [[nodiscard]] kies_distribution with_wide_parameters(const std::array<detail::wide<Real>, 2>& values) const {
        return {values[0], values[1], bounds_};
    }

    [[nodiscard]] Real log_odds_at(const Real& x) const {
        return detail::wide<Real>{Real((x - bounds_.lower) / (bounds_.upper - x))}.log;
    }
    [[nodiscard]] Real log_slope_of_odds(const Real& x) const {
        using std::log;
        const Real gap = bounds_.upper - x;
        return log(bounds_.length() / gap / gap);
    }

    detail::wide<Real> rate_;
    detail::wide<Real> shape_;
    basic_interval<Real> bounds_;
};

using kies = kies_distribution<>;

}  // namespace lifetest
