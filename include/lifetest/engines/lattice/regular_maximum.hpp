#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/models/detail/label_order.hpp>
#include <lifetest/numerics/linear/ascent.hpp>

namespace lifetest::detail {

/// Climbs from every starting point, and takes the highest maximum that is an estimate of anything.
class regular_maximum {
public:
    ascent_result best;
    std::vector<std::string> warnings;

    /// Throws `does_not_exist` if there is none.
    regular_maximum(const life_model& model, const surface& log_likelihood, const std::vector<vector>& starts)
        : model_{model} {
        std::vector<search> others;
        for (const vector& start : starts) {
            ascent_result found = ascent{log_likelihood}.from(start);
            if (is_mixture() && found.is_maximum() && log_median_ratio(*model.law, model.values(found.position)) > 0) {
                const std::optional<vector> other = relabelled(model, found.position);
                found = other ? ascent{log_likelihood}.from(*other) : ascent_result{};
            }
            if (found.height > -infinity) {
                const bool is_regular =
                    found.is_maximum() && !model.is_at_search_bound(found.position) && !is_spike(found.position);
                others.push_back({found, plus_multiple(found.position, -1, start), is_regular});
            }
        }
        std::stable_sort(others.begin(), others.end(),
                         [](const search& a, const search& b) { return a.end.height > b.end.height; });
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
            if (other.is_regular || is_mixture() || threshold_at_failure(other.end) != nullptr) {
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

    [[nodiscard]] bool is_mixture() const { return model_.law->facts().made_as == composition::mixture; }

    /// A population can always close in on a few failures that happen to lie near each other.
    [[nodiscard]] bool is_spike(vector_view positions) const {
        constexpr double least_failures = 2.5;  // two determine a location and a spread, and no more
        constexpr double few_failures = 10;
        constexpr double narrow = 0.1;  // as a share of the other's spread
        if (!is_mixture()) {
            return false;
        }
        const parameter_values values = model_.values(positions);
        const parameter_view at = values;
        const likelihood_block& block = model_.blocks.front();
        const term_rows& exact = block.of(term_kind::density);
        vector to_use(block.origin.width());
        block.origin.to_use_condition(at.subspan(model_.law_size()), to_use.data());
        const std::vector<family_part>& parts = model_.law->facts().parts;
        const auto spread_of = [&](const family_part& part) {
            const auto time = [&](double log_h) {
                return part.law->time_at_log_cumulative(at.subspan(part.offset), log_h).log;
            };
            return time(0) - time(-1);
        };
        std::array<double, 2> failures{};
        for (std::size_t i = 0; i < exact.size(); ++i) {
            const double time = model_.data.design ? std::exp(dot(exact.row(i), to_use)) : exact.times[i];
            const double of_first = std::exp(at[model_.law_size() - 1].log + parts[0].law->log_pdf(at, time) -
                                             model_.law->log_pdf(at, time));
            failures = {failures[0] + exact.weights[i] * of_first, failures[1] + exact.weights[i] * (1 - of_first)};
        }
        for (const std::size_t i : {0U, 1U}) {
            const bool can_narrow =
                model_.parts.size() != 2 || (model_.parts[i].spread && model_.place_of(*model_.parts[i].spread));
            const bool is_narrow = spread_of(parts[i]) < narrow * spread_of(parts[1 - i]);
            const bool are_all_exact = failures[0] + failures[1] > block.summary.failures - 0.5;
            if (can_narrow && ((are_all_exact && failures[i] < least_failures) ||
                               (is_narrow && failures[i] > 0.5 && failures[i] < few_failures))) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] const unknown_parameter* threshold_at_failure(const ascent_result& end) const {
        constexpr double at_the_fold = 1e-3;  // a millionth of the range
        for (std::size_t i = 0; i < model_.dimension(); ++i) {
            const unknown_parameter& each = model_.unknowns[i];
            if (is_threshold(model_.specs[each.index]) && std::abs(std::sin(end.position[i])) < at_the_fold) {
                return &each;
            }
        }
        return nullptr;
    }

    [[nodiscard]] std::string where_it_rises(const search& escaped) const {
        constexpr double clear_drift = 5;  // in units, from the plain law
        for (const log_life_part& part : model_.parts) {
            const auto& limits = part.form().limits;
            if (limits[0].empty() || !model_.place_of(part.third())) {
                continue;
            }
            if (const double drift = escaped.end.position[*model_.place_of(part.third())];
                std::abs(drift) > clear_drift) {
                return "as the " + model_.name_of(part.third()) + (drift > 0 ? " grows" : " falls") +
                       ", where the law becomes " + std::string{limits[drift > 0 ? 1 : 0]};
            }
        }
        const vector& drift = escaped.drift;
        std::size_t most = 0;
        for (std::size_t i = 0; i < drift.size(); ++i) {
            most = std::abs(drift[i]) / model_.units[i] > std::abs(drift[most]) / model_.units[most] ? i : most;
        }
        return "as the " + model_.name_of(model_.unknowns[most].index) + (drift[most] > 0 ? " grows" : " falls");
    }

    [[noreturn]] void refuse(const search* escaped) const {
        constexpr double gone_far = 5;  // in units
        const data_summary& data = model_.blocks.front().summary;
        if (model_.blocks.size() == 1 && !model_.data.design && !(data.last_alive > data.first_failure)) {
            refuse_with("the likelihood has no finite maximum: one time agrees with every observation",
                        remedies_for_maximum(model_.dimension()));
        }
        if (is_mixture()) {
            refuse_with(
                "the likelihood of the mixture has no regular maximum: every search ends in one population, or in a "
                "spike on a few failures. The data do not show two",
                {{remedy::action::one_population}, {remedy::action::use_posterior}});
        }
        if (escaped == nullptr) {
            throw not_converged{
                "the likelihood could not be evaluated at any point from which to search for its maximum"};
        }
        if (const unknown_parameter* threshold = threshold_at_failure(escaped->end)) {
            refuse_with("the likelihood has no local maximum: it rises without bound as the " +
                            model_.name_of(threshold->index) +
                            " nears the first failure, as it does for a shape below 1",
                        {{remedy::action::spacings}});
        }
        if (escaped->end.kind == ascent_result::outcome::unfinished &&
            scaled_norm(escaped->drift, model_.units) < gone_far && !model_.is_at_search_bound(escaped->end.position)) {
            throw not_converged{"the maximum of the likelihood could not be resolved in double precision"};
        }
        refuse_with("the likelihood has no finite maximum, by numerical evidence: it keeps rising, or stays level, " +
                        where_it_rises(*escaped),
                    {{remedy::action::simpler_law}, {remedy::action::known_value}, {remedy::action::use_posterior}});
    }

    const life_model& model_;
};

}  // namespace lifetest::detail
