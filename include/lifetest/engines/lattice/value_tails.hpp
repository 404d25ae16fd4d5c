#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <numbers>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/lattice/summed_distribution.hpp>
#include <lifetest/laws/continuous_law.hpp>
#include <lifetest/numerics/cubature/sample_quantiles.hpp>
#include <lifetest/numerics/cubature/tail_table.hpp>

namespace lifetest::detail {

/// The tails of an unknown value, with their errors.
template <on_demand = 0>
class value_tails {
public:
    std::shared_ptr<const integrated_posterior<>> posterior;
    unknown_value wanted;
    vector probes;  ///< rough quantiles, in rising order
    rough_law rough;

    [[gnu::cold]] value_tails(std::shared_ptr<const integrated_posterior<>> source, unknown_value unknown_thing)
        : posterior{std::move(source)}, wanted{std::move(unknown_thing)} {
        vector positions = rough_sample();
        std::erase_if(positions, [](double position) { return !is_finite(position); });
        std::sort(positions.begin(), positions.end());
        if (positions.empty()) {
            const double typical = wanted.line.position(posterior->model.data().typical_time);
            positions = {wanted.made_of.kind == dependence::form::time && is_finite(typical) ? typical : 0};
        }
        for (const double share : {0.025, 0.16, 0.5, 0.84, 0.975}) {
            probes.push_back(positions[static_cast<std::size_t>(share * static_cast<double>(positions.size()))]);
        }
        const double spread = std::max((probes[3] - probes[1]) / 2, (probes[4] - probes[0]) / 16);
        rough = {probes[2], spread > 0 ? spread : 1};
    }

    [[nodiscard]] bool is_sampled() const { return !posterior->ladder().is_lattice() && !wanted.below; }
    /// Whether its tails come from a sorted sample, and not from a table.
    [[nodiscard]] bool is_sorted() const { return is_sampled() && !wanted.pivot; }

    /// The tails, and the error of the distribution function near there.
    [[nodiscard]] std::pair<tails, double> at(double position) const {
        if (is_sorted()) {
            const auto [found, errors] = quantiles().at(position);
            return {found, errors.of_tail};
        }
        return table_
            .get([this] {
                constexpr double typical_density = 0.05;  // of the score, at the ends of an interval
                constexpr double shortcut_noise =
                    1e-6;  // from its own integrals: no halving of a piece would remove it
                const double score =
                    wanted.below
                        ? std::max(summed_distribution<>::in_scores(below({&probes[1], 1}).front()), shortcut_noise)
                        : summed().error();
                const double tolerance = std::max(posterior->least_error() / 4, typical_density * score);
                return tail_table<>{[this](vector_view x) { return below(x); }, rough.centre, rough.spread, tolerance};
            })
            .at(position);
    }

    /// The error of the normal score over the bulk of the law.
    [[nodiscard]] double score_error() const {
        return score_error_.get([this] {
            double largest = wanted.below || is_sorted() ? 0 : summed().error();
            for (const double position : probes) {
                const auto [found, error] = at(position);
                largest = larger(largest, summed_distribution<>::in_scores({found.below, error}));
            }
            return largest;
        });
    }

    /// What the error of the lattices over the bulk of the law makes of these tails.
    [[nodiscard]] double lattice_error(const tails& found) const {
        constexpr double density_over_tail = 2;  // of a normal score, at the ends of an interval
        return summed().error() * std::min(density_over_tail * std::min(found.below, found.above), 0.4);
    }

    /// As a share of the density.
    [[nodiscard, gnu::cold]] double density_error(double position) const {
        constexpr double wiggles = 10;  // the most radians by which the error of a table turns in a standard deviation
        if (is_sorted()) {
            return quantiles().at(position).second.of_density;
        }
        const auto [found, error] = at(position);
        return wiggles * std::max(score_error(), (error + posterior->least_error()) / (found.density * rough.spread));
    }

    [[nodiscard]] double mass_at_infinity() const {
        static constexpr double beyond_all = 1e200;
        if (!wanted.may_be_infinite) {
            return 0;
        }
        return mass_at_infinity_.get([this] {
            const double last = wanted.line.position(beyond_all);
            return std::max(is_sorted() ? at(infinity).first.above : 1 - below({&last, 1}).front().value, 0.0);
        });
    }

