#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <optional>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/linear/sparse_function.hpp>

namespace lifetest::detail {

/// The ends of a range, at which a coordinate turns back. An optimum at an end is then a plain one.
struct walls {
    interval range{-infinity, infinity};

    /// The coordinates that cover the range once.
    [[nodiscard]] interval span() const {
        if (is_finite(range.length())) {
            return {-std::numbers::pi * range.length() / 4, std::numbers::pi * range.length() / 4};
        }
        return {is_finite(range.lower) ? 0 : -infinity, is_finite(range.upper) ? 0 : infinity};
    }

    [[nodiscard]] double value(double u) const {
        if (const double half = range.length() / 2; is_finite(half)) {
            return range.lower + (half > 0 ? half + half * std::sin(u / half) : 0);
        }
        const double distance = u * u / (1 + std::hypot(1.0, u));
        if (is_finite(range.lower)) {
            return range.lower + distance;
        }
        return is_finite(range.upper) ? range.upper - distance : u;
    }

    /// Of a value outside, that of the nearest wall.
    [[nodiscard]] double coordinate(double y) const {
        y = std::clamp(y, range.lower, range.upper);
        if (const double half = range.length() / 2; is_finite(half)) {
            return half > 0 ? half * std::asin(std::min((y - range.lower) / half - 1, 1.0)) : 0;
        }
        const double distance = std::min(y - range.lower, range.upper - y);
        return is_finite(distance) ? std::copysign(std::sqrt(distance * (distance + 2)), span().upper - 1) : y;
    }
};

/// The coordinates in which a likelihood is searched. They are the model's sheared positions, with walls that keep a
/// search where it can be trusted: short of each limiting law, and for a confidence region also out of the spikes.
template <on_demand = 0>
class likelihood_chart {
public:
    /// The distance from a limiting law at which the walls stand. Towards a sharp end the likelihood is a narrow ridge,
    /// which a search can follow further only with the third parameter held.
    static double wall_distance(const limiting_law& limit) { return limit.has_sharp_end ? 6e-4 : 1e-4; }

    const statistical_model& model;
    surface likelihood;

    /// The model must outlive this object. `plain` is its log-likelihood over the positions. That of a
    /// confidence region has the model's `spikes`, or an empty layout.
    likelihood_chart(const statistical_model& source, const surface& plain, const spike_layout* spikes = nullptr)
        : model{source}, plain_{plain}, walls_(source.dimension()), is_for_region_{spikes != nullptr} {
        constexpr double least_log_gap = -16;  // a threshold is then at the first failure to rounding
        for (std::size_t place = 0; place < walls_.size(); ++place) {
            const unknown_parameter& each = model.unknowns()[place];
            if (each.limits != nullptr) {
                const auto wall = [](const limiting_law& limit) {
                    return std::asinh(limit.size_at(wall_distance(limit)));
                };
                walls_[place].range = {-wall(each.limits->front()), wall(each.limits->back())};
            } else if (is_log_gap(place)) {
                walls_[place].range = log_gaps_from(place, least_log_gap);
            } else if (place == label_gap()) {
                walls_[place].range.lower = 0;
            } else if (is_for_region_ && !spikes->clear.empty()) {
                walls_[place].range = spikes->clear[place];
            }
        }
        make_surface();
    }

    /// With other walls for one unknown, in the scale of `stretched`.
    likelihood_chart(const likelihood_chart& other, std::size_t place, const interval& range)
        : model{other.model}, plain_{other.plain_}, walls_{other.walls_}, is_for_region_{other.is_for_region_} {
        walls_[place].range = range;
        make_surface();
    }

    likelihood_chart(const likelihood_chart&) = delete;
    likelihood_chart& operator=(const likelihood_chart&) = delete;

    /// Whether the coordinates are the positions.
    [[nodiscard]] bool is_plain() const { return is_plain_; }
    [[nodiscard]] const walls& walls_of(std::size_t place) const { return walls_[place]; }

