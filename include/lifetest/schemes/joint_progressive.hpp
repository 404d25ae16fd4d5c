#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/schemes/covariate_data.hpp>
#include <lifetest/schemes/detail/log_choose.hpp>
#include <lifetest/schemes/detail/progressive_test.hpp>
#include <lifetest/schemes/right_censored.hpp>

// Two samples on one test, whose failures are counted together. Each sample may have a law of its own.
namespace lifetest {

/// A failure in `sample` 0 or 1, with the working units of each sample that were then taken off.
struct joint_failure {
    double time;
    std::size_t sample;
    std::array<std::size_t, 2> removed;

    /// Takes integers of any type.
    joint_failure(double at, detail::any_integer in_sample, detail::any_integer first_removed = 0,
                  detail::any_integer second_removed = 0)
        : time{at}, sample{in_sample}, removed{first_removed, second_removed} {}
};

class joint_progressive;

/// At the i-th failure in either sample, take `removals[i]` units off at random from all that still work (Rasouli and
/// Balakrishnan, 2010). The failures and removals must add up to the units.
struct joint_progressive_plan {
    std::size_t first_units;
    std::size_t second_units;
    unit_counts removals;

    template <life_distribution First, life_distribution Second, std::uniform_random_bit_generator Engine>
    joint_progressive simulate(const First& first, const Second& second, Engine& engine) const;

    /// With one law for both.
    template <life_distribution D, std::uniform_random_bit_generator Engine>
    joint_progressive simulate(const D& life, Engine& engine) const;
};

/// One sample of a joint test, with its factor of the likelihood. It has no plan, since the other sample's law decides
/// when its units come off, so it is resampled as right-censored data are.
class joint_sample : public right_censored {
public:
    [[nodiscard]] lifetest::likelihood likelihood() const {
        likelihood_terms terms = right_censored::likelihood().terms();
        terms.log_constant = log_constant_;
        return terms;
    }

    /// The end counts as a time limit, since the sample's own number of failures was not planned.
    [[nodiscard]] std::vector<sample_state> states() const {
        const removal_stage& last = stages_.back();
        return {{.failures = count(status::failed),
                 .survivors = detail::survivors_at(last.time, last.units),
                 .time_limit = last.time}};
    }

    /// One for each failure in either sample.
    [[nodiscard]] const std::vector<removal_stage>& removal_stages() const { return stages_; }

private:
    friend joint_progressive;

    joint_sample(std::vector<observation> own, std::vector<removal_stage> stages, double log_constant)
        : right_censored{std::move(own)}, stages_{std::move(stages)}, log_constant_{log_constant} {}

    std::vector<removal_stage> stages_;
    double log_constant_;
};

/// A joint progressive Type-II test. As a scheme it gives both samples one law, as `independent` does.
class joint_progressive {
public:
    /// The failures are in rising order, and the last takes off all that are left. Throws `invalid_input` for a
    /// negative count, or a sample that has no units.
    explicit joint_progressive(std::vector<joint_failure> failures)
        : failures_{std::move(failures)}, plan_{plan_of(failures_)}, samples_{sample(0), sample(1)} {}

    [[nodiscard]] const std::vector<joint_failure>& failures() const { return failures_; }
    [[nodiscard]] const joint_progressive_plan& plan() const { return plan_; }

    /// For a fit or a posterior of one sample alone. The two likelihoods multiply to that of the test.
    [[nodiscard]] const joint_sample& first() const { return samples_.samples().front(); }
    [[nodiscard]] const joint_sample& second() const { return samples_.samples().back(); }

    /// For laws with a common shape: the factor "sample", with the levels "first" and "second".
    template <detail::on_demand = 0>
    [[nodiscard]] covariate_data by_sample() const {
        return {{covariate::factor("sample")}, {covariate_sample{{"first"}, first()}, {{"second"}, second()}}};
    }

    [[nodiscard]] lifetest::likelihood likelihood() const { return samples_.likelihood(); }
    [[nodiscard]] auto removal_stages() const { return samples_.removal_stages(); }

