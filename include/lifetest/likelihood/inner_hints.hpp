#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/search/newton.hpp>

namespace lifetest::detail {

/// The search in the inner parameter starts where the share of units failed by the typical time is about right.
template <on_demand = 0>
[[gnu::cold]] search_hints hints_from_data(const statistical_model& space, const point& base_point) {
    const unknown_parameter& inner = *space.inner();
    const family& model = space.law();
    const data_summary& data = space.data();
    search_hints hints = statistical_model::plain_hints(inner);
    if (inner.is_threshold || !is_finite(data.typical_time)) {
        return hints;
    }
    const std::optional<life_structure>& law = model.facts().structure;
    const bool is_location = law && !law->is_gamma() && moves_location(space.role_of(inner.index));
    if (is_location) {
        const std::span values{base_point.data(), model.facts().specs.size()};
        const location_and_scale typical{law->transformed(data.typical_time),
                                         location_and_scale_of(*law, values).scale};
        const double position = inner.line.position(typical.parameter(space.role_of(inner.index)));
        hints.start = is_finite(position) ? position : hints.start;
        hints.unit = space.role_of(inner.index) == parameter_role::rate ? 1 : typical.scale;
        hints.step *= hints.unit;
    }
    const auto excess = [&](double position) {
        return model.log_cumulative_hazard(space.complete(base_point, position), data.typical_time) -
               data.typical_log_cumulative();
    };
    // At an extreme shape, one unit of the inner position may change nothing that a double can show.
    constexpr double visible_change = 0.01;
    constexpr double aimed_change = 0.1;
    constexpr double rounded_change = 1e-12;  // a smaller one is rounding, and says nothing of the slope
    constexpr double difference_step = 1e-7;  // near the root of the precision, as suits a one-sided difference
    double unit = hints.unit;
    double change = excess(hints.start + unit) - excess(hints.start);
    while (std::abs(change) < visible_change && std::log(unit / rounded_change) < largest_safe_log) {
        unit *= aimed_change / std::max(std::abs(change), rounded_change);
        change = excess(hints.start + unit) - excess(hints.start);
    }
    const double direction = change < 0 ? -1 : 1;
    double slope = unknown;
    const auto line = [&](double position) {
        const double value = excess(position);
        const double step = difference_step * (unit + std::abs(position));
        slope = direction * (excess(position + step) - value) / step;
        return tangent{direction * value, slope};
    };
    const double matched = newton_root(line, hints.start, unit);
    if (is_finite(matched) && slope > 0 && is_finite(slope)) {
        hints.start = matched;
        hints.unit = law ? hints.unit : 1 / slope;
        hints.step = 1 / (slope * std::sqrt(data.failures + 1));
    }
    return hints;
}

}  // namespace lifetest::detail
