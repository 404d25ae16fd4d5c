#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "impossible_time.hpp"
#include "likelihood.hpp"

namespace analyze {

inline ranked_distribution candidate_of(const form<distribution_kind>& family, const options& chosen,
                                        const dataset& data, const notebook& all_notes) {
    const notebook notes = all_notes.of("the " + law_name(family.kind) + " law");
    notes.progress().start("Fitting " + std::string{family.name});
    const model life = make_model(family.kind, chosen, modes_of(*data.divided));
    const std::optional<ml_fit> fitted = fit_to(life.family, *data.divided);
    ranked_distribution candidate{family.kind, lifetest::has_comparable_criteria(life.family),
                                  criteria_of(fitted, notes)};
    for (const wanted_quantity& wanted : quantities_of(life, chosen, *data.divided)) {
        figures& list = wanted.tag() ? candidate.parameters : candidate.quantities;
        list.push_back({wanted.key, estimate_of(fitted, wanted, notes)});
    }
    if (chosen.goodness_of_fit) {
        candidate.goodness_of_fit = bootstrap_test(fitted, *data.divided, chosen, notes);
    }
    return candidate;
}

/// Ranks by AICc, or by AIC if the sample is too small for every comparable candidate to have one.
inline void sort_candidates(distribution_ranking& ranking) {
    const auto has_aicc = [](const ranked_distribution& one) {
        return !one.is_comparable || is_finite(figure_named(one.criteria, "aicc"));
    };
    ranking.criterion = std::all_of(ranking.candidates.begin(), ranking.candidates.end(), has_aicc) ? "aicc" : "aic";
    const auto score = [&ranking](const ranked_distribution& one) {
        return std::pair{!one.is_comparable,
                         std::get<double>(figure_named(one.criteria, one.is_comparable ? ranking.criterion : "aic"))};
    };
    std::stable_sort(ranking.candidates.begin(), ranking.candidates.end(),
                     [&score](const auto& a, const auto& b) { return score(a) < score(b); });
}

inline distribution_ranking rank_distributions(const options& chosen, const dataset& data, const notebook& notes) {
    distribution_ranking ranking;
    for (const form<distribution_kind>& family : distribution_forms) {
        const auto leave_out = [&](const std::string& reason) { ranking.left_out.push_back({family.kind, reason}); };
        if (family.kind == distribution_kind::three_parameter_weibull) {
            leave_out("its likelihood is unbounded, so it has no AIC");
        } else if (is_ranked(family.kind, chosen.more_laws)) {
            try {
                ranking.candidates.push_back(candidate_of(family, chosen, data, notes));
            } catch (const lifetest::impossible_time& error) {
                leave_out(with_line(error, data.table, family.kind, chosen));
            } catch (const lifetest::invalid_input& error) {
                leave_out(reason_in(error));
            } catch (const lifetest::does_not_exist& error) {
                leave_out(reason_in(error));
            } catch (const lifetest::not_converged& error) {
                leave_out(reason_in(error));
            }
        }
    }
    sort_candidates(ranking);
    return ranking;
}

}  // namespace analyze
