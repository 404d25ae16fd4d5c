#pragma once

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/hazard_model.hpp>

namespace lifetest::detail {

/// An exponential life that starts at a threshold: what its two parameterisations share.
template <class Derived, real_number Real>
class shifted_exponential : public hazard_model<Derived, Real> {
public:
    [[nodiscard]] Real location() const { return location_; }
    [[nodiscard]] basic_interval<Real> support() const { return {location_, infinite<Real>()}; }

    [[nodiscard]] Real log_hazard(const Real& /*x*/) const { return log_rate_; }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        return log_rate_ + wide<Real>{Real(x - location_)}.log;
    }
    [[nodiscard]] Real inverse_log_cumulative_hazard(const Real& log_cumulative) const {
        return wide_time(log_cumulative).value;
    }

    [[nodiscard]] Real mean() const { return inverse_log_cumulative_hazard(0); }
    [[nodiscard]] Real variance() const { return exp_of<Real>(-2 * log_rate_); }
    [[nodiscard]] Real mode() const { return location_; }

protected:
    shifted_exponential(const Real& log_rate, const Real& location) : log_rate_{log_rate}, location_{location} {}

private:
    friend access;

    void declared_constant_hazard() const {}
    [[nodiscard]] wide<Real> wide_time(const Real& log_cumulative) const {
        const auto wait = wide<Real>::from_log(log_cumulative - log_rate_);
        return is_finite(wait.value) && location_ != 0 ? wide<Real>{Real(location_ + wait.value)} : wait;
    }

    Real log_rate_;
    Real location_;
};

}  // namespace lifetest::detail
