#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/nested/marginal_law.hpp>
#include <lifetest/numerics/approximation/monotone_pieces.hpp>

namespace lifetest::detail {

/// What scanning finds out about a function of the parameters that declares nothing.
///
/// A narrow feature, such as a window in one parameter, is seen by some conditionals and falls between the nodes of
/// others. So all are scanned once, and each turn that they find at a fixed value of a parameter becomes an edge in
/// all.
template <on_demand = 0>
class function_survey {
public:
    /// Both arguments must outlive this object.
    function_survey(const joint_posterior<>& posterior, const estimand& function)
        : posterior_{posterior}, space_{posterior.space()}, function_{function} {
        std::array<std::vector<double>, 2> found;
        const auto note_turns = [&](const conditional_posterior<>& part, const monotone_pieces& pieces) {
            is_regular_ = is_regular_ && pieces.is_regular;
            is_smooth_ = is_smooth_ && pieces.is_smooth;
            for (std::size_t i = 1; i + 1 < pieces.points.size(); ++i) {
                for (std::size_t form = 0; form < found.size(); ++form) {
                    found[form].push_back(pieces.points[i].x / multiples(part)[form]);
                }
            }
        };
        const conditional_posterior<>& central = posterior.central();
        // Noise shows best in long ranges, each of which holds many of its steps.
        noise_ = scan(central, central.inner_ranges(), true).noise;
        note_turns(central, scan(central, finer(central.inner_ranges()), false));
        posterior.for_each_conditional(
            [&](const conditional_posterior<>& part) {
                const monotone_pieces& pieces = scans_[{part.outer_position, true}] =
                    scan(part, part.inner_ranges(), true);
                note_turns(part, pieces);
                is_one_piece_[part.outer_position] = pieces.is_regular && pieces.is_smooth;
            },
            negligible_mass);
        for (std::size_t form = 0; form < found.size(); ++form) {
            inner_turns_[form] =
                recurring(std::move(found[form]), central.inner->top().width / std::abs(multiples(central)[form]));
        }
        if (has_turns()) {
            scans_.clear();
        }
        if (posterior.outer()) {
            scan_outer();
        }
    }

    /// Whether no conditional showed a turn, a jump or a level stretch.
    [[nodiscard]] bool is_regular() const { return is_regular_; }
    /// Whether it is so, and none had to be halved more than an analytic function needs.
    [[nodiscard]] bool is_smooth() const { return is_regular_ && is_smooth_; }

    /// The relative error of its values, if that is more than that of an integral, and else 0.
    [[nodiscard]] double noise() const { return noise_; }

    /// In rising order, like the next.
    [[nodiscard]] const std::vector<double>& outer_turns() const { return outer_turns_; }

    [[nodiscard]] std::vector<double> inner_turns(const conditional_posterior<>& part) const {
        std::vector<double> positions;
        for (std::size_t form = 0; form < (space_.is_rate_alias(space_.inner()->index) ? 2U : 1U); ++form) {
            for (const double turn : inner_turns_[form]) {
                positions.push_back(turn * multiples(part)[form]);
            }
        }
        std::sort(positions.begin(), positions.end());
        return positions;
    }

    /// As well as it takes to place this level.
    [[nodiscard]] monotone_pieces pieces(curve f, const conditional_posterior<>& part, double level) const {
        if (lies_between_monotone(part.outer_position)) {
            monotone_pieces whole = one_piece(f, part.inner_extent());
            whole.noise = noise_;
            return whole;
        }
        const monotone_pieces brief = scan_once(part, true);
        return brief.unresolved && brief.unresolved->contains(level) ? scan_once(part, false) : brief;
    }

private:
    /// Through the mode, each panel is cut into this many, which puts the nodes about 0.01 standard deviations apart.
    static constexpr int refinement = 16;
    /// Turns that do not recur are kept only if there are no more than this; many are one turn that moves.
    static constexpr std::size_t max_single_turns = 32;

    /// Whether it is a new position, and the function was smooth and monotone at the surveyed ones on either side.
    [[nodiscard]] bool lies_between_monotone(double position) const {
        const auto above = is_one_piece_.lower_bound(position);
        return above != is_one_piece_.begin() && above != is_one_piece_.end() && above->first != position &&
               above->second && std::prev(above)->second && !has_turns();
    }

    [[nodiscard]] bool has_turns() const {
        return !inner_turns_[0].empty() || !inner_turns_[1].empty() || !outer_turns_.empty();
    }

    /// A scan is the same whoever makes it, so no lock is held while a user's function runs.
    [[nodiscard]] monotone_pieces scan_once(const conditional_posterior<>& part, bool is_brief) const {
        const std::pair key{part.outer_position, is_brief};
        if (part.blend.empty()) {
            const std::scoped_lock lock{mutex_};
            if (const auto found = scans_.find(key); found != scans_.end()) {
                return found->second;
            }
        }
        std::vector<double> edges = inner_turns(part);
        std::erase_if(edges, [extent = part.inner_extent()](double edge) { return !extent.contains(edge); });
        monotone_pieces result = scan(part, part.inner_ranges(std::move(edges)), is_brief);
        if (part.blend.empty()) {
            const std::scoped_lock lock{mutex_};
            scans_.emplace(key, result);
        }
        return result;
    }

