#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

struct lattice_plan {
    vector steps;
    double offset = 0;  ///< of every coordinate, in steps
    double fall = 0;    ///< of the log weight from its top, at which the lattice ends
    std::size_t max_points = 0;
    /// For rows of positions, the log size of a function over its mean. Points are also kept where that makes them
    /// matter.
    shared_function<void(vector_view, double*)> tilt{};
};

/// The trapezoid rule, whose error falls exponentially for a smooth density. It spreads from the seeds to wherever
/// there is mass, line by line, so it follows a curved ridge or a long tail, and its steps lengthen far from the
/// centre. All the lines that want points get them together.
template <on_demand = 0>
class lattice_filler {
public:
    lattice_filler(whitened_density density, const lattice_plan& plan)
        : density_{density}, plan_{plan}, size_{plan.steps.size()}, last_{size_ - 1} {}

    /// Its points are in the order of their indices. Empty if they run out.
    [[gnu::cold]] std::optional<point_set<>> fill(const std::vector<vector>& seeds) {
        for (const vector& seed : seeds) {
            lattice_index index{};
            for (std::size_t k = 0; k <= last_; ++k) {
                const double steps = stretch * std::asinh(seed[k] / stretch) / plan_.steps[k];
                index[k] = static_cast<std::int16_t>(std::clamp(std::round(steps), -farthest / 2.0, farthest / 2.0));
            }
            const int along = std::exchange(index[last_], 0);
            ask(index, {along - 1, along + 1}, -infinity);
        }
        while (!waiting_.empty()) {
            if (!grow(std::exchange(waiting_, {}))) {
                return std::nullopt;
            }
        }
        return in_order();
    }

private:
    /// coordinate = this * sinh(steps / this): the spacing is even over the bulk, and doubles by 9.
    static constexpr double stretch = 5;
    static constexpr int farthest = 30'000;

    /// Of indices along the last axis. It starts empty.
    struct run {
        int first = farthest;
        int last = -farthest;

        [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(last - first) + 1; }
        [[nodiscard]] run with(const run& other) const {
            return {std::min(first, other.first), std::max(last, other.last)};
        }
        bool operator==(const run&) const = default;
    };

    struct line {
        lattice_index index{};
        run evaluated{};
        run wanted{};
        run kept{};
        run announced{};  ///< to the lines beside
        double top = -infinity;
        double beside = -infinity;  ///< the highest log weight of the line that asked for it first
        std::size_t offset = 0;     ///< of its points in the result
    };

    struct place {
        line* on;
        int along;
    };

    /// The points that were evaluated together.
    struct wave {
        std::vector<place> places;
        matrix positions;
        vector log_weights;
    };

    struct node {
        double coordinate = unknown;
        double log_slope = 0;
    };

    const node& node_at(std::size_t axis, int index) {
        trivial_vector<node>& known = nodes_[axis];
        const auto slot = static_cast<std::size_t>(index < 0 ? -2 * index - 1 : 2 * index);
        if (slot >= known.size()) {
            known.resize(2 * slot + 2);
        }
        if (is_nan(known[slot].coordinate)) {
            const double t = plan_.steps[axis] * (index + plan_.offset) / stretch;
            known[slot] = {stretch * std::sinh(t), std::log(std::cosh(t))};
        }
        return known[slot];
    }

    void ask(const lattice_index& index, const run& wanted, double beside) {
        line& own = lines_.try_emplace(index, line{.index = index, .beside = beside}).first->second;
        widen(own, wanted);
    }

    void widen(line& own, const run& wanted) {
        const bool was_done = own.wanted == own.evaluated;
        own.wanted = own.wanted.with(wanted);
        if (was_done && own.wanted != own.evaluated) {
            waiting_.push_back(&own);
        }
    }

    /// False if the points run out.
    bool grow(const trivial_vector<line*>& lines) {
        wave& made = waves_.emplace_back();
        for (line* each : lines) {
            for (int along = each->wanted.first; along <= each->wanted.last; ++along) {
                if (along < each->evaluated.first || along > each->evaluated.last) {
                    made.places.push_back({each, along});
                }
            }
            each->evaluated = each->wanted;
        }
        points_ += made.places.size();
        const vector importances = points_ <= plan_.max_points ? evaluate(made) : vector{};
        if (importances.empty() || top_ == infinity) {
            return false;
        }
        for (std::size_t i = 0; i < importances.size(); ++i) {
            const auto [own, along] = made.places[i];
            own->top = std::max(own->top, made.log_weights[i]);
            own->kept = importances[i] > top_ - plan_.fall ? own->kept.with({along, along}) : own->kept;
        }
        for (line* each : lines) {
            spread_from(*each);
        }
        return true;
    }

