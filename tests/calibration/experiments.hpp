#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/prediction/progressive_targets.hpp>
#include <lifetest/schemes/generalized_hybrid.hpp>
#include <lifetest/schemes/joint_type2.hpp>
#include <lifetest/schemes/progressive_first_failure.hpp>
#include <lifetest/schemes/progressive_interval.hpp>
#include <lifetest/schemes/ranked_set.hpp>

#include "calibration/truth.hpp"
#include "support/between.hpp"

// Each experiment draws every life in full, shows the library what the scheme would see, and keeps the rest.
namespace calibration {

using posterior = lt::posterior_distribution<lt::any_distribution>;
using support::between;

struct hidden_value {
    std::string name;
    double value;
    std::function<lt::posterior_law(const posterior&)> law;
    bool is_count = false;
};

struct outcome {
    lt::any_scheme data;
    std::vector<hidden_value> hidden{};
    std::optional<lt::covariate_data> covariates{};  ///< what is analysed in place of `data`, like the next
    std::optional<lt::mode_data> modes{};

    [[nodiscard]] posterior analyse(const lt::any_distribution& family, const lt::prior_set& priors) const {
        return covariates ? lt::posterior(family, *covariates, priors)
               : modes    ? lt::posterior(family, *modes, priors)
                          : lt::posterior(family, data, priors);
    }

    template <lt::quantity_of<lt::any_distribution> Quantity>
    void hide_quantity(const std::string& name, const Quantity& wanted, double value) {
        hidden.push_back({name, value, [wanted](const posterior& given) { return given.marginal(wanted); }});
    }

