#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/quadrature/cdf_table.hpp>
#include <lifetest/numerics/quadrature/gauss_sequence.hpp>
#include <lifetest/numerics/quadrature/outer_tail.hpp>

namespace lifetest::detail {

/// The ranges into which points in any order cut the line between the outermost two.
template <on_demand = 0>
[[gnu::cold]] trivial_vector<interval> ranges_between(std::vector<double> edges) {
    std::sort(edges.begin(), edges.end());
    trivial_vector<interval> ranges;
    for (std::size_t i = 1; i < edges.size(); ++i) {
        if (edges[i - 1] < edges[i]) {
            ranges.push_back({edges[i - 1], edges[i]});
        }
    }
    return ranges;
}

/// Where to look for the mass of a density, and what is declared of it.
struct search_hints {
    double start = 0;
    double step = 1;
    double unit = 1;          ///< the distance over which the model itself changes, however much data there is
    double valley_depth = 0;  ///< positive if there may be several modes: the deepest valley to cross
    std::vector<double> corners{};
    bool is_proper = false;
    bool is_log_concave = false;
    bool may_rise_again = true;       ///< beyond a fall of `tabulated_fall`
    std::string_view parameter{};     ///< whose position it is a density of, for errors
    std::array<bool, 2> is_closed{};  ///< at each end, whether that is a bound of a prior
};

/// An unnormalised density on the whole line, tabulated once for any number of integrals.
template <on_demand = 0>
class tabulated_density {
public:
    tabulated_density(node_source source, const search_hints& hints)
        : source_{std::move(source)}, blamed_{hints.parameter} {
        log_total_ = tabulate(hints);
        if (hints.is_proper && log_total_ == infinity) {
            log_total_ = unknown;
        }
    }

    tabulated_density(const tabulated_density&) = delete;
    tabulated_density& operator=(const tabulated_density&) = delete;

    /// +infinity on plain evidence that the density is improper, -infinity if it is 0, unknown if it cannot be
    /// integrated. Nothing else may be used unless this is finite.
    [[nodiscard]] double log_total() const { return log_total_; }
    /// Where it failed, if it did.
    [[nodiscard]] const open_end& blamed() const { return blamed_; }

    /// Whether it has weight beyond where it first seemed to fade.
    [[nodiscard]] bool has_far_weight() const { return has_far_weight_; }

    [[nodiscard]] const peak& top() const { return top_; }
    [[nodiscard]] const trivial_vector<const panel<>*>& panels() const { return panels_; }
    [[nodiscard]] interval extent() const { return {panels_.front()->lower(), panels_.back()->upper()}; }

    [[nodiscard]] const cdf_table<>& distribution() const {
        return distribution_.get([this] { return cdf_table<>{panels_, log_total_}; });
    }

    [[nodiscard]] const gauss_sequence<>& gauss_rules() const {
        return gauss_rules_.get([this] { return gauss_sequence<>{source_, panels_, log_total_}; });
    }

    /// The expectation of a function. Its logarithm is +infinity on plain evidence that it does not exist.
    [[nodiscard, gnu::noinline]] signed_log expect(log_integrand function, const integrand_facts& facts,
                                                   std::span<const double> corners = {}) const {
        if (facts.log_bound < facts.log_floor) {
            return {facts.log_bound};
        }
        log_integral<> integral{function, top_.height, corners, facts.kind == smoothness::costly};
        signed_log result = integrate(function, facts, integral);
        result.log -= log_total_;
        return result;
    }

    /// The facts for an integral that gives the function at one node. Where there is little weight, it may be rough.
    /// Evidence that it diverges is sought along both tails, and only briefly elsewhere.
    [[nodiscard]] integrand_facts nested(integrand_facts facts, double position, const density_node& node) const {
        constexpr double error_share = 1.0 / 8;  // so that its errors do not show in the estimate of this integral's
        const double length = std::max(extent().length(), std::abs(position - top_.position));
        facts.log_floor -= node.log_density - log_total_ + std::log(length / error_share);
        if (!facts.is_integrable && !node.is_probe && tails_[0] != nullptr && tails_[1] != nullptr) {
            facts.is_integrable = facts.is_presumed = true;
        }
        return facts;
    }

private:
    // Logarithms of how far below an integral a tail must be: to be left out, to be left out when it cannot be followed
    // further, and to be left out of a Gauss rule. They are 1e-13, 2e-9 and 2e-12.
    static constexpr double tail_margin = 30;
    static constexpr double lost_tail_margin = 20;
    static constexpr double gauss_tail_margin = 27;

