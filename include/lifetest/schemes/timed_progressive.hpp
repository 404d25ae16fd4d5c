#pragma once

#include <cstddef>
#include <optional>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/core/detail/access.hpp>
#include <lifetest/schemes/detail/progressive_test.hpp>

namespace lifetest {

/// What a time limit does to a progressive test that plans m failures.
enum class time_limit_rule {
    type1_hybrid,  ///< it ends at failure m or at the limit, whichever comes first
    type2_hybrid,  ///< it ends at whichever comes last, and removes no unit from failure m on
    adaptive       ///< it ends at failure m, and to get there sooner removes no unit after the limit
};

template <time_limit_rule Rule>
class timed_progressive;

/// At the i-th failure, take `removals[i]` working units off the test, as far as the rule for the `limit` allows.
template <time_limit_rule Rule>
struct timed_progressive_plan {
    std::vector<std::size_t> removals;  ///< `unit_counts` makes them from other integers
    double limit;

    [[nodiscard]] std::size_t units() const {
        detail::require_positive("time limit", limit);
        return detail::progressive_units(removals);
    }

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    timed_progressive<Rule> simulate(const D& life, Engine& engine) const {
        std::vector<double> failures;
        detail::failure_clock clock{life, engine};
        for (std::size_t running = units(); running > 0;) {
            const double time = clock.next(running);
            if (!is_running(failures.size(), time)) {
                break;
            }
            running -= 1 + removal(failures.size(), time);
            failures.push_back(time);
        }
        return {std::move(failures), *this};
    }

private:
    friend timed_progressive<Rule>;

    /// Whether the test is still running at this time, after so many failures.
    [[nodiscard]] bool is_running(std::size_t seen, double time) const {
        const bool needs_more = seen < removals.size();
        if (Rule == time_limit_rule::type1_hybrid) {
            return needs_more && time <= limit;
        }
        return needs_more || (Rule == time_limit_rule::type2_hybrid && time <= limit);
    }

    /// The units taken off at the failure with this index, but for those that the end of the test takes.
    [[nodiscard]] std::size_t removal(std::size_t index, double time) const {
        const bool is_late = Rule == time_limit_rule::adaptive && time > limit;
        return index + 1 < removals.size() && !is_late ? removals[index] : 0;
    }
};

/// The failures, in rising order, of a progressive test with a time limit. The plan gives the removals.
template <time_limit_rule Rule>
class timed_progressive {
public:
    timed_progressive(std::vector<double> failures, timed_progressive_plan<Rule> plan)
        : failures_{std::move(failures)}, plan_{std::move(plan)}, units_{plan_.units()}, survivors_{units_} {
        detail::require_rising_failures(failures_);
        const std::size_t planned = plan_.removals.size();
        detail::require_count("the number of failures", failures_.size(),
                              Rule == time_limit_rule::type1_hybrid ? 0 : planned,
                              planned + (Rule == time_limit_rule::type2_hybrid ? plan_.removals.back() : 0));
        for (std::size_t i = 0; i < failures_.size(); ++i) {
            if (!plan_.is_running(i, failures_[i])) {
                detail::reject(detail::indexed("failures", i), failures_[i],
                               {"not come after the time limit, ", plan_.limit});
            }
            removals_.push_back(plan_.removal(i, failures_[i]));
            survivors_ -= 1 + removals_.back();
        }
        const double last = failures_.empty() ? 0 : failures_.back();
        end_time_ = plan_.is_running(failures_.size(), last) ? plan_.limit : last;
    }

    [[nodiscard]] const std::vector<double>& failures() const { return failures_; }
    /// The units taken off at each failure, without the survivors at the end.
    [[nodiscard]] const std::vector<std::size_t>& removals() const { return removals_; }
    [[nodiscard]] std::size_t survivors() const { return survivors_; }
    [[nodiscard]] std::size_t units() const { return units_; }
    [[nodiscard]] double end_time() const { return end_time_; }
    [[nodiscard]] const timed_progressive_plan<Rule>& plan() const { return plan_; }

    /// That of a progressive test with the removals that were made, times S(end)^survivors.
    [[nodiscard]] lifetest::likelihood likelihood() const {
        likelihood_terms terms = detail::progressive_terms(failures_, removals_, units_);
        if (survivors_ > 0) {
            terms.survivals.push_back({end_time_, static_cast<double>(survivors_)});
        }
        return terms;
    }

    [[nodiscard]] std::vector<sample_state> states() const {
        sample_state state{failures_.size()};
        if (survivors_ > 0) {
            state.survivors.push_back({end_time_, static_cast<double>(survivors_)});
        }
        state.is_adaptive = Rule == time_limit_rule::adaptive;
        state.time_limit = state.is_adaptive ? std::nullopt : std::optional{plan_.limit};
        return {state};
    }

    /// A range of `removal_stage`. A failure that ends the test takes the survivors off as well.
    [[nodiscard]] detail::removal_stages removal_stages() const {
        detail::removal_stages stages = detail::stages_at(failures_, removals_);
        if (!stages.empty() && stages.back().time == end_time_) {
            stages.back().units += survivors_;
        }
        return stages;
    }

private:
    friend detail::access;

    static auto declared_exact_times() { return &timed_progressive::likelihood; }

    std::vector<double> failures_;
    timed_progressive_plan<Rule> plan_;
    std::size_t units_;
    std::size_t survivors_;
    std::vector<std::size_t> removals_;
    double end_time_ = 0;
};

using progressive_type1_hybrid = timed_progressive<time_limit_rule::type1_hybrid>;
using progressive_type2_hybrid = timed_progressive<time_limit_rule::type2_hybrid>;
using adaptive_progressive = timed_progressive<time_limit_rule::adaptive>;
using progressive_type1_hybrid_plan = timed_progressive_plan<time_limit_rule::type1_hybrid>;
using progressive_type2_hybrid_plan = timed_progressive_plan<time_limit_rule::type2_hybrid>;
using adaptive_progressive_plan = timed_progressive_plan<time_limit_rule::adaptive>;

}  // namespace lifetest
