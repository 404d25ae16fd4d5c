#pragma once

#include <algorithm>

#include <boost/math/constants/constants.hpp>

#include <lifetest/core/detail/access.hpp>
#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/detail/standard_laws.hpp>
#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/distributions/log_math.hpp>

// The usual variables Z of a `location_scale_law`. Each is a life distribution on the whole line.

namespace lifetest {

/// How a tail probability of Z falls at the distance x, up to a constant factor.
enum class tail_order {
    like_logistic,      ///< e^-x
    like_normal,        ///< exp(-x^2 / 2) / x
    like_extreme_value  ///< exp(-e^x)
};

/// What `tails()` of a Z declares.
struct tail_orders_of_variable {
    tail_order lower;
    tail_order upper;
};

namespace detail {

template <class Derived, real_number Real, const standard_law& Law>
class vectorised_variable : public hazard_model<Derived, Real> {
public:
    [[nodiscard]] static basic_interval<Real> support() { return {-infinite<Real>(), infinite<Real>()}; }

private:
    friend access;

    static constexpr const standard_law& declared_variable() { return Law; }
};

}  // namespace detail

/// S(z) = exp(-e^z).
template <real_number Real = double>
struct smallest_extreme_value_variable
    : detail::vectorised_variable<smallest_extreme_value_variable<Real>, Real, detail::smallest_extreme_value> {
    static Real log_hazard(const Real& z) { return z; }
    static Real log_cumulative_hazard(const Real& z) { return z; }
    static Real inverse_log_cumulative_hazard(const Real& log_cumulative) { return log_cumulative; }
    static Real mean() { return -boost::math::constants::euler<Real>(); }
    static Real log_moment_generating(const Real& s) { return log_math::log_gamma<Real>(1 + s); }
};

/// F(z) = exp(-e^-z).
template <real_number Real = double>
struct largest_extreme_value_variable
    : detail::vectorised_variable<largest_extreme_value_variable<Real>, Real, detail::largest_extreme_value> {
    static Real log_hazard(const Real& z) {
        return detail::is_finite(z) ? Real(-z - log_math::log_expm1_exp<Real>(-z)) : std::min<Real>(z, 0);
    }
    static Real log_cumulative_hazard(const Real& z) { return log_math::other_tail<Real>(-z); }
    static Real inverse_log_cumulative_hazard(const Real& log_cumulative) {
        return -log_math::other_tail(log_cumulative);
    }
    static Real mean() { return boost::math::constants::euler<Real>(); }
    static Real log_moment_generating(const Real& s) { return log_math::log_gamma<Real>(1 - s); }
};

template <real_number Real = double>
struct normal_variable : detail::vectorised_variable<normal_variable<Real>, Real, detail::standard_normal<>> {
    static Real log_hazard(const Real& z) { return log_math::normal_log_hazard(z); }
    static Real log_cumulative_hazard(const Real& z) {
        using std::log;
        return z < 0 ? log_math::log_cumulative_from_log_cdf(log_math::normal_log_survival<Real>(-z))
                     : Real(log(-log_math::normal_log_survival(z)));
    }
    static Real inverse_log_cumulative_hazard(const Real& log_cumulative) {
        return log_math::normal_at_log_cumulative(log_cumulative);
    }
    static Real mean() { return 0; }
    static Real log_moment_generating(const Real& s) { return s * s / 2; }
};

/// S(z) = 1 / (1 + e^z).
template <real_number Real = double>
struct logistic_variable : detail::vectorised_variable<logistic_variable<Real>, Real, detail::standard_logistic<>> {
    static Real log_hazard(const Real& z) { return -log_math::log1p_exp<Real>(-z); }
    static Real log_cumulative_hazard(const Real& z) { return log_math::log_log1p_exp(z); }
    static Real inverse_log_cumulative_hazard(const Real& log_cumulative) {
        return log_math::log_expm1_exp(log_cumulative);
    }
    static Real mean() { return 0; }
    static Real log_moment_generating(const Real& s) {
        return log_math::log_gamma<Real>(1 + s) + log_math::log_gamma<Real>(1 - s);
    }
};

}  // namespace lifetest
