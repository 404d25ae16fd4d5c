#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/lattice/integrated_posterior.hpp>
#include <lifetest/engines/lattice/unknown_value.hpp>
#include <lifetest/numerics/insertion_sort.hpp>

namespace lifetest::detail {

/// The distribution function of an unknown value, summed over the coarsest rules that agree on it. A smooth function
/// of the parameters is summed as it is; a step, or nearly one, is cut along the lines of a lattice.
template <on_demand = 0>
class summed_distribution {
public:
    /// The first two arguments must outlive this object. `probes` are positions spread over the law.
    [[gnu::cold]] summed_distribution(const integrated_posterior<>& posterior, const unknown_value& wanted,
                                      const vector& probes, double target)
        : posterior_{posterior}, wanted_{wanted}, depth_{wanted.made_of.depth()} {
        constexpr double slow_gain = 0.25;  // of the error at a refinement: a corner, which no step will cure
        constexpr double fair_error = 1e-2;
        constexpr std::size_t many_points = 200'000;
        const rule_ladder<>& ladder = posterior.ladder();
        // A user's function that is a scale would be an exponential along each line.
        takes_logs_ = !wanted.line.is_logarithmic() && wanted.made_of.kind == dependence::form::other &&
                      wanted.line.range().lower == -infinity && probes.front() > 0 && !wanted.reached;
        trivial_vector<std::size_t> axes =
            ladder.is_lattice() ? steepest_axes(probes[probes.size() / 2]) : trivial_vector<std::size_t>{};
        std::size_t index = ladder.is_lattice() ? first_level(std::sqrt(target)) : 0;
        for (const rule_level<>* level = ladder.level(index); level != nullptr; level = next_level(index++)) {
            const method coarser = std::exchange(method_, {});
            method plain{level};
            for (const std::optional<std::size_t>& axis : ways_on(index, axes)) {
                for (std::size_t r = plain.values.size(); !wanted.reached && r < level->rules.size(); ++r) {
                    plain.values.push_back(by_point(
                        *level, r, [this](parameter_view at) { return position_at(at); }, plain.unresolved));
                }
                method trial{level, axis, {}, plain.unresolved};
                for (std::size_t r = 0; r < plain.values.size(); ++r) {
                    trial.values.push_back(nodes_of(trial)[r].gather(plain.values[r]));
                }
                assess(trial, probes, coarser);
                if (method_.level == nullptr || trial.error < method_.error) {
                    method_ = std::move(trial);
                }
                if (method_.error < target) {
                    return;
                }
            }
            if (method_.axis) {
                std::iter_swap(axes.begin(), std::find(axes.begin(), axes.end(), *method_.axis));
            }
            if (method_.error < fair_error && method_.error > slow_gain * coarser.error &&
                level->size() > many_points) {
                return;
            }
        }
    }

    [[nodiscard]] estimate below(double position) const { return below(method_, position); }

    /// Of the normal score over the bulk of the law.
    [[nodiscard]] double error() const { return method_.error; }

    /// The error of a normal score that an error in the distribution function makes.
    static double in_scores(const estimate& below) {
        constexpr double least_tail = 0.01;  // that the usual intervals need
        const double tail = std::max(std::min(below.value, 1 - below.value), least_tail);
        return below.error * std::exp(-normal_log_pdf(normal_inverse_log_survival(std::log(tail))));
    }

private:
    struct method {
        const rule_level<>* level = nullptr;
        std::optional<std::size_t> axis{};  ///< empty for a plain sum
        std::vector<vector> values{};       ///< at the nodes of each rule, unless they change with the position
        double unresolved = 0;
        vector at_probes{};
        double difference = infinity;  ///< the largest between the rules at the probes, in normal scores
        double error = infinity;
    };

    [[nodiscard]] const rule_level<>* next_level(std::size_t index) const {
        constexpr double positions = 50;  // at which a law's figures need the distribution function
        constexpr double cut_cost = 5;
        return posterior_.ladder().finer_than(
            index, depth_, wanted_.reached ? positions * wanted_.cost : wanted_.cost + positions * cut_cost);
    }

    /// Those before the first whose total is right to this are not worth a trial.
    [[nodiscard]] std::size_t first_level(double error) const {
        std::size_t index = 0;
        while (!(posterior_.ladder().level(index)->log_total().error < error) && next_level(index) != nullptr &&
               next_level(index + 1) != nullptr) {
            ++index;
        }
        return index;
    }

    /// The axes along which to cut at this level, and first a plain sum if there is a pivot to smooth it.
    [[nodiscard, gnu::cold]] trivial_vector<std::optional<std::size_t>> ways_on(
        std::size_t index, const trivial_vector<std::size_t>& axes) const {
        constexpr double coarsest_cut = 0.95;  // a longer step does not resolve even a normal density
        const vector& steps = posterior_.ladder().level(index)->plan.steps;
        trivial_vector<std::optional<std::size_t>> ways(wanted_.pivot ? 1 : 0);
        for (const std::size_t axis : axes) {
            const bool resolves =
                steps[axis] < coarsest_cut || next_level(index) == nullptr || next_level(index + 1) == nullptr;
            if (resolves && (!wanted_.pivot || (ways.size() == 1 && is_sharp(steps[axis])))) {
                ways.push_back(axis);
            }
        }
        return ways;
    }

    [[nodiscard]] double warped(double position) const {
        return takes_logs_ ? std::log(std::max(position, 0.0)) : position;
    }

    [[nodiscard]] double position_at(parameter_view at) const {
        return warped(wanted_.line.position(wanted_.value(at, 0)));
    }

