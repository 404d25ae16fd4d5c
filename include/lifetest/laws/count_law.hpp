#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/laws/univariate_law.hpp>

namespace lifetest::detail {

/// The law of the number of failures within a horizon. A derived class gives its probabilities.
template <on_demand = 0>
class count_law : public univariate_law {
public:
    count_law(std::string name, double units, bool may_be_zero)
        : univariate_law{std::move(name)}, units_{units}, may_be_zero_{may_be_zero} {}

    [[nodiscard]] interval support() const final { return {0, units_}; }

    [[nodiscard]] tails tails_at(double x, bool /*with_density*/) const final {
        if (!support().contains(x)) {
            return x < 0 ? tails{0, 1, 0} : tails{1, 0, 0};
        }
        const tails found = at(std::floor(x));
        return {found.below, found.above, x == std::floor(x) ? found.density : 0};
    }

    [[nodiscard]] number quantile(double below, double above) const override { return first_reaching(below, above); }

    /// Of the shortest runs of counts that hold at least the level, the one that holds most.
    [[nodiscard, gnu::cold]] std::optional<interval> shortest(double level) const final {
        trivial_vector<run> runs;
        for (const double lower : run_starts(1 - level)) {
            if (at(lower - 1).below < 1 - level) {
                runs.push_back(run_from(lower, level));
            }
        }
        const auto by_exact_length = [](const run& a, const run& b) { return a.exact_length < b.exact_length; };
        const auto nearest = std::min_element(runs.begin(), runs.end(), by_exact_length);
        interval around{(nearest == runs.begin() ? nearest : nearest - 1)->counts.lower,
                        nearest + 1 == runs.end() ? first_reaching(1 - level, level) : nearest[1].counts.lower};
        while (around.length() > 2) {
            const double middle = std::floor(around.lower + around.length() / 2);
            const bool is_falling = at(middle).density < at(run_from(middle, level).counts.upper).density;
            (is_falling ? around.lower : around.upper) = middle;
        }
        for (double lower = std::max(around.lower - 2, 0.0); lower <= around.upper + 2; ++lower) {
            runs.push_back(run_from(lower, level));
        }
        const auto key = [](const run& each) { return std::pair{each.counts.length(), each.outside}; };
        return std::min_element(runs.begin(), runs.end(), [&](const run& a, const run& b) { return key(a) < key(b); })
            ->counts;
    }

    [[nodiscard]] signed_log expect(const transform& f) const final {
        if (f.form && (!f.form->is_power() || f.form->order == 1)) {
            return closed_moment(*f.form, f.facts);
        }
        return may_be_zero_ && f.apply(0.0).log == infinity ? signed_log{infinity} : sum(f);
    }

protected:
    /// Of any whole number, with its probability as the density.
    [[nodiscard]] virtual tails at(double count) const = 0;

    /// The counts that hold all the mass.
    [[nodiscard]] virtual interval extent() const = 0;

    /// The mean, or that of an exponential, from those given the parameters.
    [[nodiscard]] virtual signed_log closed_moment(const moment& form, const integrand_facts& facts) const = 0;

    [[nodiscard]] virtual signed_log sum(const transform& f) const {
        return sum_over(extent(), f, [this](double count) { return at(count).density; });
    }

    /// Rising counts that are spread over the lower tail of this mass closely enough to show each mode.
    [[nodiscard, gnu::cold]] virtual std::vector<double> run_starts(double tail) const {
        std::vector<double> all;
        for (double count = extent().lower; at(count - 1).below < tail; ++count) {
            all.push_back(count);
        }
        return all;
    }

    static signed_log sum_over(const interval& counts, const transform& f, curve probability_of) {
        signed_log total;
        for (double count = counts.lower; count <= counts.upper; ++count) {
            if (const double probability = probability_of(count); probability > 0) {
                const signed_log value = f.apply(count);
                total = total + signed_log{value.log + std::log(probability), value.sign};
            }
        }
        return total;
    }

private:
    /// The shortest run from some count that holds the level.
    struct run {
        interval counts;
        double outside = 0;
        double exact_length = 0;  ///< with only the needed share of the last count
    };

    /// The smallest count with at least `below` at or under it.
    [[nodiscard]] double first_reaching(double below, double above) const {
        double short_of = extent().lower - 1;
        double enough = extent().upper;
        while (enough - short_of > 1) {
            const double trial = std::floor((short_of + enough) / 2);
            const tails found = at(trial);
            const bool is_enough = below < above ? found.below >= below : found.above <= above;
            (is_enough ? enough : short_of) = trial;
        }
        return enough;
    }

    [[nodiscard]] run run_from(double lower, double level) const {
        const double below = at(lower - 1).below;
        if (!(below < 1 - level)) {
            return {{lower, infinity}, 1, infinity};
        }
        const double upper = first_reaching(level + below, 1 - level - below);
        const tails last = at(upper);
        const double spare = 1 - level - below - last.above;
        return {{lower, upper}, below + last.above, upper - lower - (spare < last.density ? spare / last.density : 1)};
    }

    /// Only a negative power is unbounded.
    [[nodiscard]] verdict has_unbounded_moment(const moment& /*wanted*/) const final {
        return may_be_zero_ ? verdict::no("since the count can be 0") : verdict::yes();
    }

    double units_;
    bool may_be_zero_;
};

}  // namespace lifetest::detail
