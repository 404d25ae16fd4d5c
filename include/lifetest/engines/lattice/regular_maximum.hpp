#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/lattice/likelihood_chart.hpp>
#include <lifetest/engines/wanted_ends.hpp>
#include <lifetest/numerics/insertion_sort.hpp>
#include <lifetest/numerics/linear/profile_trace.hpp>

namespace lifetest::detail {

/// Of the unknown at `place`, on the side that has the sign of `side`.
template <on_demand = 0>
std::string limit_in_words(const statistical_model& model, std::size_t place, double side) {
    const unknown_parameter& each = model.unknowns()[place];
    return concat({"as the ", model.name_of(each.index), side > 0 ? " grows" : " falls", ", where the law becomes ",
                   (*each.limits)[side > 0 ? 1 : 0].name});
}

template <on_demand = 0>
std::string only_local_in_words(const std::string& where) {
    return concat(
        {"The estimate is only a local maximum: the likelihood is higher ", where, ". The intervals cover that too."});
}

/// Climbs from every starting point, and takes the highest maximum that is an estimate of anything.
template <bool HasBranches>
class regular_maximum {
public:
    ascent_result best;  ///< in the coordinates of the chart
    /// The positions of the best, and then of each other search that ended neither at a limiting law nor in a spike.
    std::vector<vector> maxima;
    std::vector<std::string> warnings;

    /// `model` may lack data that the chart's has.
    regular_maximum(const statistical_model& model, const likelihood_chart<>& chart, const std::vector<vector>& starts)
        : model_{model}, chart_{chart} {
        climb_from(starts);
        if (!all_.empty() && !is_highest_regular()) {
            climb_from(peaks_behind(all_.front()));
        }
    }

    [[nodiscard]] bool is_highest_regular() const { return !all_.empty() && all_.front().is_regular(); }

    /// The positions at which the searches ended, each once, but for the spikes and those far below the best.
    [[nodiscard]] std::vector<vector> ends() const {
        constexpr double far_below = 25;
        std::vector<vector> found;
        double best_height = -infinity;
        double last = infinity;
        for (const search& each : all_) {
            if (!each.is_spike && last - each.end.height > same_height && each.end.height > best_height - far_below) {
                found.push_back(each.positions);
                last = each.end.height;
                best_height = each.is_regular() ? std::max(best_height, last) : best_height;
            }
        }
        return found;
    }

    /// Fills the public members. Throws `does_not_exist` if no maximum is regular.
    void choose() {
        const auto chosen =
            std::find_if(all_.begin(), all_.end(), [](const search& each) { return each.is_regular(); });
        if (chosen == all_.end()) {
            refuse(all_.empty() ? nullptr : &all_.front());
        }
        best = chosen->end;
        maxima.push_back(chosen->positions);
        add_rivals();
    }

private:
    static constexpr double same_height = 1e-4;

    struct search {
        ascent_result end;
        vector positions{};
        vector drift{};  ///< from its start
        bool is_at_bound = false;
        bool is_spike = false;

        [[nodiscard]] bool is_regular() const { return end.is_maximum() && !is_at_bound && !is_spike; }
    };

    void climb_from(const std::vector<vector>& starts) {
        for (const vector& start : starts) {
            search found = climb(start);
            if (model_.facts().has_labels && model_.label_disorder(model_.values(found.positions)) > 0) {
                const std::optional<vector> other = model_.relabelled(found.positions);
                found = other ? climb(*other) : search{};
            }
            if (found.end.height > -infinity) {
                all_.push_back(std::move(found));
            }
        }
        insertion_sort(all_, [](const search& a, const search& b) { return a.end.height > b.end.height; });
    }

    /// A search that ran off to a limiting law may have leapt over a maximum, which the profile on the way back shows.
    [[nodiscard, gnu::cold]] std::vector<vector> peaks_behind(const search& escaped) const {
        constexpr double deepest = 10;
        constexpr double rounding = 1e-6;
        std::vector<vector> peaks;
        if constexpr (HasBranches) {
            for (std::size_t place = 0; place < model_.dimension(); ++place) {
                if (model_.unknowns()[place].limits == nullptr) {
                    continue;
                }
                const ascent_result from{chart_.coordinates(escaped.positions), escaped.end.height,
                                         ascent<>{chart_.likelihood}.first_frame()};
                const interval span = chart_.walls_of(place).span();
                const profile_trace trace =
                    trace_profile(chart_.likelihood, from, place,
                                  escaped.positions[place] > 0 ? span.lower : span.upper, from.height - deepest);
                for (std::size_t i = 1; i < trace.size(); ++i) {
                    if (trace[i].height > trace[i - 1].height + rounding &&
                        (i + 1 == trace.size() || trace[i].height >= trace[i + 1].height)) {
                        peaks.push_back(chart_.positions(trace[i].position));
                    }
                }
            }
        }
        return peaks;
    }

    /// A search that stays in a spike is given up, since it would climb for ever.
    [[nodiscard]] ascent_result ascend(const vector& start) const {
        constexpr int stage = 10;
        constexpr int max_stages = 12;
        const ascent<> climber{chart_.likelihood};
        if (!model_.facts().has_labels) {
            return climber.from(start);
        }
        ascent_result end{start, -infinity, climber.first_frame()};
        for (int done = 0, in_spike = 0;
             done < max_stages && in_spike < 2 && end.kind == ascent_result::outcome::unfinished; ++done) {
            const double before = end.height;
            end = climber.from(end.position, end.frame, stage);
            in_spike = end.height > before && !model_.is_spurious(chart_.positions(end.position)) ? 0 : in_spike + 1;
        }
        return end;
    }

