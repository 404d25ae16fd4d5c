#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/laws/quantile_search.hpp>
#include <lifetest/numerics/axis.hpp>

namespace lifetest::detail {

/// Moves both ends of an interval at once, by the secant method, to where it leaves `outside` and the density of the
/// value is the same at both. That takes about a dozen evaluations of a smooth law with a mode inside.
template <on_demand = 0>
class equal_densities {
public:
    equal_densities(const quantile_search<>& law, const axis& line, double outside)
        : law_{law}, line_{line}, outside_{outside} {}

    /// In positions. Empty if the steps do not close in on a shortest interval.
    [[nodiscard]] std::optional<interval> from(const interval& start) const {
        constexpr int max_iterations = 12;
        constexpr double longest_move = 1.5;  // in normal scores, over which the local model of a tail is of some use
        constexpr int max_long_moves = 2;     // more, and the end of the support is the likeliest place
        constexpr double last_move = 1e-6;    // in normal scores: the error after it is its product with the one before
        std::array<end, 2> ends{end_at(start.lower, -1), end_at(start.upper, 1)};
        double earlier = 1;
        for (int iteration = 0, long_moves = 0; iteration < max_iterations; ++iteration) {
            // The mass that passes from the lower tail to the upper, and what the two tails have to spare.
            const auto& [lower, upper] = ends;
            const double spare = lower.tail + upper.tail - outside_;
            const double stiffness = lower.fall / lower.density + upper.fall / upper.density;
            const double passed =
                (lower.log_density - upper.log_density + spare * upper.fall / upper.density) / stiffness;
            if (!(stiffness > 0 && is_finite(passed))) {
                return std::nullopt;
            }
            // The end that moves outward leads, and the other takes up the rest.
            const std::size_t first = passed > 0 ? 0 : 1;
            const end& leading = ends[first];
            const end& trailing = ends[1 - first];
            const double wanted = (first == 0 ? passed : spare - passed) / leading.density * leading.score_slope;
            const double lead = std::clamp(wanted, -longest_move, longest_move);
            const double left = outside_ - std::exp(normal_log_survival(leading.score + lead));
            const double trail = left > 0 ? normal_inverse_log_survival(std::log(left)) - trailing.score : unknown;
            long_moves += static_cast<int>(lead != wanted);
            if (!is_finite(trail) || long_moves > max_long_moves) {
                return std::nullopt;
            }
            std::array<double, 2> next{};
            next[first] = leading.advanced(lead);
            next[1 - first] = trailing.advanced(trail);
            const double move = std::max(std::abs(lead), std::abs(trail));
            if (move < last_move && move * earlier < target_error / 10) {
                return interval{next[0], next[1]};
            }
            earlier = move;
            ends = {end_after(lower, next[0]), end_after(upper, next[1])};
        }
        return std::nullopt;
    }

private:
    /// Its slopes are taken outward.
    struct end {
        double position = 0;
        double direction = 0;
        double tail = 0;
        double density = 0;      ///< of the position
        double log_density = 0;  ///< of the value
        double score = 0;
        double score_slope = 0;
        double fall = 0;  ///< of the log density

        [[nodiscard]] double advanced(double scores) const { return position + direction * scores / score_slope; }
    };

    /// The fall is that of a law that is normal on its axis.
    [[nodiscard]] end end_at(double position, double direction) const {
        constexpr double step = 1e-4;  // of a difference that need only be rough
        const tails at = law_.at(position, outside_ / 8, true);
        const double tail = direction < 0 ? at.below : at.above;
        if (!(tail > 0 && tail < 1)) {
            return {.density = unknown};
        }
        const double score = normal_inverse_log_survival(std::log(tail));
        const double slope = at.density * std::exp(-normal_log_pdf(score));
        const double stretch = (line_.log_slope(position + direction * step) - line_.log_slope(position)) / step;
        return {position,
                direction,
                tail,
                at.density,
                std::log(at.density) - line_.log_slope(position),
                score,
                slope,
                score * slope + stretch};
    }

    /// The fall comes from the secant.
    [[nodiscard]] end end_after(const end& before, double position) const {
        constexpr double least_move = 1e-6;  // in normal scores: over less, the noise of the densities would show
        end after = end_at(position, before.direction);
        const double distance = before.direction * (position - before.position);
        after.fall = std::abs(distance) * before.score_slope > least_move
                         ? (before.log_density - after.log_density) / distance
                         : before.fall;
        return after;
    }

    const quantile_search<>& law_;
    const axis& line_;
    double outside_;
};

}  // namespace lifetest::detail