    /// For a density that has not fallen all the way between two positions. One that rises ever more slowly may yet
    /// turn, and one that is level may be falling too slowly to see.
    [[gnu::cold]] double judge_open_end(curve log_density, double start, double end) {
        constexpr double steady_share = 0.99;  // of the earlier rise
        const auto height = [&](double share) { return log_density(std::lerp(start, end, share)); };
        const double middle = height(0.6);
        const double rise = height(0.8) - middle;
        blamed_.is_unsure = std::abs(rise) < clear_drop(middle + std::abs(end));
        const bool is_many_decades = log_stretch(top_.width, std::abs(end - start), top_.width) > 0;
        return infinity_or_unknown(blamed_.is_unsure || is_many_decades ||
                                   rise > steady_share * (middle - height(0.4)));
    }

    static double sign_of(std::size_t side) { return side == 0 ? -1 : 1; }

    [[gnu::cold]] double tabulate(const search_hints& hints) {
        constexpr double lowest_top = -1e13;  // below it, rounding is as large as the shape of the peak
        const auto log_density = [this](double position) { return node_at(source_, position).log_density; };
        top_ = find_peak(log_density, hints.start, hints.step);
        if (!top_.found() || top_.height < lowest_top) {
            blamed_.direction = top_.open_end;
            if (std::isinf(top_.height) || !plainly_has_no_top(top_, hints.start)) {
                return std::isinf(top_.height) ? top_.height : unknown;
            }
            return judge_open_end(log_density, hints.start, top_.last_tried);
        }
        const trivial_vector<peak> tops =
            hints.valley_depth > 0 ? find_modes(log_density, top_, hints.valley_depth) : trivial_vector{top_};
        top_ = tops.front();
        std::vector<double> edges;
        std::array<bool, 2> ends_at_cliff{};
        for (std::size_t i = 0; i < tops.size() && tops[i].height > top_.height - tabulated_fall; ++i) {
            for (std::size_t side = 0; side < 2; ++side) {
                const auto [found, ending] = tail_edge_search<>{log_density, tops[i], sign_of(side)}.run();
                if (ending != tail_edges::end::faded && ending != tail_edges::end::cliff) {
                    blamed_.direction = sign_of(side);
                    if (ending == tail_edges::end::not_falling) {
                        return judge_open_end(log_density, tops[i].position, found.back());
                    }
                    return infinity_or_unknown(ending == tail_edges::end::infinite);
                }
                ends_at_cliff[side] = ending == tail_edges::end::cliff;
                edges.insert(edges.end(), found.begin(), found.end());
                if (found.empty()) {
                    edges.push_back(tops[i].position);
                }
            }
        }
        lay_out(std::move(edges), hints.corners);
        return panels_.empty() ? unknown : normalise(hints, ends_at_cliff);
    }

    [[gnu::cold]] void lay_out(std::vector<double> edges, const std::vector<double>& corners) {
        const double first = *std::min_element(edges.begin(), edges.end());
        const double last = *std::max_element(edges.begin(), edges.end());
        std::copy_if(corners.begin(), corners.end(), std::back_inserter(edges),
                     [&](double corner) { return corner > first && corner < last; });
        for (const auto [lower, upper] : ranges_between(std::move(edges))) {
            panels_.push_back(&roots_.emplace_back(source_, lower, upper));
        }
    }

    /// A density that may rise again is followed beyond its panels like any product, and what that finds joins them.
    [[gnu::cold]] double normalise(const search_hints& hints, const std::array<bool, 2>& ends_at_cliff) {
        // Some node must be this close to the top in its logarithm, or the peak was missed.
        constexpr double near_top = 3;
        const auto start_tails = [&] {
            for (std::size_t side = 0; side < 2; ++side) {
                const double edge = side == 0 ? extent().lower : extent().upper;
                if (!ends_at_cliff[side] && (tails_[side] == nullptr || tails_[side]->edge() != edge)) {
                    tails_[side] =
                        &all_tails_.emplace_back(source_, top_, edge, hints.is_log_concave, hints.is_closed[side]);
                }
            }
        };
        if (!hints.is_log_concave && hints.may_rise_again) {
            start_tails();
        }
        const auto one = [](const node_batch& batch, signed_log* values) {
            std::fill_n(values, batch.size, signed_log{0});
        };
        log_integral<> integral{one, top_.height};
        // The search ends far below any second mode, or level at which a limiting law fits.
        const double log_floor =
            top_.height - 10 * (largest_safe_log + std::abs(top_.height) + std::pow(top_.width, -2));
        const double total =
            integrate(one, {smoothness::general, hints.is_proper, 0, log_floor, &blamed_}, integral).log;
        if (!is_finite(total)) {
            return total;
        }
        const interval first_extent = extent();
        panels_ = integral.panels();
        has_far_weight_ = extent().length() > first_extent.length();
        start_tails();
        const auto holds_top = [this](const panel<>* range) { return range->log_top() > top_.height - near_top; };
        return std::any_of(panels_.begin(), panels_.end(), holds_top) ? total : unknown;
    }

