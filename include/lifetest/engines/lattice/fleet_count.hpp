#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <numeric>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/engines/engine.hpp>
#include <lifetest/engines/lattice/posterior_expectation.hpp>
#include <lifetest/engines/lattice/predicted_values.hpp>
#include <lifetest/laws/listed_count_law.hpp>
#include <lifetest/numerics/special/binomial_sum.hpp>

namespace lifetest::detail {

/// The number of failures within a horizon: a sum of binomials at each point of a rule.
template <on_demand = 0>
class fleet_count final : public count_source<> {
public:
    [[gnu::cold]] fleet_count(std::shared_ptr<const integrated_posterior<>> posterior, const event& fleet,
                              binomial_summation sum, bool is_for_drawing = false)
        : posterior_{std::move(posterior)},
          event_{fleet},
          sum_{sum},
          is_for_drawing_{is_for_drawing},
          fleet_{posterior_->model.fleet(fleet)},
          gains_{fleet_->within(*fleet.horizon)},
          made_of_{on_law_at(posterior_->model, dependence::form::other, nullptr)} {
        name = fleet.name;
        size = std::round(std::accumulate(fleet_->units.begin(), fleet_->units.end(), 0.0));
        may_be_zero = fleet_->oldest + *fleet.horizon < posterior_->model.time_range().upper;
        is_approximate = true;
    }

    [[nodiscard]] expectation expect(const moment& form) const override {
        if (is_for_drawing_ && form.is_power()) {
            const vector& below = table().below;
            const double last = table().first + static_cast<double>(below.size());
            return {signed_log{std::log(last - std::accumulate(below.begin(), below.end(), 0.0))}};
        }
        const auto given = [&](parameter_view at) {
            const chances each{*this, at};
            return signed_log{form.is_power() ? std::log(each.moments.mean)
                                              : log_mean_exponential(each.groups(), form.order)};
        };
        const integrand whole{given, made_of_, fleet_->cost()};
        return posterior_expectation<>{*posterior_, whole}.value(true);
    }

    [[nodiscard, gnu::cold]] std::shared_ptr<const count_source<>> for_drawing() const override {
        return share<fleet_count>(posterior_, event_, sum_, true);
    }

private:
    struct chances {
        const vector& units;
        work_array p;
        work_array q;
        count_moments moments;

        chances(const fleet_count& owner, parameter_view at)
            : units{owner.fleet_->units}, p{units.size()}, q{units.size()} {
            const std::size_t length = units.size();
            owner.gains_(at, q.data());
            kernels().cdf_of_hazard(q.data(), length, p.data());
            kernels().scale(-1, q.data(), length, q.data());
            kernels().exp(q.data(), length, q.data());
            double variance = 0;
            kernels().add_products(units.data(), p.data(), q.data(), 1, length, &variance);
            moments = {weighted_sum(units.data(), p.data(), length), std::sqrt(variance)};
        }

        [[nodiscard]] binomial_groups groups() const { return {units.data(), p.data(), q.data(), units.size()}; }
    };

    static constexpr double drawing_error = 2e-3;  ///< moves the end of a 95% band by less than a pixel

    [[nodiscard]] double target() const { return is_for_drawing_ ? drawing_error : posterior_->target_error(); }

    [[nodiscard, gnu::cold]] listing list() const override {
        constexpr double untrusted = 0.02;
        constexpr double budget = 2e9;  // in about nanoseconds
        constexpr double slow_gain = 0.5;
        const double printable = is_for_drawing_ ? untrusted / 2 : 1e-4;
        const double usual_share = is_for_drawing_ ? 0.01 : 0.05;  // of the budget, once the error is that small
        const rule_ladder<>& ladder = posterior_->ladder();
        const double cost = 1500 + 30 * static_cast<double>(fleet_->units.size());
        const auto [axis, sharpness] = ladder.is_lattice() ? sharpest_axis() : std::pair<std::size_t, double>{};
        listing best;
        constexpr double first_error = 1e-3;
        for (std::size_t index = ladder.is_lattice() && !is_for_drawing_ ? ladder.first_within(first_error) : 0;
             const rule_level<>* level = index == 0 ? &ladder.coarsest(is_for_drawing_) : ladder.level(index);
             ++index) {
            // Each line needs steps that are shorter than the count's own scatter, but the lines need be no closer.
            const double allowed = budget / (cost * static_cast<double>(level->size()));
            std::shared_ptr<const rule_level<>> finer;
            if (sharpness > 1 && allowed > 1) {
                lattice_plan plan = level->plan;
                plan.steps[axis] /= std::min(sharpness, allowed);
                finer = ladder.lattices(plan);
            }
            listing found = list_over(finer && !finer->rules.empty() ? *finer : *level);
            const bool is_gaining = found.error < slow_gain * best.error || found.error > std::sqrt(target());
            best = found.error < best.error ? std::move(found) : best;
            if (best.error < target() ||
                (best.error < printable ? usual_share : 1) * allowed < 2 * std::max(sharpness, 1.0) || !is_gaining) {
                break;
            }
        }
        if (!(best.error < untrusted)) {
            fail<not_converged>({"the law of ", name, " could not be integrated to even two digits"});
        }
        return best;
    }

