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
#include "../text/labels.hpp"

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
    if (std::holds_alternative<infinite>(value)) {
        return "infinite";
    }
    if (const auto* number = std::get_if<double>(&value)) {
        const auto* const stated = std::get_if<double>(&error);
        return rounded_text(*number, stated != nullptr ? *stated : 0);
    }
    return "none";
}

inline std::string heading_of(std::string key, const options& chosen) {
    const std::string share = percent_text(chosen.level);
    // The title of the table names the method.
    for (const std::string name : {"wald", "percentile", "bootstrap_t", "pivotal"}) {
        if (key.starts_with(name)) {
            key = key == name ? "interval" : key.substr(name.size() + 1);
        }
    }
    if (key.starts_with("risk:") && key != "risk:absolute") {
        return "its risk";
    }
    const std::map<std::string, std::string> headings{
        {"standard_error", "std. error"},          {"interval", share + " interval"},
        {"equal_tailed", share + " equal-tailed"}, {"hpd", share + " HPD"},
        {"lower_bound", share + " lower bound"},   {"upper_bound", share + " upper bound"}};
    const auto found = headings.find(key);
    return found != headings.end() ? found->second : row_label(figure_label(key), chosen);
}

/// Rows with the same keys, each after its name if it has one. Without a single figure, there are no rows.
inline table table_of(std::string title, const std::vector<figure_row>& rows, const options& chosen) {
    table result{std::move(title)};
    bool has_figures = false;
    for (const auto& [name, values, probabilities, errors] : rows) {
        result.header.assign(name.empty() ? 0 : 1, "");
        result.rows.emplace_back(result.header.size(), row_label(name, chosen));
        for (const auto& [key, value] : values) {
            if (key != "absolute") {  // it is the median, which is always shown
                result.header.push_back(heading_of(key, chosen));
                result.rows.back().push_back(cell_of(value, figure_named(errors, key)));
                has_figures = has_figures || !std::holds_alternative<std::monostate>(value);
            }
        }
    }
    result.rows.resize(has_figures ? result.rows.size() : 0);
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

inline std::vector<table> ranking_tables(const distribution_ranking& ranking, const options& chosen) {
    std::vector<figure_row> ranked;
    std::vector<figure_row> apart;
    table parameters{"Maximum-likelihood estimates"};
    for (const ranked_distribution& candidate : ranking.candidates) {
        const std::string name = name_of(candidate.kind, distribution_forms);
        std::vector<figure_row>& criteria = candidate.is_comparable ? ranked : apart;
        criteria.push_back({name, candidate.criteria});
        if (!candidate.goodness_of_fit.empty()) {
            criteria.back().values.push_back({"bootstrap p-value", figure_named(candidate.goodness_of_fit, "p_value")});
        }
        std::vector<std::string> parts;
        for (const auto& [key, value] : candidate.parameters) {
            parts.push_back(row_label(key, chosen) + ' ' + cell_of(value));
        }
        parameters.header = {"", "parameters"};
        parameters.rows.push_back({name, joined(parts)});
        for (const auto& [key, value] : candidate.quantities) {
            parameters.header.push_back(row_label(key, chosen));
            parameters.rows.back().push_back(cell_of(value));
        }
    }
    return {table_of("Distributions, best first by " + figure_label(ranking.criterion), ranked, chosen),
            table_of("Not ranked", apart, chosen), parameters};
}

inline std::vector<table> tables_of(const results& found, const options& chosen) {
    constexpr std::size_t most_counts = 25;
    std::vector<table> tables = found.ranking ? ranking_tables(*found.ranking, chosen) : std::vector<table>{};
    const auto add = [&](const std::string& title, const std::vector<figure_row>& rows) {
        tables.push_back(table_of(title, rows, chosen));
    };
    const auto add_supplements = [&](std::initializer_list<std::string> parts) {
        for (const supplement& more : found.supplements) {
            if (!more.title.empty() && std::count(parts.begin(), parts.end(), more.path.front()) > 0) {
                add(more.title, more.rows);
            }
        }
    };
    add("Posterior", found.posterior);
    add("Maximum likelihood, with likelihood-ratio intervals", found.ml);
    add_supplements({"chi_square", "ml", "covariance"});
    add("Rank regression", single_row(found.rank_regression));
    add("Maximum product of spacings", single_row(found.spacings));
    std::vector<figure_row> chances;
    for (const mode_results& mode : found.modes) {
        chances.push_back(mode.probability);
        chances.back().key = "mode " + mode.label;
        add("Mode " + mode.label + ": posterior", mode.posterior);
        add("Mode " + mode.label + ": maximum likelihood", mode.ml);
    }
    add_supplements({"modes"});
    add("The chance that each mode comes first", chances);
    add("Predictions", found.predictions);
    for (const figure_row& row : found.predictions) {
        if (row.probabilities) {
            add("Probabilities of " + row_label(row.key, chosen), unnamed_rows(*row.probabilities, most_counts));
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
