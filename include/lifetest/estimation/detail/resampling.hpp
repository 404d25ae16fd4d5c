#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/progress.hpp>
#include <lifetest/estimation/fit.hpp>
#include <lifetest/model/data_summary.hpp>
#include <lifetest/schemes/detail/replicator.hpp>

// The parametric bootstrap: data are collected again, in the same way, from the law that was fitted to them.
namespace lifetest::detail {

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
        reject("the number of failures", failures, {"be at most ", max_drawn, " for a bootstrap of such data"});
    }
    require_count("replications", replications, 1, static_cast<std::size_t>(max_work / (drawn + rows + work_of_a_fit)));
}

/// A function from a random engine to new data.
template <estimable_distribution D, sampling_scheme S>
auto resampler(const likelihood_fit<D>& model, const S& data, std::size_t replications) {
    const replica observed{data.likelihood()};
    require_bounded_bootstrap(observed.terms.terms(), replications);
    replicator replicate = replicator_of(data);
    require_fitted_to(model, observed);
    return [replicate = std::move(replicate), life = model.distribution()](std::mt19937_64& engine) {
        return replicate(erase_life(life), engine);
    };
}

/// Each condition is run again under its own scheme.
template <estimable_distribution D>
auto resampler(const likelihood_fit<D>& model, const covariate_data& data, std::size_t replications) {
    struct level {
        condition at;
        any_distribution life;
        replicator replicate;
    };
    require_bounded_bootstrap(access::inside(data)->terms.terms(), replications);
    require_fitted_to(model, data);
    const bool is_censored = data_summary{access::inside(data)->terms.terms()}.survivors > 0;
    const family_pointer law = family_for(access::inside(model).model);
    std::vector<level> levels;
    for (const auto& [at, own] : data.levels()) {
        if (const data_summary seen{own.likelihood().terms()};
            is_censored && seen.failures == 1 && seen.survivors == 0) {
            fail<invalid_input>(
                {"the unit that failed by ", seen.first_failure,
                 " is alone at its condition, but must not be for a bootstrap of censored data: nothing "
                 "shows when it would have been censored"});
        }
        const parameter_values there = access::inside(model).solution.at(at).values();
        levels.push_back({at, moved_member(law, there), replicator_of(own)});
    }
    return [levels = std::move(levels), covariates = data.covariates(), use = data.use()](std::mt19937_64& engine) {
        std::vector<covariate_sample> samples;
        samples.reserve(levels.size());
        for (const level& each : levels) {
            samples.push_back({each.at, each.replicate(erase_life(each.life), engine)});
        }
        return covariate_data{covariates, std::move(samples)}.at(use);
    };
}

struct replication_counts {
    std::size_t used = 0;
    std::size_t nonexistent = 0;
    std::size_t unconverged = 0;
};

/// Counts the replications by how they end. `what` names the figure that rests on them.
template <on_demand = 0>
replication_counts run_replications(std::size_t replications, std::uint64_t seed,
                                    function_ref<void(std::mt19937_64&)> replicate, const progress_callback& progress,
                                    const std::string& what) {
    std::mt19937_64 engine{seed};
    replication_counts counts;
    std::string reason;
    for (std::size_t i = 0; i < replications; ++i) {
        try {
            replicate(engine);
            ++counts.used;
        } catch (const does_not_exist& error) {
            ++counts.nonexistent;
            reason = error.what();
        } catch (const not_converged& error) {
            ++counts.unconverged;
            reason = error.what();
        } catch (const invalid_input& error) {  // a simulated life overflowed, or rounded to the end of the support
            ++counts.unconverged;
            reason = error.what();
        }
        if (progress) {
            progress(i + 1, replications);
        }
    }
    if (counts.used == 0) {
        fail<does_not_exist>({what, " does not exist: no replication could be fitted. In the last, ", reason});
    }
    return counts;
}

}  // namespace lifetest::detail
