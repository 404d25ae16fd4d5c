#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/schemes/covariate_data.hpp>

#include "dataset.hpp"
#include "sample.hpp"

// The covariates of a table, and the condition that the figures are for.
namespace analyze {

/// With more, a covariate is a measurement, and its values are no samples.
inline constexpr std::size_t max_conditions = 1'000;

inline lifetest::covariate_value value_in(const lifetest::io::column_values& column, std::size_t row) {
    return column.labels.empty() ? lifetest::covariate_value{column.numbers[row]}
                                 : column.labels[column.label_indices[row]];
}

inline lifetest::condition condition_in(const lifetest::io::data_table& table, std::size_t row) {
    lifetest::condition result;
    for (const lifetest::io::column_values& column : table.covariates) {
        result.push_back(value_in(column, row));
    }
    return result;
}

/// Such as "temp=150,supplier=new".
inline std::string condition_text(const options& chosen, const lifetest::condition& values) {
    std::vector<std::string> parts;
    for (const lifetest::covariate_value& value : values) {
        parts.push_back(chosen.covariates[parts.size()].name + '=' + value.text());
    }
    return joined(parts, ",");
}

/// Of every `stride`-th row.
inline std::vector<std::string> labels_in(const std::vector<std::string>& labels,
                                          const std::vector<std::uint32_t>& indices, std::size_t stride = 1) {
    std::vector<std::string> result;
    for (std::size_t i = 0; i < indices.size(); i += stride) {
        result.push_back(labels[indices[i]]);
    }
    return result;
}

inline std::vector<lifetest::covariate_column> covariate_columns(const lifetest::io::data_table& table,
                                                                 const options& chosen, std::size_t stride = 1) {
    std::vector<lifetest::covariate_column> columns;
    for (const lifetest::io::column_values& column : table.covariates) {
        const lifetest::covariate& what = chosen.covariates[columns.size()];
        std::vector<double> numbers;
        for (std::size_t i = 0; i < column.numbers.size(); i += stride) {
            numbers.push_back(column.numbers[i]);
        }
        columns.push_back(column.labels.empty() ? lifetest::covariate_column{what, std::move(numbers)}
                                                : lifetest::covariate_column{
                                                      what, labels_in(column.labels, column.label_indices, stride)});
    }
    return columns;
}

/// The library knows the rule that a value breaks; the user needs its line.
inline void require_allowed_values(const lifetest::io::data_table& table, const options& chosen) {
    for (std::size_t j = 0; j < table.covariates.size(); ++j) {
        const std::vector<double>& numbers = table.covariates[j].numbers;
        if (const auto least = std::min_element(numbers.begin(), numbers.end()); least != numbers.end()) {
            in_context("line " + std::to_string(table.lines[static_cast<std::size_t>(least - numbers.begin())]), [&] {
                return lifetest::covariate_column{chosen.covariates[j], std::vector{*least}};
            });
        }
    }
}

/// Makes each condition within each sample a sample of its own, labelled by its values, unless there are too many.
/// Gives the condition of each sample, or none in that case.
inline std::vector<lifetest::condition> split_by_condition(lifetest::io::data_table& table) {
    std::map<std::vector<double>, std::uint32_t> places;
    std::vector<std::uint32_t> indices;
    std::vector<std::size_t> first_rows;
    std::vector<double> key;
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        key.assign(1, table.sample_indices[i]);
        for (const lifetest::io::column_values& column : table.covariates) {
            key.push_back(column.labels.empty() ? column.numbers[i] : column.label_indices[i]);
        }
        indices.push_back(places.try_emplace(key, static_cast<std::uint32_t>(places.size())).first->second);
        first_rows.resize(places.size(), i);
        if (places.size() > max_conditions) {
            return {};
        }
    }
    std::vector<lifetest::condition> conditions;
    std::vector<std::string> labels;
    for (const std::size_t row : first_rows) {
        conditions.push_back(condition_in(table, row));
        std::vector<std::string> parts;
        if (!table.sample_labels.empty()) {
            parts.push_back(table.sample_labels[table.sample_indices[row]]);
        }
        for (std::size_t j = 0; first_rows.size() != table.sample_labels.size() && j < conditions.back().size(); ++j) {
            parts.push_back(conditions.back()[j].text());
        }
        labels.push_back(joined(parts, ","));
    }
    table.sample_indices = std::move(indices);
    table.sample_labels = std::move(labels);
    return conditions;
}

/// Ignores letter case, as the reader does when it merges labels.
inline std::string level_meant(const std::string& typed, const std::vector<std::string>& levels) {
    const auto is_meant = [&typed](const std::string& level) { return equal_in_any_case(typed, level); };
    const auto found = std::find_if(levels.begin(), levels.end(), is_meant);
    return found != levels.end() ? *found : typed;
}

/// A covariate that --at leaves out stays at its value in the first row.
inline lifetest::condition use_condition(const lifetest::io::data_table& table, const options& chosen) {
    lifetest::condition use = condition_in(table, 0);
    for (std::size_t j = 0; j < use.size(); ++j) {
        if (const auto given = chosen.use.find(chosen.covariates[j].name); given != chosen.use.end()) {
            const std::string& typed = given->second;
            use[j] = use[j].is_number() ? lifetest::covariate_value{parse_number(typed)}
                                        : level_meant(typed, table.covariates[j].labels);
        }
    }
    return use;
}

}  // namespace analyze
