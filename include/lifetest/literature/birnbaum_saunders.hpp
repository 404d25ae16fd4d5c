#pragma once

#include <cmath>

#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/distributions/positive_parameters.hpp>
#include <lifetest/distributions/standard_variables.hpp>

namespace lifetest {

/// The fatigue life of Birnbaum and Saunders: (sqrt(x / scale) - sqrt(scale / x)) / shape is standard normal.
template <real_number Real = double>
class birnbaum_saunders_distribution : public positive_parameters<Real, shape, scale>,
                                       public hazard_model<birnbaum_saunders_distribution<Real>, Real> {
public:
    using positive_parameters<Real, shape, scale>::positive_parameters;

    [[nodiscard]] Real log_pdf(const Real& x) const {
        const bool is_inside = x > 0 && x < this->support().upper;
        return is_inside ? Real(log_math::normal_log_pdf(standardise(x)) + log_slope(x)) : wide_number<Real>{0}.log;
    }
    [[nodiscard]] Real log_hazard(const Real& x) const {
        return x > 0 ? Real(log_math::normal_log_hazard(standardise(x)) + log_slope(x)) : log_pdf(x);
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        return normal_variable<Real>::log_cumulative_hazard(standardise(x));
    }
    [[nodiscard]] wide_number<Real> wide_time(const Real& log_cumulative) const {
        using std::asinh;
        const auto& [spread, middle] = this->values();
        const Real z = log_math::normal_at_log_cumulative(log_cumulative);
        return wide_number<Real>::from_log(middle.log + 2 * asinh(Real(spread.value * z / 2)));
    }

    [[nodiscard]] Real mean() const {
        const auto& [spread, middle] = this->values();
        return middle.value * (1 + spread.value * spread.value / 2);
    }

private:
    [[nodiscard]] Real standardise(const Real& x) const {
        using std::sqrt;
        const auto& [spread, middle] = this->values();
        return (x - middle.value) / (sqrt(x) * sqrt(middle.value)) / spread.value;
    }
    [[nodiscard]] Real log_slope(const Real& x) const {
        using std::log, std::sqrt;
        const auto& [spread, middle] = this->values();
        return log((1 + middle.value / x) / (2 * sqrt(x))) - middle.log / 2 - spread.log;
    }
};

using birnbaum_saunders = birnbaum_saunders_distribution<>;

}  // namespace lifetest
