#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/laws/exposure.hpp>

namespace lifetest::detail {

/// The values at which an exposure is reached, for one member of a family: many at once in a location family, and one
/// by one in any other, for a wait on a logit, or where plain numbers fail.
template <bool Waits>
class exposure_inverse {
public:
    static constexpr std::size_t max_size = 32;

    /// The exposure and the family must outlive this object.
    exposure_inverse(const exposure<>& reached, const conditional_family<>& members, double position)
        : exposure_{reached},
          members_{members},
          at_{members.at(position)},
          origin_{reached.origin(life())},
          is_vectorised_{members.is_location_family() && members.g().is_logarithmic() &&
                         ((Waits && members.g().kind == time_transform::form::logarithm) ||
                          reached.form() != exposure_kind::waiting)} {
        if (is_vectorised_) {
            members.place({&position, 1}, &shift_, &slope_);
            log_unit_ = members.log_unit();
        }
        if constexpr (Waits) {
            if (is_vectorised_ && reached.form() == exposure_kind::waiting) {
                start_waiting();
            }
        }
    }

    void operator()(std::span<const double> log_exposures, number* values) const {
        const std::size_t size = log_exposures.size();
        array logs;
        array plain;
        std::fill_n(logs.begin(), size, unknown);
        if (is_vectorised_ && exposure_.form() != exposure_kind::waiting) {
            log_times(log_exposures, logs.data());
        } else if constexpr (Waits) {
            if (is_vectorised_) {
                refine_waits(log_exposures, guess_waits(log_exposures, logs.data()), logs.data());
            }
        }
        kernels().exp(logs.data(), is_vectorised_ ? size : 0, plain.data());
        if (is_vectorised_ && members_.g().kind == time_transform::form::logit) {
            const time_transform& g = members_.g();
            for (std::size_t i = 0; i < size; ++i) {
                const double gap = g.bounds.length() / (1 + plain[i]);
                const double time = logs[i] > 0 ? g.bounds.upper - gap : g.bounds.lower + gap * plain[i];
                plain[i] = std::abs(logs[i]) > largest_safe_log / 2 ? unknown : time;
            }
            kernels().log(plain.data(), size, logs.data());
        }
        for (std::size_t i = 0; i < size; ++i) {
            values[i] = is_finite(logs[i]) ? exposure_.keep_within({plain[i], logs[i]})
                                           : exposure_.inverse(life(), log_exposures[i], origin_);
        }
    }

private:
    using array = std::array<double, max_size>;

    [[nodiscard]] family_member life() const { return {members_.space().law(), at_}; }

    void start_waiting() {
        log_age_ = std::log(exposure_.mean_age());
        log_units_ = std::log(exposure_.units());
        start_ = slope_ * ((log_age_ - log_unit_) - shift_);
        double cumulative = 0;
        double hazard = 0;
        members_.variable().cumulative_hazard(direction::forward, &start_, 1, &cumulative, &hazard);
        origin_ = cumulative > least_plain_hazard || exposure_.mean_age() == 0 ? std::log(cumulative) : unknown;
        log_linear_wait_ = log_age_ - std::log(hazard * slope_) - log_units_;
    }

    /// log(e^origin + e^x).
    void add_origin(const double* x, std::size_t size, double* sums) const {
        array gaps;
        std::transform(x, x + size, gaps.begin(), [this](double each) { return -std::abs(each - origin_); });
        kernels().exp(gaps.data(), size, gaps.data());
        kernels().log1p(gaps.data(), size, gaps.data());
        for (std::size_t i = 0; i < size; ++i) {
            sums[i] = std::max(x[i], origin_) + gaps[i];
        }
    }

