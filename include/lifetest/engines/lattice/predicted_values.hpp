#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include <lifetest/engines/lattice/integrated_posterior.hpp>
#include <lifetest/engines/lattice/unknown_value.hpp>
#include <lifetest/laws/exposure.hpp>
#include <lifetest/laws/pivot_tables.hpp>
#include <lifetest/likelihood/units_at_risk.hpp>

// Each kind of target as an unknown value. The model must outlive them, and they leave its moments to the caller.
namespace lifetest::detail {

inline parameter_values shifted(const life_model& model, parameter_view at, vector_view shift) {
    parameter_values there{at};
    model.shift(there.all(), shift);
    return there;
}

/// Of units that share one age and one condition.
inline void describe_single_age(const life_model& model, const event& wanted, const vector& shift,
                                unknown_value& result) {
    const exposure path{wanted.kind, wanted.ages};
    result.value = [&model, path, shift](parameter_view at, double log_pivot) {
        const parameter_values there = shifted(model, at, shift);
        const family_member life{*model.law, there};
        return path.inverse(life, log_pivot, path.origin(life));
    };
    result.reached = [&model, path, shift, line = result.line](double position) -> parameter_curve {
        return [&model, path, shift, x = path.place_at(line, position)](parameter_view at) {
            const parameter_values there = shifted(model, at, shift);
            const family_member life{*model.law, there};
            return path.form() == exposure_kind::from_new ? life.log_cumulative_hazard(x.value)
                   : path.follows_hazard()                ? life.log_increment(path.ages().front().time, x.wait)
                                                          : path.at(life, x).value;
        };
    };
    result.direction = path.follows_hazard() ? 1 : -1;
}

inline void describe_first_in_service(const life_model& model, const event& wanted, unknown_value& result) {
    const auto fleet = std::make_shared<const units_at_risk>(model, wanted);
    result.cost = fleet->cost();
    result.line = axis{{0, model.time_range().upper - fleet->oldest()}};
    result.reached = [fleet, line = result.line](double position) -> parameter_curve {
        return [fleet, later = fleet->after(line.value(position).value)](parameter_view at) {
            return fleet->log_exposure(at, later);
        };
    };
    const double start =
        is_finite(result.line.range().upper) || fleet->oldest() == 0 ? 0 : std::log(fleet->oldest() / 16);
    result.value = [fleet, start, line = result.line](parameter_view at, double log_pivot) {
        constexpr double resolution = 1e-9;
        const auto excess = [&](double position) {
            return position > largest_safe_log
                       ? unknown
                       : fleet->log_exposure(at, fleet->after(line.value(position).value)) - log_pivot;
        };
        const std::optional<double> root = root_of_increasing<double>(curve{excess}, start, 1, resolution);
        return line.value(root ? *root : excess(start) < 0 ? infinity : -infinity);
    };
}

inline unknown_value predicted_value(const life_model& model, const event& wanted, vector shift) {
    const bool is_fleet = wanted.kind == exposure_kind::waiting && !wanted.samples.empty();
    if (model.data.design && !wanted.samples.empty()) {
        shift = model.shift_to(model.data.design->condition_of(model.data.state_entries[wanted.samples.front()]));
    }
    unknown_value result{wanted.name,
                         axis{exposure{wanted.kind, wanted.ages}.range(model.time_range())},
                         dependence::on_law(model, dependence::form::time, is_fleet ? vector(shift.size(), 1) : shift),
                         {},
                         {}};
    result.cost *= static_cast<double>(std::max<std::size_t>(model.law->facts().parts.size(), 1));
    result.pivot = pivot_tables{wanted.reached}.law();
    result.may_be_infinite = model.law->facts().made_as == composition::defective;
    if (is_fleet) {
        std::fill(result.made_of.location.begin() + 1, result.made_of.location.end(), 0.0);
        describe_first_in_service(model, wanted, result);
    } else {
        describe_single_age(model, wanted, shift, result);
    }
    return result;
}

/// Of anything whose law, given the parameters, the user supplies.
inline unknown_value mixed_life(const integrated_posterior& posterior,
                                std::function<any_distribution(parameter_view)> given, const vector& shift) {
    const life_model& model = posterior.model;
    const auto life_at = [&model, given = std::move(given),
                          shift](parameter_view at) -> std::optional<any_distribution> {
        try {
            return given(shifted(model, at, shift));
        } catch (const invalid_input&) {
            return std::nullopt;
        }
    };
    const std::optional<any_distribution> typical = life_at(posterior.at_mode());
    interval range = typical ? typical->support() : interval{-infinity, infinity};
    const point_set& rule = posterior.ladder().level(0)->rules.front();
    for (std::size_t i = 0; i < rule.weights.size(); ++i) {
        const std::optional<any_distribution> life = life_at(model.values(rule.positions[i]));
        range = life ? fixed_ends(range, life->support()) : range;
    }
    unknown_value result{
        "the predicted value", axis{range}, dependence::on_law(model, dependence::form::other, shift), {}, {}};
    result.value = [life_at](parameter_view at, double log_pivot) {
        const std::optional<any_distribution> life = life_at(at);
        return life ? life->wide_time({}, log_pivot) : number{unknown, unknown};
    };
    result.reached = [life_at, line = result.line](double position) -> parameter_curve {
        return [life_at, x = line.value(position).value](parameter_view at) {
            const std::optional<any_distribution> life = life_at(at);
            return life ? life->log_cumulative_hazard(x) : unknown;
        };
    };
    result.cost *= 3;
    result.pivot = log_gamma_law(1);
    return result;
}

}  // namespace lifetest::detail
