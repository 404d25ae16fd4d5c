#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/schemes/likelihood.hpp>

namespace lifetest::detail {

/// How hazard accumulates on the way to a predicted value x.
enum class exposure_kind {
    from_new,  ///< H(x), for new units
    after,     ///< H(x) - H(age), for the time of an event after `age`
    waiting,   ///< the sum of H(age + x) - H(age) over units in service, for a wait
    below      ///< log F(record) - log F(x), which grows as x falls: lower records. The record may be infinite
};

template <on_demand>
class tabulated_density;
struct pivot;

/// A further factor in a pivot's density. It lies between two positive bounds, and so changes the order of neither
/// tail. Its code is reached through pointers, so that only the target that needs it compiles it.
struct pivot_factor {
    double mean;  ///< of the pivot
    double (*log_at)(const pivot_factor& self, double log_exposure);
    /// As `pivot_tables::law_over_gamma`, or its `law` for an infinite `a`.
    std::shared_ptr<const tabulated_density<0>> (*tabulate)(const pivot& whole, double a);
};

/// The law of the exposure W at an event, which is the same for every distribution of lives. Its density is
/// w^(shape - 1) e^(-rate w) (1 - e^-w)^earlier, times the `factor` if it has one.
struct pivot {
    double shape = 1;
    double rate = 1;
    double earlier = 0;
    std::shared_ptr<const pivot_factor> factor{};

    /// The rank-th smallest of `units` unit exponentials: 1 - e^-W is Beta(rank, units - rank + 1).
    static pivot order_statistic(std::size_t rank, std::size_t units) {
        return {1, static_cast<double>(units - rank + 1), static_cast<double>(rank - 1)};
    }

    static pivot gamma(double shape, double rate) { return {shape, rate, 0}; }

    /// About its mean.
    [[nodiscard]] double typical() const {
        if (factor) {
            return factor->mean;
        }
        return earlier > 0 ? std::log1p((earlier + 1) / rate) : shape / rate;
    }
};

/// All that a target declares: its value is the one at which an exposure reaches a pivot. Its range and its tail orders
/// follow from these two.
struct event {
    std::string name;
    exposure_kind kind = exposure_kind::from_new;
    std::vector<weighted_time> ages;  ///< the one record for `below`; not read for `from_new`
    pivot reached;
    /// For each age, the sample that it belongs to. Empty for new units, which are at the chosen condition.
    trivial_vector<std::size_t> samples{};
    /// The same as entries of the design, whose covariates hold. Empty also if the data have none.
    trivial_vector<std::uint32_t> entries{};
    /// If set, what is predicted is how many of the units in service fail within it.
    std::optional<double> horizon{};

    /// Given the parameters, the chance of an exposure below w falls as w to this power, and above w as e^(-rate w).
    [[nodiscard]] double power_at_zero() const { return reached.shape + reached.earlier; }
};

// The type of an event brings the code that only it needs.

/// A record, upper or lower. No other event has the kind `below`.
struct record_event : event {};
/// The wait for the first failure among units in service.
struct wait_event : event {};
/// How many of them fail within the horizon.
struct count_event : event {};

/// What a predicted time declares. Given the parameters, its tails fall as these powers of the law's own.
struct random_time {
    double lower_power = 1;
    double upper_power = 1;
    /// The youngest and the oldest age from which it is reckoned, if it is conditional on reaching any.
    std::optional<interval> ages{};
    bool is_bounded_above = false;
};

/// A small exposure is an early time, except below a record, where it is a late one.
template <on_demand = 0>
random_time tails_of(const event& wanted) {
    if (wanted.kind == exposure_kind::below) {
        return {wanted.reached.rate, wanted.power_at_zero(), std::nullopt, is_finite(wanted.ages.front().time)};
    }
    double units = wanted.kind == exposure_kind::waiting ? 0 : 1;
    for (std::size_t i = 0; wanted.kind == exposure_kind::waiting && i < wanted.ages.size(); ++i) {
        units += wanted.ages[i].weight;
    }
    random_time result{wanted.power_at_zero(), wanted.reached.rate * units};
    if (wanted.kind != exposure_kind::from_new) {
        result.ages = {wanted.ages.front().time, wanted.ages.back().time};
    }
    return result;
}

}  // namespace lifetest::detail
