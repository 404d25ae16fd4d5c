#pragma once

#include <array>

#include <boost/math/special_functions/gamma.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/detail/extended_structure.hpp>
#include <lifetest/distributions/detail/shape_and_scale.hpp>
#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>

namespace lifetest {

/// Burr's type XII: S(x) = (1 + (x / scale)^shape)^-power. Moments of order shape * power and above are infinite.
template <real_number Real = double>
class burr_distribution : public detail::shape_scale_and_power<Real>,
                          public hazard_model<burr_distribution<Real>, Real> {
public:
    using detail::shape_scale_and_power<Real>::shape_scale_and_power;

    [[nodiscard]] Real log_hazard(const Real& x) const {
        if (x == 0) {
            return this->log_power() + this->log_density_at_zero();
        }
        return this->log_power() + this->log_shape() - detail::log1p_exp<Real>(-log_odds(x)) -
               detail::wide<Real>{x}.log;
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        return this->log_power() + detail::log_log1p_exp(log_odds(x));
    }
    [[nodiscard]] Real inverse_log_cumulative_hazard(const Real& log_cumulative) const {
        return wide_time(log_cumulative).value;
    }

    [[nodiscard]] Real mean() const {
        detail::require_moment(*this, 1, "mean");
        return detail::exp_of(declared_log_mean());
    }
    [[nodiscard]] Real mode() const {
        using std::log;
        return this->shape() <= 1 ? Real(0) : at(log((this->shape() - 1) / (tail_index() + 1))).value;
    }
    [[nodiscard]] Real tail_index() const { return this->shape() * this->power(); }

private:
    friend detail::access;

    static constexpr std::array<detail::limiting_law, 2> limits{{{"a Pareto law", 0, true}, {"a Weibull law"}}};

    [[nodiscard]] Real declared_log_mean() const {
        using std::log;
        const Real inverse = 1 / this->shape();
        return this->log_scale() + detail::log_gamma<Real>(1 + inverse) +
               log(boost::math::tgamma_delta_ratio(Real(this->power() - inverse), inverse, detail::math_policy()));
    }
    [[nodiscard]] static detail::extended_structure declared_extension() {
        using role = detail::parameter_role;
        return {{&detail::standard_logistic<>, {role::inverse_scale, role::exp_location}},
                detail::extension::power_of_survival,
                &limits};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return at(detail::log_expm1_exp<Real>(log_cumulative - this->log_power()));
    }

    [[nodiscard]] Real log_odds(const Real& x) const { return this->shape() * this->scaled(x).log; }
    [[nodiscard]] detail::wide<Real> at(const Real& log_odds) const {
        return detail::wide<Real>::from_log(this->log_scale() + log_odds / this->shape());
    }
};

using burr = burr_distribution<>;

}  // namespace lifetest
