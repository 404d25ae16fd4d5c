#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/interval.hpp>
#include <lifetest/study/detail/tally.hpp>

namespace lifetest {

/// Further measures of a point estimate or prediction.
struct study_scoring {
    std::optional<double> tolerance{};  ///< the hit rate is the share of errors strictly smaller than this in size
    std::function<double(double estimate, double truth)> loss{};  ///< the risk is its mean
};

namespace detail::studies {

template <class T>
concept figure_value = std::convertible_to<T, double> || std::convertible_to<T, interval>;

inline void require_computed(const char* what, double value) {
    if (is_nan(value)) {
        throw not_converged{std::string{what} + " is not a number"};
    }
}

inline void require_existing(const char* what, double value) {
    require_computed(what, value);
    if (!is_finite(value)) {
        throw does_not_exist{std::string{what} + " is infinite"};
    }
}

// Whatever can throw comes before the first addition, so a replication counts in full or not at all.

inline void record(tally& totals, double estimate, double truth, const study_scoring& scoring) {
    require_existing("the true value", truth);
    require_existing("the estimate", estimate);
    if (scoring.loss) {
        const double loss = scoring.loss(estimate, truth);
        require_computed("the loss", loss);
        totals.add(score::loss, loss);
    }
    const double error = estimate - truth;
    totals.add(score::estimate, estimate);
    totals.add(score::error, error);
    totals.add(score::squared_error, error * error);
    if (scoring.tolerance) {
        totals.add(score::hit, std::abs(error) < *scoring.tolerance ? 1 : 0);
    }
}

inline void record(tally& totals, const interval& bounds, double truth) {
    require_existing("the true value", truth);
    require_computed("the lower end", bounds.lower);
    require_computed("the upper end", bounds.upper);
    if (bounds.upper < bounds.lower) {
        reject("the upper end of an interval", bounds.upper, "not be below its lower end, " + show(bounds.lower));
    }
    totals.add(score::lower, bounds.lower);
    totals.add(score::upper, bounds.upper);
    totals.add(score::length, bounds.length());
    totals.add(score::covered, bounds.contains(truth) ? 1 : 0);
}

/// Counts the exception being handled as an omission. Any other than these two is a fault, and passes through.
inline void record_omission(tally& totals, std::uint64_t number) {
    try {
        throw;
    } catch (const does_not_exist& error) {
        merge_omissions(totals.nonexistent, {1, number, error.what()});
    } catch (const not_converged& error) {
        merge_omissions(totals.unconverged, {1, number, error.what()});
    }
}

}  // namespace detail::studies
}  // namespace lifetest
