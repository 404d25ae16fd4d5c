#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/remedy.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/lattice/rule_level.hpp>
#include <lifetest/engines/lattice/whitening.hpp>
#include <lifetest/numerics/cubature/proposal.hpp>

namespace lifetest::detail {

/// Ever finer rules for one posterior, each made when a figure first needs it: pairs of interleaved lattices for up to
/// four unknowns, and importance samples on scrambled Sobol points for more.
template <on_demand = 0>
class rule_ladder {
public:
    static constexpr std::size_t max_levels = 14;

    /// The first two arguments must outlive this object. The modes come with the highest mass first.
    [[gnu::cold]] rule_ladder(const statistical_model& model, const posterior_density<>& density,
                              const std::vector<ascent_result>& modes)
        : dimension_{model.dimension()},
          cost_{overhead(model) + model.facts().cost},
          has_plateaus_{model.facts().has_labels},
          map_{model, density, modes.front()} {
        for (const ascent_result& mode : modes) {
            const bool is_centre = seeds_.empty();
            seeds_.push_back(is_centre ? vector(dimension_) : map_.whitened(mode.position));
            if (!is_lattice()) {
                modes_.push_back({1 / static_cast<double>(modes.size()),
                                  {seeds_.back(), map_.factor_at(mode), trivial_vector<shape_moments>(dimension_)}});
            }
        }
    }

    [[nodiscard]] bool is_lattice() const { return dimension_ <= max_lattice_dimension; }
    [[nodiscard]] const whitening<>& map() const { return map_; }

    /// Null beyond the finest.
    [[nodiscard]] const rule_level<>* level(std::size_t index) const {
        if (index >= max_levels) {
            return nullptr;
        }
        const rule_level<>& made =
            *levels_[index].get([&] { return is_lattice() ? make_lattices(index) : make_samples(index); });
        if (made.rules.empty() && index == 0) {
            throw advised<not_converged>{{"the posterior reaches too far, or is too narrow a ridge, to be integrated",
                                          {{remedy::action::proper_prior}, {remedy::action::simpler_law}}}};
        }
        if (made.is_degenerate) {
            fail<not_converged>(
                {"the posterior is too far from any simple shape for importance sampling: a few of the weights "
                 "outweigh "
                 "all the rest. Tighter priors, or fewer unknowns, may help"});
        }
        return made.rules.empty() ? nullptr : &made;
    }

    /// The first level, or for a plot one without the faint points that make up most of a lattice.
    [[nodiscard, gnu::cold]] const rule_level<>& coarsest(bool is_for_drawing) const {
        constexpr double visible_fall = 11;  // beyond it lies under 0.5% of the mass, even with exponential tails
        const rule_level<>& first = *level(0);
        if (!is_for_drawing || !is_lattice()) {
            return first;
        }
        return *for_drawing_.get([&] {
            lattice_plan plan = first.plan;
            plan.fall = visible_fall;
            return lattices(std::move(plan));
        });
    }

    /// The next level for a function of the first `depth` positions that costs this many nanoseconds at each node, and
    /// has this error in standard deviations. Null if that is not worth the time, though there are always two.
    [[nodiscard, gnu::cold]] const rule_level<>* finer_than(std::size_t index, std::size_t depth, double cost,
                                                            double error) const {
        constexpr double usual_budget = 4e7;
        const rule_level<>& own = *level(index);
        const auto nodes = static_cast<double>(own.rules.size() * own.nodes(depth).front().points.size());
        const bool is_affordable =
            cost * nodes * growth(depth) < patience(error) * usual_budget &&
            (!is_lattice() || static_cast<double>(own.size()) * growth(dimension_) < patience(error) * usual_points());
        return index == 0 || is_affordable ? level(index + 1) : nullptr;
    }

    /// About the nanoseconds that such a function takes on the two levels that it always needs.
    [[nodiscard]] double least_work(std::size_t depth, double cost) const {
        return cost * static_cast<double>(level(0)->rules.size() * level(0)->nodes(depth).front().points.size()) *
               (1 + growth(depth));
    }

    /// The first level whose own total is right to this, or else the finest that is worth its time.
    [[nodiscard, gnu::cold]] std::size_t first_within(double error) const {
        std::size_t index = 0;
        while (!(log_total(index).error < error) &&
               finer_than(index, dimension_, 0, log_total(index).error) != nullptr) {
            ++index;
        }
        return index;
    }

