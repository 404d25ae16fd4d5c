#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/lattice/region_outline.hpp>
#include <lifetest/engines/lattice/regular_maximum.hpp>
#include <lifetest/engines/lattice/threshold_slices.hpp>
#include <lifetest/engines/wanted_ends.hpp>
#include <lifetest/numerics/linear/extreme_search.hpp>
#include <lifetest/numerics/memo.hpp>

namespace lifetest::detail {

/// The laws whose log-likelihood is at least `cut`, with the limiting ones and without the spikes. The interval of any
/// quantity is its range over this one set. The greatest value is searched for from every part of the outline, and from
/// the points at which the region is widest in each coordinate.
template <on_demand = 0>
class confidence_region {
public:
    /// The outline must outlive this object.
    [[gnu::cold]] confidence_region(const region_outline<>& outline, double cut)
        : outline_{outline}, chart_{outline.chart()}, cut_{cut} {
        constexpr int rounds = 2;  // the second starts from what the first has found
        std::vector<vector> tips;
        for (const region_outline<>::flank_point& each : outline.flank_points) {
            if (each.pass >= cut && each.upper_pass < cut) {
                tips.push_back(each.position);
            }
        }
        extremes_ = tips;
        for (int round = 0; round < rounds; ++round) {
            std::vector<vector> found = tips;
            for (std::size_t place = 0; place < chart_.model.dimension(); ++place) {
                for (const double side : {-1, 1}) {
                    const walls& own = chart_.walls_of(place);
                    findings widest;
                    search_inside({[&](vector_view u) { return side * own.value(u[place]); }, {place}}, widest);
                    if (std::optional<vector> other = mirror_of(widest.best.position)) {
                        found.push_back(*std::move(other));
                    }
                    if (!widest.best.position.empty()) {
                        found.push_back(std::move(widest.best.position));
                    }
                }
            }
            extremes_ = std::move(found);
        }
    }

    /// Of a function of the positions. It is unknown if the search is lost.
    [[nodiscard]] double greatest(const sparse_function<>& g) const {
        findings all;
        const sparse_function<> own = chart_.over(g);
        for (const ascent_result& end : outline_.ends) {
            if (end.height >= cut_) {
                all.add(extreme_search<>{chart_.likelihood, end.position, cut_, own}.from(end.position, end.frame));
            }
        }
        // The region goes on from a saddle to the first failure, where the threshold ends.
        for (region_outline<>::saddle pass : outline_.saddles) {
            pass.positions[pass.place] = 0;
            all.add({pass.height >= cut_ ? g.value(pass.positions) : -infinity});
        }
        search_inside(own, all);
        const vector inside = all.best.position;
        for (const region_outline<>::approach& limit : outline_.limits) {
            if (limit.tops.back().height >= cut_ && all.best.value < infinity) {
                const bool is_near = !inside.empty() && chart_.is_at_wall(inside, limit.place) &&
                                     limit.side * chart_.walls_of(limit.place).value(inside[limit.place]) > 0;
                all.add(in_limit(limit, g, is_near ? inside : vector{}));
            }
        }
        // The wall is no bound of the data's, so a spread that reaches it has none.
        if (g.places.size() == 1 && !all.best.position.empty() && chart_.is_at_spike(all.best.position, g.places[0])) {
            return infinity;
        }
        for (std::size_t place = 0; place < chart_.model.dimension() && all.is_lost(); ++place) {
            if (chart_.is_log_gap(place) && !inside.empty()) {
                all.add({greatest_over_slices(outline_, place, cut_, own, inside)});
            }
        }
        if (!all.is_lost()) {
            return all.best.value;
        }
        constexpr double distant = 4;  // times the reach of a quadratic: a search that is lost beyond is running off
        const double origin = own.value(outline_.tops.front().position);
        return infinity_or_unknown(all.best.value - origin > distant * (reach_of(outline_.tops.front(), own) - origin));
    }

    [[nodiscard]] bool reaches_spike() const {
        return std::any_of(extremes_.begin(), extremes_.end(), [this](const vector& u) {
            for (std::size_t place = 0; place < u.size(); ++place) {
                if (chart_.is_at_spike(u, place)) {
                    return true;
                }
            }
            return false;
        });
    }

private:
    struct findings {
        extreme_value best;
        double settled = -infinity;  ///< the best of the searches that were not lost

