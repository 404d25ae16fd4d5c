#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <map>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "../analysis/results.hpp"
#include "../text/number_text.hpp"
#include "row_labels.hpp"

// The results as tables of text, for the terminal and for the page.
namespace analyze {

struct table {
    std::string title;
    std::vector<std::string> header{};
    std::vector<std::vector<std::string>> rows{};
};

/// `error` is empty, or of the same kind.
inline std::string cell_of(const figure& value, const figure& error = {}) {
    if (const auto* range = std::get_if<lifetest::interval>(&value)) {
        const auto* const stated = std::get_if<lifetest::interval>(&error);
        const lifetest::interval errors = stated != nullptr ? *stated : lifetest::interval{};
        return rounded_text(range->lower, errors.lower) + " to " + rounded_text(range->upper, errors.upper);
    }
    if (const auto* count = std::get_if<std::size_t>(&value)) {
        return std::to_string(*count);
    }
    const auto* const stated = std::get_if<double>(&error);
    return std::holds_alternative<double>(value)
               ? rounded_text(std::get<double>(value), stated != nullptr ? *stated : 0)
               : "none";
}

inline std::string heading_of(std::string key, double level) {
    const std::string share = percent_text(level);
    // The title of the table names the method.
    for (const std::string method : {"wald", "percentile", "bootstrap_t", "pivotal"}) {
        if (key.starts_with(method)) {
            key = key == method ? "interval" : key.substr(method.size() + 1);
        }
    }
    if (const std::string risk = "risk:"; key.starts_with(risk)) {
        return key == "risk:absolute" ? "risk of the median" : "its risk";
    }
    const std::map<std::string, std::string> headings{{"squared", "mean"},
                                                      {"standard_error", "std. error"},
                                                      {"interval", share + " interval"},
                                                      {"equal_tailed", share + " equal-tailed"},
                                                      {"hpd", share + " HPD"},
                                                      {"lower_bound", share + " lower bound"},
                                                      {"upper_bound", share + " upper bound"},
                                                      {"log_likelihood", "log-likelihood"},
                                                      {"aic", "AIC"},
                                                      {"aicc", "AICc"},
                                                      {"bic", "BIC"},
                                                      {"p_value", "p-value"}};
    if (const auto found = headings.find(key); found != headings.end()) {
        return found->second;
    }
    std::replace(key.begin(), key.end(), '_', ' ');
    return key;
}

/// Rows with the same keys, each after its name if it has one.
inline table table_of(std::string title, const std::vector<figure_row>& rows, double level) {
    table result{std::move(title)};
    for (const auto& [name, values, probabilities, errors] : rows) {
        result.header.assign(name.empty() ? 0 : 1, "");
        result.rows.emplace_back(result.header.size(), row_label(name));
        for (const auto& [key, value] : values) {
            if (key != "absolute") {  // it is the median, which is always shown
                result.header.push_back(heading_of(key, level));
                const auto error = std::find_if(errors.begin(), errors.end(),
                                                [&name = key](const auto& one) { return one.key == name; });
                result.rows.back().push_back(cell_of(value, error != errors.end() ? error->value : figure{}));
            }
        }
    }
    return result;
}

/// Evenly thinned to about `most` rows.
inline std::vector<figure_row> unnamed_rows(const std::vector<figures>& list, std::size_t most) {
    std::vector<figure_row> rows;
    for (std::size_t i = 0; i < list.size(); i += (list.size() - 1) / most + 1) {
        rows.push_back({"", list[i]});
    }
    return rows;
}

inline std::vector<figure_row> single_row(const figures& values, const figures& errors = {}) {
    return values.empty() ? std::vector<figure_row>{} : std::vector<figure_row>{{"", values, {}, errors}};
}

inline std::vector<table> ranking_tables(const distribution_ranking& ranking, double level) {
    std::vector<figure_row> criteria;
    table parameters{"Maximum-likelihood estimates"};
    for (const ranked_distribution& candidate : ranking.candidates) {
        criteria.push_back({candidate.name, candidate.criteria});
        if (!candidate.goodness_of_fit.empty()) {
            criteria.back().values.push_back({"bootstrap p-value", figure_named(candidate.goodness_of_fit, "p_value")});
        }
        std::vector<std::string> parts;
        for (const auto& [key, value] : candidate.parameters) {
            parts.push_back(key + ' ' + cell_of(value));
        }
        parameters.header = {"", "parameters"};
        parameters.rows.push_back({candidate.name, joined(parts)});
        for (const auto& [key, value] : candidate.quantities) {
            parameters.header.push_back(row_label(key));
            parameters.rows.back().push_back(cell_of(value));
        }
    }
    return {table_of("Distributions, best first by " + heading_of(ranking.criterion, level), criteria, level),
            parameters};
}

inline std::vector<table> tables_of(const results& found, double level) {
    constexpr std::size_t most_counts = 25;
    std::vector<table> tables = found.ranking ? ranking_tables(*found.ranking, level) : std::vector<table>{};
    const auto add = [&](const std::string& title, const std::vector<figure_row>& rows) {
        tables.push_back(table_of(title, rows, level));
    };
    const auto add_supplements = [&](std::initializer_list<std::string> parts) {
        for (const supplement& more : found.supplements) {
            if (!more.title.empty() && std::count(parts.begin(), parts.end(), more.path.front()) > 0) {
                add(more.title, more.rows);
            }
        }
    };
    add("Maximum likelihood, with likelihood-ratio intervals", found.ml);
    add_supplements({"chi_square", "ml", "covariance"});
    add("Rank regression", single_row(found.rank_regression));
    add("Maximum product of spacings", single_row(found.spacings));
    add("Posterior", found.posterior);
    std::vector<figure_row> chances;
    for (const mode_results& mode : found.modes) {
        chances.push_back(mode.probability);
        chances.back().key = "mode " + mode.label;
        add("Mode " + mode.label + ": maximum likelihood", mode.ml);
        add("Mode " + mode.label + ": posterior", mode.posterior);
    }
    add_supplements({"modes"});
    add("The chance that each mode comes first", chances);
    add("Predictions", found.predictions);
    for (const figure_row& row : found.predictions) {
        if (row.probabilities) {
            add("Probabilities of " + row_label(row.key), unnamed_rows(*row.probabilities, most_counts));
        }
    }
    add_supplements({"predictions"});
    add("Average life: predictors, by what is assumed of the censoring", single_row(found.average_life));
    add("Average life: Bayesian prediction", single_row(found.average_life_posterior));
    add("Fit", single_row(found.criteria, found.criteria_errors));
    add("Test of a common shape at all conditions", single_row(found.common_shape));
    add("Kolmogorov-Smirnov test", single_row(found.kolmogorov_smirnov));
    add("Goodness of fit, by parametric bootstrap", single_row(found.goodness_of_fit));
    add_supplements({"nonparametric"});
    add("Turnbull's estimate: the share that fails within each span",
        unnamed_rows(found.turnbull, found.turnbull.size()));
    add("Product-limit estimate", unnamed_rows(found.product_limit, found.product_limit.size()));
    std::erase_if(tables, [](const table& one) { return one.rows.empty(); });
    return tables;
}

}  // namespace analyze
