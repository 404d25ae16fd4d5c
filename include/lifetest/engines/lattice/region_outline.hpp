#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/engines/lattice/likelihood_chart.hpp>
#include <lifetest/numerics/linear/profile_trace.hpp>
#include <lifetest/numerics/search/roots.hpp>

namespace lifetest::detail {

/// What a figure is in a limiting law, from its values at distances that halve. They differ from it by a multiple of
/// the distance and, if the law has a sharp end, by one of the distance times its logarithm.
inline double at_limit(const std::array<double, 3>& values) { return values[0] + 4 * (values[2] - values[1]); }

/// What the confidence regions of a fit have in common at all levels: the maxima, the profile of each parameter that
/// changes the form of the law, and the laws at its ends. With such a parameter held, a likelihood has one branch.
template <on_demand = 0>
class region_outline {
public:
    /// Slices ever nearer to a limiting law.
    struct approach {
        std::size_t place;
        double side;
        const limiting_law* law;
        std::array<const likelihood_chart<>*, 3> charts{};
        std::array<ascent_result, 3> tops{};

        [[nodiscard]] double height() const { return at_limit({tops[0].height, tops[1].height, tops[2].height}); }
    };

    /// The lowest point of the profile between the estimate and the spike at a threshold's first failure.
    struct saddle {
        std::size_t place;
        vector positions;
        double height;
    };

    /// The top of a slice on the flank of a mixture's spike.
    struct flank_point {
        vector position;
        double height;
        double pass = -infinity;        ///< the least height on the way from here to the foot
        double upper_pass = -infinity;  ///< that of the point before, which is nearer to the spike
    };

    std::vector<ascent_result> tops;
    std::vector<profile_trace> traces;
    std::vector<ascent_result> ends;  ///< of the traces that reach an end that a parameter may take
    stable_vector<approach> limits;
    std::vector<saddle> saddles;
    std::vector<flank_point> flank_points;

    /// The model must outlive this object. `plain` is its log-likelihood, and `maxima` are positions, of which the
    /// first is the estimate.
    [[gnu::cold]] region_outline(const statistical_model& model, const surface& plain,
                                 const std::vector<vector>& maxima) {
        const std::shared_ptr<const spike_layout> declared = model.spikes(maxima.front());
        const spike_layout spikes = declared ? *declared : spike_layout{};
        chart_ = &charts_.emplace_back(model, plain, &spikes);
        for (std::size_t place = 0; place < model.dimension(); ++place) {
            if (chart_->is_log_gap(place)) {
                wall_off_spike(maxima.front(), place);
            }
        }
        for (const vector& positions : maxima) {
            tops.push_back(top_near(positions));
        }
        for (std::size_t place = 0; place < model.dimension(); ++place) {
            if (model.unknowns()[place].limits != nullptr || model.unknowns()[place].is_reflected) {
                add_traces(place);
            }
        }
        for (const spike_layout::flank& flank : spikes.flanks) {
            descend(flank);
        }
    }

    [[nodiscard]] const likelihood_chart<>& chart() const { return *chart_; }

private:
    /// The fall of the log-likelihood to the edge of a region whose level is 1 - 1e-9.
    static constexpr double deepest = 18.7;

    [[nodiscard]] ascent_result top_near(const vector& positions) const {
        constexpr int max_iterations = 4;  // to measure the curvature: a search that ran off would go on doing so
        const ascent<> climber{chart_->likelihood};
        ascent_result top = climber.from(chart_->coordinates(positions), climber.first_frame(), max_iterations);
        top.height = chart_->likelihood.height(top.position);
        return top;
    }

    [[nodiscard]] profile_trace trace_to(const ascent_result& top, std::size_t place, double end) const {
        return trace_profile(chart_->likelihood, top, place, end, top.height - deepest);
    }

    /// Puts the wall at the saddle, if the profile is still rising where the threshold meets the first failure.
    [[gnu::cold]] void wall_off_spike(const vector& estimate, std::size_t place) {
        constexpr double plain_rise = 1e-3;  // over the last steps, which a bounded likelihood has long ceased to make
        const walls& own = chart_->walls_of(place);
        const profile_trace trace = trace_to(top_near(estimate), place, own.span().lower);
        const auto lowest = std::min_element(trace.begin(), trace.end(),
                                             [](const auto& a, const auto& b) { return a.height < b.height; });
        double wall = lowest->position[place];
        if (lowest + 1 != trace.end()) {
            if (!(trace.back().height > (trace.end() - (trace.size() > 2 ? 3 : 2))->height + plain_rise)) {
                return;
            }
            const ascent_result pass =
                saddle_between(lowest == trace.begin() ? *lowest : lowest[-1], *lowest, lowest[1], place);
            wall = pass.position[place];
            saddles.push_back({place, chart_->positions(pass.position), pass.height});
        }
        chart_ = &charts_.emplace_back(*chart_, place, chart_->log_gaps_from(place, own.value(wall)));
    }

