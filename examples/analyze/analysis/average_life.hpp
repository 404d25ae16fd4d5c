#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/distributions/three_parameter_weibull.hpp>
#include <lifetest/prediction/average_life.hpp>

#include "bayes.hpp"

namespace analyze {

inline std::optional<lifetest::any_distribution> known_censoring(const average_life_options& chosen) {
    if (chosen.censoring_rate) {
        return lifetest::exponential{*chosen.censoring_rate};
    }
    if (const std::vector<double>& weibull = chosen.censoring_weibull; !weibull.empty()) {
        return lifetest::three_parameter_weibull{weibull[0], weibull[1], weibull[2]};
    }
    return std::nullopt;
}

/// The predictors that use no fitted model, and what speaks against them.
inline void add_average_life_predictors(results& found, const dataset& data, const average_life_options& chosen,
                                        const notebook& notes) {
    const lifetest::group_minima& groups = *data.original->groups;
    std::vector<std::pair<std::string, std::vector<std::string>>> doubts;
    const auto add = [&](const std::string& key, const std::string& name, const auto&... censoring) {
        const auto predict = [&](const auto& own) {
            return lifetest::predict_average_life(own, *chosen.threshold, censoring...);
        };
        found.average_life.push_back(
            {key, notes.figure_of(data.original->groups, "predictor of the average life" + name, 1, predict)});
        if (std::holds_alternative<double>(found.average_life.back().value)) {
            doubts.emplace_back(name, lifetest::average_life_warnings(groups, *chosen.threshold, censoring...));
        }
    };
    in_context(chosen.censoring_rate ? "--censoring-rate" : "--censoring-weibull", [&] {
        if (const auto censoring = known_censoring(chosen)) {
            add("known_censoring", " under the given censoring law", *censoring);
        }
    });
    add("product_limit", " by the product-limit estimate");
    for (const auto& [name, sentences] : doubts) {
        for (const std::string& sentence : sentences) {
            const auto has_it = [&sentence](const auto& other) {
                return std::count(other.second.begin(), other.second.end(), sentence) > 0;
            };
            const std::string warning =
                "Average life" + (std::all_of(doubts.begin(), doubts.end(), has_it) ? "" : name) + ". " + sentence;
            if (std::count(found.warnings.begin(), found.warnings.end(), warning) == 0) {
                found.warnings.push_back(warning);
            }
        }
    }
}

inline figures average_life_summary(const std::optional<bayes_posterior>& posterior, const dataset& data,
                                    const options& chosen, const notebook& notes) {
    const auto predict = [&] {
        return posterior->predictive(
            lifetest::second_round_average(*data.original->groups, *chosen.average_life.threshold));
    };
    // Not every distribution has a predictive law of the average. That costs only a note; the predictors remain.
    const std::optional<law> average =
        posterior ? notes.attempt("Bayesian prediction of the average life", where_it_applies(predict)) : std::nullopt;
    if (average) {
        notes.add("The Bayesian prediction is of " + average->name() +
                  ", one for each group that reached the threshold.");
    }
    return summary_of(average, "the average life", chosen.divisor, chosen, notes.by("predictive")).values;
}

}  // namespace analyze
