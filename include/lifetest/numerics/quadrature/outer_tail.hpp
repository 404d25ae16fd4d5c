#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/number.hpp>
#include <lifetest/numerics/quadrature/integrand_facts.hpp>
#include <lifetest/numerics/quadrature/log_integral.hpp>
#include <lifetest/numerics/quadrature/tail_edges.hpp>
#include <lifetest/numerics/quadrature/tail_outlook.hpp>

namespace lifetest::detail {

/// A density beyond its last panel on one side, at distances that grow geometrically. It has no mass to speak of there,
/// but its product with an unbounded function may have. Points are made on first use.
template <on_demand = 0>
class outer_tail {
public:
    /// `source` must outlive this object. `is_log_concave` promises that an integrable product that has faded and is
    /// falling never returns. `is_closed` says that the variable ends at a bound there, at which a function may settle.
    outer_tail(const node_source& source, const peak& top, double edge, bool is_log_concave, bool is_closed)
        : source_{&source}, top_{top}, edge_{edge}, is_log_concave_{is_log_concave}, is_closed_{is_closed} {}

    [[nodiscard]] double edge() const { return edge_; }

    /// The logarithm of a product at one point, times its distance from the mode: about the integral from there on.
    struct height {
        std::size_t index = 0;
        double log_size = 0;
    };

    struct profile {
        trivial_vector<height> heights;
        outlook beyond = outlook::falls;  ///< always that for a function that is declared integrable
        double share = 0;  ///< of the density's fall that the function takes back in the end, if that is steady
    };