        void add(extreme_value found) {
            settled = found.is_lost ? settled : std::fmax(settled, found.value);
            if (found.value > best.value) {
                best = std::move(found);
            }
        }

        [[nodiscard]] bool is_lost() const {
            constexpr double rounding = 1e-7;
            return best.value > settled && !(best.value - settled < rounding * (1 + std::abs(best.value)));
        }
    };

    void search_inside(const sparse_function<>& g, findings& all) const {
        constexpr double budget = 2e4;  // in nanoseconds of one evaluation: a large sample has few branches
        const auto most_extremes = static_cast<std::size_t>(std::max(budget / chart_.model.facts().cost, 1.0));
        for (const ascent_result& top : outline_.tops) {
            if (top.height >= cut_ || &top == &outline_.tops.front()) {
                search_from(top.position, g, all);
            }
        }
        for (const profile_trace& trace : outline_.traces) {
            vector reaches;
            for (const ascent_result& slice : trace) {
                reaches.push_back(reach_of(slice, g));
            }
            for (std::size_t i = 1; i < trace.size(); ++i) {
                if (reaches[i] > reaches[i - 1] && (i + 1 == trace.size() || reaches[i] >= reaches[i + 1])) {
                    search_from(trace[i].position, g, all);
                }
            }
        }
        trivial_vector<double> values;
        for (const vector& extreme : extremes_) {
            values.push_back(std::fmax(g.value(extreme), -infinity));
        }
        for (std::size_t tried = 0; tried < std::min(most_extremes, values.size()); ++tried) {
            double* const best = std::max_element(values.begin(), values.end());
            if (std::exchange(*best, -infinity) > -infinity) {
                search_from(extremes_[static_cast<std::size_t>(best - values.begin())], g, all);
            }
        }
    }

    void search_from(const vector& start, const sparse_function<>& g, findings& all) const {
        if (all.best.value == infinity) {
            return;
        }
        const extreme_search<> search{chart_.likelihood, outline_.tops.front().position, cut_, g};
        const extreme_value found = search.from(start, outline_.tops.front().frame);
        all.add(found);
        if (const std::optional<vector> other = mirror_of(found.position)) {
            all.add(search.from(*other, outline_.tops.front().frame));
        }
    }

    /// Where the two populations have one median, the region goes on under the other labels.
    [[nodiscard]] std::optional<vector> mirror_of(const vector& u) const {
        if (u.empty() || !chart_.label_gap() || !chart_.is_at_wall(u, *chart_.label_gap())) {
            return std::nullopt;
        }
        const std::optional<vector> other = chart_.model.relabelled(chart_.positions(u));
        const vector mirrored = other ? chart_.coordinates(*other) : u;
        constexpr double rounding = 1e-6;  // more means that the other labels lie beyond a wall
        return other && chart_.likelihood.height(mirrored) > cut_ - rounding ? std::optional{mirrored} : std::nullopt;
    }

    /// About the greatest value within a slice.
    [[nodiscard]] double reach_of(const ascent_result& slice, const sparse_function<>& g) const {
        constexpr double step = 0.1;  // in standard errors
        if (!(slice.height >= cut_)) {
            return -infinity;
        }
        const double own = g.value(slice.position);
        double error = 0;
        for (std::size_t i = 0; i < slice.frame.rows() && is_finite(own); ++i) {
            error = std::hypot(error, (g.value(plus_multiple(slice.position, step, slice.frame[i])) - own) / step);
        }
        return std::fmax(own + (is_finite(error) ? error * std::sqrt(2 * (slice.height - cut_)) : 0), -infinity);
    }