    /// The axis along which the mean moves by most of its own deviations, and by how many in a unit.
    [[nodiscard, gnu::cold]] std::pair<std::size_t, double> sharpest_axis() const {
        constexpr double margin = 2;  // for the skew of the law, and for the nodes where it is sharper than usual
        const rule_level<>& coarse = posterior_->ladder().coarsest(is_for_drawing_);
        // The root of the count has a scatter of about one half, or less.
        const auto in_deviations = [this](parameter_view at) {
            const double share = std::clamp(chances{*this, at}.moments.mean / size, 0.0, 1.0);
            return 2 * std::sqrt(size) * std::asin(std::sqrt(share));
        };
        std::pair<std::size_t, double> found{};
        const vector values = posterior_->evaluate(coarse.rules.front(), coarse.nodes(made_of_.depth()).front(),
                                                   made_of_.depth(), at_each_node(in_deviations));
        for (std::size_t axis = 0; axis < made_of_.depth(); ++axis) {
            const lattice_lines<>& lines = coarse.lines(made_of_.depth(), axis).front();
            const double slope = margin * lines.typical_step(lines.gather(values), infinity) / coarse.plan.steps[axis];
            found = slope > found.second ? std::pair{axis, slope} : found;
        }
        return found;
    }

    /// Gives the weight of the nodes that it leaves out, which is at most a tenth of the target.
    [[gnu::cold]] double for_each_node(
        const rule_level<>& level, function_ref<void(std::size_t rule, double weight, const chances&)> visit) const {
        double left_out = 0;
        for (std::size_t r = 0; r < level.rules.size(); ++r) {
            const lattice_lines<>& nodes = level.nodes(made_of_.depth())[r];
            const double least_weight = target() / (10 * static_cast<double>(nodes.points.size()));
            for (std::size_t i = 0; i < nodes.points.size(); ++i) {
                if (nodes.weights[i] > least_weight) {
                    visit(r, nodes.weights[i],
                          chances{*this, posterior_->model.values(level.rules[r].positions[nodes.points[i]])});
                } else {
                    left_out += nodes.weights[i] / static_cast<double>(level.rules.size());
                }
            }
        }
        return left_out;
    }

    [[nodiscard]] listing list_over(const rule_level<>& level) const {
        constexpr double smooth_deviation = 64;  // from here on the probabilities are a curve, which a few counts fix
        constexpr double weighty = 1e-10;
        interval range{infinity, -infinity};
        double narrowest = infinity;
        double unresolved = 0;
        for_each_node(level, [&](std::size_t /*rule*/, double weight, const chances& each) {
            const interval window = each.moments.window();
            unresolved += is_nan(window.length()) ? weight : 0;
            range = {std::min(range.lower, std::max(window.lower, 0.0)),
                     std::max(range.upper, std::min(window.upper, size))};
            narrowest = weight > weighty ? std::min(narrowest, each.moments.deviation) : narrowest;
        });
        require_listable(range.length() * static_cast<double>(level.rules.size()));
        const double stride = narrowest > smooth_deviation ? std::floor(narrowest / 4) : 1;
        vector counts(static_cast<std::size_t>(range.length() / stride) + 2);
        for (std::size_t i = 0; i < counts.size(); ++i) {
            counts[i] = range.lower + stride * static_cast<double>(i);
        }
        matrix masses{level.rules.size(), counts.size()};
        vector own(counts.size());
        unresolved += for_each_node(level, [&](std::size_t rule, double weight, const chances& each) {
            if (!is_nan(each.moments.window().length())) {
                const auto [first, last] = sum_(each.groups(), each.moments, size, counts, own.data());
                add_multiple(masses[rule].subspan(first), weight * stride,
                             vector_view{own}.subspan(first, last - first));
            }
        });
        return accumulated(masses, range, stride, unresolved + level.lost_mass());
    }

    [[nodiscard, gnu::cold]] listing accumulated(const matrix& masses, const interval& range, double stride,
                                                 double lost) const {
        const std::size_t columns = masses.columns();
        const vector mean = masses.combine(vector(masses.rows(), 1 / static_cast<double>(masses.rows())));
        listing result{range.lower, vector(static_cast<std::size_t>(range.length()) + 1), 0};
        vector sums(masses.rows());
        vector before(columns + 1);
        for (std::size_t i = 0; i < columns; ++i) {
            for (std::size_t r = 0; r < sums.size(); ++r) {
                sums[r] += masses[r][i];
            }
            result.error = larger(result.error, estimate_from(sums).error);
            before[i + 1] = before[i] + mean[i];
        }
        for (std::size_t k = 0; k < result.below.size(); ++k) {
            const double place = (static_cast<double>(k) + 0.5) / stride;
            const auto cell = static_cast<std::size_t>(place);
            const double found = stride == 1 ? before[k + 1]
                                             : before[cell + 1] + cardinal_integral<>::get().beyond_sum(
                                                                      mean, cell, place - static_cast<double>(cell));
            result.below[k] = std::clamp(found / before.back(), k > 0 ? result.below[k - 1] : 0, 1.0);
        }
        result.below.back() = 1;
        result.error += lost + posterior_->least_error();
        return result;
    }

    std::shared_ptr<const integrated_posterior<>> posterior_;
    event event_;
    binomial_summation sum_;
    bool is_for_drawing_;
    std::shared_ptr<const fleet_hazards> fleet_;
    fleet_hazards::gains gains_;
    dependence made_of_;
};

}  // namespace lifetest::detail
