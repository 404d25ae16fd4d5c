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
#include <lifetest/numerics/linear/ascent.hpp>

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
template <on_demand = 0>
class regular_maximum {
public:
    ascent_result best;  ///< in the coordinates of the chart
    /// The positions of the best, and then of each other search that ended neither at a limiting law nor in a spike.
    std::vector<vector> maxima;
    std::vector<std::string> warnings;

    /// Throws `does_not_exist` if there is none. `model` may lack data that the chart's has.
    regular_maximum(const statistical_model& model, const likelihood_chart<>& chart, const std::vector<vector>& starts)
        : model_{model}, chart_{chart} {
        std::vector<search> all;
        for (const vector& start : starts) {
            search found = climb(start);
            if (model.facts().has_labels && model.label_disorder(model.values(found.positions)) > 0) {
                const std::optional<vector> other = model.relabelled(found.positions);
                found = other ? climb(*other) : search{};
            }
            if (found.end.height > -infinity) {
                all.push_back(std::move(found));
            }
        }
        insertion_sort(all, [](const search& a, const search& b) { return a.end.height > b.end.height; });
        const auto chosen = std::find_if(all.begin(), all.end(), [](const search& each) { return each.is_regular(); });
        if (chosen == all.end()) {
            refuse(all.empty() ? nullptr : &all.front());
        }
        best = chosen->end;
        maxima.push_back(chosen->positions);
        add_rivals(all);
    }

private:
    struct search {
        ascent_result end;
        vector positions{};
        vector drift{};  ///< from its start
        bool is_at_bound = false;
        bool is_spike = false;

        [[nodiscard]] bool is_regular() const { return end.is_maximum() && !is_at_bound && !is_spike; }
    };

    [[nodiscard]] search climb(const vector& start) const {
        search found{ascent<>{chart_.likelihood}.from(chart_.coordinates(start))};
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

    void add_rivals(const std::vector<search>& all) {
        constexpr double same_height = 1e-4;
        double last = infinity;
        for (const search& other : all) {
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
};

}  // namespace lifetest::detail