    /// About the nanoseconds that a point of a rule takes.
    [[nodiscard]] double cost() const { return cost_; }

    [[nodiscard, gnu::cold]] estimate log_total(std::size_t index) const {
        const estimate own = level(index)->log_total();
        if (!is_lattice()) {
            return own;
        }
        return {own.value, smooth_lattice_error(own, index > 0 ? level(index - 1)->log_total() : estimate{})};
    }

    /// A pair of lattices outside the ladder.
    [[nodiscard, gnu::cold]] std::shared_ptr<const rule_level<>> lattices(lattice_plan plan) const {
        stable_vector<point_set<>> rules;
        for (const double offset : {0.0, 0.5}) {
            plan.offset = offset;
            std::optional<point_set<>> rule = lattice_filler<>{map_, plan}.fill(seeds_);
            if (!rule || !is_finite(rule->log_total)) {
                return share<rule_level<>>(stable_vector<point_set<>>{}, std::move(plan));
            }
            rules.emplace_back(std::move(*rule));
        }
        return share<rule_level<>>(std::move(rules), std::move(plan));
    }

    /// Samples outside the ladder, from a proposal that is fitted to the posterior times a function with this log size.
    [[nodiscard, gnu::cold]] std::shared_ptr<const rule_level<>> tilted_samples(
        function_ref<void(vector_view positions, double*)> tilt, std::size_t size) const {
        const auto tilted = [&](vector_view w, std::span<double> positions, double* result) {
            std::array<double, batch_size> sizes;
            map_(w, positions, result);
            tilt(positions, sizes.data());
            add_multiple({result, w.size() / dimension_}, 1, {sizes.data(), w.size() / dimension_});
        };
        return share<rule_level<>>(
            samples_of(usual_proposal().refitted(tilted, std::max<std::size_t>(size, 4096)), size), lattice_plan{});
    }

private:
    static constexpr std::uint32_t replicates = 16;
    static constexpr double fewest_doublings = 8;

    /// The nanoseconds of a point, beside the model's own.
    static double overhead(const statistical_model& model) {
        const auto size = static_cast<double>(model.dimension());
        return (model.dimension() > max_lattice_dimension ? 70 * size : 100) +
               (model.facts().has_labels ? 80 * size : 0);
    }

    /// Of the nodes over this many axes, from one level to the next.
    [[nodiscard]] double growth(std::size_t axes) const { return is_lattice() ? std::pow(1.3, axes) : 4; }

    /// How many times the usual work an error is worth. A figure with fewer than two digits would be refused.
    static double patience(double error) {
        constexpr interval errors{3e-3, 3e-2};
        if (error < errors.lower) {
            return 1;
        }
        return error < errors.upper ? 2 : 10;
    }

    /// Of a pair of lattices. Much data make a posterior nearly normal, which needs few points, but costly ones.
    [[nodiscard]] double usual_points() const {
        constexpr interval budgets{8e7, 6e8};
        constexpr double for_normal_law = 1e5;
        return std::clamp(for_normal_law, budgets.lower / cost_, budgets.upper / cost_);
    }

    [[nodiscard, gnu::cold]] std::shared_ptr<const rule_level<>> make_lattices(std::size_t index) const {
        constexpr double first_step = 1.1;  // which integrates a normal law to 1e-7
        constexpr double budget = 1.5e9;
        constexpr interval point_limits{2e4, 1.5e6};
        constexpr double finest_ratio = 0.74;
        constexpr double coarsest_ratio = 0.92;
        // Few dimensions can afford the digits of nested quadrature.
        lattice_plan plan{vector(dimension_, first_step), 0, dimension_ > 2 ? 20.0 : 30.0,
                          static_cast<std::size_t>(std::clamp(budget / cost_, point_limits.lower, point_limits.upper))};
        if (index > 0) {
            const rule_level<>* coarser = level(index - 1);
            if (coarser == nullptr) {
                return share<rule_level<>>(stable_vector<point_set<>>{}, plan);
            }
            // The digits that an axis has grow as the inverse of its step, or faster. The worst axis gains most.
            const vector errors = coarse_errors(coarser->rules);
            const auto digits = [](double error) { return 1 - std::log(std::clamp(error, epsilon, 1.0)); };
            const double fewest = digits(*std::max_element(errors.begin(), errors.end()));
            auto points = static_cast<double>(coarser->rules.front().weights.size());
            for (std::size_t k = 0; k < dimension_; ++k) {
                const double ratio = std::min(finest_ratio * std::sqrt(digits(errors[k]) / fewest), coarsest_ratio);
                plan.steps[k] = coarser->plan.steps[k] * ratio;
                points /= ratio;
            }
            if (points > static_cast<double>(plan.max_points)) {
                return share<rule_level<>>(stable_vector<point_set<>>{}, plan);
            }
        }
        return lattices(plan);
    }

