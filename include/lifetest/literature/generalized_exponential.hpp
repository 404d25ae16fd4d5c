#pragma once

#include <limits>

#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/distributions/positive_parameters.hpp>

namespace lifetest {

/// F(x) = (1 - exp(-rate x))^shape, of Gupta and Kundu.
template <real_number Real = double>
class generalized_exponential_distribution : public positive_parameters<Real, shape, rate>,
                                             public hazard_model<generalized_exponential_distribution<Real>, Real> {
public:
    using positive_parameters<Real, shape, rate>::positive_parameters;

    static constexpr parameter proportional_reversed_hazard() { return shape; }

    [[nodiscard]] Real log_pdf(const Real& x) const {
        const auto& [exponent, speed] = this->values();
        return x < 0 ? wide_number<Real>{0}.log
                     : Real(exponent.log + speed.log - speed.value * x +
                            log_math::times_log<Real>(exponent.value - 1, log_math::log1m_exp<Real>(-speed.value * x)));
    }
    [[nodiscard]] Real log_hazard(const Real& x) const {
        const auto& [exponent, speed] = this->values();
        // Far out it is the rate, and the difference would cancel.
        const Real rest = (1 + exponent.value) * wide_number<Real>::from_log(-speed.value * x).value;
        return rest < std::numeric_limits<Real>::epsilon() ? speed.log : Real(log_pdf(x) - this->log_survival(x));
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        const auto& [exponent, speed] = this->values();
        const Real of_one = log_math::other_tail(wide_number<Real>{Real(speed.value * x)}.log);
        return log_math::other_tail<Real>(exponent.log + of_one);
    }
    [[nodiscard]] wide_number<Real> wide_time(const Real& log_cumulative) const {
        const auto& [exponent, speed] = this->values();
        return wide_number<Real>::from_log(
            log_math::other_tail<Real>(log_math::other_tail(log_cumulative) - exponent.log) - speed.log);
    }
};

using generalized_exponential = generalized_exponential_distribution<>;

}  // namespace lifetest
