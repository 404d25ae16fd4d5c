#pragma once

#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/distributions/positive_parameters.hpp>

namespace lifetest {

/// S(x) = (1 - x^shape)^power on (0, 1).
template <real_number Real = double>
class kumaraswamy_distribution : public positive_parameters<Real, shape, power>,
                                 public hazard_model<kumaraswamy_distribution<Real>, Real> {
public:
    using positive_parameters<Real, shape, power>::positive_parameters;

    static constexpr parameter proportional_hazard() { return power; }
    [[nodiscard]] static basic_interval<Real> support() { return {0, 1}; }

    [[nodiscard]] Real log_hazard(const Real& x) const {
        const auto& [exponent, factor] = this->values();
        const Real log_x = wide_number<Real>{x}.log;
        return factor.log + exponent.log + log_math::times_log<Real>(exponent.value - 1, log_x) -
               log_math::log1m_exp<Real>(exponent.value * log_x);
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        const auto& [exponent, factor] = this->values();
        return factor.log + log_math::log_cumulative_from_log_cdf<Real>(exponent.value * wide_number<Real>{x}.log);
    }
    [[nodiscard]] wide_number<Real> wide_time(const Real& log_cumulative) const {
        const auto& [exponent, factor] = this->values();
        return wide_number<Real>::from_log(log_math::log_cdf_from_log_cumulative<Real>(log_cumulative - factor.log) /
                                           exponent.value);
    }
};

using kumaraswamy = kumaraswamy_distribution<>;

}  // namespace lifetest