    [[gnu::cold]] signed_log integrate(log_integrand function, const integrand_facts& facts,
                                       log_integral<>& integral) const {
        const double log_floor = facts.log_floor + log_total_;
        const double log_typical =
            facts.is_integrable && log_floor == -infinity ? log_size_near_top(function) : -infinity;
        std::array<outer_tail<>::profile, 2> profiles;
        double largest_outside = -infinity;
        const auto failed_at = [&](std::size_t side, double result) {
            if (facts.blamed != nullptr) {
                const bool is_unsure = facts.blamed->is_unsure || profiles[side].beyond == outlook::rises;
                *facts.blamed = {blamed_.parameter, sign_of(side), is_unsure, facts.blamed->share};
            }
            return signed_log{result};
        };
        for (std::size_t side = 0; side < 2; ++side) {
            if (tails_[side] != nullptr) {
                profiles[side] =
                    tails_[side]->follow(function, facts, std::max(log_typical - negligible_log, log_floor));
            }
            if (profiles[side].beyond >= outlook::rises) {
                return failed_at(side, infinity);
            }
            if (facts.blamed != nullptr) {
                facts.blamed->share = std::fmax(facts.blamed->share, profiles[side].share);
            }
            for (const auto& height : profiles[side].heights) {
                largest_outside = std::max(largest_outside, height.log_size);
            }
        }
        for (std::size_t side = 0; side < 2; ++side) {
            if (profiles[side].beyond == outlook::gains) {
                return failed_at(side, unknown);
            }
        }
        if (facts.kind != smoothness::general) {
            const double log_least =
                largest_outside > log_floor ? largest_outside - log_total_ + gauss_tail_margin : -infinity;
            if (const auto sum = gauss_rules().expect(function, log_least, facts.log_floor)) {
                return {sum->log + log_total_, sum->sign};
            }
        }
        for (const panel<>* range : panels_) {
            integral.add(*range);
        }
        const double log_size = integral.log_size();
        for (std::size_t side = 0; side < 2 && log_size < infinity; ++side) {
            const auto& heights = profiles[side].heights;
            std::size_t needed = heights.size();
            while (needed > 0 && !(heights[needed - 1].log_size > std::max(log_size - tail_margin, log_floor))) {
                --needed;
            }
            if (needed > 0 && needed == heights.size() &&
                heights.back().log_size >= std::max(log_size, largest_outside) - lost_tail_margin) {
                return failed_at(side, unknown);
            }
            if (needed > 0) {
                tails_[side]->extend(integral, heights[std::min(needed, heights.size() - 1)].index);
            }
        }
        return integral.refine(log_floor);
    }

    /// About the logarithm of the integral, or less, from the middle of the highest panel.
    [[nodiscard]] double log_size_near_top(log_integrand function) const {
        constexpr std::size_t middle = kronrod_rule<>::size / 2;
        const panel<>& range = **std::max_element(
            panels_.begin(), panels_.end(), [](const auto* a, const auto* b) { return a->log_top() < b->log_top(); });
        const density_node& node = range.node(middle);
        const double size =
            is_finite(node.log_density) ? node.log_density + value_at(function, range.middle(), node).log : unknown;
        return is_finite(size) ? size + std::log(range.half_width()) : -infinity;
    }

    node_source source_;
    open_end blamed_;
    peak top_;
    double log_total_ = 0;
    bool has_far_weight_ = false;
    stable_vector<panel<>> roots_;
    trivial_vector<const panel<>*> panels_;
    stable_vector<outer_tail<>> all_tails_;  ///< kept alive while the table uses their panels
    std::array<const outer_tail<>*, 2> tails_{};
    lazy<cdf_table<>> distribution_;
    lazy<gauss_sequence<>> gauss_rules_;
};

}  // namespace lifetest::detail
