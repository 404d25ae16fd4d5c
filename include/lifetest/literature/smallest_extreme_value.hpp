#pragma once

#include <lifetest/distributions/location_scale_law.hpp>

namespace lifetest {

/// S(x) = exp(-exp((x - location) / scale)), on the whole line.
template <real_number Real = double>
using smallest_extreme_value_distribution =
    location_scale_law<plain_time, smallest_extreme_value_variable<Real>, as_location<location>, as_scale<scale>>;

using smallest_extreme_value = smallest_extreme_value_distribution<>;

}  // namespace lifetest