    /// Follows a product outward until it is sure to stay below e^log_negligible, or for as long as it can be trusted.
    [[nodiscard, gnu::cold]] profile follow(log_integrand function, const integrand_facts& facts,
                                            double log_negligible) const {
        profile result;
        tail_sample before;
        double earlier_share = unknown;
        bool has_soared = false;
        const point* at = nullptr;
        for (std::size_t index = 0; at == nullptr || fits_double(std::abs(at->position) + 1); ++index) {
            at = &after(at);
            tail_sample here{std::abs(at->position - top_.position), top_.height - at->node.log_density};
            if (here.distance == infinity || here.fall == -infinity ||
                (facts.is_integrable && here.fall > trusted_fall)) {
                result.beyond = here.fall == -infinity ? outlook::diverges : result.beyond;
                break;
            }
            if (const double most = log_mass(here) + facts.log_bound; is_finite(most) && most < log_negligible) {
                result.heights.push_back({index, most});
                break;
            }
            here.log_value = is_finite(here.fall) ? value_at(function, at->position, at->node).log : unknown;
            const double size = log_mass(here) + here.log_value;
            if (is_nan(size) || (size == infinity && (facts.is_integrable || here.fall > trusted_fall))) {
                const bool has_weight = !result.heights.empty() && result.heights.back().log_size > log_negligible;
                if ((!facts.is_integrable || has_weight) && facts.log_bound == infinity && before.fall < trusted_fall) {
                    approach_loss(function, facts.blamed, before, here.distance, index, result);
                }
                break;
            }
            if (here.fall > trusted_fall && std::abs(size) < trusted_share * here.fall) {
                continue;
            }
            const bool has_faded =
                !result.heights.empty() && size < std::min(result.heights.back().log_size, log_negligible);
            result.heights.push_back({index, size});
            result.beyond = size == infinity || plainly_rises(before, here) ? outlook::diverges : outlook::falls;
            has_soared = has_soared || (here.fall > trusted_fall && size > top_.height);
            const double share = share_between(before, here, top_.width);
            result.share = share > steady_share * earlier_share ? share : 0;
            if (size == infinity || (facts.is_integrable && is_log_concave_ && has_faded) ||
                is_outrun(here, share, earlier_share)) {
                break;
            }
            before = here;
            earlier_share = share;
        }
        // A top so far out has no digits.
        result.beyond = std::max(result.beyond, has_soared ? outlook::gains : outlook::falls);
        if (facts.is_integrable) {
            result.beyond = std::min(result.beyond, facts.is_presumed ? outlook::rises : outlook::falls);
        }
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

    static constexpr double steady_share = 0.9;  ///< of the share one step before
    static constexpr double past_locations = 1e20;
    static constexpr double longest_stretch = 1e10;  ///< which covers the rest of a double's range in 28 steps
    /// Past this fall of the log density, its rounding can outweigh what a function adds. The sum is then trusted only
    /// if it is at least the share below of the fall.
    static constexpr double trusted_fall = 1e10;
    static constexpr double trusted_share = 1e-9;
    static constexpr double level_share = 1e-11;  ///< of the logarithms: the noise in a product that is level

    [[nodiscard, gnu::noinline]] lone_node probe_at(double position) const {
        lone_node node = node_at(*source_, position);
        node.is_probe = true;
        return node;
    }

    [[nodiscard]] double log_mass(const tail_sample& at) const { return top_.height - at.fall + std::log(at.distance); }

    [[nodiscard]] bool plainly_rises(const tail_sample& from, const tail_sample& to) const {
        const double noise = level_share * (to.fall + std::abs(log_mass(to) + to.log_value));
        return is_finite(from.log_value + to.log_value) &&
               plainly_diverges({from.distance, from.log_value - from.fall}, {to.distance, to.log_value - to.fall},
                                top_.width, noise);
    }

    /// Where a logarithm is beyond the range of a double and the density has fallen as far, a function that is 0 or is
    /// not gaining on it is taken never to.
    static bool is_outrun(const tail_sample& at, double share, double earlier_share) {
        const bool is_gaining = !(share < steady_share && share <= std::max(earlier_share, 0.0) + trusted_share);
        return std::min(at.distance, at.fall) > largest_safe_log && (!is_gaining || at.log_value == -infinity);
    }

    /// A product is lost between `last` and the point of this index. A formula's overflow says nothing of the integral,
    /// so it is judged by how it behaves just before.
    [[gnu::cold]] void approach_loss(log_integrand function, open_end* blamed, tail_sample last, double lost,
                                     std::size_t index, profile& result) const {
        constexpr double nearness = 1.1;  // the ratio of the distances at which the search stops
        constexpr double spacing = std::numbers::sqrt2;
        const auto look = [&](double distance) {
            const double position = top_.position + std::copysign(distance, edge_ - top_.position);
            const lone_node node = probe_at(position);
            tail_sample at{distance, top_.height - node.log_density};
            const double earlier = blamed != nullptr ? std::exchange(blamed->share, 0) : 0;
            at.log_value = is_finite(node.log_density) ? value_at(function, position, node).log : unknown;
            at.inner_share = blamed != nullptr ? std::exchange(blamed->share, earlier) : 0;
            return at;
        };
        for (double found = std::max(last.distance, top_.width); lost > nearness * found;) {
            const tail_sample middle = look(std::sqrt(found) * std::sqrt(lost));
            (middle.is_lost() ? lost : found) = middle.distance;
            last = middle.is_lost() ? last : middle;
            if (last.log_value == infinity) {
                result.beyond = last.fall < trusted_fall ? outlook::diverges : outlook::falls;
                return;
            }
        }
        // Near its loss, a formula may come and go.
        const auto before = [&](tail_sample at) {
            do {
                at = look(at.distance / spacing);
            } while (at.is_lost() && at.distance > top_.width);
            return at;
        };
        if (last.is_lost()) {
            result.beyond = outlook::gains;
            return;
        }
        result.heights.push_back({index, log_mass(last) + last.log_value});
        last_samples samples{{{}, {}, {}, last}};
        for (std::size_t i = samples.size() - 1; i > 0; --i) {
            samples[i - 1] = before(samples[i]);
        }
        result.beyond = outlook_from(samples, top_.width);
        if (result.beyond == outlook::rises && !is_closed_ && last.distance >= std::abs(edge_ - top_.position)) {
            result.beyond = outlook::diverges;
        }
    }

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
            return point{position, probe_at(position)};
        });
    }

    const node_source* source_;
    peak top_;
    double edge_;
    bool is_log_concave_;
    bool is_closed_;
    lazy<point> first_;
};

}  // namespace lifetest::detail
