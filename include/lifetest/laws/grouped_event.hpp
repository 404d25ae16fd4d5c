#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/laws/exposure.hpp>
#include <lifetest/model/any_distribution.hpp>
#include <lifetest/model/estimation_data.hpp>
#include <lifetest/numerics/shared_function.hpp>
#include <lifetest/numerics/special/binomial_sum.hpp>

namespace lifetest::detail {

/// One law for each group of a `grouped_event`.
using group_lives = std::vector<any_distribution>;

/// An event for given laws of life. Its units are in groups that share their covariates, and so their law.
template <on_demand = 0>
class grouped_event {
public:
    event wanted;
    std::vector<regressor_shift> shifts;  ///< of each group

    /// New units are at the condition of `own_shift`. `shift_to` is asked only for the event's entries of a design.
    explicit grouped_event(event described, const regressor_shift& own_shift = {},
                           const shared_function<regressor_shift(std::uint32_t)>& shift_to = {})
        : wanted{std::move(described)} {
        const bool has_entries = !wanted.entries.empty();
        std::map<std::uint32_t, std::map<double, double>> units{};
        for (std::size_t i = 0; i < wanted.ages.size(); ++i) {
            units[has_entries ? wanted.entries[i] : 0][wanted.ages[i].time] += wanted.ages[i].weight;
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
            shifts.push_back(has_entries ? shift_to(entry) : own_shift);
        }
        sort_by_time(wanted.ages);
    }

    /// For what does not depend on the ages: the kind of exposure. Laws that differ by covariates have one range.
    [[nodiscard]] const exposure<>& path() const { return paths_.front(); }

    /// The log exposure, and its derivative along the axis.
    [[nodiscard]] tangent at(const group_lives& lives, const exposure<>::place& x) const {
        return path().along_axis(summed(lives, x), x);
    }

    /// For the density of the event. The rate includes the pivot's `factor`, so it is all that multiplies the three
    /// powers in the pivot's density.
    [[nodiscard]] exposure<>::accrual accrued(const group_lives& lives, const exposure<>::place& x) const {
        exposure<>::accrual result = summed(lives, x);
        if (const auto& factor = wanted.reached.factor) {
            result.log_rate += factor->log_at(*factor, result.log_exposure);
        }
        return result;
    }

    /// The value at which the log exposure is reached.
    [[nodiscard]] number inverse(const group_lives& lives, double log_exposure) const {
        const family_member first = member_in(lives.front());
        const number guess = path().inverse(first, log_exposure, path().origin(first));
        if (paths_.size() == 1) {
            return guess;
        }
        const axis line{{0, infinity}};
        const auto excess = [&](double position) {
            const tangent reached = at(lives, path().place_at(line, position));
            return tangent{reached.value - log_exposure, reached.slope};
        };
        const bool is_ordinary = std::abs(guess.log) < exposure<>::largest_log_wait;
        if (is_finite(guess.log) && !is_ordinary) {
            return guess;
        }
        return line.value(newton_root(excess, is_ordinary ? guess.log : 0, 1));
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
                    const double gain = std::exp(member_in(lives[g]).log_increment(age, *fleet.wanted.horizon));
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
    [[nodiscard]] exposure<>::accrual summed(const group_lives& lives, const exposure<>::place& x) const {
        if (paths_.size() == 1) {
            return path().accrued(member_in(lives.front()), x);
        }
        log_sum exposures;
        log_sum rates;
        for (std::size_t g = 0; g < paths_.size(); ++g) {
            const exposure<>::accrual own = paths_[g].accrued(member_in(lives[g]), x);
            exposures.add(1, own.log_exposure);
            rates.add(1, own.log_rate);
        }
        return {exposures.log(), rates.log()};
    }

    std::vector<exposure<>> paths_;
};

}  // namespace lifetest::detail
