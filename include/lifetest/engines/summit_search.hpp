#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/model/named_density.hpp>
#include <lifetest/numerics/linear/ascent.hpp>
#include <lifetest/numerics/search/extrapolated_derivative.hpp>
#include <lifetest/numerics/search/polish.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// Where a climb ended.
struct summit {
    enum class outcome {
        smooth,   ///< a maximum inside the ranges
        edge,     ///< a maximum at an end of a range, or at a corner
        endless,  ///< it is level, or it kept rising
        lost
    };

    vector position;
    double height = unknown;
    outcome kind = outcome::lost;
    matrix frame{};        ///< if smooth, the curvature along its rows is the identity
    std::size_t edge = 0;  ///< the place of an unknown that is at its edge

    [[nodiscard]] bool is_maximum() const { return kind == outcome::smooth || kind == outcome::edge; }
};

/// Locates the maxima of a function of the coordinates of a `named_density`, and their curvature, to nearly all digits.
template <on_demand = 0>
class summit_search {
public:
    /// The density must outlive this object.
    summit_search(const named_density<>& density, const shared_function<double(vector_view)>& height)
        : density_{density},
          surface_{height,
                   [height, &units = density.units](vector_view x, const matrix& frame) {
                       return expand_by_differences(height, x, frame, units);
                   },
                   density.units} {}

    /// About the number of terms in the likelihood.
    [[nodiscard]] double size_at(double height) const {
        return 1 + std::fmax(density_.model().facts().sample_size, std::abs(height));
    }

    /// The derivative of `f` at a top, along a direction whose length is about one standard deviation. `size` is that
    /// against which its error counts.
    [[nodiscard]] double derivative(function_ref<double(vector_view)> f, const summit& top, vector_view direction,
                                    int order, double size = 1) const {
        const double centre = f(top.position);
        const auto rise = [&](double t) { return f(plus_multiple(top.position, t, direction)) - centre; };
        // A likelihood of many terms is noisy, and nearly a parabola for many standard deviations.
        return extrapolated_derivative(rise, order, std::sqrt(size_at(top.height)) / 4, size);
    }

    /// Where the starts lead, with the highest first.
    [[nodiscard]] std::vector<summit> from_starts() const {
        constexpr std::size_t max_climbs = 8;  // on a curved ridge every start may seem to lie beyond a valley
        std::vector<summit> starts;
        for (const vector& start : density_.starts) {
            if (const double height = surface_.height(start); height > -infinity) {
                starts.push_back({start, height});
            }
        }
        std::sort(starts.begin(), starts.end(), is_higher);
        std::vector<summit> tops;
        for (const summit& start : starts) {
            const auto has_no_valley_to = [&](const summit& top) {
                const vector halfway = multiple(0.5, plus_multiple(start.position, 1, top.position));
                return surface_.height(halfway) >= start.height;
            };
            if (tops.size() < max_climbs && std::none_of(tops.begin(), tops.end(), has_no_valley_to)) {
                tops.push_back(from(start.position));
            }
        }
        if (tops.empty()) {
            tops.push_back({density_.starts.front()});
        }
        std::sort(tops.begin(), tops.end(), is_higher);
        return tops;
    }

    /// The highest maximum among those, or failing that the highest point.
    [[nodiscard]] summit highest_maximum() const {
        const std::vector<summit> tops = from_starts();
        const auto found = std::find_if(tops.begin(), tops.end(), [](const summit& top) { return top.is_maximum(); });
        return found != tops.end() ? *found : tops.front();
    }

    [[nodiscard]] summit from(const vector& start) const {
        constexpr double long_way = 12;  // in units, as for a search in one unknown
        const ascent_result rough = climb(start, std::vector<bool>(start.size()));
        std::optional<summit> top = rough.is_maximum() ? polished(rough) : std::nullopt;
        const bool is_far = scaled_norm(plus_multiple(rough.position, -1, start), density_.units) > long_way;
        if (!top && !is_far) {
            top = with_corners(rough.position);
        }
        if (top) {
            for (std::size_t i = 0; i < start.size(); ++i) {
                if (moves_to_end(*top, i)) {
                    top->kind = summit::outcome::edge;
                    top->edge = i;
                }
            }
            return *top;
        }
        const bool is_endless = rough.kind == ascent_result::outcome::level || rough.height == infinity || is_far;
        return {rough.position, std::fmax(rough.height, surface_.height(start)),
                is_endless ? summit::outcome::endless : summit::outcome::lost};
    }

    /// A rough maximum over the coordinates that are not held.
    [[nodiscard]] ascent_result climb(const vector& start, const std::vector<bool>& is_held,
                                      int max_iterations = 300) const {
        matrix frame{0, start.size()};
        for (std::size_t i = 0; i < start.size(); ++i) {
            if (!is_held[i]) {
                frame.add_row(first_step(i));
            }
        }
        if (frame.rows() == 0) {
            return {start, surface_.height(start), frame, ascent_result::outcome::maximum};
        }
        return ascent<>{surface_}.from(start, std::move(frame), max_iterations);
    }

private:
    static constexpr double usual_width = 0.25;  ///< in units: what ten or twenty failures leave

    static bool is_higher(const summit& a, const summit& b) { return a.height > b.height; }

