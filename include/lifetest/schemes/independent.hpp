#pragma once

#include <algorithm>
#include <concepts>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/schemes/scheme.hpp>

namespace lifetest {

template <sampling_scheme S>
class independent;

/// Collect one sample by each plan.
template <std::copy_constructible Plan>
struct independent_plan {
    std::vector<Plan> plans;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    auto simulate(const D& life, Engine& engine) const {
        using scheme = decltype(plans.front().simulate(life, engine));
        std::vector<scheme> samples;
        for (const Plan& plan : plans) {
            samples.push_back(plan.simulate(life, engine));
        }
        return independent<scheme>{std::move(samples)};
    }
};

/// Any number of labelled samples from one distribution. Samples of different kinds mix as `any_scheme`.
template <sampling_scheme S>
class independent {
public:
    explicit independent(std::vector<S> samples) : samples_{std::move(samples)} {
        detail::require_count("the number of samples", samples_.size());
    }

    template <std::convertible_to<S>... Others>
    explicit independent(const S& first, const Others&... others) : samples_{first, others...} {}

    [[nodiscard]] const std::vector<S>& samples() const { return samples_; }

    [[nodiscard]] auto plan() const requires requires(const S& sample) { sample.plan(); }
    {
        independent_plan<std::remove_cvref_t<decltype(samples_.front().plan())>> result;
        for (const S& sample : samples_) {
            result.plans.push_back(sample.plan());
        }
        return result;
    }

    /// The product of the samples' likelihoods.
    [[nodiscard, gnu::cold]] lifetest::likelihood likelihood() const {
        likelihood_terms all;
        for (const S& sample : samples_) {
            const lifetest::likelihood part = sample.likelihood();
            all.log_constant += part.terms().log_constant;
            append(all.densities, part.terms().densities);
            append(all.survivals, part.terms().survivals);
            append(all.cdfs, part.terms().cdfs);
            append(all.intervals, part.terms().intervals);
            append(all.mixtures, part.terms().mixtures);
        }
        return all;
    }

    /// Empty unless every sample has a state, so that an index always names the right sample.
    [[nodiscard]] std::vector<sample_state> states() const {
        std::vector<sample_state> all;
        for (const S& sample : samples_) {
            const std::vector<sample_state> part = detail::states_of(sample);
            if (part.empty()) {
                return {};
            }
            append(all, part);
        }
        return all;
    }

    /// A range of `removal_stage`: those of all the samples that are progressive.
    [[nodiscard]] auto removal_stages() const requires requires(const S& sample) { sample.removal_stages(); }
    {
        detail::removal_stages all;
        std::size_t before = 0;
        for (const S& sample : samples_) {
            detail::append_stages(all, sample, before);
            before += detail::states_of(sample).size();
        }
        return all;
    }

private:
    template <std::copyable T>
    static void append(std::vector<T>& to, const std::vector<T>& from) {
        std::copy(from.begin(), from.end(), std::back_inserter(to));
    }

    std::vector<S> samples_;
};

}  // namespace lifetest