    /// The inner position as a multiple of itself, and of the logarithm of the scale for which a rate stands.
    [[nodiscard]] std::array<double, 2> multiples(const conditional_posterior<>& part) const {
        return {1, space_.is_rate_alias(space_.inner()->index) ? space_.law().rate_power(part.members.base()) : 1};
    }

    static trivial_vector<interval> finer(const trivial_vector<interval>& ranges) {
        std::vector<double> edges;
        for (const interval& range : ranges) {
            for (int i = 0; i <= refinement; ++i) {
                edges.push_back(std::lerp(range.lower, range.upper, static_cast<double>(i) / refinement));
            }
        }
        return ranges_between(std::move(edges));
    }

    static std::vector<double> recurring(std::vector<double> turns, double width) {
        constexpr double same_turn = 1e-6;  // in widths: a smooth extreme is located to about the root of the precision
        std::sort(turns.begin(), turns.end());
        std::vector<double> all;
        std::vector<double> repeated;
        for (std::size_t first = 0, last = 0; first < turns.size(); first = last) {
            while (last < turns.size() && turns[last] - turns[first] <= same_turn * width) {
                ++last;
            }
            all.push_back(turns[(first + last) / 2]);
            if (last - first > 1) {
                repeated.push_back(all.back());
            }
        }
        return all.size() - repeated.size() <= max_single_turns ? all : repeated;
    }

    [[nodiscard]] monotone_pieces scan(const conditional_posterior<>& part, const trivial_vector<interval>& ranges,
                                       bool is_brief) const {
        const auto f = [&](double inner) { return function_.position(part.members.at(inner)); };
        const auto mass = [&part](const interval& range) {
            return mass_between(part.inner_tails(range.lower), part.inner_tails(range.upper));
        };
        return function_scan<>{f, mass, noise_, is_brief}.run(needed(ranges));
    }

    /// A law's own quantities have no narrow features, so one range serves until it proves rough.
    [[nodiscard]] trivial_vector<interval> needed(const trivial_vector<interval>& ranges) const {
        return function_.built_in && !posterior_.has_threshold()
                   ? trivial_vector{interval{ranges.front().lower, ranges.back().upper}}
                   : ranges;
    }

    void scan_outer() {
        const tabulated_density<>& outer = *posterior_.outer();
        const double inner = posterior_.central().inner_mode();
        const auto f = [&](double position) {
            return function_.position(space_.complete(space_.base(position), inner));
        };
        const auto mass = [&outer](const interval& range) {
            return mass_between(outer.distribution().at(range.lower), outer.distribution().at(range.upper));
        };
        trivial_vector<interval> ranges;
        for (const panel<>* range : outer.panels()) {
            ranges.push_back({range->lower(), range->upper()});
        }
        const monotone_pieces found = function_scan<>{f, mass, noise_}.run(needed(finer(ranges)));
        is_smooth_ = is_smooth_ && found.is_smooth;
        for (std::size_t i = 1;
             !found.is_regular && i + 1 < found.points.size() && found.points.size() <= max_single_turns; ++i) {
            outer_turns_.push_back(found.points[i].x);
        }
    }

    const joint_posterior<>& posterior_;
    const statistical_model& space_;
    const estimand& function_;
    bool is_regular_ = true;
    bool is_smooth_ = true;
    double noise_ = 0;
    std::map<double, bool> is_one_piece_;  ///< at each outer position that was surveyed
    std::array<std::vector<double>, 2> inner_turns_;
    std::vector<double> outer_turns_;
    mutable std::mutex mutex_;
    mutable std::map<std::pair<double, bool>, monotone_pieces> scans_;
};

/// The marginal law of a function that is not declared monotone.
template <on_demand = 0>
class surveyed_marginal_law final : public marginal_law<> {
public:
    using marginal_law<>::marginal_law;

private:
    [[nodiscard]] signed_log expect_by_nodes(joint_posterior<>::inner_function f,
                                             const integrand_facts& facts) const override {
        if (wanted_.built_in || (survey().is_smooth() && survey().outer_turns().empty())) {
            return posterior_->expect(f, facts);
        }
        return posterior_->expect(f, facts.with(smoothness::general), survey().outer_turns(),
                                  [this](const conditional_posterior<>& part) { return survey().inner_turns(part); });
    }

    [[nodiscard]] tails tails_by_search(curve f, const conditional_posterior<>& part, double level) const override {
        const monotone_pieces found = survey().pieces(f, part, level);
        return tails_of_pieces([&](double inner) { return found.value(f, inner); }, found, part, level);
    }

    [[nodiscard]] std::vector<double> outer_corners(double /*position*/) const override {
        return survey().outer_turns();
    }
    [[nodiscard]] bool is_regular() const override { return survey().is_regular(); }

    [[nodiscard]] double noise() const override { return wanted_.built_in ? 0 : survey().noise(); }

    [[nodiscard]] const function_survey<>& survey() const {
        return survey_.get([this] { return function_survey<>{*posterior_, wanted_}; });
    }

    lazy<function_survey<>> survey_;
};

}  // namespace lifetest::detail
