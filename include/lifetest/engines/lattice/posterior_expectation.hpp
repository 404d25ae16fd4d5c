#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/lattice/integrated_posterior.hpp>

namespace lifetest::detail {

/// The relative error beyond which a mean is refused.
inline constexpr double untrusted_error = 0.05;

/// A function of the parameters whose posterior mean is wanted.
struct integrand {
    function_ref<signed_log(parameter_view)> at_one;
    const dependence& made_of;
    double cost;  ///< about the nanoseconds at one node
    /// Set if it is this function of a quantity, whose positions are quicker to find for many nodes together.
    const unknown_value* quantity = nullptr;
    const transform* of_quantity = nullptr;
    const memo<std::shared_ptr<const rule_level<>>>* tilted = nullptr;  ///< the quantity's samples for each power
    double power = 0;                                                   ///< as `transform::leading_power`
};

/// The mean of a function, over ever finer rules.
template <on_demand = 0>
class posterior_expectation {
public:
    /// Both must outlive this object.
    posterior_expectation(const integrated_posterior<>& posterior, const integrand& f)
        : posterior_{posterior}, ladder_{posterior.ladder()}, f_{f}, depth_{f.made_of.depth()} {}

    /// Its logarithm is +infinity on plain evidence that it does not exist, and unknown if it cannot be trusted.
    [[nodiscard, gnu::cold]] expectation value(bool is_integrable) const {
        sums found = sum(*ladder_.level(0));
        if (found.log_size == infinity || is_nan(found.log_size)) {
            return {{found.log_size}};
        }
        if (!is_integrable && found.log_size > -infinity) {
            const auto log_size = [this](vector_view positions) {
                return f_.at_one(posterior_.model.values(positions)).log;
            };
            // A sum that the edge of the rule dominates would make any tail look slight.
            const double typical = found.at_edge > untrusted_error ? f_.at_one(posterior_.at_mode()).log : unknown;
            if (const ridge<>::tail outer =
                    posterior_.tail_of(log_size, f_.made_of, f_.power, is_finite(typical) ? typical : found.log_size);
                outer != ridge<>::tail::falls) {
                return {{infinity_or_unknown(outer == ridge<>::tail::grows)}};
            }
        }
        found = refined(found);
        // Tilting cannot help where the posterior's own total is about as uncertain. The larger tilted samples are only
        // for a mean that would be refused.
        constexpr double helped = 2;  // times the error of the total
        for (const auto& [size, enough] : {std::pair{2048, untrusted_error / 2}, {8192, untrusted_error}}) {
            if (!ladder_.is_lattice() && !(found.relative.error < enough) && is_finite(found.log_size) &&
                !(found.relative.error < helped * ladder_.log_total(ladder_.first_within(0)).error)) {
                const sums other = sum(*tilted_samples(static_cast<std::size_t>(size)));
                // A result beyond its own error of the other has found mass that the other missed.
                const bool has_more = other.log_size > found.log_size + other.relative.error;
                found = other.relative.error < found.relative.error || has_more ? other : found;
            }
        }
        if (!(found.relative.error < untrusted_error)) {
            return {{found.log_size == -infinity ? -infinity : unknown}};
        }
        const signed_log share = signed_log::of(found.relative.value);
        return {{share.log + found.log_size, share.sign},
                std::log(found.relative.error + posterior_.least_error()) + found.log_size};
    }

private:
    struct sums {
        double log_size = 0;  ///< of the mean of the absolute value, to which the rest are relative
        estimate relative{};
        double at_edge = 0;
    };

