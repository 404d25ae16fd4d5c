#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/lattice/integrated_posterior.hpp>
#include <lifetest/engines/lattice/pivot_survival.hpp>
#include <lifetest/engines/lattice/unknown_value.hpp>
#include <lifetest/numerics/insertion_sort.hpp>

namespace lifetest::detail {

/// The distribution function of an unknown value, summed over the coarsest rules that agree on it, or the finest that
/// are worth their time. A smooth function of the parameters is summed as it is; a step, or nearly one, is cut along
/// the lines of a lattice.
template <on_demand = 0>
class summed_distribution {
public:
    /// The first two arguments must outlive this object. `probes` are positions spread over the law.
    [[gnu::cold]] summed_distribution(const integrated_posterior<>& posterior, const unknown_value& wanted,
                                      const vector& probes, double target)
        : posterior_{posterior}, wanted_{wanted}, depth_{wanted.made_of.depth()}, target_{target} {
        constexpr double slow_gain = 0.25;  // of the error at a refinement: a corner, which no step will cure
        constexpr double printable = 1e-3;
        constexpr std::size_t many_points = 40'000;
        const rule_ladder<>& ladder = posterior.ladder();
        // A user's function that is a scale would be an exponential along each line.
        takes_logs_ = !wanted.line.is_logarithmic() && wanted.made_of.kind == dependence::form::other &&
                      wanted.line.range().lower == -infinity && probes.front() > 0 && !wanted.reached;
        if (wanted.pivot) {
            survival_.emplace(*wanted.pivot);
            ways_.push_back({});
        }
        if (ladder.is_lattice()) {
            add_steepest_axes(probes[probes.size() / 2]);
        }
        std::size_t index = 0;
        for (const rule_level<>* level = &ladder.coarsest(wanted.is_for_drawing()); level != nullptr;
             level = ladder.finer_than(index++, depth_, wanted.copies * cost_at_a_node(), method_.error)) {
            const method coarser = std::exchange(method_, {});
            try_ways(*level, probes, coarser);
            const bool is_stalled = method_.error < printable && method_.error > slow_gain * coarser.error;
            if (method_.error < target || (is_stalled && level->size() > many_points)) {
                return;
            }
        }
    }

    [[nodiscard, gnu::cold]] trivial_vector<estimate> below(vector_view positions) const {
        return below(method_, positions);
    }

    /// Of the normal score over the bulk of the law.
    [[nodiscard]] double error() const { return method_.error; }

    /// The error of a normal score that an error in the distribution function makes.
    static double in_scores(const estimate& below) {
        constexpr double least_tail = 0.01;  // that the usual intervals need
        const double tail = std::max(std::min(below.value, 1 - below.value), least_tail);
        return below.error * std::exp(-normal_log_pdf(normal_inverse_log_survival(std::log(tail))));
    }

private:
    struct way {
        std::optional<std::size_t> cut{};  ///< the axis; empty for a plain sum
        double slope = 0;                  ///< of the function, for a step of the coarsest lattice
        double difference = 0;             ///< the largest between the rules at the probes, in normal scores
    };

    struct method {
        const rule_level<>* level = nullptr;
        way taken{};
        std::vector<vector> values{};  ///< at the nodes of each rule, unless they change with the position
        double unresolved = 0;
        double slight = 0;  ///< an error in the mass of a line that is harmless
        vector at_probes{};
        double error = infinity;
    };

    /// In nanoseconds, for all the figures of a law.
    [[nodiscard]] double cost_at_a_node() const {
        constexpr double positions = 30;
        constexpr double cut_cost = 3;
        constexpr double pivot_points = 30;
        constexpr double values_cost = 25;
        const double cuts = wanted_.pivot && method_.taken.cut ? pivot_points : 1;
        return values_cost + positions * cuts * cut_cost +
               (wanted_.reached ? positions * wanted_.reached_cost : wanted_.cost);
    }

