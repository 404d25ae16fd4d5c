#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/estimation/detail/bootstrap_sample.hpp>
#include <lifetest/estimation/detail/resampling.hpp>

namespace lifetest {

struct bootstrap_options {
    std::size_t replications = 999;
    std::uint64_t seed = 0;
};

/// The bootstrap of one quantity. The three counts add up to the replications asked for.
class bootstrap_result {
public:
    /// The quantiles of the estimates in the replications.
    [[nodiscard]] confidence_limits percentile() const {
        sample_->require_percentiles();
        return detail::access::make<confidence_limits>(
            [kept = sample_](double side, double tail) { return kept->by_percentile(side, tail); });
    }

    /// The Wald limits, with the replications' quantiles of (estimate - truth) / standard error in place of the normal.
    [[nodiscard]] confidence_limits bootstrap_t() const {
        sample_->require_statistics();
        return detail::access::make<confidence_limits>(
            [kept = sample_](double side, double tail) { return kept->by_statistic(side, tail); });
    }

    /// The limits rest on the replications that, like the data, have a fit.
    [[nodiscard]] std::size_t used() const { return counts_.used; }
    /// Replications whose likelihood has no maximum.
    [[nodiscard]] std::size_t nonexistent() const { return counts_.nonexistent; }
    /// Replications that could not be simulated or fitted in double precision.
    [[nodiscard]] std::size_t unconverged() const { return counts_.unconverged; }

private:
    friend detail::access;

    bootstrap_result(std::shared_ptr<const detail::bootstrap_sample<>> sample, const detail::replication_counts& counts)
        : counts_{counts}, sample_{std::move(sample)} {}
    detail::replication_counts counts_;
    std::shared_ptr<const detail::bootstrap_sample<>> sample_;
};

namespace detail {

template <class S>
concept resamplable = std::same_as<S, covariate_data> ||(sampling_scheme<S>&& is_replicable<S>);

}  // namespace detail

/// The parametric bootstrap of several quantities from the same replications. Each simulates the law that `model`
/// fitted to `data`, under their own scheme, and fits it again. `progress` is called after each.
template <estimable_distribution D, detail::resamplable S, quantity_of<D> Q>
std::vector<bootstrap_result> bootstrap(const likelihood_fit<D>& model, const S& data, const std::vector<Q>& wanted,
                                        const bootstrap_options& options = {}, const progress_callback& progress = {}) {
    const auto simulate = detail::resampler(model, data, options.replications);
    std::vector<detail::bootstrap_sample<>> samples;
    samples.reserve(wanted.size());
    for (const Q& each : wanted) {
        samples.emplace_back([&] { return model.estimate(each); }, [&] { return detail::linearise(model, each); });
    }
    const auto replicate = [&](std::mt19937_64& engine) {
        likelihood_fit<D> again = model.refit(simulate(engine));
        detail::access::inside(again).solution.take_condition_of(detail::access::inside(model).solution);
        for (std::size_t i = 0; i < wanted.size(); ++i) {
            samples[i].add([&] { return again.estimate(wanted[i]); },
                           [&] { return detail::linearise(again, wanted[i]); });
        }
    };
    const detail::replication_counts counts =
        detail::run_replications(options.replications, options.seed, replicate, progress, "the bootstrap");
    std::vector<bootstrap_result> results;
    results.reserve(samples.size());
    for (detail::bootstrap_sample<>& each : samples) {
        each.sort();
        results.push_back(
            detail::access::make<bootstrap_result>(detail::share<detail::bootstrap_sample<>>(std::move(each)), counts));
    }
    return results;
}

/// `bootstrap(fitted, data, life_quantile{0.1}).bootstrap_t().lower_bound(0.9)`.
template <estimable_distribution D, detail::resamplable S, quantity_of<D> Q>
bootstrap_result bootstrap(const likelihood_fit<D>& model, const S& data, const Q& wanted,
                           const bootstrap_options& options = {}, const progress_callback& progress = {}) {
    return lifetest::bootstrap(model, data, std::vector<Q>(1, wanted), options, progress).front();
}

}  // namespace lifetest
