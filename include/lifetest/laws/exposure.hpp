#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/laws/hazard_steps.hpp>
#include <lifetest/model/event.hpp>
#include <lifetest/numerics/gauss_legendre.hpp>
#include <lifetest/numerics/search/newton.hpp>
#include <lifetest/numerics/tails.hpp>

namespace lifetest::detail {

/// The exposure of an `event` as a function of the predicted value, and its inverse.
template <on_demand = 0>
class exposure {
public:
    /// A longer wait dwarfs every age and a shorter one adds to none, so the mean age serves, and a search would
    /// overflow.
    static constexpr double largest_log_wait = 600;

    exposure(exposure_kind form, std::vector<weighted_time> ages) : kind_{form}, ages_{std::move(ages)} {
        for (const weighted_time& unit : ages_) {
            units_ += unit.weight;
            mean_age_ += unit.weight * unit.time;
        }
        mean_age_ /= std::max(units_, 1.0);
    }

    [[nodiscard]] exposure_kind form() const { return kind_; }
    [[nodiscard]] const std::vector<weighted_time>& ages() const { return ages_; }
    [[nodiscard]] double units() const { return units_; }
    [[nodiscard]] double mean_age() const { return mean_age_; }

    /// Whether it is proportional to a conjugate rate.
    [[nodiscard]] bool follows_hazard() const { return kind_ != kind::below; }

    /// 1 if it grows with the predicted value, and else -1.
    [[nodiscard]] double sign() const { return follows_hazard() ? 1 : -1; }

    /// The range of the predicted value, given that of the lives.
    [[nodiscard]] interval range(const interval& lives) const {
        switch (kind_) {
            case kind::after:
                return {age(), lives.upper};
            case kind::waiting:
                return {0, lives.upper - ages_.back().time};
            case kind::below:
                return {lives.lower, std::min(age(), lives.upper)};
            default:
                return lives;
        }
    }

    /// A predicted value, with its distance from where the exposure is 0 and the log slope of its axis.
    struct place {
        double value = 0;
        double wait = 0;
        double log_slope = 0;
    };

    /// The logarithms of the exposure and of the size of its derivative in the predicted value.
    struct accrual {
        double log_exposure;
        double log_rate;
    };

    [[nodiscard]] accrual accrued(const family_member& life, const place& x) const {
        if (kind_ == kind::below) {
            const double log_f = life.log_cdf(x.value);
            return {std::log(fall_of_log_cdf(life, x, log_f)), life.log_pdf(x.value) - log_f};
        }
        if (kind_ == kind::from_new) {
            return {life.log_cumulative_hazard(x.value), life.log_hazard(x.value)};
        }
        log_sum exposures;
        log_sum hazards;
        for (const auto& [time, weight] : ages_) {
            exposures.add(weight, life.log_increment(time, x.wait));
            hazards.add(weight, life.log_hazard(time + x.wait));
        }
        return {exposures.log(), hazards.log()};
    }

    /// The log exposure, and its derivative along the axis.
    [[nodiscard]] tangent at(const family_member& life, const place& x) const {
        return along_axis(accrued(life, x), x);
    }

    [[nodiscard]] tangent along_axis(const accrual& found, const place& x) const {
        return {found.log_exposure, sign() * std::exp(found.log_rate - found.log_exposure + x.log_slope)};
    }

    [[nodiscard]] place place_at(const axis& line, double position) const {
        return {line.value(position).value,
                follows_hazard() ? line.above_lower(position).value : line.below_upper(position),
                line.log_slope(position)};
    }

    /// The tails of the predicted value, from those of the log exposure and its slope. Where the exposure is 0 or
    /// infinite its slope is lost, but its direction is not.
    [[nodiscard]] tails tails_from(const tails& of_exposure, double slope) const {
        constexpr double least = std::numeric_limits<double>::min();
        return of_exposure.stretched(slope != 0 && !is_nan(slope) ? slope : sign() * least);
    }

    /// The same for the members at some inner positions. The derivative of an exposure above `largest` is left unknown.
    void at(const conditional_family<>& members, std::span<const double> positions, const place& x,
            const hazard_steps<>& steps, double largest, tangent* result) const {
        std::array<double, hazard_steps<>::max_width> sums;
        std::array<double, hazard_steps<>::max_width> rates;
        sums.fill(unknown);
        if (members.is_standardised()) {
            steps.total(members, positions, sums.data(), rates.data());
        }
        std::array<double, hazard_steps<>::max_width> logs;
        kernels().log(sums.data(), positions.size(), logs.data());
        const double stretch = std::exp(x.log_slope) * sign();
        for (std::size_t i = 0; i < positions.size(); ++i) {
            const bool is_beyond = sums[i] < least_plain_hazard || sums[i] > largest;
            result[i] = {logs[i], is_beyond ? unknown : stretch * rates[i] / sums[i]};
            if (!is_beyond && !is_finite(result[i].slope)) {
                result[i] = at({members.space().law(), members.at(positions[i])}, x);
            }
        }
    }

