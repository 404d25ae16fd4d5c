#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/nested/conditional_count.hpp>
#include <lifetest/engines/nested/joint_posterior.hpp>
#include <lifetest/laws/exposure.hpp>
#include <lifetest/likelihood/condense.hpp>

// A forecast sums over the ages of the units in service at every node of the posterior, so it pays to have few.
namespace lifetest::detail {

/// Equivalent ages in rising order, by the narrow bands that condense a likelihood.
template <on_demand = 0>
std::vector<weighted_time> merged_ages(const joint_posterior<>& posterior, std::vector<weighted_time> ages) {
    const parameter_space& space = posterior.space();
    // Under a constant hazard, all units older than a failure are alike.
    for (std::size_t i = 0; space.law().facts().constant_hazard && i < ages.size(); ++i) {
        ages[i].time = std::min(ages[i].time, space.data().first_failure);
    }
    // A smaller band would not give the law of a count, which is that of whole units.
    constexpr std::size_t crowded_band = 60;
    const axis line = smooth_time_axis(space);
    const bool can_condense = ages.size() > worth_condensing && line.range().upper == infinity;
    return condense(std::move(ages), line, can_condense ? posterior.band_width() / 2 : 0, crowded_band);
}

/// Fills `figures` with numbers of order 1 that a forecast rests on, for some ages and the members at some positions.
using forecast_probe = function_ref<void(const conditional_family<>&, std::span<const double>, std::vector<double>&)>;

/// The figures of a probe over a grid that spans the posterior, each times the root of the density there as a share of
/// the highest. So an error counts for more than its mass, as it may in a moment.
template <on_demand = 0>
std::vector<double> weighted_figures(const joint_posterior<>& posterior, forecast_probe probe) {
    constexpr std::size_t outer_stride = 4;
    constexpr std::array widths{-5.0, -2.5, 0.0, 2.5, 5.0};
    std::vector<double> all;
    std::size_t visited = 0;
    posterior.for_each_conditional([&](const conditional_posterior<>& part) {
        if (visited++ % outer_stride != 0) {
            return;
        }
        std::array<double, widths.size()> positions{};
        std::transform(widths.begin(), widths.end(), positions.begin(),
                       [&part](double each) { return part.inner_mode(each); });
        std::vector<double> figures;
        probe(part.members, positions, figures);
        for (std::size_t i = 0; i < figures.size(); ++i) {
            const double fall =
                posterior.central().log_density - part.log_density + std::abs(widths[i % widths.size()]);
            all.push_back(figures[i] * std::exp(-std::max(fall, 0.0) / 2));
        }
    });
    return all;
}

/// The Gauss rules of the widest bands that leave the figures as they are.
template <on_demand = 0>
std::vector<weighted_time> fewest_ages(
    const joint_posterior<>& posterior, std::vector<weighted_time> ages,
    function_ref<std::vector<double>(const std::vector<weighted_time>&)> figures_of) {
    // In the logarithm of the age; a hazard has poles about this far from the real line.
    constexpr double widest_band = 4;
    constexpr int band_widths = 5;
    constexpr double tolerance = target_error / 10;
    if (ages.size() <= 3 * band_order || posterior.has_threshold()) {
        return ages;
    }
    const std::vector<double> exact = figures_of(ages);
    const auto agree = [](double a, double b) {
        return a == b || std::abs(a - b) <= tolerance || (is_nan(a) && is_nan(b));
    };
    for (int halvings = 0; halvings < band_widths; ++halvings) {
        std::vector<weighted_time> fewer =
            condense(ages, smooth_time_axis(posterior.space()), std::ldexp(widest_band, -halvings));
        if (3 * fewer.size() > 2 * ages.size()) {
            break;
        }
        if (const std::vector<double> found = figures_of(fewer);
            std::equal(exact.begin(), exact.end(), found.begin(), agree)) {
            return fewer;
        }
    }
    return ages;
}

/// For the wait until the next failure, tried on the exposure over waits far shorter and longer than the usual one.
template <on_demand = 0>
std::vector<weighted_time> ages_for_waiting(const joint_posterior<>& posterior,
                                            const std::vector<weighted_time>& survivors) {
    const std::vector<weighted_time> merged = merged_ages(posterior, survivors);
    const point typical = joint_posterior<>::typical_point(posterior.central(), 0);
    const exposure<> whole{exposure_kind::waiting, merged};
    return fewest_ages(posterior, merged, [&](const std::vector<weighted_time>& ages) {
        const exposure<> tried{exposure_kind::waiting, ages};
        const double usual = whole.inverse({posterior.space().law(), typical}, 0, 0).value;
        std::vector<double> all;
        for (const double wait : {usual / 1e3, usual, usual * 30}) {
            const exposure<>::place x{wait, wait, 0};
            const hazard_steps<> steps = tried.steps_to(x, posterior.conditionals().log_likelihood().transform());
            const auto probe = [&](const conditional_family<>& members, std::span<const double> positions,
                                   std::vector<double>& figures) {
                std::array<tangent, hazard_steps<>::max_width> reached;
                tried.at(members, positions, x, steps, 0, reached.data());
                std::transform(reached.begin(), reached.begin() + std::ssize(positions), std::back_inserter(figures),
                               [](const tangent& each) { return each.value; });
            };
            const std::vector<double> figures = weighted_figures(posterior, probe);
            all.insert(all.end(), figures.begin(), figures.end());
        }
        return all;
    });
}

/// For a count, tried on the probabilities about one standard deviation from the mean and on the mean itself.
template <on_demand = 0>
fleet_at_risk<> fleet_for_count(const joint_posterior<>& posterior, const std::vector<weighted_time>& survivors,
                                double horizon) {
    const likelihood_function<>& model = posterior.conditionals().log_likelihood();
    const std::vector<weighted_time> merged = merged_ages(posterior, survivors);
    const fleet_at_risk<> whole{merged, horizon, model};
    const auto figures_of = [&](const std::vector<weighted_time>& ages) {
        const fleet_at_risk<> tried{ages, horizon, model};
        return weighted_figures(posterior, [&](const conditional_family<>& members, std::span<const double> positions,
                                               std::vector<double>& figures) {
            const conditional_counts<> reference{whole, members, positions};
            const conditional_counts<> counts{tried, members, positions};
            const std::size_t size = positions.size();
            figures.resize(3 * size);
            for (std::size_t i = 0; i < size; ++i) {
                const auto [mean, deviation] = reference.moments(i);
                std::array<double, 2> found{};
                counts.probabilities(i, std::array{std::floor(mean - deviation), std::ceil(mean + deviation)},
                                     found.data());
                figures[i] = std::log(counts.moments(i).mean);
                figures[size + i] = found[0];
                figures[2 * size + i] = found[1];
            }
        });
    };
    return {fewest_ages(posterior, merged, figures_of), horizon, model};
}

}  // namespace lifetest::detail
