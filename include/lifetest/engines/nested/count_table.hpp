#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/nested/count_average.hpp>
#include <lifetest/engines/nested/count_stretch.hpp>

namespace lifetest::detail {

/// The whole predictive law of a count, tabulated once for all its figures.
template <on_demand = 0>
class count_table {
public:
    count_table(const joint_posterior<>& posterior, const fleet_at_risk<>& fleet, const std::string& name)
        : stretches_{first_layout(posterior, fleet)} {
        constexpr int max_passes = 40;  // each halves the stretches that a polynomial does not follow
        outcome last = outcome::rough;
        for (int pass = 0; pass < max_passes && last == outcome::rough; ++pass) {
            last = fill(posterior, fleet);
        }
        before_ = {0};
        for (std::size_t i = 0; last == outcome::filled && i < stretches_.size(); ++i) {
            before_.push_back(before_.back() + stretches_[i].mass_up_to(stretches_[i].counts().upper));
        }
        // Nothing made them add up to 1, so this also shows a feature that every node missed.
        if (!(std::abs(before_.back() - 1) <= acceptable_error)) {
            fail<not_converged>({"the law of ", name, " could not be computed to full accuracy"});
        }
    }

    /// They adjoin, and hold all the mass that counts.
    [[nodiscard]] const std::vector<count_stretch<>>& stretches() const { return stretches_; }
    [[nodiscard]] interval extent() const {
        return {stretches_.front().counts().lower, stretches_.back().counts().upper};
    }

    /// Of a whole number, with its probability as the density.
    [[nodiscard]] tails at(double count) const {
        if (!extent().contains(count)) {
            return count < extent().lower ? tails{0, 1, 0} : tails{1, 0, 0};
        }
        const auto part =
            std::partition_point(stretches_.begin(), stretches_.end(),
                                 [count](const count_stretch<>& each) { return each.counts().upper < count; });
        const double total = before_.back();
        const double below =
            std::min(before_[static_cast<std::size_t>(part - stretches_.begin())] + part->mass_up_to(count), total);
        return {below / total, (total - below) / total, part->probability(count) / total};
    }

private:
    enum class outcome { filled, rough, failed };

    /// A fleet of this size costs less to list whole than to survey.
    static constexpr double largest_listed = 512;

    /// A count with a smaller deviation is no smooth function between whole numbers.
    static constexpr double smooth_deviation = 5;

    struct survey_point {
        count_moments law;
        double mass = 0;
    };

    /// The count's law at each node of the posterior's tables, by rising mean.
    static std::vector<survey_point> survey(const joint_posterior<>& posterior, const fleet_at_risk<>& fleet) {
        std::vector<survey_point> points;
        posterior.for_each_batch(
            count_stretch<>::floor / 1e4,
            [&](const conditional_family<>& members, std::span<const double> positions, const double* masses) {
                const conditional_counts<> counts{fleet, members, positions};
                for (std::size_t i = 0; i < positions.size(); ++i) {
                    if (!is_nan(counts.moments(i).mean)) {
                        points.push_back({counts.moments(i), masses[i]});
                    }
                }
            });
        std::sort(points.begin(), points.end(), [](const auto& a, const auto& b) { return a.law.mean < b.law.mean; });
        return points;
    }

    /// Cuts at a few normal scores, and lists the counts that a narrow conditional law reaches.
    static std::vector<count_stretch<>> first_layout(const joint_posterior<>& posterior, const fleet_at_risk<>& fleet) {
        const double units = fleet.size();
        const std::vector<survey_point> points =
            units > largest_listed ? survey(posterior, fleet) : std::vector<survey_point>{};
        if (points.empty()) {
            return {count_stretch<>{{0, units}, units, units <= largest_listed}};
        }
        interval extent{units, 0};
        const double near_end = count_moments{smooth_deviation * smooth_deviation, smooth_deviation}.window().upper;
        trivial_vector<interval> listed{{0, near_end}, {units - near_end, units}};
        for (const auto& [law, mass] : points) {
            const interval window = law.window();
            extent = {std::min(extent.lower, window.lower), std::max(extent.upper, window.upper)};
            if (law.deviation < smooth_deviation && mass > count_stretch<>::floor / 100 && window.upper > near_end &&
                window.lower < units - near_end) {
                listed.push_back(window);
            }
        }
        extent = overlap(extent, {0, units});
        std::vector<double> edges{extent.lower, extent.upper + 1};
        std::size_t next = 0;
        double passed = 0;
        for (const double score : {-5.0, -2.5, 0.0, 2.5, 5.0}) {
            while (next + 1 < points.size() && passed < std::exp(normal_log_survival(-score))) {
                passed += points[next++].mass;
            }
            edges.push_back(std::round(points[next].law.mean + score / 2 * points[next].law.deviation));
        }
        listed = joined(std::move(listed));
        for (const interval& run : listed) {
            edges.insert(edges.end(), {run.lower, run.upper + 1});
        }
        std::erase_if(edges, [&](double edge) { return edge < extent.lower || edge > extent.upper + 1; });
        std::vector<count_stretch<>> stretches;
        for (const interval& range : ranges_between(std::move(edges))) {
            const auto holds = [&](const interval& run) { return run.contains(range.lower); };
            stretches.emplace_back(interval{range.lower, range.upper - 1}, units,
                                   std::any_of(listed.begin(), listed.end(), holds));
        }
        return stretches;
    }

    static trivial_vector<interval> joined(trivial_vector<interval> runs) {
        std::sort(runs.begin(), runs.end(), [](const interval& a, const interval& b) { return a.lower < b.lower; });
        trivial_vector<interval> result{runs.front()};
        for (const interval& run : runs) {
            if (run.lower > result.back().upper + 1) {
                result.push_back(run);
            }
            result.back().upper = std::max(result.back().upper, run.upper);
        }
        return result;
    }

    /// One integration for all the stretches that are not yet filled.
    outcome fill(const joint_posterior<>& posterior, const fleet_at_risk<>& fleet) {
        std::vector<double> counts;
        std::vector<double> floors;
        for (const count_stretch<>& part : stretches_) {
            const std::vector<double> nodes = part.is_filled() ? std::vector<double>{} : part.nodes();
            counts.insert(counts.end(), nodes.begin(), nodes.end());
            floors.resize(counts.size(), count_stretch<>::floor / (part.is_listed() ? 1 : part.counts().length()));
        }
        const std::vector<double> found = count_average<>{posterior, fleet, counts, floors}.run();
        if (std::any_of(found.begin(), found.end(), is_nan<double>)) {
            return outcome::failed;
        }
        outcome result = outcome::filled;
        const double* next = found.data();
        for (count_stretch<>& part : std::exchange(stretches_, {})) {
            const std::size_t size = part.is_filled() ? 0 : part.nodes().size();
            if (size == 0 || part.fill(next, size)) {
                stretches_.push_back(std::move(part));
            } else {
                const std::array<count_stretch<>, 2> halves = part.halves();
                stretches_.insert(stretches_.end(), halves.begin(), halves.end());
                result = outcome::rough;
            }
            next += size;
        }
        return result;
    }

    std::vector<count_stretch<>> stretches_;
    std::vector<double> before_;  ///< the mass before each stretch, and then the whole
};

}  // namespace lifetest::detail
