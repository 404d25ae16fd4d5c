#pragma once

#include <cmath>

#include <boost/math/special_functions/log1p.hpp>

#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/distributions/positive_parameters.hpp>

namespace lifetest {

/// f(x) = rate^2 (1 + x) exp(-rate x) / (1 + rate).
template <real_number Real = double>
class lindley_distribution : public positive_parameters<Real, rate>,
                             public hazard_model<lindley_distribution<Real>, Real> {
public:
    using positive_parameters<Real, rate>::positive_parameters;

    [[nodiscard]] Real log_hazard(const Real& x) const {
        using std::log;
        const auto& [speed] = this->values();
        return 2 * speed.log - log(speed.value + 1 / (1 + x));
    }
    /// H = rate x - log(1 + y), for y = rate x / (1 + rate), as a sum of two positive terms.
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        using std::log, std::log1p;
        const auto& [speed] = this->values();
        const Real y = x / (1 + 1 / speed.value);
        const Real excess = y < 1 ? Real(-boost::math::log1pmx(y)) : Real(y - log1p(y));
        return y > 0 ? Real(log(y) + log(speed.value + excess / y)) : Real(log_hazard(x) + log(x));
    }

    [[nodiscard]] Real mean() const {
        const auto& [speed] = this->values();
        return (speed.value + 2) / (speed.value + 1) / speed.value;
    }
};

using lindley = lindley_distribution<>;

}  // namespace lifetest
