#pragma once

#include <algorithm>
#include <memory>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/engines/lattice/node_lives.hpp>
#include <lifetest/engines/lattice/unknown_value.hpp>

// Each kind of quantity as an unknown value. The model must outlive them, and they leave its moments to the caller.
namespace lifetest::detail {

using shared_lives = std::shared_ptr<const node_lives<>>;

template <bool HasParts>
[[gnu::cold]] void describe_reliability(const statistical_model& model, const shared_lives& lives, double time,
                                        unknown_value& result) {
    result.positions = [lives, time](const parameter_draws& nodes, double* positions) {
        lives->log_increments(nodes, -infinity, {&time, 1}, positions);
        rescale({positions, nodes.size()}, -1);
    };
    result.cost = lives->cost();
    // Its position has a pole where the threshold passes the time, but it is at most r where the time exceeds a
    // quantile.
    if (HasParts && model.law().facts().is_delayed() && !model.moves_time()) {
        result.reached = [lives, time](const parameter_draws& nodes, vector_view positions, double* excess) {
            lives->excess_over_quantiles(nodes, time, multiple(-1, positions), excess);
        };
        result.reached_cost = 3;
        result.may_be_infinite = true;
    }
}

template <bool HasParts>
[[gnu::cold]] void describe_time(const statistical_model& model, const shared_lives& lives, const estimand& wanted,
                                 unknown_value& result) {
    constexpr double gamma_search_cost = 1500;
    constexpr double newton_steps = 25;  // two functions at each, and the last nodes alone
    const auto* share = wanted.as<life_quantile>();
    result.may_be_infinite = true;
    if (lives->has_one_scale()) {
        result.positions = [lives, value = wanted.value](const parameter_draws& nodes, double* positions) {
            lives->log_stretched(nodes, value, positions);
        };
        // On a lattice, a whole line shares its form.
        const double line_length = model.dimension() <= max_lattice_dimension ? 20 : 1;
        result.cost =
            10 + (share != nullptr && lives->has_gamma_tail() ? gamma_search_cost : result.cost) / line_length;
    } else if (HasParts && share != nullptr && lives->has_several_parts() && result.line.is_logarithmic()) {
        result.positions = [lives, level = log_cumulative_at(*share)](const parameter_draws& nodes, double* positions) {
            lives->log_quantiles(nodes, level, positions);
        };
        result.cost = newton_steps * lives->cost();
    }
    // The quantile has a pole where the share of the units that can fail falls to its probability. It is at most x
    // where log H(x) is at least its own.
    if (HasParts && share != nullptr && model.law().facts().is_defective) {
        result.reached = [lives, level = log_cumulative_at(*share), line = result.line](
                             const parameter_draws& nodes, vector_view positions, double* excess) {
            vector times(positions.size());
            std::transform(positions.begin(), positions.end(), times.begin(),
                           [&line](double x) { return line.value(x).value; });
            lives->log_increments(nodes, -infinity, times, excess);
            add_each(excess, -1, {&level, 0}, nodes.size() * times.size());
        };
        result.reached_cost = lives->cost();
    }
}

template <bool HasParts>
[[gnu::cold]] unknown_value marginal_value(const statistical_model& model, const estimand& wanted) {
    unknown_value result{wanted.name, wanted.line, wanted,
                         [value = wanted.value](parameter_view at, double /*log_pivot*/) { return value(at); }};
    result.cost *= wanted.cost;
    result.positions = at_each_node(
        [value = wanted.value, line = wanted.line](parameter_view at) { return line.position(value(at)); });
    const auto lives = [&] { return share<node_lives<>>(model, wanted.shift); };
    if (wanted.coordinate) {
        result.place = wanted.places.front();
        result.cost = 10;
    } else if (const auto* surviving = wanted.as<reliability>()) {
        describe_reliability<HasParts>(model, lives(), surviving->time(), result);
    } else if (const auto* rate = wanted.as<hazard_rate>()) {
        const shared_lives own = lives();
        result.positions = [own, time = rate->time()](const parameter_draws& nodes, double* positions) {
            own->log_hazards(nodes, time, positions);
        };
        result.cost = rate->time() > 0 ? 2 * own->cost() : result.cost;
    } else if (wanted.kind == dependence::form::time) {
        describe_time<HasParts>(model, lives(), wanted, result);
    } else if (wanted.kind == dependence::form::acceleration) {
        result.cost = 30;
    }
    return result;
}

}  // namespace lifetest::detail
