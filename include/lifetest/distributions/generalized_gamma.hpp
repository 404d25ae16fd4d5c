#pragma once

#include <array>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/detail/extended_structure.hpp>
#include <lifetest/distributions/detail/prentice_variable.hpp>

#ifndef LIFETEST_COMPILED
#include <lifetest/distributions/detail/log_gamma_terms.hpp>
#endif

namespace lifetest {

/// In Prentice's form: log X = location + scale log(shape^2 G) / shape, for G ~ Gamma(1 / shape^2). The shape is any
/// real number: 1 gives the Weibull law, 0 the lognormal, -1 the inverse Weibull, and one equal to the scale the gamma.
template <real_number Real = double>
class generalized_gamma_distribution {
public:
    using value_type = Real;

    generalized_gamma_distribution(const detail::wide<Real>& location, const detail::wide<Real>& scale,
                                   const detail::wide<Real>& shape)
        : location_{detail::require_finite("location", location.value)},
          scale_{detail::require_positive("scale", scale)},
          shape_{detail::require_finite("shape", shape.value)},
          variable_{shape_} {}

    static constexpr auto parameter_list() {
        return std::array{parameter_spec{lifetest::location, parameter_range::real}, parameter_spec{lifetest::scale},
                          parameter_spec{lifetest::shape, parameter_range::real}};
    }
    [[nodiscard]] std::array<Real, 3> parameters() const { return {location_, scale(), shape_}; }
    [[nodiscard]] Real location() const { return location_; }
    [[nodiscard]] Real scale() const { return scale_.value; }
    [[nodiscard]] Real shape() const { return shape_; }
    [[nodiscard]] basic_interval<Real> support() const { return {0, detail::infinite<Real>()}; }

    [[nodiscard]] Real log_pdf(const Real& x) const {
        return x <= 0 ? at_start(x) : Real(variable_.log_pdf(standardise(x)) - scale_.log - detail::wide<Real>{x}.log);
    }
    [[nodiscard]] Real log_hazard(const Real& x) const {
        return x <= 0 ? at_start(x)
                      : Real(variable_.log_hazard(standardise(x)) - scale_.log - detail::wide<Real>{x}.log);
    }
    [[nodiscard]] Real log_survival(const Real& x) const { return variable_.log_survival(standardise(x)); }
    [[nodiscard]] Real log_cdf(const Real& x) const { return variable_.log_cdf(standardise(x)); }
    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const {
        return wide_time(detail::wide<Real>{Real(-log_s)}.log).value;
    }
    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const {
        return wide_time(detail::log_cumulative_from_log_cdf(log_f)).value;
    }

    [[nodiscard]] Real mean() const {
        detail::require_moment(*this, 1, "mean");
        return detail::exp_of(declared_log_mean());
    }
    [[nodiscard]] Real variance() const {
        using std::expm1;
        detail::require_moment(*this, 2, "variance");
        return mean() * mean() *
               expm1(variable_.log_mean_exponential(2 * scale()) - 2 * variable_.log_mean_exponential(scale()));
    }
    [[nodiscard]] Real mode() const {
        using std::exp, std::log1p;
        const Real x = scale() * shape_;
        if (x >= 1) {
            return Real(0);
        }
        return Real(exp(location_ + scale() * scale() * (x == 0 ? Real(-1) : Real(log1p(-x) / x))));
    }
    [[nodiscard]] Real tail_index() const {
        return shape_ < 0 ? Real(-1 / (scale() * shape_)) : detail::infinite<Real>();
    }

private:
    friend detail::access;

    static constexpr std::array<detail::limiting_law, 2> limits{
        {{"a Pareto law", 2, true}, {"a power law with a longest life", 2, true}}};

    [[nodiscard]] Real declared_log_mean() const { return location_ + variable_.log_mean_exponential(scale()); }
    [[nodiscard]] static detail::extended_structure declared_extension() {
        using role = detail::parameter_role;
        return {{.variable = &detail::standard_normal<>,
                 .roles = {role::location, role::scale},
                 .log_gamma = &detail::loops_of_log_gamma<>},
                detail::extension::log_gamma,
                &limits};
    }
    [[nodiscard]] detail::wide<Real> wide_time(const Real& log_cumulative) const {
        return detail::wide<Real>::from_log(location_ + scale() * variable_.at_log_cumulative(log_cumulative));
    }

    [[nodiscard]] Real standardise(const Real& x) const {
        return (detail::wide<Real>{x > 0 ? x : Real(0)}.log - location_) / scale();
    }

    /// With a positive shape, the density starts as x^(1 / (scale shape) - 1).
    [[nodiscard]] Real at_start(const Real& x) const {
        if (x < 0 || shape_ <= 0) {
            return -detail::infinite<Real>();
        }
        return detail::times_log<Real>(1 - scale() * shape_, -detail::infinite<Real>()) + variable_.log_peak() +
               1 / (shape_ * shape_) - scale_.log - location_;
    }

    Real location_;
    detail::wide<Real> scale_;
    Real shape_;
    detail::prentice_variable<Real> variable_;
};

using generalized_gamma = generalized_gamma_distribution<>;

}  // namespace lifetest
