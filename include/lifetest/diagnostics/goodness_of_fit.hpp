#pragma once

#include <cstddef>
#include <cstdint>
#include <random>

#include <lifetest/diagnostics/detail/martingale_residual.hpp>
#include <lifetest/estimation/detail/resampling.hpp>

namespace lifetest {

struct goodness_of_fit_options {
    std::size_t replications = 999;
    std::uint64_t seed = 0;
};

/// `used`, `nonexistent` and `unconverged` add up to the replications asked for.
struct goodness_of_fit_result {
    double statistic = 0;         ///< the largest gap between observed and expected failures, over sqrt(failures)
    double p_value = 1;           ///< among the replications used: like the data, they have a fit
    std::size_t used = 0;         ///< the least possible p-value is 1 / (used + 1)
    std::size_t nonexistent = 0;  ///< replications whose likelihood has no maximum
    std::size_t unconverged = 0;  ///< replications that could not be simulated or fitted in double precision
};

namespace detail {

template <estimable_distribution D>
double misfit(const likelihood_fit<D>& model, const likelihood& data) {
    return martingale_residual<>{model.distribution(), data.terms()}.scaled_supremum();
}

}  // namespace detail

/// Tests whether `data` could come from the family that `model` fitted to them. Each replication simulates the fitted
/// distribution under the same scheme and fits it again, so the p-value allows for censoring and for estimation.
/// Every built-in scheme works, also inside `any_scheme`; one of your own needs a `plan()`. `progress` is called after
/// each replication.
template <estimable_distribution D, sampling_scheme S>
requires detail::is_replicable<S> goodness_of_fit_result goodness_of_fit(const likelihood_fit<D>& model, const S& data,
                                                                         const goodness_of_fit_options& options = {},
                                                                         const progress_callback& progress = {}) {
    const auto simulate = detail::resampler(model, data, options.replications);
    const double statistic = detail::misfit(model, data.likelihood());
    // Inspection data give equal statistics, which the rounding of a fit must not tell apart.
    const double threshold = statistic - 1e-6;
    std::size_t as_large = 0;
    const auto replicate = [&](std::mt19937_64& engine) {
        const detail::replica again = simulate(engine);
        as_large += static_cast<std::size_t>(detail::misfit(model.refit(again), again.terms) >= threshold);
    };
    const auto [used, nonexistent, unconverged] =
        detail::run_replications(options.replications, options.seed, replicate, progress, "the p-value");
    return {statistic, static_cast<double>(as_large + 1) / static_cast<double>(used + 1), used, nonexistent,
            unconverged};
}

}  // namespace lifetest