    /// Gives the log weights by which the points are kept or not. Empty if one lies too far out.
    vector evaluate(wave& made) {
        const std::size_t count = made.places.size();
        matrix whitened{count, size_};
        made.positions = matrix{count, size_};
        made.log_weights.resize(count);
        for (std::size_t i = 0; i < count; ++i) {
            for (std::size_t k = 0; k <= last_; ++k) {
                const int index = k < last_ ? made.places[i].on->index[k] : made.places[i].along;
                if (std::abs(index) >= farthest) {
                    return {};
                }
                const node& each = node_at(k, index);
                whitened[i][k] = each.coordinate;
                made.log_weights[i] += each.log_slope;
            }
        }
        vector importances(count);
        for_each_batch(count, [&](std::size_t first, std::size_t own) {
            const std::span<double> positions = made.positions.cells().subspan(first * size_, own * size_);
            density_(whitened.cells().subspan(first * size_, own * size_), positions, &made.log_weights[first]);
            if (plan_.tilt) {
                plan_.tilt(positions, &importances[first]);
            }
        });
        for (std::size_t i = 0; i < count; ++i) {
            top_ = std::max(top_, made.log_weights[i]);
            importances[i] = made.log_weights[i] + (is_finite(made.log_weights[i]) ? std::max(0.0, importances[i]) : 0);
        }
        return importances;
    }

    /// Lengthens a line that ends in mass, and once it does not, asks for those beside.
    void spread_from(line& own) {
        constexpr int stride = 2;
        const run kept = own.kept;
        const bool is_open = kept.first == own.evaluated.first || kept.last == own.evaluated.last;
        if (is_open) {
            widen(own, {kept.first - (kept.first == own.evaluated.first ? stride : 0),
                        kept.last + (kept.last == own.evaluated.last ? stride : 0)});
        }
        if (is_open || std::exchange(own.announced, kept) == kept) {
            return;
        }
        for (std::size_t k = 0; k < last_; ++k) {
            for (const int side : {-1, 1}) {
                lattice_index next = own.index;
                next[k] = static_cast<std::int16_t>(next[k] + side);
                ask(next, kept, own.top);
            }
        }
    }

    [[nodiscard]] point_set<> in_order() {
        std::size_t offset = 0;
        for (auto& [index, own] : lines_) {
            own.offset = offset;
            offset += own.evaluated.size();
        }
        point_set<> result{matrix{points_, size_}, vector(points_), unknown, trivial_vector<lattice_index>(points_)};
        for (const wave& each : waves_) {
            for (std::size_t i = 0; i < each.places.size(); ++i) {
                const auto [own, along] = each.places[i];
                const std::size_t slot = own->offset + static_cast<std::size_t>(along - own->evaluated.first);
                std::copy_n(each.positions[i].begin(), size_, result.positions[slot].begin());
                result.weights[slot] = each.log_weights[i];
                result.indices[slot] = own->index;
                result.indices[slot][last_] = static_cast<std::int16_t>(along);
            }
        }
        const double log_lost = log_lost_mass(result.weights);
        result.normalise();
        result.lost_mass = std::exp(log_lost - result.log_total);
        for (const double step : plan_.steps) {
            result.log_total += std::log(step);
        }
        return result;
    }

    /// A point that could not be evaluated is taken to weigh as much as one next to it.
    [[nodiscard]] double log_lost_mass(const vector& log_weights) const {
        log_sum lost;
        for (const auto& [index, own] : lines_) {
            const vector_view logs = vector_view{log_weights}.subspan(own.offset, own.evaluated.size());
            for (std::size_t i = 0; i + 1 < logs.size(); ++i) {
                if (is_nan(logs[i]) != is_nan(logs[i + 1])) {
                    lost.add(1, std::fmax(logs[i], logs[i + 1]));
                }
            }
            if (std::all_of(logs.begin(), logs.end(), is_nan<double>)) {
                lost.add(1, own.beside);
            }
        }
        return lost.log();
    }

    whitened_density density_;
    const lattice_plan& plan_;
    std::size_t size_;
    std::size_t last_;
    std::array<trivial_vector<node>, max_lattice_dimension> nodes_;
    std::map<lattice_index, line> lines_;
    trivial_vector<line*> waiting_;
    stable_vector<wave> waves_;
    std::size_t points_ = 0;
    double top_ = -infinity;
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

/// The same for a smooth integrand, whose two sums should err in opposite ways. As far as the coarser pair's mean was
/// no better than either, they erred alike, and such an error may fall slowly.
inline double smooth_lattice_error(const estimate& own, const estimate& coarser) {
    const double change = std::abs(own.value - coarser.value);
    return std::fmax(lattice_error(own, coarser), change * std::min(1.0, 4 * change / coarser.error));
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