    /// Of the points in each replicate of the finest samples.
    [[nodiscard]] double most_doublings() const {
        const double for_each_unknown = has_plateaus_ ? 3e7 : 6e7;  // a mixture's figures are costlier to read off
        const double budget = std::min(for_each_unknown * static_cast<double>(dimension_), 6e8);
        return std::clamp(std::floor(std::log2(budget / (cost_ * replicates))), fewest_doublings, 14.0);
    }

    [[nodiscard, gnu::cold]] const proposal<>& usual_proposal() const {
        return proposal_.get([this] {
            const auto size =
                static_cast<std::size_t>(std::exp2(std::clamp(most_doublings(), 10.0, has_plateaus_ ? 12.0 : 13.0)));
            return has_plateaus_ ? proposal<>::with_outskirts(map_, modes_, size) : proposal<>{map_, modes_, size};
        });
    }

    /// Up to `repairs` times, it starts again with a mended proposal if one point weighs too much.
    [[nodiscard, gnu::cold]] stable_vector<point_set<>> samples_of(const proposal<>& source, std::size_t size,
                                                                   int repairs = 0) const {
        constexpr double heaviest_share = 1.2e-3;  // which alone makes an error of a tenth in a tail of an interval
        stable_vector<point_set<>> rules;
        std::vector<matrix> points(replicates, matrix{repairs > 0 ? size : 0, dimension_});
        for (std::uint32_t seed = 0; seed < replicates; ++seed) {
            rules.emplace_back();
        }
        run_tasks(replicates, [&](std::size_t seed) {
            rules[seed] =
                source.sample(map_, size, static_cast<std::uint32_t>(seed), repairs > 0 ? &points[seed] : nullptr);
        });
        matrix all_points{0, dimension_};
        vector weights;
        for (std::size_t seed = 0; seed < replicates; ++seed) {
            for (std::size_t i = 0; i < points[seed].rows(); ++i) {
                all_points.add_row(points[seed][i]);
                weights.push_back(rules[seed].weights[i] / replicates);
            }
        }
        if (std::none_of(weights.begin(), weights.end(), [](double weight) { return weight > heaviest_share; })) {
            return rules;
        }
        return samples_of(source.mended(all_points, weights), size, repairs - 1);
    }

    [[nodiscard, gnu::cold]] std::shared_ptr<const rule_level<>> make_samples(std::size_t index) const {
        constexpr double least_effective_points = 200;
        const double most = most_doublings();
        const double own = most - 2 * (std::floor((most - fewest_doublings) / 2) - static_cast<double>(index));
        const int repairs = has_plateaus_ && own == most ? 2 : 0;
        stable_vector<point_set<>> rules =
            own <= most ? samples_of(usual_proposal(), static_cast<std::size_t>(std::exp2(own)), repairs)
                        : stable_vector<point_set<>>{};
        return share<rule_level<>>(std::move(rules), lattice_plan{}, own == most ? least_effective_points : 0);
    }

    std::size_t dimension_;
    double cost_;
    bool has_plateaus_;  ///< where one population explains all, and the other is left to its prior
    whitening<> map_;
    std::vector<vector> seeds_;
    std::vector<proposal<>::part> modes_;
    lazy<proposal<>> proposal_;
    lazy<std::shared_ptr<const rule_level<>>> for_drawing_;
    std::array<lazy<std::shared_ptr<const rule_level<>>>, max_levels> levels_;
};

}  // namespace lifetest::detail
