#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <lifetest/numerics/peak.hpp>

namespace lifetest::detail {

/// One side of a peak, cut where the density has fallen to chosen depths.
struct flank {
    enum class end { faded, cliff, level, lost };

    std::vector<double> edges;  ///< outward from the peak
    end ending = end::faded;
};

/// A density is followed until the mass beyond is about e^-48, or 1e-21.
inline constexpr double full_depth = 48;

class flank_walk {
public:
    flank_walk(curve log_density, const peak& top, double direction)
        : log_density_{log_density}, top_{top}, direction_{direction} {}

    flank run() {
        flank result;
        double earlier_depth = -infinity;
        while (result.edges.size() < 80) {
            const spot from = near_;
            const double target = from.depth < 1.2 ? 2.4 : from.depth < 16 ? 27 : 1.3 * full_depth;
            const spot beyond = advance(target);
            if (near_.distance > from.distance) {
                result.edges.push_back(position(near_.distance));
                earlier_depth = from.depth;
            }
            if (near_.depth >= full_depth) {
                return result;
            }
            if (beyond.depth == infinity) {
                result.ending = flank::end::cliff;
                return result;
            }
            if (!is_finite(beyond.depth) || near_.distance == from.distance) {
                near_.depth = beyond.depth == -infinity ? -infinity : near_.depth;
                break;
            }
        }
        if (near_.depth <= std::max(earlier_depth, 1.0)) {
            result.ending = flank::end::level;
        } else if (near_.depth < 22) {
            result.ending = flank::end::lost;
        }
        return result;
    }

private:
    /// `depth` counts the length of the tail as well as its height, so that a slow tail is followed further.
    struct spot {
        double distance = 0;
        double depth = 0;
    };

    [[nodiscard]] double position(double distance) const { return top_.position + direction_ * distance; }

    [[nodiscard]] spot look(double distance) const {
        const double length = std::log(std::max(distance / (2 * top_.width), 1.0));
        return {distance, top_.height - log_density_(position(distance)) - length};
    }

    /// Moves `near_` to about the target depth, or at most eight times as far out. If something is in the way,
    /// it stops short and returns the obstacle.
    spot advance(double target) {
        const double limit = 8 * std::max(near_.distance, top_.width);
        spot far{infinity, 0};
        for (int attempt = 0, walls = 0; attempt < 60 && walls < 8; ++attempt) {
            const spot next = look(std::min(propose(far, target, attempt), limit));
            if (next.depth == -infinity) {
                return next;
            }
            if (!(next.depth <= 1.3 * target)) {
                far = next;
                walls += static_cast<int>(is_nan(next.depth));
                continue;
            }
            near_ = next;
            if (next.depth >= 0.78 * target || next.distance >= limit) {
                return next;
            }
        }
        // A finite jump is passed like any other point.
        near_ = is_finite(far.depth) && is_finite(far.distance) ? far : near_;
        return far;
    }

    /// Depth is taken to grow as a power of distance: the square at first, later whatever the bracket shows.
    [[nodiscard]] double propose(const spot& far, double target, int attempt) const {
        if (far.distance == infinity) {
            const double power = attempt == 0 ? 0.5 : 1;
            return near_.distance == 0 ? top_.width * std::sqrt(2 * target)
                                       : near_.distance * std::pow(target / std::max(near_.depth, 0.1), power);
        }
        const double gap = far.distance - near_.distance;
        if (!is_finite(far.depth) || attempt > 6) {
            return near_.distance + gap / 2;
        }
        if (near_.depth <= 0) {
            return near_.distance + gap * std::max(std::sqrt(target / far.depth), 0.1);
        }
        return near_.distance + gap * std::max(std::log(target / near_.depth) / std::log(far.depth / near_.depth), 0.1);
    }

    curve log_density_;
    peak top_;
    double direction_;
    spot near_;
};

}  // namespace lifetest::detail
