#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/insertion_sort.hpp>
#include <lifetest/numerics/linear/ascent.hpp>

namespace lifetest::detail {

/// Climbs from every starting point, and takes the highest maximum that is an estimate of anything.
template <on_demand = 0>
class regular_maximum {
public:
    ascent_result best;
    std::vector<std::string> warnings;

    /// Throws `does_not_exist` if there is none.
    regular_maximum(const statistical_model& model, const surface& log_likelihood, const std::vector<vector>& starts)
        : model_{model} {
        std::vector<search> others;
        for (const vector& start : starts) {
            ascent_result found = ascent<>{log_likelihood}.from(start);
            if (model.facts().has_labels && found.is_maximum() &&
                model.label_disorder(model.values(found.position)) > 0) {
                const std::optional<vector> other = model.relabelled(found.position);
                found = other ? ascent<>{log_likelihood}.from(*other) : ascent_result{};
            }
            if (found.height > -infinity) {
                const bool is_regular = found.is_maximum() && !model.is_at_search_bound(found.position) &&
                                        !model.is_spurious(found.position);
                others.push_back({found, plus_multiple(found.position, -1, start), is_regular});
            }
        }
        insertion_sort(others, [](const search& a, const search& b) { return a.end.height > b.end.height; });
        const auto chosen =
            std::find_if(others.begin(), others.end(), [](const search& each) { return each.is_regular; });
        if (chosen == others.end()) {
            refuse(others.empty() ? nullptr : &others.front());
        }
        best = chosen->end;
        warn_of_rival(others);
    }

private:
    struct search {
        ascent_result end;
        vector drift;  ///< from its start
        bool is_regular;
    };

    /// The intervals follow the likelihood from one maximum, and would miss the ground around another.
    void warn_of_rival(const std::vector<search>& others) {
        constexpr double same_height = 1e-4;
        constexpr double usual_cut = 1.92;  // of a 95% interval
        for (const search& other : others) {
            const double rise = other.end.height - best.height;
            if (other.is_regular && rise < -same_height && rise > -usual_cut) {
                warnings.emplace_back(
                    "The likelihood has a second maximum, nearly as high. The intervals are those around the first, "
                    "and may be too short.");
                return;
            }
            if (other.is_regular || model_.facts().has_labels || threshold_at_failure(other.end) != nullptr) {
                continue;
            }
            if (rise > same_height || (rise > -usual_cut && model_.is_at_search_bound(other.end.position))) {
                warnings.push_back(rise > 0
                                       ? "The estimate is only a local maximum: the likelihood is higher " +
                                             where_it_rises(other) + '.'
                                       : "The likelihood is nearly as high " + where_it_rises(other) +
                                             ". The intervals are those around its maximum, and may be too short.");
                return;
            }
        }
    }

    [[nodiscard]] const unknown_parameter* threshold_at_failure(const ascent_result& end) const {
        constexpr double at_the_end = 1e-3;  // a millionth of the range
        for (std::size_t i = 0; i < model_.dimension(); ++i) {
            const unknown_parameter& each = model_.unknowns()[i];
            if (each.is_threshold && std::abs(std::sin(end.position[i])) < at_the_end) {
                return &each;
            }
        }
        return nullptr;
    }

    [[nodiscard]] std::string where_it_rises(const search& escaped) const {
        constexpr double clear_drift = 5;  // in units, from the plain law
        for (std::size_t i = 0; i < model_.dimension(); ++i) {
            const unknown_parameter& each = model_.unknowns()[i];
            if (const double position = escaped.end.position[i];
                !each.limits[0].empty() && std::abs(position) > clear_drift) {
                return concat({"as the ", model_.name_of(each.index), position > 0 ? " grows" : " falls",
                               ", where the law becomes ", each.limits[position > 0 ? 1 : 0]});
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
        if (const unknown_parameter* threshold = threshold_at_failure(escaped->end)) {
            refuse_with(
                concat({"the likelihood has no local maximum: it rises without bound as the ",
                        model_.name_of(threshold->index), " nears the first failure, as it does for a shape below 1"}),
                {{remedy::action::spacings}});
        }
        if (escaped->end.kind == ascent_result::outcome::unfinished &&
            scaled_norm(escaped->drift, model_.units()) < gone_far &&
            !model_.is_at_search_bound(escaped->end.position)) {
            fail<not_converged>({"the maximum of the likelihood could not be resolved in double precision"});
        }
        refuse_with(
            concat({"the likelihood has no finite maximum, by numerical evidence: it keeps rising, or stays level, ",
                    where_it_rises(*escaped)}),
            {{remedy::action::simpler_law}, {remedy::action::known_value}, {remedy::action::use_posterior}});
    }

    const statistical_model& model_;
};

}  // namespace lifetest::detail