    /// The place at which the margin by which the labels are in order stands in for a position.
    [[nodiscard]] std::optional<std::size_t> label_gap() const {
        return is_for_region_ ? model.facts().label_place : std::nullopt;
    }

    /// Whether the walls bound the logarithm of the gap between a threshold and the first failure.
    [[nodiscard]] bool is_log_gap(std::size_t place) const {
        return is_for_region_ && model.unknowns()[place].is_threshold && model.unknowns()[place].is_reflected;
    }

    /// A threshold with a lower end turns back at it, where this scale has its 0.
    [[nodiscard]] interval log_gaps_from(std::size_t place, double least) const {
        return {least, has_lower_end(place) ? -least : infinity};
    }

    [[nodiscard]] vector positions(vector_view u) const {
        vector x(u.size());
        for (std::size_t place = 0; place < x.size(); ++place) {
            x[place] = unstretched(place, walls_[place].value(u[place]));
        }
        const double gap = label_gap() ? x[*label_gap()] : 0;
        model.shear(x, 1);
        if (label_gap()) {
            double& own = x[*label_gap()];
            own = 0;
            own = (model.label_disorder(model.values(x)) + gap) * model.facts().label_sign;
        }
        return x;
    }

    /// Of positions beyond a wall, those of a point at it.
    [[nodiscard]] vector coordinates(vector x) const {
        const double gap = label_gap() ? -model.label_disorder(model.values(x)) : 0;
        model.shear(x, -1);
        for (std::size_t place = 0; place < x.size(); ++place) {
            x[place] = walls_[place].coordinate(place == label_gap() ? gap : stretched(place, x[place]));
        }
        return x;
    }

    /// A function of the positions, which must outlive the result, as one of the coordinates.
    [[nodiscard]] sparse_function<> over(const sparse_function<>& g) const {
        return is_plain_ ? g : sparse_function<>{[this, &g](vector_view u) { return g.value(positions(u)); }};
    }

    [[nodiscard]] bool is_at_wall(vector_view u, std::size_t place) const {
        constexpr double nearly = 1e-3;
        const walls& own = walls_[place];
        return std::min(own.value(u[place]) - own.range.lower, own.range.upper - own.value(u[place])) < nearly;
    }

    /// Whether a wall that the model has set against a spike is reached.
    [[nodiscard]] bool is_at_spike(vector_view u, std::size_t place) const {
        return model.unknowns()[place].limits == nullptr && !is_log_gap(place) && place != label_gap() &&
               is_at_wall(u, place);
    }

private:
    [[nodiscard]] bool has_lower_end(std::size_t place) const {
        return is_finite(model.unknowns()[place].line.range().lower);
    }

    /// A position in the scale in which the likelihood changes evenly.
    [[nodiscard]] double stretched(std::size_t place, double position) const {
        if (is_log_gap(place)) {
            return std::log(has_lower_end(place) ? std::tan(std::asin(std::abs(std::sin(position))) / 2)
                                                 : std::abs(position));
        }
        return model.unknowns()[place].limits != nullptr ? std::asinh(position) : position;
    }

    [[nodiscard]] double unstretched(std::size_t place, double y) const {
        if (is_log_gap(place)) {
            return has_lower_end(place) ? 2 * std::atan(std::exp(-std::abs(y))) : std::exp(y);
        }
        return model.unknowns()[place].limits != nullptr ? std::sinh(y) : y;
    }

    void make_surface() {
        const auto is_open = [](const walls& each) {
            return !is_finite(each.range.lower) && !is_finite(each.range.upper);
        };
        is_plain_ = std::all_of(walls_.begin(), walls_.end(), is_open);
        likelihood = plain_;
        if (!is_plain_) {
            likelihood.height = [this](vector_view u) { return plain_.height(positions(u)); };
            likelihood.expand = [this](vector_view u, const matrix& frame) {
                return expand_by_differences(likelihood.height, u, frame, likelihood.units,
                                             model.edge_width(positions(u)));
            };
        }
    }

    surface plain_;
    trivial_vector<walls> walls_;
    bool is_for_region_;
    bool is_plain_ = true;
};

}  // namespace lifetest::detail
