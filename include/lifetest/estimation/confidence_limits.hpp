#pragma once

#include <functional>
#include <utility>

#include <lifetest/core/detail/access.hpp>
#include <lifetest/core/errors.hpp>
#include <lifetest/core/interval.hpp>

namespace lifetest {

/// The confidence bounds of one unknown number by one method, at any level. A bound that the data do not give is the
/// end of the number's range, which may be infinite.
class confidence_limits {
public:
    /// The bound on a side, -1 or 1, beyond which the number lies with the probability `tail`.
    using bound_function = std::function<double(double side, double tail)>;

    /// Each holds alone at the level.
    [[nodiscard]] double lower_bound(double level = 0.95) const { return bound_(-1, tail_of(level)); }
    [[nodiscard]] double upper_bound(double level = 0.95) const { return bound_(1, tail_of(level)); }

    /// Leaves (1 - level) / 2 on each side.
    [[nodiscard]] interval two_sided(double level = 0.95) const {
        return {bound_(-1, tail_of(level) / 2), bound_(1, tail_of(level) / 2)};
    }

private:
    friend detail::access;

    explicit confidence_limits(bound_function bound) : bound_{std::move(bound)} {}
    static double tail_of(double level) { return 1 - detail::require_level("level", level); }

    bound_function bound_;
};

}  // namespace lifetest
