#pragma once

#include <lifetest/distributions/location_scale_law.hpp>

namespace lifetest {

/// F(x) = exp(-(x / scale)^-shape), also named after Fréchet. Moments of order `shape` and above are infinite.
template <real_number Real = double>
using inverse_weibull_distribution =
    location_scale_law<log_time, largest_extreme_value_variable<Real>, as_inverse_scale<shape>, as_exp_location<scale>>;

using inverse_weibull = inverse_weibull_distribution<>;

}  // namespace lifetest
