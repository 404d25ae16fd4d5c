#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>

#include <lifetest/core/progress.hpp>
#include <lifetest/diagnostics/detail/martingale_residual.hpp>
#include <lifetest/estimation/detail/data_summary.hpp>
#include <lifetest/estimation/fit.hpp>
#include <lifetest/schemes/detail/replicator.hpp>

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

/// A count stands for many failures at no cost in the data, but a replication may need a row for each: always for
/// exact times, and for inspections up to one for each row, censoring time and interval.
inline void require_bounded_bootstrap(const likelihood_terms& terms, std::size_t replications) {
    constexpr double max_drawn = 1e7;
    constexpr double max_work = 2e9;
    constexpr double work_of_a_fit = 200;
    double exact = 0;
    for (const weighted_time& term : terms.densities) {
        exact += term.weight;
    }
    const auto rows = static_cast<double>(terms.densities.size() + terms.survivals.size() + terms.cdfs.size() +
                                          terms.intervals.size());
    const double failures = data_summary{terms}.failures;
    const double drawn = exact + std::min(failures - exact, rows * rows * rows);
    if (drawn > max_drawn) {
        reject("the number of failures", failures, "be at most " + show(max_drawn) + " for a bootstrap of such data");
    }
    require_count("replications", replications, 1, static_cast<std::size_t>(max_work / (drawn + rows + work_of_a_fit)));
}

template <estimable_distribution D>
double misfit(const likelihood_fit<D>& model, const likelihood& data) {
    return martingale_residual{model.distribution(), data.terms()}.scaled_supremum();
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
    const detail::replica observed{data.likelihood()};
    detail::require_bounded_bootstrap(observed.terms.terms(), options.replications);
    const detail::replicator replicate = detail::replicator_of(data);
    const double height = model.refit(observed).log_likelihood();
    if (std::abs(model.log_likelihood() - height) > 1e-6 * (1 + std::abs(height))) {
        detail::reject("the log-likelihood of the fit", model.log_likelihood(),
                       "be that of a fit to these data, " + detail::show(height));
    }

    goodness_of_fit_result result{detail::misfit(model, observed.terms)};
    // Inspection data give equal statistics, which the rounding of a fit must not tell apart.
    const double threshold = result.statistic - 1e-6;
    const D life = model.distribution();
    const detail::erased_life truth = detail::erase_life(life);
    std::mt19937_64 engine{options.seed};
    std::size_t as_large = 0;
    std::string reason;
    for (std::size_t i = 0; i < options.replications; ++i) {
        try {
            const detail::replica again = replicate(truth, engine);
            as_large += static_cast<std::size_t>(detail::misfit(model.refit(again), again.terms) >= threshold);
            ++result.used;
        } catch (const does_not_exist& error) {
            ++result.nonexistent;
            reason = error.what();
        } catch (const not_converged& error) {
            ++result.unconverged;
            reason = error.what();
        } catch (const invalid_input& error) {  // a simulated life overflowed, or rounded to the end of the support
            ++result.unconverged;
            reason = error.what();
        }
        if (progress) {
            progress(i + 1, options.replications);
        }
    }
    if (result.used == 0) {
        throw does_not_exist{"the p-value does not exist: no replication could be fitted. In the last, " + reason};
    }
    result.p_value = static_cast<double>(as_large + 1) / static_cast<double>(result.used + 1);
    return result;
}

}  // namespace lifetest
