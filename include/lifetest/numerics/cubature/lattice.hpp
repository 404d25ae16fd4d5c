#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>

namespace lifetest::detail {

struct lattice_plan {
    vector steps;
    double offset = 0;  ///< of every coordinate, in steps
    double fall = 0;    ///< of the log weight from its top, at which the lattice ends
    std::size_t max_points = 0;
    /// The log size of a function of the positions, over its mean. Points are also kept where that makes them matter.
    std::function<double(vector_view)> tilt{};
};

/// The trapezoid rule, whose error falls exponentially for a smooth density. It spreads from the seeds to wherever
/// there is mass, line by line, so it follows a curved ridge or a long tail, and its steps lengthen far from the
/// centre.
template <on_demand = 0>
class lattice_filler {
public:
    lattice_filler(whitened_density density, const lattice_plan& plan)
        : density_{density}, plan_{plan}, last_{plan.steps.size() - 1}, at_(last_ + 1), positions_(last_ + 1) {
        result_.positions = matrix{0, last_ + 1};
    }

    /// Empty if the points run out.
    std::optional<point_set<>> fill(const std::vector<vector>& seeds) {
        for (const vector& seed : seeds) {
            lattice_index index{};
            for (std::size_t k = 0; k <= last_; ++k) {
                const double steps = stretch * std::asinh(seed[k] / stretch) / plan_.steps[k];
                index[k] = static_cast<std::int16_t>(std::clamp(std::round(steps), -farthest / 2.0, farthest / 2.0));
            }
            const int along = std::exchange(index[last_], 0);
            waiting_.push_back({index, along - 1, along + 1, -infinity});
        }
        for (; !waiting_.empty() && !is_exhausted_; waiting_.pop_front()) {
            cover(waiting_.front());
        }
        if (is_exhausted_) {
            return std::nullopt;
        }
        result_.normalise();
        result_.lost_mass = std::exp(lost_.log() - result_.log_total);
        for (const double step : plan_.steps) {
            result_.log_total += std::log(step);
        }
        return std::move(result_);
    }

private:
    /// coordinate = this * sinh(steps / this): the spacing is even over the bulk, and doubles by 9.
    static constexpr double stretch = 5;
    static constexpr int farthest = 30'000;

    /// A range along the last axis in which the line beside has mass.
    struct request {
        lattice_index line;
        int first;
        int last;
        double beside;  ///< the highest log weight there
    };

    struct line {
        int first = 1;  ///< of the points that are evaluated
        int last = 0;
        std::array<double, 2> ends{unknown, unknown};
        int first_kept = farthest;
        int last_kept = -farthest;
        double top = -infinity;
    };

    struct node {
        double coordinate = unknown;
        double log_slope = 0;
    };

    const node& node_at(std::size_t axis, int index) {
        trivial_vector<node>& known = nodes_[axis];
        const auto place = static_cast<std::size_t>(index < 0 ? -2 * index - 1 : 2 * index);
        known.resize(std::max(known.size(), place + 1));
        if (is_nan(known[place].coordinate)) {
            const double t = plan_.steps[axis] * (index + plan_.offset) / stretch;
            known[place] = {stretch * std::sinh(t), std::log(std::cosh(t))};
        }
        return known[place];
    }

    /// Gives the log weight by which the point is kept or not.
    double evaluate(lattice_index index, int along, line& own, double beside) {
        index[last_] = static_cast<std::int16_t>(along);
        double log_weight = 0;
        for (std::size_t k = 0; k <= last_; ++k) {
            const node& each = node_at(k, index[k]);
            at_[k] = each.coordinate;
            log_weight += each.log_slope;
            is_exhausted_ = is_exhausted_ || std::abs(index[k]) >= farthest;
        }
        log_weight += density_(at_, positions_);
        is_exhausted_ = is_exhausted_ || result_.weights.size() >= plan_.max_points || log_weight == infinity;
        result_.indices.push_back(index);
        result_.weights.push_back(log_weight);
        result_.positions.add_row(positions_);
        if (is_nan(log_weight)) {
            lost_.add(is_nan(beside) ? 0 : 1, is_nan(beside) ? -infinity : beside);
            return unknown;
        }
        top_ = std::max(top_, log_weight);
        own.top = std::max(own.top, log_weight);
        const double importance =
            log_weight + (plan_.tilt && is_finite(log_weight) ? std::max(0.0, plan_.tilt(positions_)) : 0);
        if (is_kept(importance)) {
            own.first_kept = std::min(own.first_kept, along);
            own.last_kept = std::max(own.last_kept, along);
        }
        return importance;
    }

    [[nodiscard]] bool is_kept(double importance) const { return importance > top_ - plan_.fall; }

    void cover(const request& wanted) {
        line& own = lines_[wanted.line];
        const std::pair before{own.first_kept, own.last_kept};
        if (own.first > own.last) {
            own.first = own.last = (wanted.first + wanted.last) / 2;
            own.ends.fill(evaluate(wanted.line, own.first, own, wanted.beside));
        }
        while (!is_exhausted_ && (own.first > wanted.first || is_kept(own.ends[0]))) {
            own.ends[0] = evaluate(wanted.line, --own.first, own, own.ends[0]);
        }
        while (!is_exhausted_ && (own.last < wanted.last || is_kept(own.ends[1]))) {
            own.ends[1] = evaluate(wanted.line, ++own.last, own, own.ends[1]);
        }
        for (std::size_t k = 0; k < last_ && before != std::pair{own.first_kept, own.last_kept}; ++k) {
            for (const int side : {-1, 1}) {
                lattice_index next = wanted.line;
                next[k] = static_cast<std::int16_t>(next[k] + side);
                waiting_.push_back({next, own.first_kept, own.last_kept, own.top});
            }
        }
    }

    whitened_density density_;
    const lattice_plan& plan_;
    std::size_t last_;
    vector at_;
    vector positions_;
    std::array<trivial_vector<node>, max_lattice_dimension> nodes_;
    std::map<lattice_index, line> lines_;
    std::deque<request> waiting_;
    point_set<> result_;
    double top_ = -infinity;
    log_sum lost_;
    bool is_exhausted_ = false;
};

/// Two interleaved lattices err alike where a ridge or a level set runs along their diagonal. What the coarser pair
/// really missed shows by how much, and a smooth integrand's error falls at least as the power 1.5 of that. The values
/// and errors are relative, and `coarser` is unknown for the first pair.
inline double lattice_error(const estimate& own, const estimate& coarser) {
    constexpr double untested = 100;
    if (is_nan(coarser.value)) {
        return untested * own.error;
    }
    const double change = std::abs(own.value - coarser.value);
    return larger(own.error,
                  change * std::min(1.0, std::max(own.error / std::max(coarser.error, epsilon), std::sqrt(change))));
}

/// For each axis, how far every other point's sum lies from the whole: the error that twice the step would have.
template <on_demand = 0>
vector coarse_errors(const stable_vector<point_set<>>& lattices) {
    vector errors(lattices.front().positions.columns());
    for (std::size_t k = 0; k < errors.size(); ++k) {
        for (const point_set<>& each : lattices) {
            double sum = 0;
            for (std::size_t i = 0; i < each.weights.size(); ++i) {
                sum += each.indices[i][k] % 2 == 0 ? each.weights[i] : -each.weights[i];
            }
            errors[k] = std::hypot(errors[k], sum);
        }
    }
    return errors;
}

}  // namespace lifetest::detail
