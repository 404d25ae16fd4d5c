#pragma once

#include <array>

#include <boost/math/constants/constants.hpp>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/hazard_model.hpp>

namespace lifetest {

/// S(x) = exp(-x^2 / (2 scale^2)). Its conjugate rate is 1 / scale^2.
template <real_number Real = double>
class rayleigh_distribution : public hazard_model<rayleigh_distribution<Real>, Real> {
public:
    explicit rayleigh_distribution(const detail::wide<Real>& scale)
        : scale_{detail::require_positive("scale", scale)} {}

    static constexpr auto parameter_list() { return std::array{parameter_spec{lifetest::scale}}; }
    [[nodiscard]] std::array<Real, 1> parameters() const { return {scale()}; }
    [[nodiscard]] Real scale() const { return scale_.value; }

    [[nodiscard]] Real log_hazard(const Real& x) const { return scale_.divide(x).log - scale_.log; }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const { return 2 * scale_.divide(x).log - log_two(); }
    [[nodiscard]] Real inverse_log_cumulative_hazard(const Real& log_cumulative) const {
        return wide_time(log_cumulative).value;
    }

    [[nodiscard]] Real mean() const { return scale() * boost::math::constants::root_half_pi<Real>(); }
    [[nodiscard]] Real variance() const {
        return scale() * scale() * boost::math::constants::four_minus_pi<Real>() / 2;
    }
    [[nodiscard]] Real mode() const { return scale(); }

    [[nodiscard]] Real rate_power() const { return -2; }

private:
    friend detail::access;

    [[nodiscard]] static detail::life_structure declared_structure() {
        using role = detail::parameter_role;
        return {.variable = &detail::smallest_extreme_value,
                .roles = {role::exp_location},
                .g = {.unit = boost::math::double_constants::root_two},
                .fixed_scale = 0.5};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return detail::wide<Real>::from_log(scale_.log + (log_cumulative + log_two()) / 2);
    }

    static Real log_two() { return boost::math::constants::ln_two<Real>(); }

    detail::wide<Real> scale_;
};

using rayleigh = rayleigh_distribution<>;

}  // namespace lifetest
