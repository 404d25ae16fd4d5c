#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/diagnostics/detail/innermost_intervals.hpp>

namespace lifetest::detail {

/// The hazards h >= 0 of the cells that maximise
///     sum over failures of count log(1 - exp(-sum of h over its cells)) - sum over cells of survivors h.
/// That is concave, so it is highest exactly where no slope is positive, and every slope at an h > 0 is 0.
template <on_demand = 0>
class cell_hazards {
public:
    explicit cell_hazards(const innermost_intervals<>& data)
        : survivors_{data.survivors}, failures_{data.cells.size(), data.failures} {
        constexpr double tolerance = 1e-10;  // of a slope, as a share of the cell's survivors
        constexpr double negligible = 1e-8;  // a hazard that does less to its slope is only on its way to 0
        constexpr int usual_rounds = 100;    // after these, rounding between counts of 1 and 10^9 may leave that much
        constexpr int max_rounds = 1000;
        start();
        for (int round = 0; !(largest_violation() < (round < usual_rounds ? tolerance : negligible)); ++round) {
            if (round == max_rounds) {
                fail<not_converged>({"Turnbull's estimate is still ", largest_violation(),
                                     " from its optimality condition after ", max_rounds, " rounds"});
            }
            // The first two find which hazards are 0, and each is quick where the other is slow.
            advance(convex_minorant_step());
            advance(proportional_step());
            advance(joint_step());
        }
        for (std::size_t j = 0; j < hazards_.size(); ++j) {
            hazards_[j] = effect_of(j) < negligible ? 0 : hazards_[j];
        }
    }

    [[nodiscard]] const std::vector<double>& hazards() const { return hazards_; }

private:
    using vector = std::vector<double>;

    static double dot(const vector& a, const vector& b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    }

    /// With each failure spread evenly over its cells.
    void start() {
        vector shares;
        for (const weighted_range& range : failures_.ranges()) {
            shares.push_back(1 / static_cast<double>(range.last - range.first));
        }
        hazards_ = failures_.covering(shares);
        const vector possible = failures_.covering();
        for (std::size_t j = 0; j < hazards_.size(); ++j) {
            hazards_[j] *= std::log1p(possible[j] / survivors_[j]) / possible[j];
        }
        differentiate();
    }

    void differentiate() {
        totals_ = failures_.within(hazards_);
        vector odds(totals_.size());
        bends_.resize(totals_.size());
        for (std::size_t i = 0; i < totals_.size(); ++i) {
            odds[i] = 1 / std::expm1(totals_[i]);
            bends_[i] = odds[i] * (1 + odds[i]);
        }
        slopes_ = failures_.covering(odds);
        std::transform(slopes_.begin(), slopes_.end(), survivors_.begin(), slopes_.begin(), std::minus{});
        curvatures_ = failures_.covering(bends_);
    }

    /// By what share of its survivors the slope of a cell would rise without its hazard.
    [[nodiscard]] double effect_of(std::size_t cell) const {
        return hazards_[cell] * curvatures_[cell] / survivors_[cell];
    }

    [[nodiscard]] double largest_violation() const {
        double largest = 0;
        for (std::size_t j = 0; j < hazards_.size(); ++j) {
            const double slope = slopes_[j] / survivors_[j];
            // Where a hazard is far too large, the curvature has vanished and says nothing.
            largest = larger(largest, slope < 0 ? std::min(-slope, std::max(effect_of(j), hazards_[j])) : slope);
        }
        return largest;
    }

    /// Newton's step in each hazard, as if all the others in its failures changed by the same factor.
    [[nodiscard]] vector proportional_step() const {
        vector step(totals_.size());
        std::transform(bends_.begin(), bends_.end(), totals_.begin(), step.begin(), std::multiplies{});
        step = failures_.covering(step);
        for (std::size_t j = 0; j < step.size(); ++j) {
            step[j] = hazards_[j] * std::max(slopes_[j] / step[j], -1.0);
        }
        return step;
    }

    /// Newton's step in the cumulative hazard after each cell, with adjacent violators pooled (Groeneboom and Wellner,
    /// 1992). It is held as shifts, since cumulative hazards would round a small hazard away.
    [[nodiscard]] vector convex_minorant_step() const {
        struct block {
            std::size_t first;
            double weight;
            double first_shift;
            double last_shift;
        };
        const std::size_t size = hazards_.size();
        vector weights(size + 1);
        for (std::size_t i = 0; i < bends_.size(); ++i) {
            const auto [first, last, count] = failures_.ranges()[i];
            weights[first] += count * bends_[i];
            weights[last] += count * bends_[i];
        }
        vector step(size);
        std::vector<block> blocks{{0, infinity, 0, 0}};  // the cumulative hazard starts at 0
        for (std::size_t j = 0; j < size; ++j) {
            const double shift = (slopes_[j] - (j + 1 < size ? slopes_[j + 1] : 0)) / weights[j + 1];
            block now{j, weights[j + 1], shift, shift};
            while (now.weight < infinity) {
                const block before = blocks.back();
                step[now.first] = now.first_shift - before.last_shift;
                const double gap = hazards_[now.first] + step[now.first];
                if (gap >= 0) {
                    break;
                }
                step[now.first] = -hazards_[now.first];
                const double correction = gap * now.weight / (before.weight + now.weight);
                now = {before.first, before.weight + now.weight, before.first_shift + correction,
                       now.last_shift + correction - gap};
                blocks.pop_back();
            }
            blocks.push_back(now);
        }
        return step;
    }