    /// The steps over which hazard accumulates on the way to x.
    [[nodiscard]] hazard_steps<> steps_to(const place& x, const std::optional<centred_transform>& transform) const {
        if (!transform) {
            return hazard_steps<>{};
        }
        hazard_steps<> steps{follows_hazard() ? direction::forward : direction::backward};
        if (kind_ == kind::from_new) {
            steps.add(transform->g(), -infinity, x.value, infinity, 1);
        }
        for (std::size_t i = 0; kind_ != kind::from_new && i < ages_.size(); ++i) {
            steps.add(transform->g(), ages_[i].time, kind_ == kind::waiting ? ages_[i].time + x.wait : x.value, x.wait,
                      ages_[i].weight);
        }
        return steps;
    }

    /// What `inverse` needs of the distribution, worked out once for many calls.
    [[nodiscard]] double origin(const family_member& life) const {
        if (kind_ == kind::after) {
            return life.log_cumulative_hazard(age());
        }
        return kind_ == kind::below ? life.log_cdf(age()) : 0;
    }

    /// The value at which the log exposure is reached.
    [[nodiscard]] number inverse(const family_member& life, double log_exposure, double origin) const {
        switch (kind_) {
            case kind::after:
                return keep_within(life.wide_time(log_add(origin, log_exposure)));
            case kind::waiting:
                return wait_for(life, log_exposure);
            case kind::below:
                return keep_within(life.wide_time(origin == 0 && log_exposure < -negligible_log
                                                      ? std::log(-log_exposure)
                                                      : log_cumulative_from_log_cdf(origin - std::exp(log_exposure))));
            default:
                return life.wide_time(log_exposure);
        }
    }

    /// At extreme parameters, rounding can put a value far on the wrong side of where it started.
    [[nodiscard]] number keep_within(const number& x) const {
        return (kind_ == kind::after && x.value < age()) || (kind_ == kind::below && x.value > age()) ? number{age()}
                                                                                                      : x;
    }

    /// The times at which a passing threshold makes a corner.
    [[nodiscard]] std::vector<double> corner_times(const place& x) const {
        if (kind_ != kind::waiting) {
            return {x.value};
        }
        std::vector<double> times;
        for (const weighted_time& unit : ages_) {
            times.insert(times.end(), {unit.time, unit.time + x.wait});
        }
        return times;
    }

private:
    using kind = exposure_kind;

    static constexpr double cancelling_share = 1e-3;  ///< a smaller difference of logarithms loses three digits

    [[nodiscard]] double age() const { return ages_.front().time; }

    /// Just below the record the difference would cancel, so f / F is integrated instead.
    [[nodiscard]] double fall_of_log_cdf(const family_member& life, const place& x, double log_f) const {
        const double difference = std::max(life.log_cdf(age()) - log_f, 0.0);
        if (!(difference < -cancelling_share * log_f && is_short_wait(life, age(), x.wait))) {
            return difference;
        }
        const auto reversed_hazard = [&](double gap) {
            return std::exp(life.log_pdf(age() - gap) - life.log_cdf(age() - gap));
        };
        return gauss_legendre<double, 7>(reversed_hazard, x.wait);
    }

    [[nodiscard]] number wait_for(const family_member& life, double log_exposure) const {
        const number guess = life.wait_for(mean_age_, log_exposure - std::log(units_));
        if (ages_.size() == 1 || !(std::abs(guess.log) < largest_log_wait)) {
            return guess;
        }
        const axis line{range(life.support()).upper < infinity ? range(life.support()) : interval{0, infinity}};
        const auto excess = [&](double position) {
            const double wait = line.value(position).value;
            const tangent reached = at(life, {wait, wait, line.log_slope(position)});
            return tangent{reached.value - log_exposure, reached.slope};
        };
        const double start = line.position(guess);
        return line.value(newton_root(excess, is_finite(start) ? start : 0, 1));
    }

    kind kind_;
    std::vector<weighted_time> ages_;
    double units_ = 0;
    double mean_age_ = 0;
};

}  // namespace lifetest::detail
