#pragma once

#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/distributions/positive_parameters.hpp>

namespace lifetest {

/// S(x) = (1 + x / scale)^-shape, the Pareto law of the second kind. Moments of order `shape` and above are infinite.
template <real_number Real = double>
class lomax_distribution : public positive_parameters<Real, shape, scale>,
                           public hazard_model<lomax_distribution<Real>, Real> {
public:
    using positive_parameters<Real, shape, scale>::positive_parameters;

    static constexpr parameter proportional_hazard() { return shape; }
    [[nodiscard]] Real tail_index() const { return this->values()[0].value; }

    [[nodiscard]] Real log_hazard(const Real& x) const {
        const auto& [index, unit] = this->values();
        return index.log - unit.log - log_math::log1p_exp(unit.divide(x).log);
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        const auto& [index, unit] = this->values();
        return index.log + log_math::log_log1p_exp(unit.divide(x).log);
    }
    [[nodiscard]] wide_number<Real> wide_time(const Real& log_cumulative) const {
        const auto& [index, unit] = this->values();
        return wide_number<Real>::from_log(unit.log + log_math::log_expm1_exp<Real>(log_cumulative - index.log));
    }

    [[nodiscard]] Real mean() const {
        require_moment(*this, 1, "mean");
        const auto& [index, unit] = this->values();
        return unit.value / (index.value - 1);
    }
    [[nodiscard]] Real variance() const {
        require_moment(*this, 2, "variance");
        return mean() * mean() * tail_index() / (tail_index() - 2);
    }
};

using lomax = lomax_distribution<>;

}  // namespace lifetest
