#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/nested/conditional_count.hpp>
#include <lifetest/engines/nested/joint_posterior.hpp>

namespace lifetest::detail {

/// Averages the probabilities of many counts over a posterior, on shared nodes. Given the parameters, a large count is
/// a narrow bump that the nodes of a panel could miss, so panels are first cut by how far the mean count moves in them.
template <on_demand = 0>
class count_average {
public:
    /// `counts` rise, and `floors` are the harmless errors in their probabilities. All must outlive this object.
    count_average(const joint_posterior<>& posterior, const fleet_at_risk<>& fleet, std::span<const double> counts,
                  std::span<const double> floors)
        : posterior_{posterior},
          fleet_{fleet},
          counts_{counts},
          floors_{floors},
          least_floor_{*std::min_element(floors.begin(), floors.end())},
          corner_times_{posterior.has_threshold() ? fleet.corner_times() : std::vector<double>{}} {}

    /// Unknown if they cannot be had to full accuracy.
    [[nodiscard]] std::vector<double> run() const {
        std::vector<double> sums(counts_.size());
        if (!posterior_.outer()) {
            add_conditional(posterior_.central(), 1, sums.data());
            return sums;
        }
        stable_vector<outer_panel> cuts;
        std::vector<outer_part> parts;
        const std::vector<double> corners = posterior_.outer_corners(corner_times_);
        for (const outer_panel* range : posterior_.outer()->panels()) {
            between_corners(*range, corners, cuts, [&](const outer_panel& piece) { add_outer(piece, parts); });
        }
        const std::size_t most_parts = parts.size() + max_splits;
        for (bool was_split = true; was_split;) {
            std::fill(sums.begin(), sums.end(), 0);
            for (const outer_part& part : parts) {
                std::transform(sums.begin(), sums.end(), part.sums.begin(), sums.begin(), std::plus{});
            }
            was_split = false;
            for (outer_part& part : std::exchange(parts, {})) {
                const double excess =
                    excess_of(part.errors.data(), 0, counts_.size(), 1, [&](std::size_t k) { return sums[k]; });
                if (excess > 1 && part.range->can_split() && parts.size() < most_parts) {
                    add_outer(part.range->half(0), parts);
                    add_outer(part.range->half(1), parts);
                    was_split = true;
                } else if (excess <= acceptable_error / target_error) {
                    parts.push_back(std::move(part));
                } else {
                    return std::vector<double>(counts_.size(), unknown);
                }
            }
        }
        return sums;
    }

private:
    using outer_panel = panel<>;
    static constexpr std::size_t nodes = kronrod_rule<>::size;

    /// In standard deviations of the count: the rule integrates a normal density to rounding over this distance.
    static constexpr double longest_sweep = 7;
    static constexpr double least_deviation = 0.5;     ///< a whole count can be no narrower
    static constexpr int max_depth = 40;               ///< halvings that leave a jump no mass
    static constexpr double skipped_share = 1.0 / 64;  ///< of the floor, since many nodes may be left out

    struct outer_part {
        const outer_panel* range = nullptr;
        std::vector<double> sums;
        std::vector<double> errors;
    };

    /// The inner position of one component of a conditional.
    struct component {
        const conditional_posterior<>& part;
        mass_point shift;
        double weight;  ///< about its share of the whole posterior, per unit of its own mass
    };

    [[nodiscard]] std::pair<std::size_t, std::size_t> counts_within(const interval& range) const {
        const auto first = std::lower_bound(counts_.begin(), counts_.end(), range.lower);
        return {first - counts_.begin(), std::upper_bound(first, counts_.end(), range.upper) - counts_.begin()};
    }

    [[nodiscard]] bool holds_count(const interval& range) const {
        const auto [first, last] = counts_within(range);
        return first < last;
    }

    static interval hull(const interval& a, const interval& b) {
        return {std::fmin(a.lower, b.lower), std::fmax(a.upper, b.upper)};
    }