    // What its expectations have worked out.
    memo<expectation> moments;
    lazy<expectation> variance;
    memo<std::shared_ptr<const rule_level<>>> tilted_samples;

private:
    /// Positions at evenly spaced shares of the coarsest rule, each with a pivot of its own.
    [[nodiscard, gnu::cold]] vector rough_sample() const {
        constexpr int size = 400;
        const rule_level<>& coarse = posterior->ladder().coarsest(wanted.is_for_drawing());
        vector positions;
        double reached = 0.5;
        for (const point_set<>& rule : coarse.rules) {
            for (std::size_t i = 0; i < rule.weights.size(); ++i) {
                for (reached += rule.weights[i] * size / static_cast<double>(coarse.rules.size()); reached >= 1;
                     --reached) {
                    double log_pivot = 0;
                    if (wanted.pivot) {
                        const double share =
                            std::fmod((static_cast<double>(positions.size()) + 0.5) * std::numbers::phi, 1.0);
                        log_pivot = wanted.pivot->top().position +
                                    wanted.pivot->top().width * normal_inverse_log_survival(std::log(share));
                    }
                    positions.push_back(
                        wanted.line.position(wanted.value(posterior->model.values(rule.positions[i]), log_pivot)));
                }
            }
        }
        return positions;
    }

    [[nodiscard]] trivial_vector<estimate> below(vector_view positions) const {
        return wanted.below ? wanted.below(positions) : summed().below(positions);
    }

    [[nodiscard]] const summed_distribution<>& summed() const {
        return summed_.get([this] {
            // The target is for the value, of which a narrow law's score needs fewer digits.
            constexpr interval relative_spreads{0.1, 2};
            const double relative = rough.spread * std::exp(wanted.line.log_slope(rough.centre)) /
                                    std::abs(wanted.line.value(rough.centre).value);
            const double spread =
                is_nan(relative) ? 1 : std::clamp(relative, relative_spreads.lower, relative_spreads.upper);
            return summed_distribution<>{*posterior, wanted, probes,
                                         wanted.enough > 0 ? wanted.enough : posterior->target_error() / spread};
        });
    }

    [[nodiscard]] const sample_quantiles<>& quantiles() const {
        return quantiles_.get([this] { return sample_quantiles<>{binned()}; });
    }

    [[nodiscard, gnu::cold]] binned_sample<> binned() const {
        constexpr double tolerable_loss = 1e-5;
        constexpr double points_for_drawing = 8000;
        constexpr double values_cost = 20;  // for each unknown
        const std::size_t depth = wanted.made_of.depth();
        const double cost =
            wanted.cost + (wanted.place ? 0 : values_cost * static_cast<double>(std::min<std::size_t>(depth, 5)));
        const rule_ladder<>& ladder = posterior->ladder();
        std::size_t index = 0;
        while (!(wanted.is_for_drawing() && ladder.level(index)->effective_size() > points_for_drawing) &&
               ladder.finer_than(index, depth, cost, 0) != nullptr) {
            ++index;
        }
        const rule_level<>& finest = *ladder.level(index);
        binned_sample<> sample{finest.rules.size(), rough.centre, rough.spread};
        double lost = 0;
        for (std::size_t r = 0; r < finest.rules.size(); ++r) {
            const vector& weights = finest.rules[r].weights;
            const vector positions = posterior->positions_of(wanted, finest.rules[r], finest.nodes(depth)[r]);
            for (std::size_t i = 0; i < weights.size(); ++i) {
                if (is_nan(positions[i])) {
                    lost += weights[i] / static_cast<double>(finest.rules.size());
                } else if (weights[i] > 0) {
                    sample.add(r, positions[i], weights[i]);
                }
            }
        }
        if (lost > tolerable_loss) {
            fail<not_converged>({wanted.name, " cannot be evaluated over all of the posterior"});
        }
        return sample;
    }

    lazy<summed_distribution<>> summed_;
    lazy<tail_table<>> table_;
    lazy<sample_quantiles<>> quantiles_;
    lazy<double> score_error_;
    lazy<double> mass_at_infinity_;
};

}  // namespace lifetest::detail
