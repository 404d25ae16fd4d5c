#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/search/peak.hpp>
#include <lifetest/numerics/tolerances.hpp>

namespace lifetest::detail {

/// The edges of the panels on one side of a mode.
struct tail_edges {
    enum class end {
        faded,        ///< the mass beyond is negligible
        cliff,        ///< the density is 0 beyond
        infinite,     ///< the density is so beyond
        not_falling,  ///< as far as the last edge
        lost          ///< the density cannot be evaluated far enough to say
    };

    std::vector<double> edges;  ///< outward from the mode
    end ending = end::faded;
};

/// What the length of a tail adds to its logarithm between two distances from a mode. One that falls too slowly may yet
/// be a slow exponential, so the length counts only once it has been followed over many decades.
inline double log_stretch(double nearer, double further, double width) {
    constexpr double many_decades = 1e9;
    return further > many_decades * width ? std::log(further / nearer) : 0;
}

/// Whether an integrand plainly has no integral, from its logarithm at two far distances from its mode.
inline bool plainly_diverges(const graph_point& nearer, const graph_point& further, double width, double noise) {
    constexpr double visible_fall = 1e-3;  // noise above this could make a falling integrand look level
    const double rise = further.y - nearer.y + log_stretch(nearer.x, further.x, width);
    return rise >= (noise < visible_fall ? -noise : noise);
}

/// Cuts one side of a density where it has fallen by chosen depths, so that each panel suits the quadrature rule.
template <on_demand = 0>
class tail_edge_search {
public:
    tail_edge_search(curve log_density, const peak& top, double direction)
        : log_density_{log_density}, top_{top}, direction_{direction} {}

    [[gnu::cold]] tail_edges run() {
        tail_edges result;
        sample earlier;
        while (result.edges.size() < max_edges) {
            const sample from = inner_;
            const sample beyond = advance(next_depth(from.depth));
            if (inner_.distance > from.distance) {
                result.edges.push_back(position(inner_.distance));
                earlier = from;
            }
            if (inner_.depth >= tabulated_fall) {
                return result;
            }
            if (std::isinf(beyond.depth)) {
                result.ending = beyond.depth > 0 ? tail_edges::end::cliff : tail_edges::end::infinite;
                return result;
            }
            if (is_nan(beyond.depth) || inner_.distance == from.distance) {
                break;
            }
        }
        const double noise = std::clamp(level_slope * inner_.distance, level_noise, largest_level_noise);
        if (earlier.distance > 0 && plainly_diverges(log_height(earlier), log_height(inner_), top_.width, noise)) {
            result.ending = tail_edges::end::not_falling;
        } else if (std::exp(-inner_.depth) > tolerable_lost_mass) {
            result.ending = tail_edges::end::lost;
        }
        return result;
    }

private:
    /// `depth` counts the length of the tail as well as its height, so that a slow tail is followed further.
    struct sample {
        double distance = 0;
        double depth = 0;
    };

    static constexpr std::size_t max_edges = 80;
    static constexpr double longest_stretch = 8;  ///< of the distance from one edge to the next
    static constexpr double slack = 1.3;          ///< the factor by which an edge may miss its depth
    static constexpr double level_noise = 1e-9;   ///< in a log density that is itself an integral
    static constexpr double level_slope = 1e-11;  ///< the noise that grows with the position, up to the next
    static constexpr double largest_level_noise = 1e-5;
    static constexpr int max_attempts = 60;          ///< enough to bisect down to a cliff
    static constexpr int max_failures = 8;           ///< bisections towards where the density is lost
    static constexpr int interpolated_attempts = 6;  ///< after these, the depth is clearly no power of the distance
    static constexpr double least_progress = 0.1;    ///< as a share of the bracket, or as a depth

    /// The rule integrates a normal density to rounding between these: the centre, the shoulder and the tail.
    static double next_depth(double depth) {
        constexpr double centre = 2.4;
        constexpr double shoulder = 27;
        constexpr double nearly_shoulder = 16;
        if (depth < centre / 2) {
            return centre;
        }
        return depth < nearly_shoulder ? shoulder : slack * tabulated_fall;
    }

    [[nodiscard]] double position(double distance) const { return top_.position + direction_ * distance; }
    [[nodiscard]] double log_length(double distance) const {
        return std::log(std::max(distance / (2 * top_.width), 1.0));
    }
    [[nodiscard]] graph_point log_height(const sample& at) const {
        return {at.distance, -at.depth - log_length(at.distance)};
    }

    [[nodiscard]] sample look(double distance) const {
        return {distance, top_.height - log_density_(position(distance)) - log_length(distance)};
    }

    /// Moves `inner_` to about the target depth, or by the longest stretch. If something is in the way, it stops short
    /// and returns the obstacle.
    [[gnu::cold]] sample advance(double target) {
        const double limit = longest_stretch * std::max(inner_.distance, top_.width);
        sample outer{infinity, 0};
        for (int attempt = 0, failures = 0; attempt < max_attempts && failures < max_failures; ++attempt) {
            const sample next = look(std::min(propose(outer, target, attempt), limit));
            if (next.depth == -infinity) {
                return next;
            }
            if (!(next.depth <= slack * target)) {
                outer = next;
                failures += static_cast<int>(is_nan(next.depth));
                continue;
            }
            inner_ = next;
            if (slack * next.depth >= target || next.distance >= limit) {
                return next;
            }
        }
        // A finite jump is passed like any other point.
        inner_ = is_finite(outer.depth) && is_finite(outer.distance) ? outer : inner_;
        return outer;
    }

    /// Depth is taken to grow as a power of distance: the square at first, later whatever the bracket shows.
    [[nodiscard]] double propose(const sample& outer, double target, int attempt) const {
        if (outer.distance == infinity) {
            const double power = attempt == 0 ? 0.5 : 1;
            return inner_.distance == 0
                       ? top_.width * std::sqrt(2 * target)
                       : inner_.distance * std::pow(target / std::max(inner_.depth, least_progress), power);
        }
        const double gap = outer.distance - inner_.distance;
        if (!is_finite(outer.depth) || attempt > interpolated_attempts) {
            return inner_.distance + gap / 2;
        }
        const double share = inner_.depth <= 0 ? std::sqrt(target / outer.depth)
                                               : std::log(target / inner_.depth) / std::log(outer.depth / inner_.depth);
        return inner_.distance + gap * std::max(share, least_progress);
    }

    curve log_density_;
    peak top_;
    double direction_;
    sample inner_;
};

}  // namespace lifetest::detail
