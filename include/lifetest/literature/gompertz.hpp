#pragma once

#include <cmath>
#include <limits>

#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/distributions/positive_parameters.hpp>

namespace lifetest {

/// The hazard is rate * exp(shape * x).
template <real_number Real = double>
class gompertz_distribution : public positive_parameters<Real, shape, rate>,
                              public hazard_model<gompertz_distribution<Real>, Real> {
public:
    using positive_parameters<Real, shape, rate>::positive_parameters;

    static constexpr parameter proportional_hazard() { return rate; }

    [[nodiscard]] Real log_hazard(const Real& x) const {
        const auto& [growth, factor] = this->values();
        return factor.log + growth.value * x;
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        using std::expm1, std::log;
        const Real growth = this->values()[0].value;
        const bool is_linear = growth * x < std::numeric_limits<Real>::epsilon();
        return log_hazard(x) + log(is_linear ? x : Real(-expm1(-growth * x) / growth));
    }
    [[nodiscard]] wide_number<Real> wide_time(const Real& log_cumulative) const {
        const auto& [growth, factor] = this->values();
        return wide_number<Real>::from_log(log_math::log_log1p_exp<Real>(log_cumulative + growth.log - factor.log) -
                                           growth.log);
    }
};

using gompertz = gompertz_distribution<>;

}  // namespace lifetest