    /// The slope of a profile is that of the surface at the top of the slice.
    [[nodiscard]] ascent_result saddle_between(const ascent_result& before, const ascent_result& lowest,
                                               const ascent_result& after, std::size_t place) const {
        constexpr double resolution = 1e-9;
        constexpr double off_the_top = 1e-3;  // of the way from an estimate, where the slope is 0 too
        matrix across{1, lowest.position.size()};
        across[0][place] = 1;
        ascent_result last = lowest;
        const auto slope = [&](double u) {
            last.position[place] = u;
            last = slice_top(chart_->likelihood, last.position, last.frame);
            return chart_->likelihood.expand(last.position, across).gradient[0];
        };
        const interval bracket{after.position[place],
                               std::lerp(before.position[place], after.position[place], off_the_top)};
        const interval slopes{slope(bracket.lower), slope(bracket.upper)};
        if (!(slopes.lower < 0 && slopes.upper > 0)) {
            return lowest;
        }
        slope(root_between<double>(curve{slope}, bracket.lower, bracket.upper, slopes.lower, slopes.upper, resolution));
        return is_finite(last.height) ? last : lowest;
    }

    [[gnu::cold]] void add_traces(std::size_t place) {
        const unknown_parameter& each = chart_->model.unknowns()[place];
        interval span = chart_->walls_of(place).span();
        if (each.limits == nullptr && is_finite(each.line.range().length())) {
            span = chart_->is_log_gap(place) ? interval{span.lower, 0} : interval{0, std::numbers::pi / 2};
        }
        for (const double side : {-1, 1}) {
            const double end = side < 0 ? span.lower : span.upper;
            const ascent_result& last = traces.emplace_back(trace_to(tops.front(), place, end)).back();
            if (last.position[place] == end && each.limits != nullptr) {
                add_limit(last, place, side);
            } else if (last.position[place] == end) {
                ends.push_back(last);
            }
        }
    }

    [[gnu::cold]] void add_limit(const ascent_result& at_wall, std::size_t place, double side) {
        constexpr double first_distance = 1e-4;  // whose square is the error; rounding allows no less
        approach& made =
            limits.emplace_back(approach{place, side, &(*chart_->model.unknowns()[place].limits)[side > 0 ? 1 : 0]});
        for (std::size_t i = 0; i < made.tops.size(); ++i) {
            const double held = side * std::asinh(made.law->size_at(std::ldexp(first_distance, -static_cast<int>(i))));
            const ascent_result& last = i > 0 ? made.tops[i - 1] : at_wall;
            made.charts[i] = &charts_.emplace_back(*chart_, place, interval{held, held});
            made.tops[i] = slice_top(made.charts[i]->likelihood, last.position, last.frame);
        }
    }

    /// Follows the crest from a spike to its foot, or to where it meets that from another.
    [[gnu::cold]] void descend(const spike_layout::flank& flank) {
        constexpr int steps = 10;
        constexpr double depth = 6;  // of a valley that no region crosses up to a level of 0.999
        constexpr double same_height = 1e-6;
        const walls& own = chart_->walls_of(flank.place);
        const matrix first_frame = matrix::diagonal(multiple(0.02, chart_->likelihood.units));
        ascent_result now{chart_->coordinates(flank.positions), unknown,
                          conditional_frame<>{first_frame * first_frame, flank.place}.frame};
        const std::size_t known = flank_points.size();
        double pass = infinity;
        for (int step = 0; step <= steps && pass == infinity; ++step) {
            now.position[flank.place] =
                own.coordinate(std::lerp(own.value(0), flank.foot, static_cast<double>(step) / steps));
            now = slice_top(chart_->likelihood, now.position, now.frame);
            const auto met = std::find_if(flank_points.begin(), flank_points.end(), [&now](const flank_point& each) {
                return std::abs(each.height - now.height) < same_height;
            });
            if (met != flank_points.end()) {
                pass = met->pass;
            } else if (now.height > tops.front().height - depth) {
                flank_points.push_back({now.position, now.height});
            } else {
                pass = -infinity;
            }
        }
        for (std::size_t i = flank_points.size(); i-- > known;) {
            flank_points[i].pass = pass = std::min(pass, flank_points[i].height);
            if (i + 1 < flank_points.size()) {
                flank_points[i + 1].upper_pass = pass;
            }
        }
    }

    stable_vector<likelihood_chart<>> charts_;
    const likelihood_chart<>* chart_ = nullptr;
};

}  // namespace lifetest::detail
