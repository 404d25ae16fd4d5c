#pragma once

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include <nlohmann/json.hpp>

#include "../data/sample.hpp"
#include "summary.hpp"

namespace analyze {

using json = nlohmann::ordered_json;

/// JSON has no infinity, so an infinite figure or end of an interval is written as null.
inline json json_of(const figure& value) {
    if (const auto* range = std::get_if<lifetest::interval>(&value)) {
        return json::array({range->lower, range->upper});
    }
    if (const auto* count = std::get_if<std::size_t>(&value)) {
        return *count;
    }
    return std::holds_alternative<double>(value) ? json(std::get<double>(value)) : json();
}

/// Like the other lists, it is null if it is empty.
inline json json_of(const figures& values) {
    json object;
    for (const auto& [key, value] : values) {
        object[key] = json_of(value);
    }
    return object;
}

inline json json_of(const std::vector<figures>& list) {
    json array;
    for (const figures& values : list) {
        array.push_back(json_of(values));
    }
    return array;
}

inline json json_of(const std::vector<figure_row>& rows) {
    json object;
    for (const auto& [key, values, probabilities, errors] : rows) {
        object[key] = json_of(values);
        if (!errors.empty()) {
            object[key]["numerical_error"] = json_of(errors);
        }
        if (probabilities) {
            object[key]["probabilities"] = json_of(*probabilities);
        }
    }
    return object;
}

inline json json_of(const std::vector<mode_results>& modes) {
    json object;
    for (const auto& [label, criteria, ml, posterior, probability] : modes) {
        object[label] = json_of(criteria);
        object[label]["ml"] = json_of(ml);
        object[label]["posterior"] = json_of(posterior);
        object[label].update(json_of(std::vector{probability}));
    }
    return object;
}

inline json json_of(const distribution_ranking& ranking) {
    json object{{"criterion", ranking.criterion}, {"candidates", json::array()}, {"left_out", json::object()}};
    for (const ranked_distribution& candidate : ranking.candidates) {
        json entry{{"distribution", name_of(candidate.kind, distribution_forms)},
                   {"comparable", candidate.is_comparable}};
        entry.update(json_of(candidate.criteria));
        entry["estimates"] = json_of(candidate.parameters);
        for (const auto& [key, value] : candidate.quantities) {
            entry["estimates"][key] = json_of(value);
        }
        if (!candidate.goodness_of_fit.empty()) {
            entry["goodness_of_fit"] = json_of(candidate.goodness_of_fit);
        }
        object["candidates"].push_back(entry);
    }
    for (const auto& [kind, reason] : ranking.left_out) {
        object["left_out"][name_of(kind, distribution_forms)] = reason;
    }
    return object;
}

/// From heading to role. A column with no heading of its own goes by its number.
inline json json_of(const std::vector<lifetest::io::column>& columns) {
    json object = json::object();
    for (const auto& [number, name, role] : columns) {
        std::string key = name;
        while (key.empty() || object.contains(key)) {
            key += key.empty() ? "column " + std::to_string(number) : " (column " + std::to_string(number) + ')';
        }
        object[key] = lifetest::io::name_of(role);
    }
    return object;
}

inline json json_of(const lifetest::io::data_table& table, const std::string& file) {
    auto units = units_by_status(table.rows);
    return {{"file", file},
            {"columns", json_of(table.columns)},
            {"rows", table.rows.size()},
            {"failed", units[lifetest::status::failed]},
            {"censored", units[lifetest::status::censored]},
            {"left", units[lifetest::status::left]},
            {"interval", units[lifetest::status::interval]},
            {"samples", table.sample_labels},
            {"modes", table.mode_labels},
            {"right_truncated", !table.right_truncation.empty()},
            {"time_unit", table.time_unit}};
}

inline std::string json_report(const options& chosen, const dataset& data, const results& found) {
    json report{{"warnings", found.warnings},
                {"summary", summary_sentences(chosen, data, found)},
                {"data", json_of(data.table, chosen.file)},
                {"scheme", name_of(chosen.scheme.kind, scheme_forms)},
                {"distribution", name_of(chosen.distribution, distribution_forms)},
                {"level", chosen.level}};
    const auto add = [&report](const char* key, const json& part) {
        if (!part.empty()) {
            report[key] = part;
        }
    };
    for (std::size_t i = 0; i < found.use.size(); ++i) {
        const lifetest::covariate_value& value = found.use[i];
        report["at"][chosen.covariates[i].name] = value.is_number() ? json(value.number()) : json(value.text());
    }
    add("prior", found.prior);
    for (const auto& [key, value] : found.criteria) {
        report[key] = json_of(value);
    }
    add("numerical_error", json_of(found.criteria_errors));
    add("ml", json_of(found.ml));
    add("posterior", json_of(found.posterior));
    add("modes", json_of(found.modes));
    add("predictions", json_of(found.predictions));
    add("average_life", json_of(found.average_life));
    if (!found.average_life_posterior.empty()) {
        report["average_life"]["posterior"] = json_of(found.average_life_posterior);
    }
    add("ranking", found.ranking ? json_of(*found.ranking) : json());
    add("rank_regression", json_of(found.rank_regression));
    add("spacings", json_of(found.spacings));
    add("common_shape", json_of(found.common_shape));
    add("kolmogorov_smirnov", json_of(found.kolmogorov_smirnov));
    add("goodness_of_fit", json_of(found.goodness_of_fit));
    add("product_limit", json_of(found.product_limit));
    add("turnbull", json_of(found.turnbull));
    for (const supplement& more : found.supplements) {
        json* part = &report;
        for (const std::string& key : more.path) {
            part = &(*part)[key];
        }
        for (const figure_row& row : more.rows) {
            (row.key.empty() ? *part : (*part)[row.key]).update(json_of(row.values));
        }
    }
    for (const note& one : found.notes) {
        report["notes"].push_back(one.text);
    }
    // A file name need not be UTF-8.
    return report.dump(2, ' ', false, json::error_handler_t::replace) + '\n';
}

}  // namespace analyze
