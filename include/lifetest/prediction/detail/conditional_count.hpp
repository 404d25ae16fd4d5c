#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/likelihood_function.hpp>
#include <lifetest/prediction/detail/hazard_steps.hpp>

namespace lifetest::detail {

/// The mean and the standard deviation of a count.
struct count_moments {
    double mean = 0;
    double deviation = 0;

    /// The counts that hold all but 1e-17 of the mass. Nine standard deviations hold a normal law, and a small count is
    /// Poisson, whose longer tail needs the rest.
    [[nodiscard]] interval window() const {
        constexpr double normal_deviations = 9;
        constexpr double least_margin = 5;
        constexpr double poisson_margin = 12;
        constexpr double wide_deviation = 0.43;  // from which on the last term is at its limit
        const double half = normal_deviations * deviation + least_margin +
                            (deviation > wide_deviation ? normal_deviations : poisson_margin * std::cbrt(deviation));
        return {std::floor(mean - half), std::ceil(mean + half)};
    }
};

/// Units in service, each of which may fail within a horizon.
class fleet_at_risk {
public:
    fleet_at_risk(std::vector<weighted_time> ages, double horizon, const likelihood_function& model)
        : ages_{std::move(ages)}, horizon_{horizon} {
        for (const auto& [age, units] : ages_) {
            units_.push_back(units);
            size_ += units;
            if (model.transform()) {
                steps_.add(model.transform()->g(), age, age + horizon, horizon, units);
            }
        }
        size_ = std::round(size_);
    }

    [[nodiscard]] double size() const { return size_; }
    [[nodiscard]] const std::vector<double>& units() const { return units_; }
    [[nodiscard]] double oldest_at_horizon() const { return ages_.back().time + horizon_; }

    /// The times at which a passing threshold makes a corner.
    [[nodiscard]] std::vector<double> corner_times() const {
        std::vector<double> times;
        for (const weighted_time& unit : ages_) {
            times.insert(times.end(), {unit.time, unit.time + horizon_});
        }
        return times;
    }

    /// The hazard that a unit gains, in a row for each age and a column for each inner position.
    void increments(const conditional_family& members, std::span<const double> positions, double* gained) const {
        if (members.is_standardised()) {
            steps_.increments(members, positions, gained);
        }
        for (std::size_t i = 0, index = 0; i < ages_.size(); ++i) {
            for (std::size_t j = 0; j < positions.size(); ++j, ++index) {
                if (!members.is_standardised() || is_nan(gained[index])) {
                    gained[index] = std::exp(
                        members.space().model().log_increment(members.at(positions[j]), ages_[i].time, horizon_));
                }
            }
        }
    }

private:
    std::vector<weighted_time> ages_;
    double horizon_;
    std::vector<double> units_;
    double size_ = 0;
    hazard_steps steps_;
};

/// How many units of a fleet fail, given the parameters: a sum of binomials, for each of a few members of a family.
class conditional_counts {
public:
    /// The fleet must outlive this object.
    conditional_counts(const fleet_at_risk& fleet, const conditional_family& members, std::span<const double> positions)
        : fleet_{fleet},
          groups_{fleet.units().size()},
          width_{positions.size()},
          p_{groups_ * width_},
          q_{groups_ * width_} {
        const kernel_table& each = kernels();
        const std::size_t size = groups_ * width_;
        fleet.increments(members, positions, q_.data());
        each.cdf_of_hazard(q_.data(), size, p_.data());
        each.scale(-1, q_.data(), size, q_.data());
        each.exp(q_.data(), size, q_.data());
        work_array products{size};
        std::transform(p_.data(), p_.data() + size, q_.data(), products.data(), std::multiplies{});
        each.weighted_rows(fleet.units().data(), groups_, p_.data(), width_, width_, means_.data());
        each.weighted_rows(fleet.units().data(), groups_, products.data(), width_, width_, variances_.data());
    }

    /// Unknown if the member cannot be evaluated.
    [[nodiscard]] count_moments moments(std::size_t member) const {
        return {means_[member], std::sqrt(variances_[member])};
    }

    /// log E e^(tilt N).
    [[nodiscard]] double log_mean_exponential(std::size_t member, double tilt) const {
        double sum = 0;
        for (std::size_t i = 0; i < groups_; ++i) {
            const double p = p_[i * width_ + member];
            sum += fleet_.units()[i] *
                   log_add(p < 0.5 ? std::log1p(-p) : std::log(q_[i * width_ + member]), std::log(p) + tilt);
        }
        return sum;
    }

    /// The probabilities of counts in rising order, from the characteristic function. Only about thirty frequencies
    /// matter, however many units there are. Between whole numbers it is a smooth curve if the deviation is above 5.
    void probabilities(std::size_t member, std::span<const double> counts, double* result) const {
        const count_moments law = moments(member);
        const interval window = overlap(law.window(), {0, fleet_.size()});
        const auto first = std::lower_bound(counts.begin(), counts.end(), window.lower);
        const auto last = std::upper_bound(first, counts.end(), window.upper);
        std::fill_n(result, counts.size(), is_nan(law.mean) ? unknown : 0);
        if (first == last || is_nan(law.mean)) {
            return;
        }
        // The characteristic function is below exp(-2 variance sin^2(t / 2)).
        const double period = 2 * std::ceil(window.length() / 2) + 1;
        const double sine = std::sqrt(negligible_log / 2) / law.deviation;
        const double harmonics = sine < 1 ? period * std::asin(sine) / std::numbers::pi : period / 2;
        work_array p{groups_};
        work_array q{groups_};
        for (std::size_t i = 0; i < groups_; ++i) {
            p[i] = p_[i * width_ + member];
            q[i] = q_[i * width_ + member];
        }
        kernels().count_probabilities({fleet_.units().data(), p.data(), q.data(), groups_},
                                      {period, std::round(law.mean), static_cast<std::size_t>(harmonics)}, &*first,
                                      static_cast<std::size_t>(last - first), result + (first - counts.begin()));
    }

private:
    const fleet_at_risk& fleet_;
    std::size_t groups_;
    std::size_t width_;
    work_array p_;
    work_array q_;
    std::array<double, hazard_steps::max_width> means_;
    std::array<double, hazard_steps::max_width> variances_;
};

}  // namespace lifetest::detail