    /// Short of a limiting law the likelihood may already be level to rounding, which can pass for a maximum. The
    /// search then goes on to the wall.
    [[nodiscard]] ascent_result past_plateau(ascent_result end) const {
        constexpr double wide = 30;  // a standard error in units, more than lie between the walls
        if constexpr (HasBranches) {
            const bool has_stopped = end.kind != ascent_result::outcome::unfinished;
            for (std::size_t place = 0; has_stopped && place < model_.dimension(); ++place) {
                if (model_.unknowns()[place].limits != nullptr && covariance_at(end)[place][place] > wide * wide) {
                    const interval span = chart_.walls_of(place).span();
                    const vector positions = chart_.positions(end.position);
                    const double wall = positions[place] > 0 ? span.upper : span.lower;
                    const double floor = end.height - same_height;
                    end.position[place] = chart_.coordinates(positions)[place];  // the search may have turned at a wall
                    ascent_result last = trace_profile(chart_.likelihood, end, place, wall, floor).back();
                    if (last.position[place] == wall && last.height >= floor) {
                        return last;
                    }
                }
            }
        }
        return end;
    }

    [[nodiscard]] search climb(const vector& start) const {
        search found{past_plateau(ascend(chart_.coordinates(start)))};
        found.positions = chart_.positions(found.end.position);
        found.drift = plus_multiple(found.positions, -1, start);
        found.is_at_bound = model_.is_at_search_bound(found.positions);
        const parameter_values values = model_.values(found.positions);
        const parameter_view at = values;
        for (std::size_t place = 0; place < start.size() && !chart_.is_plain(); ++place) {
            found.is_at_bound = found.is_at_bound || chart_.is_at_wall(found.end.position, place) ||
                                !fits_double(at[model_.unknowns()[place].index]);
        }
        found.is_spike = model_.is_spurious(found.positions) ||
                         (!found.end.is_maximum() && threshold_at_failure(found.positions) != nullptr);
        return found;
    }

    void add_rivals() {
        double last = infinity;
        for (const search& other : all_) {
            const double rise = other.end.height - best.height;
            if (other.is_spike || (other.is_at_bound && !chart_.is_plain()) || std::abs(rise) < same_height ||
                last - rise < same_height) {
                continue;
            }
            last = rise;
            maxima.push_back(other.positions);
            if (warnings.empty() && other.is_regular() && rise > -wanted_ends{}.fall()) {
                warnings.emplace_back("The likelihood has a second maximum, nearly as high. The intervals cover both.");
            } else if (warnings.empty() && rise > 0 && !model_.facts().has_labels) {
                warnings.push_back(only_local_in_words(where_it_rises(other)));
            }
        }
    }

    [[nodiscard]] const unknown_parameter* threshold_at_failure(const vector& positions) const {
        constexpr double at_the_end = 1e-3;  // a millionth of the range
        for (std::size_t i = 0; i < model_.dimension(); ++i) {
            const unknown_parameter& each = model_.unknowns()[i];
            if (each.is_threshold && std::abs(std::sin(positions[i])) < at_the_end) {
                return &each;
            }
        }
        return nullptr;
    }

    [[nodiscard]] std::string where_it_rises(const search& escaped) const {
        constexpr double clear_drift = 5;  // in units, from the plain law
        for (std::size_t i = 0; i < model_.dimension(); ++i) {
            const unknown_parameter& each = model_.unknowns()[i];
            if (const double position = escaped.positions[i];
                each.limits != nullptr && std::abs(position) > clear_drift) {
                return limit_in_words(model_, i, position);
            }
        }
        const vector& drift = escaped.drift;
        std::size_t most = 0;
        for (std::size_t i = 0; i < drift.size(); ++i) {
            most = std::abs(drift[i]) / model_.unknowns()[i].unit > std::abs(drift[most]) / model_.unknowns()[most].unit
                       ? i
                       : most;
        }
        return concat(
            {"as the ", model_.name_of(model_.unknowns()[most].index), drift[most] > 0 ? " grows" : " falls"});
    }

    [[noreturn]] void refuse(const search* escaped) const {
        constexpr double gone_far = 5;  // in units
        model_.explain_missing_maximum();
        if (escaped == nullptr) {
            fail<not_converged>(
                {"the likelihood could not be evaluated at any point from which to search for its maximum"});
        }
        if (const unknown_parameter* threshold = threshold_at_failure(escaped->positions)) {
            refuse_with(
                concat({"the likelihood has no local maximum: it rises without bound as the ",
                        model_.name_of(threshold->index), " nears the first failure, as it does for a shape below 1"}),
                {{remedy::action::spacings}});
        }
        if (escaped->end.kind == ascent_result::outcome::unfinished &&
            scaled_norm(escaped->drift, model_.units()) < gone_far && !escaped->is_at_bound) {
            fail<not_converged>({"the maximum of the likelihood could not be resolved in double precision"});
        }
        refuse_with(
            concat({"the likelihood has no finite maximum, by numerical evidence: it keeps rising, or stays level, ",
                    where_it_rises(*escaped)}),
            {{remedy::action::simpler_law}, {remedy::action::known_value}, {remedy::action::use_posterior}});
    }

    const statistical_model& model_;
    const likelihood_chart<>& chart_;
    std::vector<search> all_;  ///< with the highest first
};

}  // namespace lifetest::detail
