#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/nested/likelihood_function.hpp>
#include <lifetest/laws/hazard_steps.hpp>
#include <lifetest/numerics/special/binomial_sum.hpp>

namespace lifetest::detail {

/// Units in service, each of which may fail within a horizon.
template <on_demand = 0>
class fleet_at_risk {
public:
    fleet_at_risk(std::vector<weighted_time> ages, double horizon, const likelihood_function<>& model)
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
    void increments(const conditional_family<>& members, std::span<const double> positions, double* gained) const {
        if (members.is_standardised()) {
            steps_.increments(members, positions, gained);
        }
        for (std::size_t i = 0, index = 0; i < ages_.size(); ++i) {
            for (std::size_t j = 0; j < positions.size(); ++j, ++index) {
                if (!members.is_standardised() || is_nan(gained[index])) {
                    gained[index] = std::exp(
                        members.space().law().log_increment(members.at(positions[j]), ages_[i].time, horizon_));
                }
            }
        }
    }

private:
    std::vector<weighted_time> ages_;
    double horizon_;
    std::vector<double> units_;
    double size_ = 0;
    hazard_steps<> steps_;
};

/// How many units of a fleet fail, given the parameters: a sum of binomials, for each of a few members of a family.
template <on_demand = 0>
class conditional_counts {
public:
    /// The fleet must outlive this object.
    conditional_counts(const fleet_at_risk<>& fleet, const conditional_family<>& members,
                       std::span<const double> positions)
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
        const member_chances own{*this, member};
        return detail::log_mean_exponential(own.groups, tilt);
    }

    /// The probabilities of counts in rising order.
    void probabilities(std::size_t member, std::span<const double> counts, double* result) const {
        const count_moments law = moments(member);
        std::fill_n(result, counts.size(), is_nan(law.mean) ? unknown : 0);
        const interval window = law.window();
        if (!counts.empty() && counts.back() >= window.lower && counts.front() <= window.upper) {
            const member_chances own{*this, member};
            binomial_sum_probabilities(own.groups, law, fleet_.size(), counts, result);
        }
    }

private:
    /// One member's column, side by side.
    struct member_chances {
        work_array p;
        work_array q;
        binomial_groups groups;

        member_chances(const conditional_counts& all, std::size_t member)
            : p{all.groups_}, q{all.groups_}, groups{all.fleet_.units().data(), p.data(), q.data(), all.groups_} {
            for (std::size_t i = 0; i < all.groups_; ++i) {
                p[i] = all.p_[i * all.width_ + member];
                q[i] = all.q_[i * all.width_ + member];
            }
        }
    };

    const fleet_at_risk<>& fleet_;
    std::size_t groups_;
    std::size_t width_;
    work_array p_;
    work_array q_;
    std::array<double, hazard_steps<>::max_width> means_;
    std::array<double, hazard_steps<>::max_width> variances_;
};

}  // namespace lifetest::detail
