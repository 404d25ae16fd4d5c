#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/models/detail/block_model.hpp>

// A third parameter changes the centre and the width of Z in log T = location + spread Z, and the other two must follow
// it along a curved ridge. The centre and the width of log T itself stay where the data put them.
namespace lifetest::detail {

struct centre_and_width {
    double centre = 0;
    double log_width = 0;
};

/// Of Z, roughly. Only in a limiting law must they be right.
template <on_demand = 0>
centre_and_width bulk_of(const log_life_part& part, const number& third) {
    if (part.form().kind == extension::log_gamma) {  // whose quantiles would each take a search
        return {-third.value / 2, std::log1p(third.value * third.value / 2) / 2};
    }
    constexpr interval log_cumulatives{-1.25, 0.33};  // of the quartiles
    const point plain{1.0, 1.0, third};
    const double early = part.law->time_at_log_cumulative(plain, log_cumulatives.lower).log;
    const double late = part.law->time_at_log_cumulative(plain, log_cumulatives.upper).log;
    return {(early + late) / 2, std::log(late - early)};
}

/// The `shear` of a model.
template <on_demand = 0>
void standardise_parts(const block_model<>& model, std::span<double> x, double direction) {
    // Between the bounds of a prior, or for a rate, a position is no multiple of the logarithm.
    const auto free_place = [&model](std::size_t index) {
        const unknown_parameter* which = model.unknown_at(index);
        const bool is_free = which != nullptr && (which->is_real_line() || which->line.is_logarithmic());
        return is_free ? model.place_of(index) : std::nullopt;
    };
    for (const log_life_part& part : model.parts) {
        const std::optional<std::size_t> third =
            part.form().limits != nullptr ? model.place_of(part.third()) : std::nullopt;
        if (!third) {
            continue;
        }
        const std::optional<std::size_t> spread = free_place(*part.spread);
        const std::optional<std::size_t> location = free_place(part.location);
        double last_third = unknown;
        centre_and_width bulk;
        for (std::size_t first = 0; first < x.size(); first += model.dimension()) {
            const std::span<double> own = x.subspan(first, model.dimension());
            if (own[*third] != last_third) {
                last_third = own[*third];
                bulk = bulk_of(part, model.unknowns()[*third].value(last_third));
            }
            const double change = spread ? direction * part.spread_sign() * bulk.log_width : 0;
            if (location) {
                const double plain_spread =
                    spread ? std::exp(part.spread_sign() * (own[*spread] - (direction > 0 ? change : 0)))
                           : part.spread_at(model.values(own.first(*location)));
                own[*location] -= direction * bulk.centre * plain_spread;
            }
            own[spread.value_or(0)] -= change;
        }
    }
}

/// The `edge_width` of a model: the distance from a law with a sharp end, times the width of the log lives.
template <on_demand = 0>
double narrowest_edge(const block_model<>& model, vector_view positions) {
    double least = infinity;
    const parameter_values at = model.values(positions);
    for (std::size_t place = 0; place < model.dimension(); ++place) {
        const unknown_parameter& each = model.unknowns()[place];
        const limiting_law* limit = each.limits != nullptr ? &(*each.limits)[positions[place] > 0 ? 1 : 0] : nullptr;
        for (const log_life_part& part : model.parts) {
            if (limit != nullptr && limit->has_sharp_end && part.third() == each.index) {
                const double width =
                    part.spread_at(at) * std::exp(bulk_of(part, each.value(positions[place])).log_width);
                least = std::min(least, limit->distance_at(positions[place]) * std::min(width, 1.0));
            }
        }
    }
    return least;
}

}  // namespace lifetest::detail
