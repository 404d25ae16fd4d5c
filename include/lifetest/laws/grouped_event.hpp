#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/multivariate_interface.hpp>
#include <lifetest/laws/exposure.hpp>
#include <lifetest/numerics/special/binomial_sum.hpp>

namespace lifetest::detail {

/// One law for each group of a `grouped_event`.
using group_lives = std::vector<any_distribution>;

/// An event for given laws of life. Its units are in groups that share their covariates, and so their law.
class grouped_event {
public:
    event wanted;
    std::vector<regressor_shift> shifts;  ///< of each group

    /// New units are at the condition of `own_shift`.
    grouped_event(event described, const estimation_data& data, const regressor_shift& own_shift)
        : wanted{std::move(described)} {
        const bool follows_samples = data.design && !wanted.samples.empty();
        std::map<std::uint32_t, std::map<double, double>> units{};
        for (std::size_t i = 0; i < wanted.ages.size(); ++i) {
            units[follows_samples ? data.state_entries[wanted.samples[i]] : 0][wanted.ages[i].time] +=
                wanted.ages[i].weight;
        }
        if (units.empty()) {
            units[0] = {};
        }
        wanted.ages.clear();
        for (const auto& [entry, by_age] : units) {
            std::vector<weighted_time> ages;
            for (const auto& [age, weight] : by_age) {
                ages.push_back({age, weight});
            }
            wanted.ages.insert(wanted.ages.end(), ages.begin(), ages.end());
            paths_.emplace_back(wanted.kind, std::move(ages));
            shifts.push_back(follows_samples ? data.design->row(data.design->condition_of(entry)) : own_shift);
            for (std::size_t j = 0; follows_samples && j < data.use.size(); ++j) {
                shifts.back()[j] -= data.use[j];
            }
        }
        std::sort(wanted.ages.begin(), wanted.ages.end(), [](const auto& a, const auto& b) { return a.time < b.time; });
    }

    /// For what does not depend on the ages: the kind of exposure. Laws that differ by covariates have one range.
    [[nodiscard]] const exposure& path() const { return paths_.front(); }

    [[nodiscard]] exposure::accrual accrued(const group_lives& lives, const exposure::place& x) const {
        if (paths_.size() == 1) {
            return path().accrued(member_of(lives.front()), x);
        }
        log_sum exposures;
        log_sum rates;
        for (std::size_t g = 0; g < paths_.size(); ++g) {
            const exposure::accrual own = paths_[g].accrued(member_of(lives[g]), x);
            exposures.add(1, own.log_exposure);
            rates.add(1, own.log_rate);
        }
        return {exposures.log(), rates.log()};
    }

    /// The value at which the log exposure is reached.
    [[nodiscard]] number inverse(const group_lives& lives, double log_exposure) const {
        const family_member first = member_of(lives.front());
        const number guess = path().inverse(first, log_exposure, path().origin(first));
        if (paths_.size() == 1) {
            return guess;
        }
        const axis line{{0, infinity}};
        const auto excess = [&](double position) {
            const exposure::place x = path().place_at(line, position);
            const tangent reached = path().along_axis(accrued(lives, x), x);
            return tangent{reached.value - log_exposure, reached.slope};
        };
        const bool is_ordinary = std::abs(guess.log) < exposure::largest_log_wait;
        return is_finite(guess.log) && !is_ordinary ? guess
                                                    : line.value(newton_root(excess, is_ordinary ? guess.log : 0, 1));
    }

    /// The law of the number of units that fail within the horizon.
    class count {
    public:
        count_moments moments;
        double size = 0;

        count(const grouped_event& fleet, const group_lives& lives) {
            double variance = 0;
            for (std::size_t g = 0; g < lives.size(); ++g) {
                for (const auto& [age, units] : fleet.paths_[g].ages()) {
                    const double gain = std::exp(member_of(lives[g]).log_increment(age, *fleet.wanted.horizon));
                    units_.push_back(units);
                    p_.push_back(-std::expm1(-gain));
                    q_.push_back(std::exp(-gain));
                    size += units;
                    moments.mean += units * p_.back();
                    variance += units * p_.back() * q_.back();
                }
            }
            moments.deviation = std::sqrt(variance);
        }

        [[nodiscard]] binomial_groups groups() const { return {units_.data(), p_.data(), q_.data(), units_.size()}; }

        /// The counts that hold all but rounding.
        [[nodiscard]] interval window() const { return overlap(moments.window(), {0, size}); }

        /// Of each whole number in a range.
        [[nodiscard]] std::vector<double> probabilities(const interval& range) const {
            std::vector<double> counts(static_cast<std::size_t>(range.length()) + 1);
            std::iota(counts.begin(), counts.end(), range.lower);
            std::vector<double> result(counts.size());
            binomial_sum_probabilities(groups(), moments, size, counts, result.data());
            return result;
        }

    private:
        std::vector<double> units_;
        std::vector<double> p_;
        std::vector<double> q_;
    };

private:
    static family_member member_of(const any_distribution& life) { return {*life.family({}), life.values({})}; }

    std::vector<exposure> paths_;
};

}  // namespace lifetest::detail
