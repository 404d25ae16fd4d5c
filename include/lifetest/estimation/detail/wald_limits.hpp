#pragma once

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/engines/linear_estimate.hpp>
#include <lifetest/estimation/confidence_limits.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>

namespace lifetest::detail {

template <on_demand = 0>
confidence_limits wald_limits(const linear_estimate& found) {
    found.require_normal_error();
    return access::make<confidence_limits>([normal = wald_scale{found}](double side, double tail) {
        return normal.at(side * normal_inverse_log_survival(std::log(tail)));
    });
}

}  // namespace lifetest::detail
