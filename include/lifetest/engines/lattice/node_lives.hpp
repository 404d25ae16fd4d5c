#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/lattice/node_values.hpp>
#include <lifetest/likelihood/node_terms.hpp>

namespace lifetest::detail {

/// The law of life at one condition, over batches of nodes. A declared law is taken in vector loops. The law's own
/// formulas serve for any other, and for the nodes at which those loops would lose digits.
template <on_demand = 0>
class node_lives {
public:
    /// The model must outlive this object.
    node_lives(const statistical_model& model, regressor_shift shift)
        : model_{model},
          law_{model.law()},
          terms_{law_},
          shift_{dot(shift, shift) > 0 ? std::move(shift) : regressor_shift{}},
          is_quick_{terms_.is_declared() && !model.moves_time() && model.time_range().lower >= 0} {
        if (is_quick_) {
            parts_ = log_life_parts(law_);
        }
    }

    /// About the nanoseconds that one function takes at a node.
    [[nodiscard]] double cost() const {
        const double in_loops = has_gamma_tail() ? 30 : 8;
        return (is_quick_ ? in_loops : 150) * law_.facts().cost();
    }

    /// log(H(age + wait) - H(age)) for each wait in turn. With an age of minus infinity, the waits are times.
    void log_increments(const parameter_draws& at_use, double age, vector_view waits, double* result) const {
        const parameter_draws nodes = shifted(at_use);
        const std::size_t size = nodes.size();
        const std::optional<node_terms<>> terms = terms_at(nodes);
        chunk before{};
        if (terms && age > 0) {
            log_survivals(*terms, age, size, before.data());
        }
        for (const double wait : waits) {
            std::fill_n(result, size, unknown);
            if (terms) {
                log_survivals(*terms, std::max(age, 0.0) + wait, size, result);
                const double minus_one = -1;
                kernels().affine({result}, {before.data()}, {&minus_one, 0}, operand::zero(), size, result);
                kernels().log(result, size, result);
            }
            for (std::size_t i = 0; i < size; ++i) {
                if (is_nan(result[i]) || before[i] < -largest_cancelled_hazard) {
                    result[i] = age > -infinity ? law_.log_increment(nodes[i], age, wait)
                                                : law_.log_cumulative_hazard(nodes[i], wait);
                }
            }
            result += size;
        }
    }

    void log_hazards(const parameter_draws& at_use, double time, double* result) const {
        const parameter_draws nodes = shifted(at_use);
        chunk tails;
        tails.fill(unknown);
        if (const std::optional<node_terms<>> terms = time > 0 ? terms_at(nodes) : std::nullopt) {
            terms->at_time(term_kind::density, time, result);
            terms->at_time(term_kind::survival, time, tails.data());
        }
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            result[i] = tails[i] > -largest_cancelled_hazard ? result[i] - tails[i] : law_.log_hazard(nodes[i], time);
        }
    }

    /// Whether it is declared that one parameter stretches the whole law.
    [[nodiscard]] bool has_one_scale() const { return parts_.size() == 1 && !parts_[0].law->facts().is_delayed(); }
    /// Whether it is made of declared laws, so that a quantile takes a search.
    [[nodiscard]] bool has_several_parts() const { return parts_.size() > 1; }
    [[nodiscard]] bool has_gamma_tail() const {
        return std::any_of(parts_.begin(), parts_.end(),
                           [](const log_life_part& part) { return part.form().plain.log_gamma != nullptr; });
    }

