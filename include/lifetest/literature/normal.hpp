#pragma once

#include <lifetest/distributions/location_scale_law.hpp>

namespace lifetest {

/// The normal law with the mean `location` and the standard deviation `scale`, on the whole line.
template <real_number Real = double>
using normal_distribution =
    location_scale_law<plain_time, normal_variable<Real>, as_location<location>, as_scale<scale>>;

using normal = normal_distribution<>;

}  // namespace lifetest
