#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numbers>
#include <optional>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/models/detail/block_model.hpp>

// The likelihood of a mixture has no bound where one population shrinks onto a failure.
namespace lifetest::detail {

template <on_demand = 0>
vector exact_times_at_use(const block_model<>& model, parameter_view at) {
    const likelihood_block<>& block = model.blocks.front();
    const term_rows<>& exact = block.of(term_kind::density);
    vector to_use(block.origin.width());
    block.origin.to_use_condition(at.subspan(model.law_size()), to_use.data());
    vector times = exact.times;
    for (std::size_t i = 0; model.design() != nullptr && i < times.size(); ++i) {
        times[i] = block.origin.time_of(dot(exact.row(i), to_use));
    }
    return times;
}

/// Whether a population has closed in on a few failures that happen to lie near each other, as one always can.
template <on_demand = 0>
bool is_spike(const block_model<>& model, vector_view positions) {
    constexpr double least_failures = 2.5;  // two determine a location and a spread, and no more
    constexpr double few_failures = 10;
    constexpr double narrow = 0.1;  // as a share of the other's spread
    const parameter_values values = model.values(positions);
    const parameter_view at = values;
    const likelihood_block<>& block = model.blocks.front();
    const term_rows<>& exact = block.of(term_kind::density);
    const vector times = exact_times_at_use(model, at);
    const std::vector<family_part>& parts = model.law().facts().parts;
    const auto spread_of = [&](const family_part& part) {
        const family_member life{*part.law, at.subspan(part.offset)};
        const number late = life.wide_time(0);
        const number early = life.wide_time(-1);
        return life.support().lower < 0 ? late.value - early.value : late.log - early.log;
    };
    // Where nothing is declared, it takes one unknown to find the failures and another to close in on them.
    const auto can_narrow = [&](std::size_t i) {
        if (model.parts.size() == 2) {
            return model.parts[i].spread && model.place_of(*model.parts[i].spread);
        }
        const auto is_own = [&](const unknown_parameter& each) {
            return each.index >= parts[i].offset && each.index < parts[i].offset + parts[i].law->facts().specs.size();
        };
        return std::count_if(model.unknowns().begin(), model.unknowns().end(), is_own) > 1;
    };
    std::array<double, 2> failures{};
    for (std::size_t i = 0; i < exact.size(); ++i) {
        const double time = times[i];
        const double of_first =
            std::exp(at[model.law_size() - 1].log + parts[0].law->log_pdf(at, time) - model.law().log_pdf(at, time));
        failures = {failures[0] + exact.weights[i] * of_first, failures[1] + exact.weights[i] * (1 - of_first)};
    }
    for (const std::size_t i : {0U, 1U}) {
        const bool is_narrow = spread_of(parts[i]) < narrow * spread_of(parts[1 - i]);
        const bool are_all_exact = failures[0] + failures[1] > block.summary.failures - 0.5;
        if (can_narrow(i) && ((are_all_exact && failures[i] < least_failures) ||
                              (is_narrow && failures[i] > 0.5 && failures[i] < few_failures))) {
            return true;
        }
    }
    return false;
}

/// Puts one population on a failure and the other on the middle one. `x` holds the sheared positions of their spreads.
template <on_demand = 0>
vector on_one_failure(const block_model<>& model, vector x, std::size_t narrow, double time, double middle) {
    constexpr double claimed = 2;  // failures, as in a pair that lies close together
    model.shear(x, 1);
    parameter_values at = model.values(x);
    for (const std::size_t i : {0U, 1U}) {
        const log_life_part& part = model.parts[i];
        const number median =
            part.law->time_at_log_cumulative(parameter_view{at}.subspan(part.offset), std::log(std::numbers::ln2));
        part.stretch(at.all(), std::log(i == narrow ? time : middle) - median.log);
    }
    const double share = claimed / (claimed + model.facts().sample_size);
    at[model.law_size() - 1] = narrow == 0 ? share : 1 - share;
    return model.positions(at);
}

/// Neither population may become ten times narrower than the narrower one is at the estimate. One that does has kept
/// only a few failures, on which it could go on shrinking for ever.
template <on_demand = 0>
[[gnu::cold]] spike_layout spikes_of_mixture(const block_model<>& model, vector_view estimate) {
    constexpr double narrowing = 10;
    constexpr double budget =
        1e5;  // over the nanoseconds of an evaluation: in a large sample a spike is far from the top
    // The logarithm of a spread is this times its position. A gamma law narrows as the root of its shape.
    const auto factor = [](const log_life_part& part) {
        return part.spread_sign() / (part.form().plain.is_gamma() ? 2 : 1);
    };
    const auto place_of = [&model](const log_life_part& part) {
        return part.spread ? model.place_of(*part.spread) : std::nullopt;
    };
    vector x{estimate.begin(), estimate.end()};
    model.shear(x, -1);
    interval log_spreads{infinity, -infinity};
    for (const log_life_part& part : model.parts) {
        if (const std::optional<std::size_t> place = place_of(part)) {
            log_spreads = {std::min(log_spreads.lower, factor(part) * x[*place]),
                           std::max(log_spreads.upper, factor(part) * x[*place])};
        }
    }
    const double least = log_spreads.lower - std::log(narrowing);
    spike_layout found{trivial_vector<interval>(x.size(), {-infinity, infinity})};
    for (const log_life_part& part : model.parts) {
        if (const std::optional<std::size_t> place = place_of(part)) {
            (factor(part) > 0 ? found.clear[*place].lower : found.clear[*place].upper) = least / factor(part);
            x[*place] = log_spreads.upper / factor(part);
        }
    }
    vector times = model.facts().label_place ? exact_times_at_use(model, model.values(estimate)) : vector{};
    std::sort(times.begin(), times.end());
    const auto stride = static_cast<std::size_t>(static_cast<double>(times.size()) * model.facts().cost / budget) + 1;
    for (std::size_t i = 0; i < times.size(); i += stride) {
        const std::size_t narrow = 2 * i < times.size() ? 0 : 1;
        const log_life_part& part = model.parts[narrow];
        if (const std::optional<std::size_t> place = place_of(part)) {
            vector shrunk = x;
            shrunk[*place] = least / factor(part);
            found.flanks.push_back({on_one_failure(model, shrunk, narrow, times[i], times[times.size() / 2]), *place,
                                    log_spreads.lower / factor(part)});
        }
    }
    return found;
}

}  // namespace lifetest::detail
