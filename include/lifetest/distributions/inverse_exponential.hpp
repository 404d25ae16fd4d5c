#pragma once

#include <array>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>

namespace lifetest {

/// F(x) = exp(-scale / x). It has no mean.
template <real_number Real = double>
class inverse_exponential_distribution {
public:
    using value_type = Real;

    explicit inverse_exponential_distribution(const detail::wide<Real>& scale)
        : scale_{detail::require_positive("scale", scale)} {}

    static constexpr auto parameter_list() { return std::array{parameter_spec{lifetest::scale}}; }
    [[nodiscard]] std::array<Real, 1> parameters() const { return {scale()}; }
    [[nodiscard]] Real scale() const { return scale_.value; }
    [[nodiscard]] basic_interval<Real> support() const { return {0, detail::infinite<Real>()}; }

    [[nodiscard]] Real log_pdf(const Real& x) const {
        if (x <= 0) {
            return -detail::infinite<Real>();
        }
        const auto ratio = scale_.divide(x);
        return -1 / ratio.value - 2 * ratio.log - scale_.log;
    }
    [[nodiscard]] Real log_cdf(const Real& x) const {
        return x <= 0 ? Real(-detail::infinite<Real>()) : Real(-1 / scale_.divide(x).value);
    }
    // S is to scale / x what F is to H elsewhere.
    [[nodiscard]] Real log_survival(const Real& x) const {
        return x <= 0 ? Real(0) : detail::log_cdf_from_log_cumulative<Real>(-scale_.divide(x).log);
    }
    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const { return scale() / (0 - log_f); }
    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const {
        return detail::exp_of<Real>(scale_.log - detail::log_cumulative_from_log_cdf(log_s));
    }

    [[nodiscard]] Real mode() const { return scale() / 2; }
    [[nodiscard]] Real tail_index() const { return 1; }

private:
    friend detail::access;

    [[nodiscard]] static detail::life_structure declared_structure() {
        using role = detail::parameter_role;
        return {&detail::largest_extreme_value, {role::exp_location}};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return detail::wide<Real>::from_log(scale_.log - detail::other_tail(log_cumulative));
    }

    detail::wide<Real> scale_;
};

using inverse_exponential = inverse_exponential_distribution<>;

}  // namespace lifetest