    /// The logarithms of the times, or of their odds if g is a logit.
    void log_times(std::span<const double> log_exposures, double* logs) const {
        const std::size_t size = log_exposures.size();
        if (exposure_.form() == exposure_kind::after) {
            add_origin(log_exposures.data(), size, logs);
        } else if (exposure_.form() == exposure_kind::below) {
            // From -log F to log H, which is log F itself where F is small.
            array falls;
            kernels().exp(log_exposures.data(), size, falls.data());
            std::for_each_n(falls.begin(), size, [this](double& fall) { fall -= origin_; });
            kernels().log_cdf_of_hazard(falls.data(), size, logs);
            kernels().scale(-1, logs, size, logs);
            kernels().log(logs, size, logs);
            for (std::size_t i = 0; i < size; ++i) {
                const double resolved = falls[i] > least_plain_hazard ? logs[i] : unknown;
                logs[i] = falls[i] > negligible_log ? -falls[i] : resolved;
            }
        } else {
            std::copy(log_exposures.begin(), log_exposures.end(), logs);
        }
        members_.variable().at_log_cumulative(logs, size, logs);
        std::for_each_n(logs, size, [this, scale = 1 / slope_](double& z) { z = log_unit_ + (shift_ + z * scale); });
    }

    /// Places in an array.
    struct selection {
        std::size_t size = 0;
        std::array<std::size_t, max_size> index;

        void add_if(bool condition, std::size_t i) {
            index[size] = i;
            size += static_cast<std::size_t>(condition);
        }
    };

    /// The logarithms of the waits if all the units had the mean age. It gives those that are not yet exact.
    selection guess_waits(std::span<const double> log_exposures, double* logs) const {
        // A smaller share of the hazard so far would be lost in the sum, and leaves the hazard as it is to 1e-7.
        constexpr double log_least_share = -16;
        // Either way eleven digits are right: below this share of the hazard and of the age, and where z rises by this
        // much of itself.
        constexpr double log_linear_share = -28;
        constexpr double clear_rise = 1e-4;
        const std::size_t size = log_exposures.size();
        array rises;
        std::transform(log_exposures.begin(), log_exposures.end(), rises.begin(),
                       [this](double each) { return each - log_units_; });
        add_origin(rises.data(), size, rises.data());
        members_.variable().at_log_cumulative(rises.data(), size, rises.data());
        const double scale = 1 / slope_;
        const double least_rise = clear_rise * (1 + std::abs(start_));
        const bool has_one_age = exposure_.ages().size() == 1;
        selection rough;
        for (std::size_t i = 0; i < size; ++i) {
            const double log_share = log_exposures[i] - log_units_ - origin_;
            const bool is_exact =
                log_share < log_least_share
                    ? log_linear_wait_ + log_exposures[i] < log_age_ + log_linear_share && log_share < log_linear_share
                    : rises[i] - start_ >= least_rise;
            rough.add_if(!has_one_age || !is_exact, i);
            logs[i] = log_unit_ + (shift_ + rises[i] * scale);
            rises[i] = std::max((rises[i] - start_) * scale, 0.0);
        }
        kernels().log_cdf_of_hazard(rises.data(), size, rises.data());
        for (std::size_t i = 0; i < size; ++i) {
            const bool is_short = log_exposures[i] - log_units_ - origin_ < log_least_share;
            logs[i] = is_short ? log_linear_wait_ + log_exposures[i] : logs[i] + rises[i];
        }
        return rough;
    }

