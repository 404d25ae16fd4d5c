#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/numerics/approximation/kronrod.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/lazy.hpp>
#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/shared_function.hpp>
#include <lifetest/numerics/tolerances.hpp>
#include <lifetest/numerics/vector/kernels.hpp>

namespace lifetest::detail {

/// What is kept of a density at one point. Its type is the same for all densities, so quadrature is compiled once.
struct density_node {
    double log_density = unknown;
    const void* details = nullptr;  ///< whatever else was costly to find there
    bool is_probe = false;          ///< it serves to follow a tail, and is no node of a rule
};

/// Keeps the details of some nodes alive.
using node_owner = std::shared_ptr<const void>;

/// Makes the nodes at several positions together, which vector instructions do in the time of a few.
using node_source = shared_function<node_owner(std::span<const double>, density_node*)>;

struct lone_node : density_node {
    node_owner owner{};
};

inline lone_node node_at(const node_source& source, double position) {
    lone_node node;
    node.owner = source({&position, 1}, &node);
    return node;
}

/// The source for a function that gives one node at a time, or the details of one with their `log_density`.
template <std::invocable<double> F>
node_source one_by_one(F make) {
    return [make = std::move(make)](std::span<const double> positions, density_node* nodes) -> node_owner {
        using made = std::invoke_result_t<F, double>;
        if constexpr (std::same_as<made, density_node>) {
            for (const double position : positions) {
                *nodes++ = make(position);
            }
            return nullptr;
        } else {
            std::vector<made> all(positions.size());
            for (std::size_t i = 0; i < positions.size(); ++i) {
                all[i] = make(positions[i]);
                nodes[i] = {all[i].log_density, &all[i]};
            }
            return share<std::vector<made>, void>(std::move(all));
        }
    };
}

/// Nodes at which an integrand is wanted together: those of a panel, or of a Gauss rule.
struct node_batch {
    static constexpr std::size_t max_size = 25;

    std::size_t size = 0;
    std::array<double, max_size> position;
    std::array<const density_node*, max_size> node;
    std::array<double, max_size> allowed;  ///< the absolute error that is harmless, for a function that is an integral

    void add(double at, const density_node& there, double harmless = 0) {
        position[size] = at;
        node[size] = &there;
        allowed[size++] = harmless;
    }

    [[nodiscard]] std::span<const double> positions() const { return {position.data(), size}; }
};

/// A density at the nodes of the quadrature rule on one range. Halves are made on demand and kept, so every
/// integrand that needs them shares the cost.
template <on_demand = 0>
class panel {
public:
    panel(const node_source& source, double lower, double upper) : source_{&source}, lower_{lower}, upper_{upper} {
        owner_ = source(positions(), nodes_.data());
        for (const density_node& node : nodes_) {
            log_top_ = std::max(log_top_, node.log_density);
        }
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            relative_[i] = nodes_[i].log_density > -infinity ? nodes_[i].log_density - log_top_ : -infinity;
            if (i > 0 && is_nan(nodes_[i - 1].log_density) != is_nan(nodes_[i].log_density)) {
                log_lost_ = std::max(log_lost_, std::fmax(nodes_[i - 1].log_density, nodes_[i].log_density));
            }
        }
        kernels().exp(relative_.data(), relative_.size(), relative_.data());
    }

    [[nodiscard]] const node_source& source() const { return *source_; }
    [[nodiscard]] double lower() const { return lower_; }
    [[nodiscard]] double upper() const { return upper_; }
    [[nodiscard]] double half_width() const { return (upper_ - lower_) / 2; }
    [[nodiscard]] double middle() const { return lower_ + half_width(); }
    [[nodiscard]] double position(std::size_t i) const {
        return middle() + half_width() * kronrod_rule<>::get().nodes()[i];
    }
    [[nodiscard]] kronrod_rule<>::values positions() const {
        kronrod_rule<>::values all = kronrod_rule<>::get().nodes();
        std::for_each(all.begin(), all.end(), [this](double& x) { x = middle() + half_width() * x; });
        return all;
    }
    [[nodiscard]] const density_node& node(std::size_t i) const { return nodes_[i]; }

    /// The largest log density, and the densities as shares of it; 0 where one cannot be evaluated.
    [[nodiscard]] double log_top() const { return log_top_; }
    [[nodiscard]] const kronrod_rule<>::values& relative() const { return relative_; }

    /// The largest log density beside a node where it cannot be evaluated, which bounds what is missing there.
    [[nodiscard]] double log_lost() const { return log_lost_; }

    [[nodiscard]] bool can_split() const { return kronrod_rule<>::can_split({lower_, upper_}); }
    [[nodiscard]] const panel& half(std::size_t which) const {
        return halves_[which].get([&] {
            return which == 0 ? panel{*source_, lower_, middle()} : panel{*source_, middle(), upper_};
        });
    }

    /// The relative noise in the density: rounding of its logarithm, and of the position where it is steep.
    [[nodiscard]] double noise() const {
        constexpr double typical_fall = 4;        // of the log density over half a panel
        constexpr double steepest_trusted = 1e9;  // a cap, so that a jump is not taken for noise
        return log_noise(std::abs(log_top_) +
                         std::min(typical_fall * std::abs(middle()) / half_width(), steepest_trusted));
    }

private:
    const node_source* source_;
    double lower_;
    double upper_;
    double log_top_ = -infinity;
    double log_lost_ = -infinity;
    std::array<density_node, kronrod_rule<>::size> nodes_{};
    node_owner owner_;
    kronrod_rule<>::values relative_{};
    std::array<lazy<panel>, 2> halves_{};
};

/// Visits a panel, or the pieces into which rising `corners` cut it. `cuts` comes to own those.
template <on_demand = 0>
void between_corners(const panel<>& range, std::span<const double> corners, stable_vector<panel<>>& cuts,
                     function_ref<void(const panel<>&)> visit) {
    double from = range.lower();
    for (auto corner = std::upper_bound(corners.begin(), corners.end(), from);
         corner != corners.end() && *corner < range.upper(); ++corner) {
        if (*corner > from) {
            visit(cuts.emplace_back(range.source(), from, *corner));
            from = *corner;
        }
    }
    visit(from == range.lower() ? range : cuts.emplace_back(range.source(), from, range.upper()));
}

}  // namespace lifetest::detail
