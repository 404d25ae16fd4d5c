#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/nested/count_table.hpp>
#include <lifetest/laws/univariate_law.hpp>

namespace lifetest::detail {

/// The predictive law of the number of failures within a horizon. Its probabilities are right to about 1e-12.
class count_law final : public univariate_law {
public:
    count_law(std::string name, std::shared_ptr<const joint_posterior> posterior, fleet_at_risk fleet)
        : univariate_law{std::move(name)}, posterior_{std::move(posterior)}, fleet_{std::move(fleet)} {}

    [[nodiscard]] interval support() const override { return {0, fleet_.size()}; }

    [[nodiscard]] tails tails_at(double x, bool /*with_density*/) const override {
        if (!support().contains(x)) {
            return x < 0 ? tails{0, 1, 0} : tails{1, 0, 0};
        }
        const tails found = table().at(std::floor(x));
        return {found.below, found.above, x == std::floor(x) ? found.density : 0};
    }

    /// The smallest count with at least `below` at or under it.
    [[nodiscard]] number quantile(double below, double above) const override {
        double short_of = table().extent().lower - 1;
        double enough = table().extent().upper;
        while (enough - short_of > 1) {
            const double trial = std::floor((short_of + enough) / 2);
            const tails at = table().at(trial);
            ((below < above ? at.below >= below : at.above <= above) ? enough : short_of) = trial;
        }
        return enough;
    }

    /// Of the shortest runs of counts that hold at least the level, the one that holds most.
    [[nodiscard]] interval shortest(double level) const override {
        std::vector<run> runs;
        for (const count_stretch& part : table().stretches()) {
            for (const double node : part.nodes()) {
                const double lower = std::clamp(std::round(node), part.counts().lower, part.counts().upper);
                if (table().at(lower - 1).below < 1 - level) {
                    runs.push_back(run_from(lower, level));
                }
            }
        }
        const auto by_exact_length = [](const run& a, const run& b) { return a.exact_length < b.exact_length; };
        const auto nearest = std::min_element(runs.begin(), runs.end(), by_exact_length);
        interval around{(nearest == runs.begin() ? nearest : nearest - 1)->counts.lower,
                        nearest + 1 == runs.end() ? quantile(1 - level, level).value : nearest[1].counts.lower};
        while (around.length() > 2) {
            const double middle = std::floor(around.lower + around.length() / 2);
            const bool is_falling =
                table().at(middle).density < table().at(run_from(middle, level).counts.upper).density;
            (is_falling ? around.lower : around.upper) = middle;
        }
        for (double lower = std::max(around.lower - 2, 0.0); lower <= around.upper + 2; ++lower) {
            runs.push_back(run_from(lower, level));
        }
        const auto key = [](const run& each) { return std::pair{each.counts.length(), each.outside}; };
        return std::min_element(runs.begin(), runs.end(), [&](const run& a, const run& b) { return key(a) < key(b); })
            ->counts;
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        if (f.form && (!f.form->is_power() || f.form->order == 1)) {
            const auto closed = [&](const conditional_family& members, std::span<const double> positions,
                                    const integrand_facts* /*facts*/, signed_log* values) {
                const conditional_counts given{fleet_, members, positions};
                for (std::size_t i = 0; i < positions.size(); ++i) {
                    values[i] = {f.form->is_power() ? std::log(given.moments(i).mean)
                                                    : given.log_mean_exponential(i, f.form->order)};
                }
            };
            return posterior_->expect(closed, f.facts);
        }
        if (may_be_zero() && f.apply(0.0).log == infinity) {
            return {infinity};
        }
        signed_log sum;
        for (const count_stretch& part : table().stretches()) {
            sum = sum + sum_over(part, f);
        }
        return sum;
    }

private:
    /// The shortest run from some count that holds the level.
    struct run {
        interval counts;
        double outside = 0;
        double exact_length = 0;  ///< with only the needed share of the last count
    };

    [[nodiscard]] run run_from(double lower, double level) const {
        const double below = table().at(lower - 1).below;
        if (!(below < 1 - level)) {
            return {{lower, infinity}, 1, infinity};
        }
        const double upper = quantile(level + below, 1 - level - below).value;
        const tails last = table().at(upper);
        const double spare = 1 - level - below - last.above;
        return {{lower, upper}, below + last.above, upper - lower - (spare < last.density ? spare / last.density : 1)};
    }

    static signed_log sum_over(const count_stretch& part, const transform& f) {
        const auto [first, last] = part.counts();
        if (!part.is_listed() && f.facts.kind == smoothness::smooth) {
            const double unit = std::max(f.apply(first).log, f.apply(last).log);
            const auto scaled = [&](double count) {
                const signed_log value = f.apply(count);
                return value.sign * std::exp(value.log - unit);
            };
            const signed_log sum = signed_log::of(part.smooth_sum(scaled, last));
            return {sum.log + unit, sum.sign};
        }
        signed_log sum;
        for (double count = first; count <= last; ++count) {
            if (const double probability = part.probability(count); probability > 0) {
                const signed_log value = f.apply(count);
                sum = sum + signed_log{value.log + std::log(probability), value.sign};
            }
        }
        return sum;
    }

    [[nodiscard]] bool may_be_zero() const {
        return fleet_.oldest_at_horizon() < posterior_->space().time_range().upper;
    }

    /// Only a negative power is unbounded.
    [[nodiscard]] verdict has_unbounded_moment(const moment& /*wanted*/) const override {
        return may_be_zero() ? verdict::no("since the count can be 0") : verdict::yes();
    }

    [[nodiscard]] const count_table& table() const {
        return table_.get([this] { return count_table{*posterior_, fleet_, name()}; });
    }

    std::shared_ptr<const joint_posterior> posterior_;
    fleet_at_risk fleet_;
    lazy<count_table> table_;
};

}  // namespace lifetest::detail
