#pragma once

#include <array>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>

namespace lifetest {

/// log X is normal with mean `location` and standard deviation `scale`.
template <real_number Real = double>
class lognormal_distribution {
public:
    using value_type = Real;

    lognormal_distribution(const detail::wide<Real>& location, const detail::wide<Real>& scale)
        : location_{detail::require_finite("location", location.value)},
          scale_{detail::require_positive("scale", scale)} {}

    static constexpr auto parameter_list() {
        return std::array{parameter_spec{lifetest::location, parameter_range::real}, parameter_spec{lifetest::scale}};
    }
    [[nodiscard]] std::array<Real, 2> parameters() const { return {location_, scale()}; }
    [[nodiscard]] Real location() const { return location_; }
    [[nodiscard]] Real scale() const { return scale_.value; }
    [[nodiscard]] basic_interval<Real> support() const { return {0, detail::infinite<Real>()}; }

    [[nodiscard]] Real log_pdf(const Real& x) const {
        const Real log_x = log_time(x);
        return x <= 0 ? log_x : Real(detail::normal_log_pdf(standardise(log_x)) - scale_.log - log_x);
    }
    [[nodiscard]] Real log_hazard(const Real& x) const {
        const Real log_x = log_time(x);
        return x <= 0 ? log_x : Real(detail::normal_log_hazard(standardise(log_x)) - scale_.log - log_x);
    }
    [[nodiscard]] Real log_survival(const Real& x) const {
        return detail::normal_log_survival(standardise(log_time(x)));
    }
    [[nodiscard]] Real log_cdf(const Real& x) const {
        return detail::normal_log_survival<Real>(-standardise(log_time(x)));
    }
    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const {
        return at(detail::normal_inverse_log_survival(log_s)).value;
    }
    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const {
        return at(-detail::normal_inverse_log_survival(log_f)).value;
    }

    [[nodiscard]] Real mean() const { return detail::exp_of(declared_log_mean()); }
    [[nodiscard]] Real variance() const {
        using std::expm1;
        return mean() * mean() * expm1(scale() * scale());
    }
    [[nodiscard]] Real mode() const { return at(-scale()).value; }

private:
    friend detail::access;

    [[nodiscard]] Real declared_log_mean() const { return location_ + scale() * scale() / 2; }
    [[nodiscard]] Real declared_log_mean_residual(const Real& age) const {
        const Real z = standardise(log_time(age));
        return detail::log_excess<Real>(
            log_time(age) + detail::normal_log_hazard(z) - detail::normal_log_hazard<Real>(z - scale()), log_time(age));
    }
    [[nodiscard]] static detail::life_structure declared_structure() {
        using role = detail::parameter_role;
        return {&detail::standard_normal<>, {role::location, role::scale}};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return at(detail::normal_at_log_cumulative(log_cumulative));
    }

    static Real log_time(const Real& x) { return detail::wide<Real>{x > 0 ? x : Real(0)}.log; }
    [[nodiscard]] Real standardise(const Real& log_x) const { return (log_x - location_) / scale(); }
    [[nodiscard]] detail::wide<Real> at(const Real& z) const {
        return detail::wide<Real>::from_log(location_ + scale() * z);
    }

    Real location_;
    detail::wide<Real> scale_;
};

using lognormal = lognormal_distribution<>;

}  // namespace lifetest
