#pragma once

#include <cstddef>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/schemes/detail/log_choose.hpp>

namespace lifetest {

/// Of `set_size` units, the one that is measured: that with the life of this `rank`, where 1 is the shortest.
struct set_rank {
    std::size_t rank;
    std::size_t set_size;
};

class ranked_set;

/// In each of the `cycles`, draw these `sets` of units, rank each without error, and measure one unit of it.
struct ranked_set_plan {
    std::vector<set_rank> sets;
    std::size_t cycles = 1;

    /// Ranks 1 to `set_size`, each from a set of that size.
    static ranked_set_plan balanced(std::size_t set_size, std::size_t repeats = 1) {
        return of_each(set_size, repeats, [set_size](std::size_t i) { return set_rank{i, set_size}; });
    }
    /// The longest life in sets of 1 to `largest_set` units.
    static ranked_set_plan maxima(std::size_t largest_set, std::size_t repeats = 1) {
        return of_each(largest_set, repeats, [](std::size_t i) { return set_rank{i, i}; });
    }
    /// The shortest life in such sets.
    static ranked_set_plan minima(std::size_t largest_set, std::size_t repeats = 1) {
        return of_each(largest_set, repeats, [](std::size_t i) { return set_rank{1, i}; });
    }

    /// The number of lives measured. Throws `invalid_input` for no sets, no cycles, or a rank outside its set.
    [[nodiscard]] std::size_t measurements() const {
        detail::require_count("the number of sets", sets.size());
        for (const auto& [rank, set_size] : sets) {
            detail::require_count("a rank", rank, 1, detail::require_count("a set size", set_size));
        }
        return sets.size() * detail::require_count("cycles", cycles, 1, detail::max_count / sets.size());
    }

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    ranked_set simulate(const D& life, Engine& engine) const;

private:
    static ranked_set_plan of_each(std::size_t count, std::size_t repeats,
                                   detail::function_ref<set_rank(std::size_t)> set) {
        ranked_set_plan plan{std::vector<set_rank>(detail::require_count("the set size", count)), repeats};
        for (std::size_t i = 0; i < count; ++i) {
            plan.sets[i] = set(i + 1);
        }
        return plan;
    }
};

/// A ranked set sample. The times go cycle by cycle, and within a cycle in the order of the plan's sets. Throws
/// `invalid_input` unless there is one for each.
class ranked_set {
public:
    ranked_set(std::vector<double> times, ranked_set_plan plan) : times_{std::move(times)}, plan_{std::move(plan)} {
        detail::require_times("times", times_);
        if (times_.size() != plan_.measurements()) {
            detail::reject("the number of times", times_.size(),
                           {"be that of the sets times that of the cycles, ", plan_.measurements()});
        }
    }

    [[nodiscard]] const std::vector<double>& times() const { return times_; }
    [[nodiscard]] const ranked_set_plan& plan() const { return plan_; }

    /// prod i C(k, i) f(x) F(x)^(i - 1) S(x)^(k - i), where x has the rank i in a set of k.
    [[nodiscard]] lifetest::likelihood likelihood() const {
        likelihood_terms terms{0, detail::unit_weights(times_)};
        for (std::size_t i = 0; i < times_.size(); ++i) {
            const auto [rank, set_size] = plan_.sets[i % plan_.sets.size()];
            terms.log_constant += std::log(static_cast<double>(rank)) + detail::log_choose(set_size, rank);
            terms.cdfs.push_back({times_[i], static_cast<double>(rank - 1)});
            terms.survivals.push_back({times_[i], static_cast<double>(set_size - rank)});
        }
        return terms;
    }

private:
    std::vector<double> times_;
    ranked_set_plan plan_;
};

template <life_distribution D, std::uniform_random_bit_generator Engine>
ranked_set ranked_set_plan::simulate(const D& life, Engine& engine) const {
    std::vector<double> times(measurements());
    for (std::size_t i = 0; i < times.size(); ++i) {
        const auto [rank, set_size] = sets[i % sets.size()];
        detail::failure_clock clock{life, engine};
        for (std::size_t seen = 0; seen < rank; ++seen) {
            times[i] = clock.next(set_size - seen);
        }
    }
    return {std::move(times), *this};
}

}  // namespace lifetest
