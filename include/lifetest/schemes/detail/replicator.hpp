#pragma once

#include <concepts>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/core/detail/access.hpp>
#include <lifetest/distributions/minimum.hpp>
#include <lifetest/numerics/shared_function.hpp>
#include <lifetest/schemes/detail/field_plan.hpp>
#include <lifetest/schemes/group_minima.hpp>
#include <lifetest/schemes/independent.hpp>

namespace lifetest::detail {

/// A distribution with its type erased, so that a plan can be stored without knowing what it will simulate.
struct erased_life {
    using value_type = double;

    shared_function<interval()> support;
    shared_function<double(double)> log_pdf, log_cdf, log_survival, inverse_log_cdf, inverse_log_survival;
};

/// The result refers to `life`.
template <life_distribution D>
erased_life erase_life(const D& life) {
    return {[&life] { return life.support(); },
            [&life](double x) { return life.log_pdf(x); },
            [&life](double x) { return life.log_cdf(x); },
            [&life](double x) { return life.log_survival(x); },
            [&life](double log_f) { return life.inverse_log_cdf(log_f); },
            [&life](double log_s) { return life.inverse_log_survival(log_s); }};
}

/// Simulated data, reduced to what a fit needs.
struct replica {
    lifetest::likelihood terms;
    [[nodiscard]] lifetest::likelihood likelihood() const { return terms; }
};

/// Collects new data in the way that some given data were collected.
using replicator = shared_function<replica(const erased_life&, std::mt19937_64&)>;

template <class S>
concept planned_scheme = requires(const S& data) {
    { data.plan() } -> sampling_plan<erased_life>;
};

template <class S>
concept erased_scheme = requires(const S& data) {
    access::replicator(data);
};

template <class S>
inline constexpr bool is_replicable =
    planned_scheme<S> || erased_scheme<S> || std::derived_from<S, field_data> || std::same_as<S, group_minima>;

template <sampling_scheme S>
inline constexpr bool is_replicable<independent<S>> = is_replicable<S>;

template <sampling_plan<erased_life> Plan>
replicator replicator_from(Plan plan) {
    return [plan = std::move(plan)](const erased_life& life, std::mt19937_64& engine) {
        return replica{plan.simulate(life, engine).likelihood()};
    };
}

template <sampling_scheme S>
requires is_replicable<S> replicator replicator_of(const S& data) {
    if constexpr (planned_scheme<S>) {
        return replicator_from(data.plan());
    } else if constexpr (erased_scheme<S>) {
        return access::replicator(data);
    } else if constexpr (std::derived_from<S, field_data>) {
        return replicator_from(field_plan<>{data});
    } else if constexpr (std::same_as<S, group_minima>) {
        return [plan = field_plan<>{data.groups()}, size = data.group_size()](const erased_life& life,
                                                                              std::mt19937_64& engine) {
            const right_censored groups{plan.simulate(minimum{life, size}, engine).rows()};
            return replica{group_minima{groups, size}.likelihood()};
        };
    } else {
        std::vector<replicator> parts;
        parts.reserve(data.samples().size());
        for (const auto& part : data.samples()) {
            parts.push_back(replicator_of(part));
        }
        return [parts = std::move(parts)](const erased_life& life, std::mt19937_64& engine) {
            std::vector<replica> samples;
            samples.reserve(parts.size());
            for (const replicator& part : parts) {
                samples.push_back(part(life, engine));
            }
            return replica{independent<replica>{std::move(samples)}.likelihood()};
        };
    }
}

/// Puts off the work of `replicator_of`, which most analyses never need. Empty if the scheme cannot be repeated.
template <sampling_scheme S>
shared_function<replicator()> deferred_replicator(const S& data) {
    if constexpr (is_replicable<S> && std::copy_constructible<S>) {
        return [kept = data] { return replicator_of(kept); };
    } else {
        return {};
    }
}

}  // namespace lifetest::detail
