#pragma once

#include <algorithm>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/number.hpp>
#include <lifetest/numerics/quadrature/integrand_facts.hpp>
#include <lifetest/numerics/quadrature/log_integral.hpp>
#include <lifetest/numerics/quadrature/tail_edges.hpp>

namespace lifetest::detail {

/// A density beyond its last panel on one side, at distances that grow geometrically. It has no mass to speak of there,
/// but its product with an unbounded function may have. Points are made on first use.
template <on_demand = 0>
class outer_tail {
public:
    /// `source` must outlive this object. `is_log_concave` promises that an integrable product that has faded and is
    /// falling never returns.
    outer_tail(const node_source& source, const peak& top, double edge, bool is_log_concave)
        : source_{&source}, top_{top}, edge_{edge}, is_log_concave_{is_log_concave} {}

    [[nodiscard]] double edge() const { return edge_; }

    /// The logarithm of a product at one point, times its distance from the mode: about the integral from there on.
    struct height {
        std::size_t index = 0;
        double log_size = 0;
    };

    struct profile {
        trivial_vector<height> heights;
        bool diverges = false;  ///< by plain numerical evidence; never set for a function declared integrable
    };

    /// Follows a product outward until it is sure to stay below e^log_negligible, or for as long as it can be trusted.
    [[nodiscard]] profile follow(log_integrand function, const integrand_facts& facts, double log_negligible) const {
        profile result;
        graph_point before;
        const point* at = nullptr;
        for (std::size_t index = 0; at == nullptr || fits_double(std::abs(at->position) + 1); ++index) {
            at = &after(at);
            const double distance = std::abs(at->position - top_.position);
            const double log_mass = at->node.log_density + std::log(distance);
            const double fall = top_.height - at->node.log_density;
            if (!is_finite(fall) || (facts.is_integrable && fall > trusted_fall)) {
                break;
            }
            if (log_mass + facts.log_bound < log_negligible) {
                result.heights.push_back({index, log_mass + facts.log_bound});
                break;
            }
            const double size = log_mass + value_at(function, at->position, at->node).log;
            if (is_nan(size) || (size == infinity && (facts.is_integrable || fall > trusted_fall))) {
                break;
            }
            if (fall > trusted_fall && std::abs(size) < trusted_share * fall) {
                continue;
            }
            const graph_point here{distance, size - std::log(distance)};
            const bool is_first = result.heights.empty();
            const bool falling = is_first || size < result.heights.back().log_size;
            result.diverges =
                !facts.is_integrable && size > -infinity &&
                (size == infinity ||
                 (!is_first && plainly_diverges(before, here, top_.width, level_share * (fall + std::abs(size)))));
            result.heights.push_back({index, size});
            before = here;
            if (size == infinity ||
                (facts.is_integrable && is_log_concave_ && !is_first && falling && size < log_negligible)) {
                break;
            }
        }
        // A long step that ended the search early may have passed over the place where a product that is still small
        // turns.
        const bool may_turn = before.x > past_locations && fits_double(before.x * longest_stretch) &&
                              before.y < top_.height + largest_safe_log;
        result.diverges = result.diverges && !may_turn;
        return result;
    }

    /// Adds the panels between the edge and the point of this index.
    void extend(log_integral<>& integral, std::size_t last) const {
        const point* inner = &after(nullptr);
        for (std::size_t index = 0; index < last; ++index) {
            const point& outer = after(inner);
            integral.add(outer.inward.get([&] {
                return panel<>{*source_, std::min(inner->position, outer.position),
                               std::max(inner->position, outer.position)};
            }));
            inner = &outer;
        }
    }

private:
    struct point {
        double position;
        lone_node node;
        lazy<panel<>> inward{};  ///< from the point before
        lazy<point> next{};
    };

    static constexpr double past_locations = 1e20;
    static constexpr double longest_stretch = 1e10;  ///< which covers the rest of a double's range in 28 steps
    /// Past this fall of the log density, its rounding can outweigh what a function adds. The sum is then trusted only
    /// if it is at least the share below of the fall.
    static constexpr double trusted_fall = 1e10;
    static constexpr double trusted_share = 1e-9;
    static constexpr double level_share = 1e-11;  ///< of the logarithms: the noise in a product that is level

    /// Short steps over the range of a log shape (up to 300), and long ones beyond any ordinary location.
    static double stretch_at(double distance) {
        constexpr double past_shapes = 100;
        if (distance < past_shapes) {
            return 2;
        }
        return distance < past_locations ? 4 : longest_stretch;
    }

    /// The first point if `previous` is null.
    [[nodiscard]] const point& after(const point* previous) const {
        return (previous != nullptr ? previous->next : first_).get([&] {
            const double distance = previous != nullptr ? previous->position - top_.position : 0;
            const double position =
                previous != nullptr ? top_.position + distance * stretch_at(std::abs(distance)) : edge_;
            return point{position, node_at(*source_, position)};
        });
    }

    const node_source* source_;
    peak top_;
    double edge_;
    bool is_log_concave_;
    lazy<point> first_;
};

}  // namespace lifetest::detail