    /// From the sums over the coarsest rules.
    [[nodiscard, gnu::cold]] sums refined(sums found) const {
        const double target = posterior_.target_error();
        sums coarser;
        double error = infinity;
        bool can_widen = true;
        const rule_level<>* level = ladder_.level(0);
        for (std::size_t index = 0; level != nullptr; ++index) {
            found = index > 0 ? sum(*level) : found;
            const auto error_of_rule = [&] {
                const double ratio = std::exp(coarser.log_size - found.log_size);
                return ladder_.is_lattice() ? smooth_lattice_error(found.relative, {ratio * coarser.relative.value,
                                                                                    ratio * coarser.relative.error})
                                            : found.relative.error;
            };
            // The function has a longer tail than the posterior.
            const bool is_cut_short = found.at_edge > 2 * target;
            const bool widens = can_widen && is_cut_short;
            if (widens) {
                const std::shared_ptr<const rule_level<>> wider = widened(level->plan, found.log_size);
                can_widen = !wider->rules.empty();
                if (!can_widen && index > 0 && coarser.at_edge == 0) {
                    found = coarser;
                    break;
                }
                if (can_widen) {
                    found = sum(*wider);
                    found.at_edge = 0;
                }
            }
            error = error_of_rule() + (is_cut_short ? found.at_edge * level->plan.fall : 0);
            coarser = found;
            const double cost = f_.cost + (widens ? 2 * (ladder_.cost() + f_.cost) : 0);
            level = error < target
                        ? nullptr
                        : ladder_.finer_than(index, widens ? posterior_.model.dimension() : depth_, cost, error);
        }
        found.relative.error = error + found.at_edge;
        return found;
    }

    /// For a function whose mean lies where the usual samples have few points. Those for a power of a quantity serve
    /// every function that grows as fast.
    [[nodiscard, gnu::cold]] std::shared_ptr<const rule_level<>> tilted_samples(std::size_t size) const {
        const auto tilted_by = [this, size](const posterior_expectation& other) {
            return ladder_.tilted_samples(
                [&other](vector_view positions, double* result) { other.log_sizes(positions, result); }, size);
        };
        if (f_.tilted == nullptr || f_.of_quantity->power == 0 || !is_finite(f_.of_quantity->power)) {
            return tilted_by(*this);
        }
        const double power = f_.of_quantity->power;
        return f_.tilted->get({power, static_cast<double>(size)}, [&] {
            const auto raised = [power](const number& x) { return signed_log{power * signed_of(x).log}; };
            const transform of_power{raised};
            const auto at_one = [&](parameter_view at) { return raised(f_.quantity->value(at, 0)); };
            const integrand plain{at_one, f_.made_of, f_.cost, f_.quantity, &of_power};
            return tilted_by({posterior_, plain});
        });
    }

    /// At rows of positions.
    void log_sizes(vector_view positions, double* result) const {
        const std::size_t size = posterior_.model.dimension();
        std::array<signed_log, batch_size> values;
        evaluate(
            positions.size() / size, [&](std::size_t i) { return positions.subspan(i * size, depth_); }, values.data());
        std::transform(values.data(), values.data() + positions.size() / size, result,
                       [](const signed_log& each) { return each.log; });
    }

    /// The same lattices, with points also where the function makes them matter.
    [[nodiscard, gnu::cold]] std::shared_ptr<const rule_level<>> widened(lattice_plan plan, double log_mean) const {
        constexpr double budget = 5e8;
        plan.tilt = [&](vector_view positions, double* result) {
            log_sizes(positions, result);
            add_each(result, -1, {&log_mean, 0}, positions.size() / posterior_.model.dimension());
        };
        plan.max_points = std::min(plan.max_points, static_cast<std::size_t>(budget / f_.cost));
        return ladder_.lattices(plan);
    }

    [[gnu::noinline]] void evaluate(std::size_t count, function_ref<vector_view(std::size_t)> positions_of,
                                    signed_log* result) const {
        const unknown_value* quantity = f_.quantity;
        chunk positions;
        if (quantity != nullptr && quantity->place) {
            for (std::size_t i = 0; i < count; ++i) {
                result[i] = (*f_.of_quantity)(quantity->line.value(positions_of(i)[*quantity->place]));
            }
            return;
        }
        const parameter_draws nodes = values_at(posterior_.model, count, positions_of);
        positions.fill(unknown);
        if (quantity != nullptr) {
            quantity->positions(nodes, positions.data());
        }
        // An end of the range may stand for an overflow, which only the value itself can tell.
        for (std::size_t i = 0; i < count; ++i) {
            result[i] =
                is_finite(positions[i]) ? (*f_.of_quantity)(quantity->line.value(positions[i])) : f_.at_one(nodes[i]);
        }
    }

