#pragma once

#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/distributions/positive_parameters.hpp>

namespace lifetest {

/// Chen's law: H(x) = rate * (exp(x^shape) - 1). Its hazard is shaped like a bathtub for a shape below 1.
template <real_number Real = double>
class chen_distribution : public positive_parameters<Real, shape, rate>,
                          public hazard_model<chen_distribution<Real>, Real> {
public:
    using positive_parameters<Real, shape, rate>::positive_parameters;

    static constexpr parameter proportional_hazard() { return rate; }

    [[nodiscard]] Real log_hazard(const Real& x) const {
        const auto& [exponent, factor] = this->values();
        const Real log_x = wide_number<Real>{x}.log;
        return factor.log + exponent.log + log_math::times_log<Real>(exponent.value - 1, log_x) +
               wide_number<Real>::from_log(exponent.value * log_x).value;
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        const auto& [exponent, factor] = this->values();
        return factor.log + log_math::log_expm1_exp<Real>(exponent.value * wide_number<Real>{x}.log);
    }
    [[nodiscard]] wide_number<Real> wide_time(const Real& log_cumulative) const {
        const auto& [exponent, factor] = this->values();
        return wide_number<Real>::from_log(log_math::log_log1p_exp<Real>(log_cumulative - factor.log) / exponent.value);
    }
};

using chen = chen_distribution<>;

}  // namespace lifetest