    template <lt::prediction_target<lt::any_distribution> Target>
    void hide(const std::string& name, const Target& target, double value) {
        hidden.push_back({name, value, [target](const posterior& given) { return given.predictive(target); },
                          std::same_as<Target, lt::failures_within>});
    }
};

using experiment = std::function<outcome(const lt::any_distribution&, engine&)>;

inline double life_beyond(double age, const lt::any_distribution& life, engine& random) {
    return lt::quantile(lt::complement(life, between(0, lt::survival(life, age), random)));
}

inline std::vector<double> sorted_lives(std::size_t units, const lt::any_distribution& life, engine& random) {
    std::vector<double> lives(units);
    std::generate(lives.begin(), lives.end(), [&] { return lt::quantile(life, between(0, 1, random)); });
    std::sort(lives.begin(), lives.end());
    return lives;
}

inline std::vector<double> up_to(double end, const std::vector<double>& sorted) {
    return {sorted.begin(), std::upper_bound(sorted.begin(), sorted.end(), end)};
}

/// `left` holds the time that each unit in service has yet to run.
inline void hide_service(outcome& result, const std::vector<double>& left) {
    constexpr double horizon = 0.3;
    if (!left.empty()) {
        result.hide("next failure", lt::next_failure{}, *std::min_element(left.begin(), left.end()));
        const auto count = std::count_if(left.begin(), left.end(), [](double time) { return time <= horizon; });
        result.hide("failures within", lt::failures_within{horizon}, static_cast<double>(count));
    }
}

/// A test of `lives` that ended at `end`.
inline outcome stopped(const lt::any_scheme& data, const std::vector<double>& lives, double end) {
    outcome result{data};
    const std::size_t seen = up_to(end, lives).size();
    if (seen < lives.size()) {
        const std::size_t rank = std::min(seen + 3, lives.size());
        result.hide("remaining failure", lt::remaining_failure{rank}, lives[rank - 1]);
    }
    std::vector<double> left;
    for (std::size_t i = seen; i < lives.size(); ++i) {
        left.push_back(lives[i] - end);
    }
    hide_service(result, left);
    return result;
}

inline outcome type2(const lt::any_distribution& life, engine& random) {
    const auto lives = sorted_lives(12, life, random);
    return stopped(lt::type2_censored{up_to(lives[6], lives), 12}, lives, lives[6]);
}

inline outcome type1(const lt::any_distribution& life, engine& random) {
    const auto lives = sorted_lives(10, life, random);
    return stopped(lt::type1_censored{up_to(0.8, lives), 10, 0.8}, lives, 0.8);
}

inline outcome type1_hybrid(const lt::any_distribution& life, engine& random) {
    const auto lives = sorted_lives(12, life, random);
    const double end = std::min(lives[5], 0.9);
    return stopped(lt::type1_hybrid{up_to(end, lives), {12, 6, 0.9}}, lives, end);
}

inline outcome type2_hybrid(const lt::any_distribution& life, engine& random) {
    const auto lives = sorted_lives(12, life, random);
    const double end = std::max(lives[5], 0.9);
    return stopped(lt::type2_hybrid{up_to(end, lives), {12, 6, 0.9}}, lives, end);
}

inline outcome progressive(const lt::any_distribution& life, engine& random) {
    const std::vector<std::size_t> removals{2, 0, 3, 0, 1, 4};
    std::vector<double> running = sorted_lives(16, life, random);
    std::vector<double> failures;
    for (const std::size_t removed : removals) {
        failures.push_back(running.front());
        running.erase(running.begin());
        if (failures.size() < removals.size()) {
            std::shuffle(running.begin(), running.end(), random);
            running.resize(running.size() - removed);
            std::sort(running.begin(), running.end());
        }
    }
    outcome result{lt::progressive_type2{failures, removals}};
    result.hide("remaining failure", lt::remaining_failure{8}, running[1]);
    return result;
}

inline outcome generalized_type1_hybrid(const lt::any_distribution& life, engine& random) {
    const auto lives = sorted_lives(12, life, random);
    const double end = std::max(lives[3], std::min(lives[6], 0.6));
    return stopped(lt::generalized_type1_hybrid{up_to(end, lives), {12, 4, 7, 0.6}}, lives, end);
}

inline outcome generalized_type2_hybrid(const lt::any_distribution& life, engine& random) {
    const auto lives = sorted_lives(12, life, random);
    const double end = std::clamp(lives[5], 0.5, 0.9);
    return stopped(lt::generalized_type2_hybrid{up_to(end, lives), {12, 6, 0.5, 0.9}}, lives, end);
}

inline outcome unified_hybrid(const lt::any_distribution& life, engine& random) {
    const auto lives = sorted_lives(12, life, random);
    const double end = std::max(lives[3], std::clamp(lives[6], 0.6, 0.9));
    return stopped(lt::unified_hybrid{up_to(end, lives), {12, 4, 7, 0.6, 0.9}}, lives, end);
}

/// Takes `count` of the sorted units off at random, and gives them sorted.
template <std::totally_ordered Unit>
std::vector<Unit> take_off(std::size_t count, std::vector<Unit>& running, engine& random) {
    std::shuffle(running.begin(), running.end(), random);
    std::vector<Unit> taken(running.end() - static_cast<std::ptrdiff_t>(count), running.end());
    running.resize(running.size() - count);
    std::sort(running.begin(), running.end());
    std::sort(taken.begin(), taken.end());
    return taken;
}

/// Eight groups of three units. A second such test, of single units, is the future one.
inline outcome first_failures(const lt::any_distribution& life, engine& random) {
    const std::vector<std::size_t> removals{1, 2, 0, 1};
    std::vector<std::vector<double>> running(8);
    std::generate(running.begin(), running.end(), [&] { return sorted_lives(3, life, random); });
    std::sort(running.begin(), running.end());
    std::vector<double> future = sorted_lives(8, life, random);
    std::vector<double> failures;
    std::vector<double> second_stage;
    double duration = 0;
    for (const std::size_t removed : removals) {
        failures.push_back(running.front().front());
        std::vector<double> off(running.front().begin() + 1, running.front().end());
        running.erase(running.begin());
        for (const std::vector<double>& group : take_off(removed, running, random)) {
            off.insert(off.end(), group.begin(), group.end());
        }
        if (failures.size() == 2) {
            second_stage = off;
        }
        duration = future.front();
        future.erase(future.begin());
        take_off(removed, future, random);
    }
    std::sort(second_stage.begin(), second_stage.end());
    outcome result{lt::progressive_first_failure{failures, removals, 3}};
    result.hide("removed failure", lt::removed_failure{2, 5}, second_stage[4]);
    result.hide("future progressive failure", lt::future_progressive_failure{4, removals}, duration);
    return result;
}

/// Twenty units, of which a quarter of those that work come off at each of the first two inspections.
inline outcome progressive_inspections(const lt::any_distribution& life, engine& random) {
    const lt::progressive_interval_plan plan{.units = 20, .times = {0.3, 0.6, 1}, .proportions = {0.25, 0.25}};
    std::vector<double> running = sorted_lives(20, life, random);
    std::vector<std::size_t> failures;
    std::vector<std::vector<double>> removed;
    for (const double time : plan.times) {
        failures.push_back(up_to(time, running).size());
        running.erase(running.begin(), running.begin() + static_cast<std::ptrdiff_t>(failures.back()));
        removed.push_back(take_off(time < 1 ? running.size() / 4 : 0, running, random));
    }
    outcome result{lt::progressive_interval{failures, plan}};
    if (!removed.front().empty()) {
        result.hide("removed failure", lt::removed_failure{1, 1}, removed.front().front());
    }
    if (!running.empty()) {
        result.hide("next failure", lt::next_failure{}, running.front() - 1);
    }
    return result;
}

inline outcome ranked_sets(const lt::any_distribution& life, engine& random) {
    std::vector<double> times(6);
    for (std::size_t i = 0; i < times.size(); ++i) {
        times[i] = sorted_lives(3, life, random)[i % 3];
    }
    return {lt::ranked_set{times, lt::ranked_set_plan::balanced(3, 2)}};
}

/// Eight units, on test with six of a fixed law until seven have failed. Only the eight are analysed.
inline outcome joint_sample(const lt::any_distribution& life, engine& random) {
    const auto lives = sorted_lives(8, life, random);
    const auto others = sorted_lives(6, lt::weibull{2, 1}, random);
    std::vector<double> all(14);
    std::merge(lives.begin(), lives.end(), others.begin(), others.end(), all.begin());
    return stopped(lt::joint_type2{up_to(all[6], lives), 8, up_to(all[6], others), 6}.first(), lives, all[6]);
}

/// Fourteen units, with four planned failures and a limit of 0.35.
template <lt::time_limit_rule Rule>
outcome timed_progressive(const lt::any_distribution& life, engine& random) {
    using rule = lt::time_limit_rule;
    constexpr double limit = 0.35;
    const std::vector<std::size_t> removals{2, 1, 2, 5};
    std::vector<double> running = sorted_lives(14, life, random);
    std::vector<double> failures;
    while (!running.empty()) {
        const bool needs_more = failures.size() < removals.size();
        const bool is_in_time = running.front() <= limit;
        if (Rule == rule::type2_hybrid ? !needs_more && !is_in_time
                                       : !needs_more || (Rule == rule::type1_hybrid && !is_in_time)) {
            break;
        }
        failures.push_back(running.front());
        running.erase(running.begin());
        if (failures.size() < removals.size() && (is_in_time || Rule != rule::adaptive)) {
            std::shuffle(running.begin(), running.end(), random);
            running.resize(running.size() - removals[failures.size() - 1]);
            std::sort(running.begin(), running.end());
        }
    }
    outcome result{lt::timed_progressive<Rule>{failures, {removals, limit}}};
    if (!running.empty()) {
        result.hide("remaining failure", lt::remaining_failure{failures.size() + running.size()}, running.back());
    }
    return result;
}

/// The wait for a record has no mean, so each is drawn from the lives that beat the one before.
inline std::vector<double> records(std::size_t count, lt::record_kind kind, const lt::any_distribution& life,
                                   engine& random) {
    std::vector<double> values(count);
    double tail = 1;
    for (double& value : values) {
        tail = between(0, tail, random);
        value = kind == lt::record_kind::upper ? lt::quantile(lt::complement(life, tail)) : lt::quantile(life, tail);
    }
    return values;
}

template <lt::record_kind Kind>
outcome record_values(const lt::any_distribution& life, engine& random) {
    const auto all = records(7, Kind, life, random);
    outcome result{lt::basic_records<Kind>{{all.begin(), all.begin() + 5}}};
    result.hide("next record", lt::next_record{2}, all[6]);
    result.hide("future record", lt::future_record{3, Kind}, records(3, Kind, life, random).back());
    return result;
}

/// The third best value of a sequence. Of the later values, only those that beat it are drawn.
inline std::vector<double> third_records(std::size_t count, lt::record_kind kind, const lt::any_distribution& life,
                                         engine& random) {
    std::vector<double> tails{between(0, 1, random), between(0, 1, random), between(0, 1, random)};
    std::vector<double> values(count);
    for (double& value : values) {
        double& worst = *std::max_element(tails.begin(), tails.end());
        value = kind == lt::record_kind::upper ? lt::quantile(lt::complement(life, worst)) : lt::quantile(life, worst);
        worst = between(0, worst, random);
    }
    return values;
}

template <lt::record_kind Kind>
outcome k_record_values(const lt::any_distribution& life, engine& random) {
    const auto all = third_records(7, Kind, life, random);
    outcome result{lt::basic_k_records<Kind>{{all.begin(), all.begin() + 5}, 3}};
    result.hide("next record", lt::next_record{2}, all[6]);
    result.hide("future record", lt::future_record{2, Kind, 3}, third_records(2, Kind, life, random).back());
    return result;
}

inline outcome pooled_records(const lt::any_distribution& life, engine& random) {
    const auto first = records(4, lt::record_kind::upper, life, random);
    const auto second = records(3, lt::record_kind::upper, life, random);
    outcome result{lt::pooled{lt::upper_records{first}, lt::upper_records{second}}};
    result.hide("next record", lt::next_record{}, life_beyond(std::max(first.back(), second.back()), life, random));
    result.hide("future record", lt::future_record{2}, records(2, lt::record_kind::upper, life, random).back());
    return result;
}

inline outcome pooled_tests(const lt::any_distribution& life, engine& random) {
    const auto first = sorted_lives(12, life, random);
    const auto second = sorted_lives(6, life, random);
    return {
        lt::pooled{lt::type2_censored{up_to(first[3], first), 12}, lt::type2_censored{up_to(second[4], second), 6}}};
}

inline outcome test_and_records(const lt::any_distribution& life, engine& random) {
    const auto lives = sorted_lives(8, life, random);
    const auto highs = records(4, lt::record_kind::upper, life, random);
    outcome result{lt::independent<lt::any_scheme>{lt::type2_censored{up_to(lives[3], lives), 8},
                                                   lt::upper_records{up_to(highs[2], highs)}}};
    result.hide("remaining failure", lt::remaining_failure{8, 0}, lives[7]);
    result.hide("next record", lt::next_record{1, 1}, highs[3]);
    return result;
}

/// Twelve units of different ages. A third of them may enter late, and two thirds may be seen only at two inspections.
template <class Scheme, bool LateEntry = false, bool Inspected = false>
outcome fleet(const lt::any_distribution& life, engine& random) {
    std::vector<lt::observation> rows;
    std::vector<double> left;
    for (int i = 0; i < 12; ++i) {
        const double entry = LateEntry && i % 3 == 1 ? between(0, 0.5, random) : 0;
        const double age = between(0.5, 1.5, random);
        const double time = life_beyond(entry, life, random);
        lt::observation row = lt::failed_at(time);
        if (time > age) {
            row = lt::censored_at(age);
            left.push_back(time - age);
        } else if (Inspected && i % 3 != 0) {
            const double visit = (entry + age) / 2;
            row = time <= visit ? lt::failed_before(visit) : lt::failed_between(visit, age);
        }
        rows.push_back(lt::entered_at(entry, row));
    }
    outcome result{Scheme{rows}};
    hide_service(result, left);
    result.hide("remaining life", lt::remaining_life{0.7}, life_beyond(0.7, life, random) - 0.7);
    return result;
}

inline outcome inspections(const lt::any_distribution& life, engine& random) {
    return {lt::inspection_plan{20, {0.4, 0.8, 1.2}}.simulate(life, random)};
}

inline outcome listed_failures(const lt::any_distribution& life, engine& random) {
    return {lt::right_truncated_plan{{0.5, 0.8, 1, 1, 1.5, 2, 2, 3}}.simulate(life, random)};
}

inline outcome groups(const lt::any_distribution& life, engine& random) {
    std::vector<lt::observation> rows(8);
    for (lt::observation& row : rows) {
        const double first = sorted_lives(3, life, random).front();
        const double end = between(0.3, 2, random);
        row = first <= end ? lt::failed_at(first) : lt::censored_at(end);
    }
    return {lt::group_minima{lt::right_censored{rows}, 3}};
}

inline outcome nothing(const lt::any_distribution& /*life*/, engine& /*random*/) { return {lt::no_data{}}; }

/// Adds the mean of four new lives, which can be predicted for a constant hazard.
inline experiment with_average(const experiment& run) {
    return [run](const lt::any_distribution& life, engine& random) {
        outcome result = run(life, random);
        const auto lives = sorted_lives(4, life, random);
        result.hide("future average", lt::future_average{4}, (lives[0] + lives[1] + lives[2] + lives[3]) / 4);
        return result;
    };
}

/// Adds a user's own function of the distribution and a user's own target.
inline experiment with_own(const experiment& run) {
    return [run](const lt::any_distribution& life, engine& random) {
        outcome result = run(life, random);
        const auto spread = [](const lt::any_distribution& law) { return lt::quantile(law, 0.75) - lt::median(law); };
        result.hide_quantity("own function", spread, spread(life));
        const auto first_of_two = [](const lt::any_distribution& law) { return lt::minimum{law, 2}; };
        result.hide("own target", first_of_two, sorted_lives(2, life, random).front());
        return result;
    };
}

}  // namespace calibration