    /// The logarithm of a time that stretches with a law that `has_one_scale`. It is worked out only where another
    /// parameter differs from the node before.
    void log_stretched(const parameter_draws& at_use, function_ref<number(parameter_view at_use)> time,
                       double* result) const {
        const parameter_draws nodes = shifted(at_use);
        const log_life_part& part = parts_.front();
        double from_location = unknown;
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            bool is_as_before = i > 0;
            for (std::size_t k = 0; k < model_.law_size() && is_as_before; ++k) {
                is_as_before = k == part.location || nodes[i][k].value == nodes[i - 1][k].value;
            }
            const double location = part.location_at(nodes[i]);
            from_location = is_as_before ? from_location : time(at_use[i]).log - location;
            result[i] = location + from_location;
        }
    }

    /// The log time at which log H is reached, by Newton's method at all the nodes together.
    void log_quantiles(const parameter_draws& at_use, double log_cumulative, double* result) const {
        constexpr int max_iterations = 16;  // the few nodes that need more are searched alone
        constexpr double last_step = 1e-6;  // in log H, whose square is the error
        const parameter_draws nodes = shifted(at_use);
        const std::size_t size = nodes.size();
        const node_terms<> terms{terms_, nodes};
        const auto alone = [&](std::size_t i) { return law_.time_at_log_cumulative(nodes[i], log_cumulative).log; };
        const double start = alone(size / 2);
        std::fill_n(result, size, is_finite(start) ? start : 0);
        trivial_vector<interval> brackets(size, {-infinity, infinity});
        std::size_t left = size;
        for (int iteration = 0; iteration < max_iterations && left > size / 64; ++iteration) {
            chunk slopes;
            chunk tails;
            chunk reached;
            terms.at_log_times(term_kind::density, result, slopes.data());
            terms.at_log_times(term_kind::survival, result, tails.data());
            kernels().scale(-1, tails.data(), size, reached.data());
            kernels().log(reached.data(), size, reached.data());
            add_each(slopes.data(), -1, {tails.data()}, size);
            add_each(slopes.data(), -1, {reached.data()}, size);
            kernels().exp(slopes.data(), size, slopes.data());
            for (std::size_t i = 0; i < size; ++i) {
                if (interval& known = brackets[i]; known.length() > 0) {
                    const double miss = log_cumulative - reached[i];
                    (miss < 0 ? known.upper : known.lower) = result[i];
                    const double longest = std::ldexp(1, iteration);
                    const double next = result[i] + std::clamp(miss / slopes[i], -longest, longest);
                    const bool is_done = std::abs(miss) < last_step && std::abs(next - result[i]) < last_step;
                    const double fallback = is_finite(known.length()) ? known.lower + known.length() / 2
                                                                      : result[i] + (miss < 0 ? -longest : longest);
                    result[i] = known.contains(next) ? next : fallback;
                    known = is_done ? interval{} : known;
                    left -= is_done ? 1 : 0;
                }
            }
        }
        for (std::size_t i = 0; i < size; ++i) {
            result[i] = brackets[i].length() == 0 ? result[i] : alone(i);
        }
    }

    /// For a law that starts at a threshold: by how much `time` exceeds the time at which log H is reached, for each
    /// value of that in turn.
    [[gnu::cold]] void excess_over_quantiles(const parameter_draws& nodes, double time, vector_view log_cumulatives,
                                             double* result) const {
        const log_life_part& part = parts_.front();
        chunk locations;
        chunk spreads;
        chunk waits;
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            locations[i] = part.location_at(nodes[i]);
            spreads[i] = part.spread_at(nodes[i]);
            waits[i] = time - nodes[i][part.third()].value;
        }
        for (const double log_cumulative : log_cumulatives) {
            const double z = part.form().plain.variable->at_log_cumulative(log_cumulative);
            const double minus_one = -1;
            kernels().affine({spreads.data()}, operand::zero(), {&z, 0}, {locations.data()}, nodes.size(), result);
            kernels().exp(result, nodes.size(), result);
            kernels().affine({result}, {waits.data()}, {&minus_one, 0}, operand::zero(), nodes.size(), result);
            result += nodes.size();
        }
    }

private:
    /// Without a threshold, one logarithm serves all the nodes and parts.
    void log_survivals(const node_terms<>& terms, double time, std::size_t size, double* result) const {
        const auto is_delayed = [](const log_life_part& part) { return part.law->facts().is_delayed(); };
        if (std::any_of(parts_.begin(), parts_.end(), is_delayed)) {
            terms.at_time(term_kind::survival, time, result);
            return;
        }
        chunk logs;
        std::fill_n(logs.begin(), size, std::log(std::max(time, 0.0)));
        terms.at_log_times(term_kind::survival, logs.data(), result);
    }

    [[nodiscard]] parameter_draws shifted(parameter_draws nodes) const {
        for (std::size_t i = 0; i < nodes.size() && !shift_.empty(); ++i) {
            model_.shift(nodes.edit(i), shift_);
        }
        return nodes;
    }

    [[nodiscard]] std::optional<node_terms<>> terms_at(const parameter_draws& nodes) const {
        return is_quick_ ? std::optional<node_terms<>>{std::in_place, terms_, nodes} : std::nullopt;
    }

    const statistical_model& model_;
    const family& law_;
    law_terms<> terms_;
    regressor_shift shift_;
    bool is_quick_;
    trivial_vector<log_life_part> parts_;  ///< empty unless it is quick
};

}  // namespace lifetest::detail
