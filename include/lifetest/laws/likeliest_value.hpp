#pragma once

#include <algorithm>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/laws/grouped_event.hpp>
#include <lifetest/numerics/search/polish.hpp>

namespace lifetest::detail {

/// The log density of a predicted time, less a constant, for given laws of life. Both must outlive it.
template <on_demand = 0>
class event_density {
public:
    axis line;

    event_density(const grouped_event<>& wanted, const group_lives& lives) : event_{wanted}, lives_{lives} {
        interval range = wanted.path().range(lives.front().support());
        // No unit fails before it reaches a threshold. The margin keeps rounding from leaving it short of that.
        if (const double start = lives.front().support().lower;
            wanted.wanted.kind == exposure_kind::waiting && wanted.wanted.ages.back().time < start) {
            range.lower = safe_wait_ = start * (1 + 2 * epsilon) - wanted.wanted.ages.back().time;
        }
        line = axis{range};
    }

    double operator()(double position) const {
        exposure<>::place x = event_.path().place_at(line, position);
        x.wait += safe_wait_;
        const auto [log_exposure, log_rate] = event_.accrued(lives_, x);
        const pivot& law = event_.wanted.reached;
        return log_exposure == infinity
                   ? unknown
                   : times_log(law.shape - 1, log_exposure) - law.rate * std::exp(log_exposure) +
                         times_log(law.earlier, log_cdf_from_log_cumulative(log_exposure)) + log_rate;
    }

    /// Its limit at an end of the range, approached from a position in the bulk.
    [[nodiscard]] double limit(double side, double start) const {
        constexpr double far_out = 25;   // a density with a limit is then within 1e-11 of it
        constexpr double growth = 1e-4;  // over the last fifth of that, which only an unbounded one shows
        if (!is_finite(line.value(side * infinity).value)) {
            return -infinity;
        }
        if (const double exact = (*this)(side * infinity); !is_nan(exact)) {
            return exact;
        }
        const double last = (*this)(start + side * far_out);
        if (last - (*this)(start + side * far_out * 0.8) > growth) {
            return infinity;
        }
        return last;
    }

    /// At steps of half a standard deviation of the pivot, so that every mode with some mass shows.
    [[nodiscard]] trivial_vector<graph_point> scan() const {
        constexpr int steps = 8;
        const double width = 1 / std::sqrt(event_.wanted.power_at_zero());
        trivial_vector<graph_point> points;
        for (int step = -steps; step <= steps; ++step) {
            const double position =
                line.position(event_.inverse(lives_, std::log(event_.wanted.reached.typical()) + step * width / 2));
            if (const double height = is_finite(position) ? (*this)(position) : unknown; is_finite(height)) {
                points.push_back({position, height});
            }
        }
        return points;
    }

private:
    const grouped_event<>& event_;
    const group_lives& lives_;
    double safe_wait_ = 0;
};

/// The value with the highest density, which may be an end of its range, and the log density there.
template <on_demand = 0>
graph_point likeliest_value(const grouped_event<>& wanted, const group_lives& lives) {
    const event_density<> density{wanted, lives};
    const trivial_vector<graph_point> points = density.scan();
    if (points.size() < 2) {
        return {unknown, unknown};
    }
    graph_point best{unknown, -infinity};
    double unsettled = -infinity;  // the highest that a search reached without finding a top
    for (std::size_t i = 0; i < points.size(); ++i) {
        const graph_point& before = points[i == 0 ? i : i - 1];
        const graph_point& after = points[i + 1 == points.size() ? i : i + 1];
        if (points[i].y < std::max(before.y, after.y)) {
            continue;
        }
        if (const peak found = find_peak(density, points[i].x, std::abs(after.x - before.x) / 2); !found.found()) {
            unsettled = larger(unsettled, found.height);
        } else if (const peak top = polish(density, found); top.height > best.y) {
            best = {density.line.value(top.position).value, top.height};
        }
    }
    for (const double side : {-1, 1}) {
        // An end wins a tie, since a search only comes within rounding of it.
        if (const double limit = density.limit(side, points[points.size() / 2].x);
            limit >= best.y - likelihood_noise(best.y)) {
            best = {density.line.value(side * infinity).value, limit};
        }
    }
    return best.y == infinity || best.y > unsettled - clear_drop(unsettled) ? best : graph_point{unknown, unknown};
}

}  // namespace lifetest::detail
