#pragma once

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/special/normal_tail.hpp>

namespace lifetest::detail {

/// The ends of a likelihood-ratio interval that are wanted: both, or the one on a `side` of -1 or 1 alone.
struct wanted_ends {
    double level = 0.95;
    double side = 0;

    /// The signed root of twice the fall of the log-likelihood there. It is negative for a bound whose level is below
    /// one half, which lies on the other side of the estimate.
    template <on_demand = 0>
    [[nodiscard]] double root() const {
        return normal_inverse_log_survival(std::log((1 - level) / (side == 0 ? 2 : 1)));
    }

    template <on_demand = 0>
    [[nodiscard]] double fall() const {
        return root() * root() / 2;
    }

    /// From the end in each direction. A lone bound stands for both.
    [[nodiscard]] interval from(function_ref<double(double)> end, bool is_reversed) const {
        if (side == 0) {
            return {end(-1), end(1)};
        }
        const double bound = end(is_reversed ? -side : side);
        return {bound, bound};
    }
};

}  // namespace lifetest::detail