    /// The largest ratio of an error to what is allowed, among `size` counts from the `first`.
    [[nodiscard]] double excess_of(const double* errors, std::size_t first, std::size_t size, double weight,
                                   function_ref<double(std::size_t)> scale) const {
        double excess = 0;
        for (std::size_t k = 0; k < size; ++k) {
            excess = larger(excess, errors[k] / (target_error * std::abs(scale(k)) + floors_[first + k] / weight));
        }
        return excess;
    }

    /// The counts that are likely given the outer parameter.
    [[nodiscard]] interval likely_counts(const conditional_posterior<>& part) const {
        constexpr double radius = 2;  // in widths of the conditional, and then in deviations of the count
        const conditional_counts<> counts{
            fleet_, part.members, std::array{part.inner_mode(-radius), part.inner_mode(), part.inner_mode(radius)}};
        interval range{unknown, unknown};
        for (std::size_t i = 0; i < 3; ++i) {
            const auto [mean, deviation] = counts.moments(i);
            range = hull(range, {mean - radius * deviation - 1, mean + radius * deviation + 1});
        }
        return range;
    }

    void add_outer(const outer_panel& range, std::vector<outer_part>& parts, int depth = 0) const {
        const double scale = std::exp(range.log_top() - posterior_.outer()->log_total()) * range.half_width();
        const auto has_weight = [&](std::size_t i) {
            return scale * range.relative()[i] > skipped_share * least_floor_;
        };
        interval before{unknown, unknown};
        for (std::size_t i = 0; i < nodes && depth < max_depth && range.can_split(); ++i) {
            const interval here =
                has_weight(i) ? likely_counts(conditional_at(range.node(i))) : interval{unknown, unknown};
            if (!is_nan(here.lower + before.lower) &&
                holds_count({std::min(here.upper, before.upper), std::max(here.lower, before.lower)})) {
                add_outer(range.half(0), parts, depth + 1);
                add_outer(range.half(1), parts, depth + 1);
                return;
            }
            before = here;
        }
        const std::size_t size = counts_.size();
        std::vector<double> rows(nodes * size);
        for (std::size_t i = 0; i < nodes; ++i) {
            if (const double share = scale * range.relative()[i]; has_weight(i)) {
                add_conditional(conditional_at(range.node(i)), share, &rows[i * size]);
                kernels().scale(share, &rows[i * size], size, &rows[i * size]);
            }
        }
        outer_part& part = parts.emplace_back(outer_part{&range, std::vector<double>(size), std::vector<double>(size)});
        kronrod_rule<>::get().apply_to_columns(rows.data(), size, range.noise(), part.sums.data(), part.errors.data());
        if (std::exp(range.log_lost() - range.log_top()) * scale > tolerable_lost_mass) {
            part.errors.front() = unknown;
        }
    }

    void add_conditional(const conditional_posterior<>& part, double weight, double* sums) const {
        if (!part.inner) {
            conditional_counts<>{fleet_, part.members, std::array{0.0}}.probabilities(0, counts_, sums);
            return;
        }
        const std::vector<double> corners = posterior_.space().corners(*posterior_.space().inner(), corner_times_);
        stable_vector<panel<>> cuts;
        for (const mass_point& shift : part.shifts) {
            for (const panel<>* range : part.inner->panels()) {
                between_corners(*range, corners, cuts, [&](const panel<>& piece) {
                    add_inner({part, shift, weight}, {piece.lower(), piece.upper()}, 0, sums);
                });
            }
        }
    }

    void add_inner(const component& given, const interval& range, int depth, double* sums) const {
        const cdf_table<>& table = given.part.inner->distribution();
        const double mass = given.shift.mass * mass_between(table.at(range.lower), table.at(range.upper));
        if (mass * given.weight < skipped_share * least_floor_) {
            return;
        }
        kronrod_rule<>::values places = kronrod_rule<>::get().nodes();
        kronrod_rule<>::values positions;
        for (std::size_t i = 0; i < nodes; ++i) {
            places[i] = range.lower + range.length() / 2 * (1 + places[i]);
            positions[i] = places[i] + given.shift.position;
        }
        trivial_vector<interval> pieces;
        {
            const conditional_counts<> counts{fleet_, given.part.members, positions};
            const bool can_split = depth < max_depth && kronrod_rule<>::can_split(range);
            const auto [reached, is_narrow] = survey(counts, range, places, pieces);
            if ((is_narrow || !can_split) &&
                integrate(given, counts, {range, places, reached, mass}, !can_split, sums)) {
                return;
            }
            if (is_narrow) {
                pieces = {{range.lower, places[nodes / 2]}, {places[nodes / 2], range.upper}};
            }
        }
        for (const interval& piece : pieces) {
            add_inner(given, piece, depth + 1, sums);
        }
    }