    /// From the top of a slice, a search may creep along the sharp end of the law and be lost. So it also starts from
    /// `guide`, the best point of another slice, once a short climb has brought that above the cut.
    [[nodiscard]] extreme_value in_slice(const likelihood_chart<>& slice, const ascent_result& top,
                                         const sparse_function<>& g, const vector& guide) const {
        constexpr int most_steps = 12;
        if (!(top.height >= cut_)) {
            return {unknown};
        }
        const sparse_function<> own = slice.over(g);
        const extreme_search<> search{slice.likelihood, top.position, cut_, own};
        findings all;
        all.add(search.from(top.position, top.frame));
        if (!guide.empty()) {
            ascent_result start{guide, slice.likelihood.height(guide), top.frame};
            for (int step = 0; step < most_steps && start.height < cut_; ++step) {
                start = ascent<>{slice.likelihood}.from(start.position, start.frame, 1);
            }
            all.add(start.height >= cut_ ? search.from(start.position, start.frame) : extreme_value{});
        }
        return {all.best.value, all.best.position, all.is_lost()};
    }

    [[nodiscard]] extreme_value in_limit(const region_outline<>::approach& limit, const sparse_function<>& g,
                                         vector guide) const {
        constexpr double steady = 0.9;     // of the change at the halving before, where a g with a limit has about 0.5
        constexpr double rounding = 1e-7;  // as a share of the value
        std::array<extreme_value, 3> found;
        // Out to the limit, and back through the slices in which the search was lost.
        for (std::size_t turn = 0; turn < 2 * found.size() - 1; ++turn) {
            const std::size_t i = std::min(turn, 2 * found.size() - 2 - turn);
            if (turn == i || found[i].is_lost) {
                found[i] = in_slice(*limit.charts[i], limit.tops[i], g, guide);
            }
            guide = found[i].is_lost || found[i].position.empty() ? guide : found[i].position;
        }
        const extreme_value& last = found.back();
        if (last.position.empty()) {
            return {};
        }
        const auto at = [&](std::size_t i) { return g.value(limit.charts[i]->positions(last.position)); };
        if (const double change = at(2) - at(1);
            change > rounding * std::abs(at(1)) && change > steady * std::abs(at(1) - at(0))) {
            return {infinity};
        }
        const double value = at_limit({found[0].value, found[1].value, last.value});
        const bool is_lost = found[0].is_lost || found[1].is_lost || last.is_lost;
        return {is_finite(value) ? value : last.value, {}, is_lost && last.value < infinity};
    }

    const region_outline<>& outline_;
    const likelihood_chart<>& chart_;
    double cut_;
    std::vector<vector> extremes_;
};

/// Those of one fit, each made when its level is first asked for.
template <on_demand = 0>
class confidence_regions {
public:
    /// The arguments are those of the outline, and the height from which falls are measured.
    confidence_regions(const statistical_model& model, const surface& plain, const std::vector<vector>& maxima,
                       double top)
        : outline_{model, plain, maxima}, top_{top} {}

    [[nodiscard]] double greatest(const sparse_function<>& g, double fall) const { return at(fall)->greatest(g); }

    [[gnu::cold]] void add_warnings(std::vector<std::string>& all) const {
        constexpr double same_height = 1e-5;  // the error of a limit's
        const double usual_fall = wanted_ends{}.fall();
        const statistical_model& model = outline_.chart().model;
        for (const region_outline<>::approach& limit : outline_.limits) {
            if (limit.height() > top_ + same_height) {
                all.push_back(only_local_in_words(limit_in_words(model, limit.place, limit.side)));
            }
        }
        for (const region_outline<>::saddle& pass : outline_.saddles) {
            if (pass.height > top_ - usual_fall) {
                all.push_back(concat({"The data also allow the ", model.name_of(model.unknowns()[pass.place].index),
                                      " to be at the first failure, where the likelihood has a spike. The intervals "
                                      "end at the foot of that spike."}));
            }
        }
        if (model.facts().has_labels && at(usual_fall)->reaches_spike()) {
            all.emplace_back(
                "The data also allow one population to shrink onto a few failures, where the likelihood has a spike. "
                "The intervals end at the foot of that spike, and may be too short.");
        }
    }

private:
    [[nodiscard]] std::shared_ptr<const confidence_region<>> at(double fall) const {
        return made_.get({fall}, [&] { return share<confidence_region<>>(outline_, top_ - fall); });
    }

    region_outline<> outline_;
    double top_;
    memo<std::shared_ptr<const confidence_region<>>> made_;
};

}  // namespace lifetest::detail
