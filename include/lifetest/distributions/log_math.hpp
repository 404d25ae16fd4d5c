#pragma once

#include <lifetest/core/concepts.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/special/gamma_tail.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>

namespace lifetest {

/// A positive number as its `value` and its `log`, which stays right where the value overflows or underflows. It is
/// made from a number, or by `from_log`.
template <real_number Real = double>
using wide_number = detail::wide<Real>;

/// Functions that keep their digits far out in a tail, for writing a law. Each takes any `real_number`.
namespace log_math {

using detail::log1m_exp;                    ///< log(1 - e^x), for x <= 0
using detail::log1p_exp;                    ///< log(1 + e^x)
using detail::log_add;                      ///< log(e^a + e^b)
using detail::log_cdf_from_log_cumulative;  ///< log F from log H, which is log(1 - exp(-e^x))
using detail::log_cumulative_from_log_cdf;  ///< its inverse
using detail::log_expm1_exp;                ///< log(exp(e^x) - 1)
using detail::log_gamma;                    ///< log Gamma(x)
using detail::log_log1p_exp;                ///< log(log(1 + e^x))
using detail::normal_at_log_cumulative;     ///< the z at which the standard normal law has this log H
using detail::normal_log_hazard;
using detail::normal_log_pdf;
using detail::normal_log_survival;
using detail::other_tail;  ///< log(-log F) from log(-log S), and the other way round
using detail::times_log;   ///< factor * log_x, which is 0 for a factor of 0, as in 0^0 = 1

}  // namespace log_math

}  // namespace lifetest