    /// By Newton's method, in which the log exposure is nearly straight. Those that it does not settle become unknown.
    void refine_waits(std::span<const double> log_exposures, selection open, double* logs) const {
        constexpr int max_iterations = 8;
        constexpr double last_move = 1e-6;  // the error after it is of the order of its square
        constexpr double longest_move = 3;
        for (int iteration = 0; iteration < max_iterations && open.size > 0; ++iteration) {
            const std::size_t count = std::exchange(open.size, 0);
            array waits;
            array sums;
            array rates;
            for (std::size_t k = 0; k < count; ++k) {
                const double log_wait = logs[open.index[k]];
                waits[k] = std::abs(log_wait) < exposure<>::largest_log_wait ? log_wait : unknown;
            }
            kernels().exp(waits.data(), count, waits.data());
            totals(waits.data(), count, sums.data(), rates.data());
            array reached;
            kernels().log(sums.data(), count, reached.data());
            for (std::size_t k = 0; k < count; ++k) {
                const std::size_t i = open.index[k];
                const double miss = log_exposures[i] - reached[k];
                const double move = sums[k] > least_plain_hazard && rates[k] < infinity
                                        ? miss * sums[k] / (rates[k] * waits[k])
                                        : unknown;
                logs[i] += is_finite(move) ? std::clamp(move, -longest_move, longest_move) : unknown;
                open.add_if(is_finite(move) && std::max(std::abs(move), std::abs(miss)) > last_move, i);
            }
        }
        std::for_each_n(open.index.begin(), open.size, [logs](std::size_t i) { logs[i] = unknown; });
    }

    /// The exposure over each wait, and its derivative. Arrays have a row for each age and a column for each wait.
    void totals(const double* waits, std::size_t width, double* sums, double* rates) const {
        const std::vector<weighted_time>& ages = exposure_.ages();
        const std::size_t size = ages.size() * width;
        const standard_variable<> variable = members_.variable();
        work_array first{ages.size()};
        work_array first_cumulative{ages.size()};
        work_array units{ages.size()};
        work_array rises{size};
        for (std::size_t i = 0; i < ages.size(); ++i) {
            first[i] = ages[i].time;
            units[i] = ages[i].weight;
            // The wait of a new unit is measured from 1, in place of its age.
            kernels().scale(ages[i].time > 0 ? 1 / ages[i].time : 1, waits, width, &rises[i * width]);
        }
        const std::size_t from_new = ages.front().time > 0 ? 0 : width;
        kernels().log(rises.data(), from_new, rises.data());
        kernels().log1p(rises.data() + from_new, size - from_new, rises.data() + from_new);
        kernels().log(first.data(), ages.size(), first.data());
        std::for_each_n(first.data(), ages.size(),
                        [this](double& log_age) { log_age = slope_ * ((log_age - log_unit_) - shift_); });
        variable.cumulative_hazard(direction::forward, first.data(), ages.size(), first_cumulative.data());
        work_array starts{size};
        work_array before{size};
        work_array gained{size};
        for (std::size_t i = 0, index = 0; i < ages.size(); ++i) {
            const double base = ages[i].time > 0 ? first[i] : slope_ * (-log_unit_ - shift_);
            for (std::size_t j = 0; j < width; ++j, ++index) {
                starts[index] = first[i];
                before[index] = first_cumulative[i];
                gained[index] = base + slope_ * rises[index];
            }
        }
        work_array hazards{size};
        variable.cumulative_hazard(direction::forward, gained.data(), size, gained.data(), hazards.data());
        variable.increments(direction::forward, starts.data(), before.data(), {rises.data(), size}, {&slope_, 1},
                            gained.data());
        for (std::size_t i = 0, index = 0; i < ages.size(); ++i) {
            for (std::size_t j = 0; j < width; ++j, ++index) {
                hazards[index] *= slope_ / (ages[i].time + waits[j]);
            }
        }
        kernels().weighted_rows(units.data(), ages.size(), gained.data(), width, width, sums);
        kernels().weighted_rows(units.data(), ages.size(), hazards.data(), width, width, rates);
    }

    const exposure<>& exposure_;
    const conditional_family<>& members_;
    point at_;
    double origin_;
    bool is_vectorised_;
    double shift_ = 0;
    double slope_ = 1;
    double log_unit_ = 0;
    // For a wait: the units, their mean age and its z, and the wait for a unit exposure at the hazard there.
    double log_units_ = 0;
    double log_age_ = 0;
    double start_ = 0;
    double log_linear_wait_ = 0;
};

}  // namespace lifetest::detail