    /// Keeps the best as the method, and drops those that are far behind it.
    [[gnu::cold]] void try_ways(const rule_level<>& level, const vector& probes, const method& coarser) {
        constexpr double far_behind = 8;
        constexpr double line_share = 1e-4;  // of the expected error, since those of thousands of lines add at random
        constexpr double best_gain = 1e-2;   // of the error at a refinement
        method plain{&level};
        plain.slight =
            line_share * std::max(target_, coarser.level != nullptr ? best_gain * coarser.taken.difference : best_gain);
        for (std::size_t r = 0; !wanted_.reached && r < level.rules.size(); ++r) {
            plain.values.push_back(values_on(level, r, 0, plain.unresolved));
        }
        for (way& each : ways_) {
            if (!(method_.error < target_)) {
                method trial{&level, each, {}, plain.unresolved, plain.slight};
                for (std::size_t r = 0; r < plain.values.size(); ++r) {
                    trial.values.push_back(nodes_of(trial)[r].gather(plain.values[r]));
                }
                assess(trial, probes, coarser);
                each = trial.taken;
                if (method_.level == nullptr || trial.error < method_.error) {
                    method_ = std::move(trial);
                }
            }
        }
        insertion_sort(ways_, [](const way& a, const way& b) { return a.difference < b.difference; });
        if (coarser.level != nullptr) {
            ways_.erase_if(
                [least = ways_.front().difference](const way& each) { return each.difference > far_behind * least; });
        }
    }

    [[nodiscard]] double warped(double position) const {
        return takes_logs_ ? std::log(std::max(position, 0.0)) : position;
    }

    /// Where a function cannot be evaluated its neighbour stands in. Gives the weight of those nodes.
    static double fill_gaps(const double* weights, double* values, std::size_t size) {
        double unresolved = 0;
        for (std::size_t i = 0; i < size; ++i) {
            if (is_nan(values[i])) {
                unresolved += weights[i];
                values[i] = i > 0 ? values[i - 1] : 0;
            }
        }
        return unresolved;
    }

    /// Of the function that is cut, along the last axis. It changes with the position only if the value has `reached`.
    [[nodiscard, gnu::cold]] vector values_on(const rule_level<>& level, std::size_t rule, double position,
                                              double& unresolved) const {
        const lattice_lines<>& nodes = level.nodes(depth_)[rule];
        const auto reached = [&](const parameter_draws& at, double* result) {
            wanted_.reached(at, {&position, 1}, result);
        };
        vector values = wanted_.reached ? posterior_.evaluate(level.rules[rule], nodes, depth_, reached)
                                        : posterior_.positions_of(wanted_, level.rules[rule], nodes);
        for (std::size_t i = 0; takes_logs_ && i < values.size(); ++i) {
            values[i] = warped(values[i]);
        }
        unresolved += fill_gaps(nodes.weights.data(), values.data(), values.size());
        return values;
    }

    /// Those along which the function changes most. A lesser one may do better, where the steepest has a turn.
    [[gnu::cold]] void add_steepest_axes(double position) {
        constexpr double rival = 0.12;  // of the steepest
        constexpr double limit = 1e3;
        const rule_level<>& coarse = posterior_.ladder().coarsest(wanted_.is_for_drawing());
        double unresolved = 0;
        const vector values = values_on(coarse, 0, position, unresolved);
        trivial_vector<way> axes;
        for (std::size_t axis = 0; axis < depth_; ++axis) {
            const lattice_lines<>& lines = coarse.lines(depth_, axis).front();
            axes.push_back({axis, lines.typical_step(lines.gather(values), limit)});
        }
        insertion_sort(axes, [](const way& a, const way& b) { return a.slope > b.slope; });
        const double steepest = axes.front().slope;
        if (wanted_.pivot) {
            // Unless a step crosses much of the pivot's law, a plain sum on finer rules is the quicker.
            if (steepest > wanted_.pivot->top().width) {
                ways_.push_back(axes.front());
            }
            return;
        }
        axes.erase_if([&](const way& each) { return each.slope < rival * steepest; });
        ways_.append(axes);
    }

    [[nodiscard]] const stable_vector<lattice_lines<>>& nodes_of(const method& how) const {
        return how.taken.cut ? how.level->lines(depth_, *how.taken.cut) : how.level->nodes(depth_);
    }

    [[gnu::cold]] void assess(method& how, const vector& probes, const method& coarser) const {
        double difference = 0;
        double change = 0;
        for (const estimate& found : below(how, probes)) {
            difference = larger(difference, in_scores(found));
            if (coarser.level != nullptr) {
                change = larger(
                    change, in_scores({found.value, std::abs(found.value - coarser.at_probes[how.at_probes.size()])}));
            }
            how.at_probes.push_back(found.value);
        }
        const estimate before = coarser.level != nullptr ? estimate{change, coarser.taken.difference} : estimate{};
        how.taken.difference = difference;
        // A plot does without the second pair of lattices that guards against two that err alike.
        const bool is_guarded = posterior_.ladder().is_lattice() && !wanted_.is_for_drawing();
        how.error = is_guarded ? lattice_error({0, difference}, before) : difference;
    }

