#pragma once

#include <limits>

#include <boost/math/constants/constants.hpp>
#include <boost/math/special_functions/erf.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/policy.hpp>

// The standard normal law in logarithms. Boost.Math serves until its tail underflows.
namespace lifetest::detail {

template <real_number Real>
Real normal_log_pdf(const Real& z) {
    return -z * z / 2 - boost::math::constants::log_root_two_pi<Real>();
}

/// Whether the asymptotic series of the Mills ratio reaches full precision at z. It takes `digits10`, because
/// `digits` counts bits in some types and decimals in others.
template <real_number Real>
bool in_far_normal_tail(const Real& z) {
    constexpr int square_per_digit = 14;  // the least term is about e^(-z^2 / 2), so this leaves a wide margin
    return z > 0 && z * z > square_per_digit * std::numeric_limits<Real>::digits10;
}

template <real_number Real>
Real far_normal_log_hazard(const Real& z) {
    using std::abs, std::log;
    Real sum = 1;
    Real term = 1;
    for (Real odd = 1; abs(term) > std::numeric_limits<Real>::epsilon(); odd += 2) {
        term *= -odd / (z * z);
        sum += term;
    }
    return log(z / sum);
}

template <real_number Real>
Real normal_log_survival(const Real& z) {
    using std::abs, std::erfc, std::log, std::log1p;
    if (in_far_normal_tail(z)) {
        return normal_log_pdf(z) - far_normal_log_hazard(z);
    }
    if (z == -infinite<Real>()) {
        return 0;
    }
    const Real tail = erfc(Real(abs(z) * boost::math::constants::one_div_root_two<Real>())) / 2;
    return z > 0 ? Real(log(tail)) : Real(log1p(-tail));
}

template <real_number Real>
Real normal_log_hazard(const Real& z) {
    return in_far_normal_tail(z) ? far_normal_log_hazard(z) : Real(normal_log_pdf(z) - normal_log_survival(z));
}

template <real_number Real>
Real normal_inverse_log_survival(const Real& log_s) {
    using std::exp, std::sqrt;
    if (log_s > Real(above_log_one_half)) {
        return -normal_inverse_log_survival<Real>(log1m_exp(log_s));
    }
    const Real tail = exp(log_s);
    if (tail >= std::numeric_limits<Real>::min()) {
        return boost::math::constants::root_two<Real>() * boost::math::erfc_inv(Real(2 * tail), finite_policy{});
    }
    Real leading = sqrt(-2 * log_s);
    if (!is_finite(leading)) {
        return leading;
    }
    // log S is concave, so Newton's steps fall onto the root from above, until rounding stops them.
    for (Real step = leading; step > 4 * std::numeric_limits<Real>::epsilon() * leading; leading -= step) {
        step = (log_s - normal_log_survival(leading)) * exp(-normal_log_hazard(leading));
        if (!is_finite(step)) {
            break;
        }
    }
    return leading;
}

/// The z at which log(-log S) has this value, from whichever tail is the smaller.
template <real_number Real>
Real normal_at_log_cumulative(const Real& log_cumulative) {
    using std::exp;
    return log_cumulative < 0 ? Real(-normal_inverse_log_survival(log_cdf_from_log_cumulative(log_cumulative)))
                              : normal_inverse_log_survival<Real>(-exp(log_cumulative));
}

}  // namespace lifetest::detail