    /// Where the function cannot be evaluated its neighbour stands in, and the weight is added to `unresolved`.
    [[nodiscard]] vector evaluate(const point_set<>& rule, const lattice_lines<>& nodes,
                                  function_ref<double(parameter_view)> f, double& unresolved) const {
        vector values = posterior_.evaluate(rule, nodes, depth_, f);
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (is_nan(values[i])) {
                unresolved += nodes.weights[i];
                values[i] = i > 0 ? values[i - 1] : 0;
            }
        }
        return values;
    }

    /// The same in the order of the rule's points, from which the lines along any axis can gather them.
    [[nodiscard]] vector by_point(const rule_level<>& level, std::size_t rule, function_ref<double(parameter_view)> f,
                                  double& unresolved) const {
        const lattice_lines<>& nodes = level.nodes(depth_)[rule];
        const vector own = evaluate(level.rules[rule], nodes, f, unresolved);
        vector values(level.rules[rule].weights.size());
        for (std::size_t i = 0; i < own.size(); ++i) {
            values[nodes.points[i]] = own[i];
        }
        return values;
    }

    /// Those along which the function changes most. A lesser one may do better, where the steepest has a turn.
    [[nodiscard, gnu::cold]] trivial_vector<std::size_t> steepest_axes(double position) {
        constexpr double rival = 0.12;  // of the steepest
        constexpr double limit = 1e3;
        const rule_level<>& coarse = *posterior_.ladder().level(0);
        const parameter_curve f =
            wanted_.reached ? wanted_.reached(position) : [this](parameter_view at) { return position_at(at); };
        double unresolved = 0;
        const vector values = by_point(coarse, 0, f, unresolved);
        vector slopes(depth_);
        for (std::size_t axis = 0; axis < depth_; ++axis) {
            const lattice_lines<>& lines = coarse.lines(depth_, axis).front();
            slopes[axis] = lines.typical_step(lines.gather(values), limit) / coarse.plan.steps[axis];
        }
        trivial_vector<std::size_t> axes(depth_);
        std::iota(axes.begin(), axes.end(), std::size_t{0});
        insertion_sort(axes, [&](std::size_t a, std::size_t b) { return slopes[a] > slopes[b]; });
        slope_ = slopes[axes.front()];
        axes.erase_if([&](std::size_t axis) { return slopes[axis] < rival * slope_; });
        return axes;
    }

    /// Whether a step of the lattice crosses too much of the pivot's law for a plain sum.
    [[nodiscard]] bool is_sharp(double step) const { return slope_ * step > wanted_.pivot->top().width / 4; }

    [[nodiscard]] const stable_vector<lattice_lines<>>& nodes_of(const method& way) const {
        return way.axis ? way.level->lines(depth_, *way.axis) : way.level->nodes(depth_);
    }

    void assess(method& way, const vector& probes, const method& coarser) const {
        way.difference = 0;
        double change = 0;
        for (const double position : probes) {
            const estimate found = below(way, position);
            way.difference = larger(way.difference, in_scores(found));
            change =
                coarser.level == nullptr
                    ? 0
                    : larger(change,
                             in_scores({found.value, std::abs(found.value - coarser.at_probes[way.at_probes.size()])}));
            way.at_probes.push_back(found.value);
        }
        const estimate before = coarser.level != nullptr ? estimate{change, coarser.difference} : estimate{};
        way.error = posterior_.ladder().is_lattice() ? lattice_error({0, way.difference}, before) : way.difference;
    }

    [[nodiscard]] estimate below(const method& way, double position) const {
        const stable_vector<lattice_lines<>>& nodes = nodes_of(way);
        const parameter_curve reached = wanted_.reached ? wanted_.reached(position) : parameter_curve{};
        double unresolved = way.unresolved;
        vector results;
        for (std::size_t r = 0; r < nodes.size(); ++r) {
            if (!reached) {
                results.push_back(nodes[r].mass_up_to(way.values[r], warped(position)));
                continue;
            }
            const vector values = evaluate(way.level->rules[r], nodes[r], reached, unresolved);
            const double short_of = way.axis
                                        ? mass_short_of_pivot(nodes[r], values, way.level->plan.steps[*way.axis], r)
                                        : plain_sum(nodes[r], values);
            results.push_back(wanted_.direction > 0 ? 1 - short_of : short_of);
        }
        estimate found = estimate_from(results);
        found.error += unresolved / static_cast<double>(nodes.size()) + way.level->lost_mass();
        return found;
    }

    [[nodiscard]] double plain_sum(const lattice_lines<>& nodes, const vector& values) const {
        const cdf_table<>& table = wanted_.pivot->distribution();
        double sum = 0;
        for (std::size_t i = 0; i < values.size(); ++i) {
            sum += nodes.weights[i] * table.at(values[i]).above;
        }
        return sum;
    }

    /// By the trapezoid rule over the pivot, across which the posterior's part changes slowly. Its points are
    /// refined and interleaved with the lattices', so that their difference shows its error too.
    [[nodiscard]] double mass_short_of_pivot(const lattice_lines<>& nodes, const vector& values, double lattice_step,
                                             std::size_t rule) const {
        constexpr double step_in_widths = 0.7;  // for a lattice step of 1
        constexpr double least_mass = 1e-10;
        if (!wanted_.pivot) {
            return nodes.mass_up_to(values, 0);
        }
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
                sum += mass * nodes.mass_up_to(values, log_pivot);
                total += mass;
            }
        }
        return sum / total;
    }

    const integrated_posterior<>& posterior_;
    const unknown_value& wanted_;
    std::size_t depth_;
    bool takes_logs_ = false;
    double slope_ = 0;  ///< per unit of the steepest whitened coordinate
    method method_;
};

}  // namespace lifetest::detail
