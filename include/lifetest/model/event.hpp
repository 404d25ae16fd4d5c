#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/schemes/likelihood.hpp>

namespace lifetest::detail {

/// How hazard accumulates on the way to a predicted value x.
enum class exposure_kind {
    from_new,  ///< H(x), for new units
    after,     ///< H(x) - H(age), for the time of an event after `age`
    waiting,   ///< the sum of H(age + x) - H(age) over units in service, for a wait
    below      ///< log F(record) - log F(x), which grows as x falls: lower records. The record may be infinite
};

/// The law of the exposure W at an event, which is the same for every distribution of lives. Its density is
/// w^(shape - 1) e^(-rate w) (1 - e^-w)^earlier.
struct pivot {
    double shape = 1;
    double rate = 1;
    double earlier = 0;

    /// The rank-th smallest of `units` unit exponentials: 1 - e^-W is Beta(rank, units - rank + 1).
    static pivot order_statistic(std::size_t rank, std::size_t units) {
        return {1, static_cast<double>(units - rank + 1), static_cast<double>(rank - 1)};
    }

    static pivot gamma(double shape, double rate) { return {shape, rate, 0}; }

    /// About its mean.
    [[nodiscard]] double typical() const { return earlier > 0 ? std::log1p((earlier + 1) / rate) : shape / rate; }
};

/// All that a target declares: its value is the one at which an exposure reaches a pivot. Its range and its tail orders
/// follow from these two.
struct event {
    std::string name;
    exposure_kind kind = exposure_kind::from_new;
    std::vector<weighted_time> ages;  ///< the one record for `below`; not read for `from_new`
    pivot reached;
    /// For each age, the sample whose own covariates hold. Empty for new units, which are at the chosen condition.
    std::vector<std::size_t> samples{};
    /// If set, what is predicted is how many of the units in service fail within it.
    std::optional<double> horizon{};

    /// Given the parameters, the chance of an exposure below w falls as w to this power, and above w as e^(-rate w).
    [[nodiscard]] double power_at_zero() const { return reached.shape + reached.earlier; }
};

}  // namespace lifetest::detail