    [[nodiscard]] vector first_step(std::size_t place) const {
        vector step(density_.units.size());
        step[place] = usual_width * density_.units[place];
        return step;
    }

    /// Newton's method with extrapolated derivatives. The last pass measures the curvature at the top itself.
    [[nodiscard]] std::optional<summit> polished(const ascent_result& rough) const {
        constexpr int max_iterations = 12;
        constexpr double last_step = 1e-6;  // in standard deviations; the error after it is about its square
        summit top{rough.position, rough.height, summit::outcome::smooth, rough.frame};
        const std::size_t size = top.frame.rows();
        double step = infinity;
        for (int iteration = 0; iteration < max_iterations && is_finite(top.height); ++iteration) {
            vector slopes(size);
            matrix curvature{size, size};
            for (std::size_t i = 0; i < size; ++i) {
                slopes[i] = derivative(surface_.height, top, top.frame[i], 1);
                curvature[i][i] = -derivative(surface_.height, top, top.frame[i], 2);
                for (std::size_t j = 0; j < i; ++j) {
                    const double both =
                        -derivative(surface_.height, top, plus_multiple(top.frame[i], 1, top.frame[j]), 2);
                    curvature[i][j] = curvature[j][i] = (both - curvature[i][i] - curvature[j][j]) / 2;
                }
            }
            const std::optional<matrix> lower = cholesky(curvature);
            if (!lower || is_nan(dot(slopes, slopes))) {
                break;
            }
            const matrix whitening = inverse_of_lower(*lower);
            top.frame = whitening * top.frame;
            slopes = whitening * slopes;
            add_multiple(top.position, 1, top.frame.combine(slopes));
            top.height = surface_.height(top.position);
            if (std::exchange(step, std::sqrt(dot(slopes, slopes))) < last_step && step < last_step) {
                return top;
            }
        }
        return std::nullopt;
    }

    /// Puts one coordinate exactly at an end that is near and as high, and says whether it did.
    bool moves_to_end(summit& at, std::size_t place) const {
        constexpr double same = 1e-6;    // the value is then within the square of this
        constexpr double nearby = 1e-3;  // a top with no slope at the end is too flat to be found closer
        vector end = at.position;
        end[place] = density_.axes[place].end_near(end[place]);
        const double distance = std::abs(end[place] - at.position[place]);
        if (distance < same ||
            (distance < nearby && surface_.height(end) >= at.height - log_noise(size_at(at.height)))) {
            at.position = std::move(end);
            return true;
        }
        return false;
    }

    /// The best value of one coordinate, given the others, with no use of derivatives.
    [[nodiscard]] peak best_along(vector_view x, std::size_t place) const {
        const auto along = [&](double to) {
            vector moved(x.begin(), x.end());
            moved[place] = to;
            return surface_.height(moved);
        };
        return bisect_peak(along, {x[place], along(x[place]), usual_width * density_.units[place]});
    }

    /// A prior may have a corner, and so may the likelihood where a threshold passes an observed time. Such a
    /// coordinate is held, and must still be best once the others have followed.
    [[nodiscard]] std::optional<summit> with_corners(const vector& start) const {
        constexpr int max_rounds = 4;
        summit top{start};
        for (int round = 0; round < max_rounds; ++round) {
            std::vector<bool> is_held(start.size());
            for (std::size_t i = 0; i < start.size(); ++i) {
                const peak best = best_along(top.position, i);
                top.position[i] = best.position;
                top.height = best.height;
                is_held[i] = moves_to_end(top, i) || is_nan(derivative(surface_.height, top, first_step(i), 2));
            }
            const auto first_held = std::find(is_held.begin(), is_held.end(), true);
            if (first_held == is_held.end()) {
                continue;
            }
            const ascent_result rest = climb(top.position, is_held);
            const std::optional<summit> best = rest.is_maximum() ? polished(rest) : std::nullopt;
            if (!best) {
                break;
            }
            top = {best->position,
                   best->height,
                   summit::outcome::edge,
                   {},
                   static_cast<std::size_t>(first_held - is_held.begin())};
            bool holds = true;
            for (std::size_t i = 0; i < start.size(); ++i) {
                holds = holds && (!is_held[i] || is_best_nearby(top, i));
            }
            if (holds) {
                return top;
            }
        }
        return std::nullopt;
    }

    /// Whether the height falls on both sides of a held coordinate, also when another moves a little. A corner that
    /// runs across the coordinates stops each of them, and yet may lead higher.
    [[nodiscard]] bool is_best_nearby(const summit& top, std::size_t place) const {
        constexpr double little = 1e-4;   // of a first step
        constexpr double unmoved = 1e-9;  // in units
        for (std::size_t other = 0; other < top.position.size(); ++other) {
            for (const double side : {-1, 1}) {
                const vector x = plus_multiple(top.position, other == place ? 0 : side * little, first_step(other));
                const peak found = best_along(x, place);
                summit best{x, found.height};
                best.position[place] = found.position;
                moves_to_end(best, place);
                const double beside = surface_.height(plus_multiple(top.position, side, first_step(place)));
                if (std::abs(best.position[place] - x[place]) > unmoved * density_.units[place] ||
                    !(beside < top.height - clear_drop(top.height))) {
                    return false;
                }
            }
        }
        return true;
    }

    const named_density<>& density_;
    surface surface_;
};

}  // namespace lifetest::detail
