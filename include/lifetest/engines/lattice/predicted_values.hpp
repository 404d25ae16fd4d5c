#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/lattice/integrated_posterior.hpp>
#include <lifetest/engines/lattice/node_lives.hpp>
#include <lifetest/engines/lattice/unknown_value.hpp>
#include <lifetest/laws/exposure.hpp>
#include <lifetest/laws/life_laws.hpp>
#include <lifetest/laws/pivot_tables.hpp>

// Each kind of target as an unknown value. The model must outlive them, and they leave its moments to the caller.
namespace lifetest::detail {

/// What depends on the law at a condition. With no `shift`, that may be any.
inline dependence on_law_at(const statistical_model& model, dependence::form kind, const regressor_shift* shift) {
    dependence result{kind};
    result.on_law(model);
    model.add_condition(result, shift);
    return result;
}

/// Of units that share one age and one condition.
template <on_demand = 0>
[[gnu::cold]] void describe_single_age(const statistical_model& model, const event& wanted, const vector& shift,
                                       unknown_value& result) {
    const exposure<> path{wanted.kind, wanted.ages};
    result.value = [&model, path, shift](parameter_view at, double log_pivot) {
        const parameter_values there = model.shifted(at, shift);
        const family_member life{model.law(), there};
        return path.inverse(life, log_pivot, path.origin(life));
    };
    if (path.follows_hazard()) {
        const auto lives = share<node_lives<>>(model, shift);
        result.reached = [lives, path, line = result.line](const parameter_draws& nodes, vector_view positions,
                                                           double* logs) {
            const bool is_new = path.form() == exposure_kind::from_new;
            vector waits;
            for (const double position : positions) {
                waits.push_back(is_new ? line.value(position).value : path.place_at(line, position).wait);
            }
            lives->log_increments(nodes, is_new ? -infinity : path.ages().front().time, waits, logs);
        };
        result.reached_cost = lives->cost();
    } else {
        result.reached =
            curves_at_each_node([&model, path, shift, line = result.line](double position) -> parameter_curve {
                return [&model, path, shift, x = path.place_at(line, position)](parameter_view at) {
                    const parameter_values there = model.shifted(at, shift);
                    return path.at(family_member{model.law(), there}, x).value;
                };
            });
    }
    result.direction = path.sign();
}

template <on_demand = 0>
[[gnu::cold]] void describe_first_in_service(const statistical_model& model, const event& wanted,
                                             unknown_value& result) {
    const std::shared_ptr<const fleet_hazards> fleet = model.fleet(wanted);
    const auto log_exposure = [fleet](const fleet_hazards::gains& within, parameter_view at) {
        work_array each{fleet->units.size()};
        within(at, each.data());
        return std::log(weighted_sum(fleet->units.data(), each.data(), fleet->units.size()));
    };
    constexpr double search_steps = 12;
    result.cost = search_steps * fleet->cost();
    result.line = axis{{0, model.time_range().upper - fleet->oldest}};
    result.reached = [fleet, line = result.line](const parameter_draws& nodes, vector_view positions, double* logs) {
        vector waits;
        for (const double position : positions) {
            waits.push_back(line.value(position).value);
        }
        fleet->total_gains(nodes, waits, logs);
        kernels().log(logs, waits.size() * nodes.size(), logs);
    };
    result.reached_cost = node_lives<>{model, {}}.cost() / 2 * static_cast<double>(fleet->units.size() + 1);
    const double start = is_finite(result.line.range().upper) || fleet->oldest == 0 ? 0 : std::log(fleet->oldest / 16);
    result.value = [fleet, log_exposure, start, line = result.line](parameter_view at, double log_pivot) {
        constexpr double resolution = 1e-9;
        const auto excess = [&](double position) {
            return position > largest_safe_log
                       ? unknown
                       : log_exposure(fleet->within(line.value(position).value), at) - log_pivot;
        };
        const std::optional<double> root = root_of_increasing<double>(curve{excess}, start, 1, resolution);
        if (root) {
            return line.value(*root);
        }
        return line.value(excess(start) < 0 ? infinity : -infinity);
    };
}

template <on_demand = 0>
[[gnu::cold]] unknown_value predicted_value(const statistical_model& model, const event& wanted, vector shift) {
    const bool is_fleet = wanted.kind == exposure_kind::waiting && !wanted.samples.empty();
    if (!wanted.entries.empty()) {
        shift = model.shift_to_entry(wanted.entries.front());
    }
    unknown_value result{wanted.name,
                         axis{exposure<>{wanted.kind, wanted.ages}.range(model.time_range())},
                         on_law_at(model, dependence::form::time, is_fleet ? nullptr : &shift),
                         {}};
    result.made_of.time = tails_of(wanted);
    constexpr double search_cost = 8;  // where the law has several parts
    result.cost *= model.law().facts().cost() > 1 ? search_cost * model.law().facts().cost() : 1;
    result.pivot = pivot_tables<>{wanted.reached}.law();
    result.pivot_form = wanted.reached;
    result.may_be_infinite = model.law().facts().is_defective;
    if (is_fleet) {
        describe_first_in_service(model, wanted, result);
    } else {
        describe_single_age(model, wanted, shift, result);
    }
    return result;
}

/// Of anything whose law, given the parameters, the user supplies.
template <on_demand = 0>
[[gnu::cold]] unknown_value mixed_value(const integrated_posterior<>& posterior, life_function given,
                                        const vector& shift) {
    const statistical_model& model = posterior.model;
    const auto life_at = [given = std::move(given)](parameter_view at) { return where_defined(given, at); };
    const std::optional<any_distribution> typical = life_at(posterior.at_mode());
    interval range = typical ? typical->support() : interval{-infinity, infinity};
    const point_set<>& rule = posterior.ladder().level(0)->rules.front();
    for (std::size_t i = 0; i < rule.weights.size(); ++i) {
        const std::optional<any_distribution> life = life_at(model.values(rule.positions[i]));
        range = life ? fixed_ends(range, life->support()) : range;
    }
    unknown_value result{"the predicted value", axis{range}, on_law_at(model, dependence::form::other, &shift), {}};
    result.value = [life_at](parameter_view at, double log_pivot) {
        const std::optional<any_distribution> life = life_at(at);
        return life ? member_in(*life).wide_time(log_pivot) : number{unknown, unknown};
    };
    result.reached = curves_at_each_node([life_at, line = result.line](double position) -> parameter_curve {
        return [life_at, x = line.value(position).value](parameter_view at) {
            const std::optional<any_distribution> life = life_at(at);
            return life ? life->log_cumulative_hazard(x) : unknown;
        };
    });
    result.cost *= 3;
    result.reached_cost *= 3;
    result.pivot = log_gamma_law(1);
    return result;
}

}  // namespace lifetest::detail
