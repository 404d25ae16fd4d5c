#pragma once

#include <array>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/hazard_model.hpp>

namespace lifetest {

/// S(x) = exp(-rate x).
template <real_number Real = double>
class exponential_distribution : public hazard_model<exponential_distribution<Real>, Real> {
public:
    explicit exponential_distribution(const detail::wide<Real>& rate) : rate_{detail::require_positive("rate", rate)} {}

    static constexpr auto parameter_list() { return std::array{parameter_spec{lifetest::rate}}; }
    [[nodiscard]] std::array<Real, 1> parameters() const { return {rate()}; }
    [[nodiscard]] Real rate() const { return rate_.value; }

    [[nodiscard]] Real log_hazard(const Real& /*x*/) const { return rate_.log; }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const { return rate_.log + detail::wide<Real>{x}.log; }
    [[nodiscard]] Real inverse_log_cumulative_hazard(const Real& log_cumulative) const {
        return wide_time(log_cumulative).value;
    }

    [[nodiscard]] Real mean() const { return 1 / rate(); }
    [[nodiscard]] Real variance() const { return mean() * mean(); }
    [[nodiscard]] Real mode() const { return 0; }

    [[nodiscard]] Real rate_power() const { return 1; }

private:
    friend detail::access;

    void declared_constant_hazard() const {}
    [[nodiscard]] Real declared_log_mean() const { return -rate_.log; }
    [[nodiscard]] static detail::life_structure declared_structure() {
        using role = detail::parameter_role;
        return {&detail::smallest_extreme_value, {role::rate}};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return detail::wide<Real>::from_log(log_cumulative - rate_.log);
    }

    detail::wide<Real> rate_;
};

using exponential = exponential_distribution<>;

}  // namespace lifetest
