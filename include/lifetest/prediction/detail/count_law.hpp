#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/joint_posterior.hpp>
#include <lifetest/estimation/detail/univariate_law.hpp>
#include <lifetest/prediction/detail/conditional_count.hpp>

namespace lifetest::detail {

/// The predictive law of the number of failures within a horizon. Its probabilities are right to about 1e-12.
class count_law final : public univariate_law {
public:
    count_law(std::string name, std::shared_ptr<const joint_posterior> posterior, std::vector<weighted_time> ages,
              double horizon)
        : univariate_law{std::move(name)}, posterior_{std::move(posterior)}, ages_{std::move(ages)}, horizon_{horizon} {
        for (const weighted_time& unit : ages_) {
            units_ += unit.weight;
            corner_times_.insert(corner_times_.end(), {unit.time, unit.time + horizon});
        }
        units_ = std::round(units_);
    }

    [[nodiscard]] interval support() const override { return {0, units_}; }

    [[nodiscard]] tails tails_at(double x, bool /*with_density*/) const override { return masses_at(x); }

    [[nodiscard]] tails masses_at(double x) const {
        if (x < 0 || x > units_) {
            return x < 0 ? tails{0, 1, 0} : tails{1, 0, 0};
        }
        const double count = std::floor(x);
        const double first = std::floor(count / block_size) * block_size;
        const conditional_count::block masses = block_from(first);
        const auto* after = masses.data() + static_cast<std::size_t>(count - first) + 1;
        if (count == units_) {
            return {1, 0, after[-1]};
        }
        return {std::min(std::accumulate(masses.data(), after, masses[block_size]), 1.0),
                std::min(std::accumulate(after, masses.data() + block_size, masses.back()), 1.0),
                x == count ? after[-1] : 0};
    }

    /// The smallest count with at least `below` at or under it.
    [[nodiscard]] number quantile(double below, double above) const override {
        const auto is_enough = [&](double count) {
            const tails at = masses_at(count);
            return below < above ? at.below >= below : at.above <= above;
        };
        double short_of = -1;
        double enough = units_;
        double trial = std::floor(given(posterior_->typical_point(posterior_->central(), 0)).mean());
        for (double stride = 1; enough - short_of > 1; stride *= 2) {
            trial = trial > short_of && trial < enough ? trial : std::floor((short_of + enough) / 2);
            const bool reached = is_enough(trial);
            (reached ? enough : short_of) = trial;
            trial += reached ? -stride : stride;
        }
        return enough;
    }

    /// Of the shortest runs of counts that hold at least the level, the one that holds most.
    [[nodiscard]] interval shortest(double level) const override {
        interval best{0, infinity};
        double least_outside = 1;
        double upper = quantile(level, 1 - level).value;
        for (double lower = quantile(acceptable_error, 1 - acceptable_error).value;
             masses_at(lower - 1).below < 1 - level && upper - lower <= best.length() + block_size; ++lower) {
            const auto outside = [&] { return masses_at(lower - 1).below + masses_at(upper).above; };
            while (outside() > 1 - level && upper - lower <= best.length() + block_size) {
                ++upper;
            }
            if (upper - lower < best.length() || (upper - lower == best.length() && outside() < least_outside)) {
                best = {lower, upper};
                least_outside = outside();
            }
        }
        return best;
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        if (f.form && (!f.form->is_power() || f.form->order == 1)) {
            const auto closed = [&](const point& at, const integrand_facts& /*facts*/) {
                return signed_log{f.form->is_power() ? std::log(given(at).mean())
                                                     : given(at).log_mean_exponential(f.form->order)};
            };
            return posterior_->expect(closed, f.facts);
        }
        if (may_be_zero() && f.apply(0.0).log == infinity) {
            return {infinity};
        }
        signed_log sum;
        for (double count = quantile(floor, 1 - floor).value, left = 1; left > summed_tail; ++count) {
            const tails at = masses_at(count);
            const signed_log value = at.density > 0 ? f.apply(count) : signed_log{};
            sum = sum + signed_log{value.log + std::log(at.density), value.sign};
            left = at.above;
        }
        return sum;
    }

private:
    static constexpr std::size_t block_size = conditional_count::block_size;
    static constexpr double floor = 1e-13;  ///< the rounding in probabilities that come from a sum of waves
    static constexpr double summed_tail =
        10 * floor;  ///< a sum ends here, since a tail may never come down to the floor
    static constexpr double least_mass = floor / 10;  ///< a smaller probability is rounding alone

    [[nodiscard]] bool may_be_zero() const {
        return ages_.back().time + horizon_ < posterior_->space().time_range().upper;
    }

    /// Only a negative power is unbounded.
    [[nodiscard]] verdict has_unbounded_moment(const moment& /*wanted*/) const override {
        return may_be_zero() ? verdict::no("since the count can be 0") : verdict::yes();
    }

    [[nodiscard]] conditional_count given(const point& at) const {
        return {{posterior_->space().model(), at}, ages_, horizon_};
    }

    [[nodiscard]] conditional_count::block block_from(double first) const {
        const std::scoped_lock lock{mutex_};
        auto found = blocks_.find(first);
        if (found == blocks_.end()) {
            const auto at = [&](const point& where) { return given(where).probabilities(first); };
            conditional_count::block masses = posterior_->average<block_size + 2>(at, {floor}, corner_times_);
            for (double& mass : masses) {
                if (is_nan(mass)) {
                    throw not_converged{"the law of " + name() + " could not be computed to full accuracy"};
                }
                mass = mass > least_mass ? std::min(mass, 1.0) : 0;
            }
            found = blocks_.emplace(first, masses).first;
        }
        return found->second;
    }

    std::shared_ptr<const joint_posterior> posterior_;
    std::vector<weighted_time> ages_;
    double horizon_;
    double units_ = 0;
    std::vector<double> corner_times_;
    mutable std::mutex mutex_;
    mutable std::map<double, conditional_count::block> blocks_;
};

}  // namespace lifetest::detail