    /// Newton's step in all positive hazards together, as far as the first of them reaches 0.
    [[nodiscard]] vector joint_step() const {
        vector positive;
        vector slopes;
        std::vector<std::size_t> before{0};
        for (std::size_t j = 0; j < hazards_.size(); ++j) {
            if (hazards_[j] > 0) {
                positive.push_back(hazards_[j]);
                slopes.push_back(slopes_[j]);
            }
            before.push_back(positive.size());
        }
        std::vector<weighted_range> bends = failures_.ranges();
        for (std::size_t i = 0; i < bends.size(); ++i) {
            bends[i] = {before[bends[i].first], before[bends[i].last], bends[i].weight * bends_[i]};
        }
        const vector found =
            conjugate_gradients({positive.size(), merged(std::move(bends))}, std::move(slopes), positive);
        vector step(hazards_.size());
        for (std::size_t j = 0; j < step.size(); ++j) {
            step[j] = hazards_[j] > 0 ? found[before[j]] : 0;
        }
        return step;
    }

    /// Preconditioned by the proportional step.
    static vector conjugate_gradients(const range_sums<>& bends, vector residual, const vector& hazards) {
        constexpr int max_iterations = 100;
        constexpr double enough = 1e-8;  // of the squared residual
        vector scales = bends.covering(bends.within(hazards));
        std::transform(hazards.begin(), hazards.end(), scales.begin(), scales.begin(), std::divides{});
        vector step(hazards.size());
        vector direction(hazards.size());
        vector scaled(hazards.size());
        double first = 0;
        double last = infinity;
        for (int iteration = 0; iteration < max_iterations; ++iteration) {
            std::transform(residual.begin(), residual.end(), scales.begin(), scaled.begin(), std::multiplies{});
            const double left = dot(residual, scaled);
            first = iteration == 0 ? left : first;
            double room = infinity;
            for (std::size_t j = 0; j < step.size(); ++j) {
                direction[j] = scaled[j] + left / last * direction[j];
                room = direction[j] < 0 ? std::min(room, (hazards[j] + step[j]) / -direction[j]) : room;
            }
            const vector change = bends.covering(bends.within(direction));
            const double length = left / dot(change, direction);
            for (std::size_t j = 0; j < step.size() && length > 0; ++j) {
                step[j] += std::min(length, room) * direction[j];
                residual[j] -= length * change[j];
            }
            if (!(length > 0 && length < room && left > enough * first)) {
                break;
            }
            last = left;
        }
        return step;
    }

    /// Takes as much of a step as surely gains. Slopes tell that long after the likelihood's own change has rounded
    /// away: a concave function rises over a step by at least the mean of its slopes at the middle and the end.
    void advance(const vector& step) {
        constexpr int max_halvings = 60;
        const vector changes = failures_.within(step);
        const auto slope_at = [&, at_start = dot(step, slopes_)](double share) {
            double fall = 0;
            for (std::size_t i = 0; i < changes.size(); ++i) {
                const double change = share * changes[i];
                fall += failures_.ranges()[i].weight * changes[i] * std::expm1(change) /
                        (std::expm1(std::max(totals_[i] + change, 0.0)) * -std::expm1(-totals_[i]));
            }
            return at_start - fall;
        };
        double share = 1;
        double at_end = slope_at(share);
        for (int halving = 0; !(at_end >= 0); ++halving, share /= 2) {
            const double at_middle = slope_at(share / 2);
            if (at_middle + at_end >= 0) {
                break;
            }
            if (halving == max_halvings) {
                return;
            }
            at_end = at_middle;
        }
        std::transform(hazards_.begin(), hazards_.end(), step.begin(), hazards_.begin(),
                       [share](double hazard, double change) { return std::max(hazard + share * change, 0.0); });
        differentiate();
    }

    vector survivors_;
    range_sums<> failures_;
    vector hazards_;
    vector totals_;  ///< for each failure, the sum of its cells' hazards
    vector bends_;   ///< and minus the second derivative of one unit's term in that sum
    vector slopes_;
    vector curvatures_;
};

}  // namespace lifetest::detail