    /// Gives the counts that a range reaches, and whether its mean moves little enough for the rule. `pieces` are parts
    /// of it that do, or that lie between two nodes, without those that radius none of the counts.
    std::pair<interval, bool> survey(const conditional_counts<>& counts, const interval& range,
                                     const kronrod_rule<>::values& places, trivial_vector<interval>& pieces) const {
        count_moments before = counts.moments(0);
        interval reached = before.window();
        double whole = 0;
        double swept = infinity;
        for (std::size_t i = 1; i < nodes; ++i) {
            const count_moments here = counts.moments(i);
            const interval window = hull(before.window(), here.window());
            const double move =
                std::abs(here.mean - before.mean) / std::max((here.deviation + before.deviation) / 2, least_deviation);
            const double sweep = is_nan(move) ? 0 : move;
            const interval step{i == 1 ? range.lower : places[i - 1], i + 1 == nodes ? range.upper : places[i]};
            if (!is_nan(move) && !holds_count(window)) {
                swept = infinity;
            } else if (swept + sweep <= longest_sweep) {
                pieces.back().upper = step.upper;
                swept += sweep;
            } else {
                pieces.push_back(step);
                swept = sweep;
            }
            whole += sweep;
            reached = hull(reached, window);
            before = here;
        }
        return {reached, whole <= longest_sweep * slack};
    }

    /// A piece measures a little longer on its own nodes than on those from which it was cut.
    static constexpr double slack = 1.15;

    struct inner_range {
        const interval& ends;
        const kronrod_rule<>::values& places;
        interval reached;
        double mass;
    };

    /// Adds the integral over a range, unless its error is too large and it can be split.
    bool integrate(const component& given, const conditional_counts<>& counts, const inner_range& range, bool is_final,
                   double* sums) const {
        const auto [first, last] =
            is_nan(range.reached.lower) ? std::pair{std::size_t{0}, counts_.size()} : counts_within(range.reached);
        const std::size_t size = last - first;
        if (size == 0) {
            return true;
        }
        work_array rows{nodes * size};
        double widest = 1;
        for (std::size_t i = 0; i < nodes; ++i) {
            const double share = given.shift.mass * range.ends.length() / 2 *
                                 given.part.inner->distribution().at(range.places[i]).density;
            const bool is_lost = is_nan(counts.moments(i).mean);
            if (is_lost && share * given.weight >= negligible_mass) {
                sums[first] = unknown;
                return true;
            }
            if (is_lost || share * given.weight < skipped_share * least_floor_) {
                std::fill_n(&rows[i * size], size, 0.0);
                continue;
            }
            counts.probabilities(i, counts_.subspan(first, size), &rows[i * size]);
            kernels().scale(share, &rows[i * size], size, &rows[i * size]);
            widest = std::max(widest, counts.moments(i).deviation);
        }
        work_array found{size};
        work_array errors{size};
        kronrod_rule<>::get().apply_to_columns(rows.data(), size, 0, found.data(), errors.data());
        // Neighbouring ranges bring each count about the mass of this one, spread over a deviation.
        const double excess =
            excess_of(errors.data(), first, size, given.weight, [&](std::size_t /*k*/) { return range.mass / widest; });
        if (excess > 1 && !is_final) {
            return false;
        }
        std::transform(found.data(), found.data() + size, sums + first, sums + first, std::plus{});
        sums[first] = excess <= acceptable_error / target_error ? sums[first] : unknown;
        return true;
    }

    const joint_posterior<>& posterior_;
    const fleet_at_risk<>& fleet_;
    std::span<const double> counts_;
    std::span<const double> floors_;
    double least_floor_;
    std::vector<double> corner_times_;
};

}  // namespace lifetest::detail