    struct batch_sums {
        double log_unit = -infinity;
        double positive = 0;
        double negative = 0;
        double at_edge = 0;
        double unresolved = 0;
    };

    /// A point that weighs less than `light` is at the edge.
    [[nodiscard, gnu::noinline]] batch_sums sum_batch(const point_set<>& rule, const lattice_lines<>& nodes,
                                                      std::size_t first, std::size_t count, double light) const {
        std::array<signed_log, batch_size> values;
        evaluate(
            count, [&](std::size_t i) { return rule.positions[nodes.points[first + i]].first(depth_); }, values.data());
        batch_sums own;
        chunk terms;
        kernels().log(&nodes.weights[first], count, terms.data());
        for (std::size_t i = 0; i < count; ++i) {
            own.unresolved += is_nan(values[i].log) ? nodes.weights[first + i] : 0;
            terms[i] = terms[i] > -infinity && !is_nan(values[i].log) ? terms[i] + values[i].log : -infinity;
            own.log_unit = std::max(own.log_unit, terms[i]);
        }
        if (!is_finite(own.log_unit)) {
            own.positive = 1;
            return own;
        }
        add_each(terms.data(), -1, {&own.log_unit, 0}, count);
        kernels().exp(terms.data(), count, terms.data());
        for (std::size_t i = 0; i < count; ++i) {
            (values[i].sign < 0 ? own.negative : own.positive) += terms[i];
            own.at_edge += rule.weights[nodes.points[first + i]] < light ? terms[i] : 0;
        }
        return own;
    }

    [[nodiscard, gnu::cold]] sums sum(const rule_level<>& level) const {
        trivial_vector<std::array<log_sum, 2>> parts(level.rules.size());  // the positive and the negative
        log_sum size;
        log_sum edge;
        double unresolved = 0;
        for (std::size_t r = 0; r < level.rules.size(); ++r) {
            const point_set<>& rule = level.rules[r];
            const lattice_lines<>& nodes = level.nodes(depth_)[r];
            const double light = rule.indices.empty() ? 0
                                                      : *std::max_element(rule.weights.begin(), rule.weights.end()) *
                                                            std::exp(-level.plan.fall);
            trivial_vector<batch_sums> batches(nodes.points.size() / batch_size + 1);
            for_each_batch(nodes.points.size(), [&](std::size_t first, std::size_t count) {
                batches[first / batch_size] = sum_batch(rule, nodes, first, count, light);
            });
            for (const batch_sums& each : batches) {
                parts[r][0].add(each.positive, each.log_unit);
                parts[r][1].add(each.negative, each.negative > 0 ? each.log_unit : -infinity);
                edge.add(each.at_edge, each.at_edge > 0 ? each.log_unit : -infinity);
                unresolved += each.unresolved;
            }
            size.add(1 / static_cast<double>(parts.size()), log_add(parts[r][0].log(), parts[r][1].log()));
        }
        vector shares;
        for (const auto& [positive, negative] : parts) {
            shares.push_back(std::exp(positive.log() - size.log()) - std::exp(negative.log() - size.log()));
        }
        sums result{size.log(), estimate_from(shares), std::exp(edge.log() - size.log()) / 2};
        result.relative.error += unresolved + level.lost_mass();
        return result;
    }

    const integrated_posterior<>& posterior_;
    const rule_ladder<>& ladder_;
    const integrand& f_;
    std::size_t depth_;
};

}  // namespace lifetest::detail
