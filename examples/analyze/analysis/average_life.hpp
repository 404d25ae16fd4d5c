#pragma once

#include <optional>
#include <string>
#include <vector>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/distributions/three_parameter_weibull.hpp>
#include <lifetest/prediction/average_life.hpp>

#include "bayes.hpp"

namespace analyze {

inline double under_known_censoring(const lifetest::group_minima& groups, const average_life_options& chosen) {
    if (chosen.censoring_rate) {
        return lifetest::predict_average_life(groups, *chosen.threshold, lifetest::exponential{*chosen.censoring_rate});
    }
    const std::vector<double>& weibull = chosen.censoring_weibull;
    return in_context("--censoring-weibull", [&] {
        return lifetest::predict_average_life(groups, *chosen.threshold,
                                              lifetest::three_parameter_weibull{weibull[0], weibull[1], weibull[2]});
    });
}

/// The predictors that use no fitted model.
inline figures average_life_predictors(const dataset& data, const average_life_options& chosen, notebook& notes) {
    figures values;
    const auto add = [&](const std::string& key, const auto& compute) {
        values.push_back({key, notes.figure_of(data.original->groups, "average_life, " + key, 1, compute)});
    };
    if (chosen.censoring_rate || !chosen.censoring_weibull.empty()) {
        add("known_censoring", [&](const auto& groups) { return under_known_censoring(groups, chosen); });
    }
    add("product_limit", [&](const auto& groups) { return lifetest::predict_average_life(groups, *chosen.threshold); });
    return values;
}

inline figures average_life_summary(const std::optional<bayes_posterior>& posterior, const dataset& data,
                                    const options& chosen, notebook& notes) {
    const std::string subject = "average_life, posterior";
    const auto predict = [&] {
        return posterior->predictive(
            lifetest::second_round_average(*data.original->groups, *chosen.average_life.threshold));
    };
    std::optional<law> average;
    try {
        average = posterior ? notes.attempt(subject, predict) : std::nullopt;
    } catch (const lifetest::invalid_input& error) {  // a distribution without this law still has the predictors
        notes.add(subject + ": " + error.what() + '.');
    }
    if (average) {
        notes.add("The Bayesian prediction is of " + average->name() +
                  ", one for each group that reached the threshold.");
    }
    return summary_of(average, "average_life", "posterior", chosen.divisor, chosen, notes).values;
}

}  // namespace analyze
