#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <lifetest/diagnostics/prior_warnings.hpp>
#include <lifetest/diagnostics/warnings.hpp>

#include "headline.hpp"

// Warnings that the answer rests on little.
namespace analyze {

inline void add_warning(results& found, const std::optional<std::string>& warning, const std::string& owner = "") {
    if (warning) {
        found.warnings.push_back(sentence_of(owner, *warning));
    }
}

inline void warn_of_few_failures(results& found, const experiment& data) {
    const auto warning = lifetest::few_failures_warning(data.scheme);
    add_warning(found, warning);
    for (const std::string& label : warning ? std::vector<std::string>{} : modes_of(data)) {
        add_warning(found, lifetest::few_failures_warning(data.modes->of_mode(label)), "mode " + label);
    }
}

inline void warn_of_prior(results& found, const bayes_posterior& posterior, const std::optional<ml_fit>& fitted,
                          const experiment& data, const notebook& notes) {
    const auto check = [&] {
        return with_data(data, [&](const auto& own) { return lifetest::prior_warnings(posterior, own); });
    };
    if (const auto warnings = notes.attempt("check of the prior against the data", where_it_applies(check))) {
        found.warnings.insert(found.warnings.end(), warnings->begin(), warnings->end());
    }
    if (fitted) {
        const auto check_default = [&] { return lifetest::flat_prior_warning(posterior, *fitted); };
        add_warning(found, if_possible(check_default).value_or(std::nullopt));
    }
}

/// The bootstrap has the last word where it was run.
inline std::optional<std::string> poor_fit(const ml_fit& fitted, const figures& bootstrap_test,
                                           const experiment& data) {
    constexpr double rare = 0.01;  // the level of the library's own check
    if (const figure tested = figure_named(bootstrap_test, "p_value"); is_finite(tested)) {
        const double p_value = std::get<double>(tested);
        return p_value <= rare
                   ? std::optional{"The law fits poorly: its bootstrap p-value is " + rounded_text(p_value) + '.'}
                   : std::nullopt;
    }
    const auto check = [&] { return lifetest::poor_fit_warning(fitted, data.scheme); };
    return data.covariates ? std::nullopt : if_possible(check).value_or(std::nullopt);
}

/// Also points to a second population, the commonest cause of a poor fit that a change of law does not mend.
inline void warn_of_poor_fit(results& found, const ml_fit& fitted, const figures& bootstrap_test,
                             const experiment& data, const options& chosen) {
    if (const auto warning = poor_fit(fitted, bootstrap_test, data)) {
        const bool is_one_population = !chosen.mixture && !chosen.defective && !data.modes;
        found.warnings.push_back(
            *warning + (is_one_population
                            ? " If the units are of two kinds, try --mixture 2, or --defective if most cannot fail."
                            : ""));
    }
}

/// Compares the laws that need nothing but the data, and the chosen one without its assumed values.
inline void warn_of_better_law(results& found, const ml_fit& fitted, const options& chosen, const dataset& data,
                               const notebook& notes) {
    constexpr double clear_gap = 6;                  // in AIC: a likelihood 20 times as high
    constexpr std::size_t most_rows = 50'000;        // a user who named the law is not kept waiting for the others
    constexpr std::size_t most_by_differences = 30;  // unknowns: the gamma law has no exact derivatives
    const bool is_quick = fitted.parameter_count() <= 2 && data.table.rows.size() <= most_rows;
    if (!is_quick && !chosen.is_default_distribution && !chosen.more_laws) {
        return;
    }
    notes.progress().start("Trying other laws");
    const auto gain_by = [&](distribution_kind kind) {
        const lifetest::any_distribution family = make_model(kind, chosen, modes_of(*data.divided)).family;
        const auto gain = [&] { return lifetest::aic(fitted) - lifetest::aic(fit_to(family, *data.divided)); };
        return lifetest::has_comparable_criteria(family) ? if_possible(gain).value_or(0) : 0;
    };
    if (const double gain = known_parameters(chosen).empty() ? 0 : gain_by(chosen.distribution); gain >= clear_gap) {
        found.warnings.push_back(
            "The data speak against what --prior takes as known: without it, the AIC is lower by " + brief_text(gain) +
            '.');
        return;
    }
    std::pair best{0.0, chosen.distribution};
    for (const form<distribution_kind>& each : distribution_forms) {
        if (is_ranked(each.kind, chosen.more_laws) && each.kind != chosen.distribution &&
            each.kind != distribution_kind::kies &&
            (each.kind != distribution_kind::gamma || fitted.parameter_count() <= most_by_differences)) {
            best = std::max(best, std::pair{gain_by(each.kind), each.kind});
        }
    }
    if (const auto [gain, kind] = best; gain >= clear_gap) {
        found.warnings.push_back("The " + law_name(kind) + " law fits clearly better than the " +
                                 law_name(chosen.distribution) + ": its AIC is lower by " + brief_text(gain) +
                                 ". Try --dist " + name_of(kind, distribution_forms) + '.');
    }
}

/// A use condition outside the tested range has a warning of its own, and its lives are meant to be far longer.
inline void warn_of_extrapolation(results& found, const options& chosen, const dataset& data) {
    if (data.original->covariates && !data.original->covariates->extrapolated().empty()) {
        return;
    }
    std::vector<lifetest::named_time> times;
    const auto add = [&times](const std::string& name, const figure& time, double start = 0) {
        if (const auto* const value = std::get_if<double>(&time)) {
            times.push_back({name, start + *value});
        }
    };
    add("the " + quantile_label(b10_share),
        is_finite(found.b10_life.value) ? found.b10_life.value : found.b10_life.bound);
    for (const auto& [key, kind, value] : chosen.quantities) {
        if (kind == quantity_kind::reliability || kind == quantity_kind::hazard) {
            const answer result = answer_for(found, key);
            add("the " + row_label(key, chosen), is_finite(result.value) || is_finite(result.bound) ? value : figure{});
        } else if (kind == quantity_kind::mean_life || value != b10_share) {
            add("the " + row_label(key, chosen), answer_for(found, key).value);
        }
    }
    for (const figure_row& row : found.predictions) {
        const target_request request = parse_target(row.key);
        const std::string name = (request.rank > 0 ? "" : "the ") + row_label(row.key, chosen);
        if (request.kind == target_kind::failures_within) {
            add(name, request.time, data.original->oldest_survivor());
        } else {
            add(name, figure_named(row.values, "median"), request.time);
        }
    }
    add_warning(found, lifetest::extrapolation_warning(data.original->scheme, times));
}

}  // namespace analyze
