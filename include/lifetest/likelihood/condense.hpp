#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/parameter_space.hpp>
#include <lifetest/numerics/approximation/gauss_rule.hpp>

// A sum of a smooth function over many times is an integral against their empirical measure. A Gauss rule for each
// narrow band of times gives that sum to rounding from a few hundred terms, however large the sample.
namespace lifetest::detail {

/// With fewer terms, the bands would hold about as many as the data.
inline constexpr std::size_t worth_condensing = 400;

/// The points of a band's rule, which sums a function that changes over the band's width to rounding.
inline constexpr std::size_t band_order = 9;

/// `terms` have weights of one sign; `width` is that of a band on `line`. A band with no more than `crowd` different
/// times keeps them.
template <on_demand = 0>
std::vector<weighted_time> condense(std::vector<weighted_time> terms, const axis& line, double width,
                                    std::size_t crowd = band_order) {
    sort_by_time(terms);
    std::vector<weighted_time> result;
    trivial_vector<mass_point> band;
    std::size_t band_start = 0;
    const auto close_band = [&](std::size_t end) {
        const double sign = terms[band_start].weight < 0 ? -1 : 1;
        if (band.size() > crowd) {
            for (const auto [position, mass] : orthogonal_basis<>{band, band_order}.gauss_rule(band_order)) {
                result.push_back({line.value(position).value, sign * mass});
            }
        } else {
            for (std::size_t i = band_start; i < end; ++i) {
                if (i > band_start && terms[i].time == result.back().time) {
                    result.back().weight += terms[i].weight;
                } else {
                    result.push_back(terms[i]);
                }
            }
        }
        band.clear();
        band_start = end;
    };
    for (std::size_t i = 0; i < terms.size(); ++i) {
        if (i > 0 && terms[i].time == terms[i - 1].time) {
            band.back().mass += std::abs(terms[i].weight);
            continue;
        }
        const double position = line.position(number{terms[i].time});
        // The largest time stays as it is: it rules the likelihood at extreme shapes.
        if (i > 0 && (!(position - band.front().position < width) || terms[i].time == terms.back().time)) {
            close_band(i);
        }
        band.push_back({position, std::abs(terms[i].weight)});
    }
    if (!terms.empty()) {
        close_band(terms.size());
    }
    return result;
}

template <on_demand = 0>
[[gnu::cold]] std::vector<weighted_time> condense_by_sign(const std::vector<weighted_time>& terms, const axis& line,
                                                          double width) {
    std::vector<weighted_time> factors;
    std::vector<weighted_time> divisors;
    for (const weighted_time& term : terms) {
        (term.weight > 0 ? factors : divisors).push_back(term);
    }
    std::vector<weighted_time> result = condense(std::move(factors), line, width);
    for (const weighted_time& term : condense(std::move(divisors), line, width)) {
        result.push_back(term);
    }
    return result;
}

/// The axis on which the log density is smooth in the time, whatever the parameters.
inline axis smooth_time_axis(const parameter_space& space) {
    interval range = space.time_range();
    for (const unknown_parameter& which : space.unknowns()) {
        if (which.is_threshold) {
            range.lower = space.data().first_failure;
        }
    }
    return axis{range};
}

/// The standard deviation of the failures on `line`, and at most 1: the scale on which the distribution changes.
[[gnu::cold]] inline double band_width(const likelihood_terms& terms, const axis& line) {
    double count = 0;
    double mean = 0;
    double squares = 0;
    const auto add = [&](double position, double weight) {
        if (is_finite(position) && weight > 0) {
            count += weight;
            const double gap = position - mean;
            mean += weight * gap / count;
            squares += weight * gap * (position - mean);
        }
    };
    for (const auto& [time, weight] : terms.densities) {
        add(line.position(number{time}), weight);
    }
    for (const weighted_interval& term : terms.intervals) {
        add((line.position(number{term.lower}) + line.position(number{term.upper})) / 2, term.weight);
    }
    constexpr double without_failures = 0.1;  // narrow enough for a shape of 10
    return squares > 0 ? std::min(std::sqrt(squares / count), 1.0) : without_failures;
}

}  // namespace lifetest::detail