    [[nodiscard, gnu::cold]] trivial_vector<estimate> below(const method& how, vector_view positions) const {
        const stable_vector<lattice_lines<>>& nodes = nodes_of(how);
        const std::size_t count = positions.size();
        std::size_t most_blocks = 0;
        for (const lattice_lines<>& each : nodes) {
            most_blocks = std::max(most_blocks, each.blocks.size());
        }
        // For each block, its masses and then its unresolved weights.
        matrix parts{nodes.size() * most_blocks, 2 * count};
        run_tasks(parts.rows(), [&](std::size_t index) {
            if (const std::size_t rule = index / most_blocks; index % most_blocks < nodes[rule].blocks.size()) {
                sum_block(how, rule, nodes[rule].blocks[index % most_blocks], positions, parts[index].data());
            }
        });
        trivial_vector<estimate> found(count);
        for (std::size_t k = 0; k < count; ++k) {
            vector results(nodes.size());
            double unresolved = how.unresolved;
            for (std::size_t index = 0; index < parts.rows(); ++index) {
                results[index / most_blocks] += parts[index][k];
                unresolved += parts[index][count + k];
            }
            found[k] = estimate_from(results);
            found[k].value = wanted_.reached && wanted_.direction > 0 ? 1 - found[k].value : found[k].value;
            found[k].error += unresolved / static_cast<double>(nodes.size()) + how.level->lost_mass();
        }
        return found;
    }

    /// The mass up to each position, or with `reached` that which falls short of the pivot there.
    [[gnu::noinline]] void sum_block(const method& how, std::size_t rule, const lattice_lines<>::block& part,
                                     vector_view positions, double* result) const {
        const lattice_lines<>& nodes = nodes_of(how)[rule];
        const std::size_t count = positions.size();
        if (!wanted_.reached) {
            for (std::size_t k = 0; k < count; ++k) {
                result[k] = nodes.mass_up_to(part, &how.values[rule][part.first], warped(positions[k]), how.slight);
            }
            return;
        }
        matrix values{count, part.size};
        vector own(count * batch_size);
        for (std::size_t first = 0; first < part.size; first += batch_size) {
            const std::size_t size = std::min(batch_size, part.size - first);
            wanted_.reached(
                posterior_.values_at(how.level->rules[rule], &nodes.points[part.first + first], size, depth_),
                positions, own.data());
            for (std::size_t k = 0; k < count; ++k) {
                std::copy_n(&own[k * size], size, &values[k][first]);
            }
        }
        const double* const weights = &nodes.weights[part.first];
        for (std::size_t k = 0; k < count; ++k) {
            result[count + k] = fill_gaps(weights, values[k].data(), part.size);
            const auto up_to = [&](double level) {
                return nodes.mass_up_to(part, values[k].data(), level, how.slight);
            };
            if (!wanted_.pivot) {
                result[k] = how.taken.cut ? up_to(0) : plain_mass(weights, values[k]);
            } else {
                result[k] = how.taken.cut ? over_pivot(up_to, how.level->plan.steps[*how.taken.cut], rule)
                                          : survival_->sum(weights, values[k].data(), part.size);
            }
        }
    }

    static double plain_mass(const double* weights, vector_view values) {
        double sum = 0;
        for (std::size_t i = 0; i < values.size(); ++i) {
            sum += values[i] <= 0 ? weights[i] : 0;
        }
        return sum;
    }

    /// By the trapezoid rule over the pivot, across which the posterior's part changes slowly. Its points are
    /// refined and interleaved with the lattices', so that their difference shows its error too.
    [[nodiscard]] double over_pivot(curve mass_up_to, double lattice_step, std::size_t rule) const {
        constexpr double step_in_widths = 0.7;  // for a lattice step of 1
        const double least_mass = target_ / 100;
        const peak& top = wanted_.pivot->top();
        const double step = step_in_widths * lattice_step * top.width;
        double sum = 0;
        double total = 0;
        for (const double stride : {-step, step}) {
            for (double log_pivot = top.position + stride / 2 + step * static_cast<double>(rule) / 2;;
                 log_pivot += stride) {
                const double mass = wanted_.pivot->distribution().at(log_pivot).density * step;
                if (!(mass > least_mass)) {
                    break;
                }
                sum += mass * mass_up_to(log_pivot);
                total += mass;
            }
        }
        return sum / total;
    }

    const integrated_posterior<>& posterior_;
    const unknown_value& wanted_;
    std::size_t depth_;
    double target_;
    bool takes_logs_ = false;
    std::optional<pivot_survival<>> survival_;
    trivial_vector<way> ways_;  ///< that are still worth a trial, with the best first
    method method_;
};

}  // namespace lifetest::detail