    /// Those of the two samples. Under one law, the number of failures was planned.
    [[nodiscard]] std::vector<sample_state> states() const {
        std::vector<sample_state> both = samples_.states();
        both.front().time_limit = both.back().time_limit = std::nullopt;
        return both;
    }

private:
    static joint_progressive_plan plan_of(const std::vector<joint_failure>& failures) {
        detail::require_count("the number of failures", failures.size());
        std::array<std::size_t, 2> units{};
        std::vector<double> times;
        unit_counts removals;
        for (const auto& [time, sample, removed] : failures) {
            ++units[detail::require_count("the sample of a failure", sample, 0, 1)];
            for (std::size_t s = 0; s < 2; ++s) {
                units[s] += detail::require_count("a removal", removed[s], 0, detail::max_row_count);
            }
            times.push_back(time);
            removals.push_back(removed[0] + removed[1]);
        }
        detail::require_rising_failures(times);
        return {detail::require_count("the number of units in the first sample", units[0]),
                detail::require_count("the number of units in the second sample", units[1]), std::move(removals)};
    }

    /// Its constant has the sample's units at risk at each of its failures, and the root of the hypergeometric chance
    /// of each removal's split between the samples.
    [[nodiscard]] joint_sample sample(std::size_t own) const {
        std::array running{plan_.first_units, plan_.second_units};
        std::vector<observation> rows;
        std::vector<removal_stage> stages;
        double log_constant = 0;
        for (const auto& [time, failed, removed] : failures_) {
            if (failed == own) {
                rows.push_back(failed_at(time));
                log_constant += std::log(static_cast<double>(running[own]));
            }
            --running[failed];
            log_constant += (detail::log_choose(running[0], removed[0]) + detail::log_choose(running[1], removed[1]) -
                             detail::log_choose(running[0] + running[1], removed[0] + removed[1])) /
                            2;
            running = {running[0] - removed[0], running[1] - removed[1]};
            if (removed[own] > 0) {
                rows.push_back(censored_at(time, removed[own]));
            }
            stages.push_back({time, removed[own]});
        }
        return {std::move(rows), std::move(stages), log_constant};
    }

    std::vector<joint_failure> failures_;
    joint_progressive_plan plan_;
    independent<joint_sample> samples_;
};

namespace detail {

/// The first failure among `units` units that all work at `age`, or are new.
template <life_distribution D, std::uniform_random_bit_generator Engine>
double first_failure_after(const D& life, std::optional<double> age, std::size_t units, Engine& engine) {
    if (units == 0) {
        return infinity;
    }
    using real = typename D::value_type;
    const auto further = static_cast<real>(draw_exponential(engine) / static_cast<double>(units));
    if (!age) {
        return static_cast<double>(life.inverse_log_survival(-further));
    }
    const real reached = life.log_survival(static_cast<real>(*age));
    return std::max(static_cast<double>(life.inverse_log_survival(reached - further)), *age);
}

}  // namespace detail

template <life_distribution First, life_distribution Second, std::uniform_random_bit_generator Engine>
joint_progressive joint_progressive_plan::simulate(const First& first, const Second& second, Engine& engine) const {
    std::array running{detail::require_count("first units", first_units),
                       detail::require_count("second units", second_units)};
    if (const std::size_t total = detail::progressive_units(removals); total != first_units + second_units) {
        detail::reject("the number of failures and removals", total,
                       {"be that of the units, ", first_units + second_units});
    }
    std::vector<joint_failure> failures;
    for (const std::size_t wanted : removals) {
        const std::optional<double> now = failures.empty() ? std::nullopt : std::optional{failures.back().time};
        const std::array next{detail::first_failure_after(first, now, running[0], engine),
                              detail::first_failure_after(second, now, running[1], engine)};
        const std::size_t failed = next[1] < next[0] || running[0] == 0 ? 1 : 0;
        --running[failed];
        joint_failure& failure = failures.emplace_back(next[failed], failed);
        if (failures.size() == removals.size()) {
            failure.removed = running;
            break;
        }
        for (std::size_t taken = 0; taken < wanted; ++taken) {
            const double place = detail::draw_uniform(engine) * static_cast<double>(running[0] + running[1]);
            const std::size_t from = place < static_cast<double>(running[0]) || running[1] == 0 ? 0 : 1;
            --running[from];
            ++failure.removed[from];
        }
    }
    return joint_progressive{std::move(failures)};
}

template <life_distribution D, std::uniform_random_bit_generator Engine>
joint_progressive joint_progressive_plan::simulate(const D& life, Engine& engine) const {
    return simulate(life, life, engine);
}

}  // namespace lifetest
