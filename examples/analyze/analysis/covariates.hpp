#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/diagnostics/likelihood_ratio_tests.hpp>

#include "../data/conditions.hpp"
#include "model.hpp"
#include "notebook.hpp"

// What is said of the covariates that the model has, and of the columns that it perhaps should have.
namespace analyze {

/// What the covariate's coefficient multiplies.
inline std::string term_in_words(const std::string& name, lifetest::covariate_kind kind) {
    switch (kind) {
        case lifetest::covariate_kind::arrhenius:
            return "1 / (k (" + name + " + 273.15))";
        case lifetest::covariate_kind::inverse_power:
            return "log " + name;
        case lifetest::covariate_kind::factor:
            return "each level of " + name + " but the first";
        default:
            return name;
    }
}

inline std::string regression_in_words(const options& chosen, const lifetest::condition& use) {
    std::vector<std::string> terms;
    for (const auto& [name, kind] : chosen.covariates) {
        terms.push_back(term_in_words(name, kind));
    }
    return "; log life moves by a coefficient times " + joined(terms, ", and another times ") +
           ". The figures are for " + condition_text(chosen, use);
}

inline void warn_of_use_condition(results& found, const options& chosen, const lifetest::covariate_data& data) {
    for (std::size_t i = 0; i < chosen.covariates.size(); ++i) {
        if (const std::string& name = chosen.covariates[i].name; !chosen.use.contains(name)) {
            found.warnings.push_back("The figures are for " + name + " = " + data.use()[i].text() +
                                     ", its value in the first row; ");
            found.warnings.back() += "choose the use condition with --at " + name + "=VALUE.";
        }
    }
    for (const std::size_t i : data.extrapolated()) {
        const lifetest::interval tested = data.tested_range(i);
        found.warnings.push_back("The use condition, " + chosen.covariates[i].name + " = " + data.use()[i].text() +
                                 ", lies outside the tested range, " + exact_text(tested.lower) + " to " +
                                 exact_text(tested.upper) +
                                 ". Its figures rest on the form of the model, which the data cannot check there.");
    }
}

/// Skipped where the covariates are measurements, since most conditions then have a single row.
inline void add_common_shape_test(results& found, const model& life, const options& chosen,
                                  const lifetest::covariate_data& data, std::size_t rows, const notebook& notes) {
    constexpr double doubtful = 0.01;
    constexpr std::array tested_laws{distribution_kind::weibull, distribution_kind::lognormal,
                                     distribution_kind::loglogistic, distribution_kind::gamma};
    if (std::find(tested_laws.begin(), tested_laws.end(), chosen.distribution) == tested_laws.end() ||
        chosen.defective || chosen.mixture || data.level_count() > std::min(max_conditions, rows / 2)) {
        return;
    }
    const auto test =
        notes.attempt("test of a common shape", [&] { return lifetest::common_shape_test(life.family, data); });
    if (!test) {
        found.common_shape = {{"statistic", {}}, {"degrees_of_freedom", {}}, {"p_value", {}}};
        return;
    }
    found.common_shape = {
        {"statistic", test->statistic}, {"degrees_of_freedom", test->degrees_of_freedom}, {"p_value", test->p_value}};
    if (test->p_value < doubtful) {
        found.warnings.push_back(
            "The spread of the lives differs between the conditions (p = " +
            number_text(test->p_value, std::chars_format::general, 2) +
            "), but the model takes it to be common. Another failure mechanism may be at work at some of them.");
    }
}

/// Nothing is said where the test does not exist, since nobody asked for it.
inline void warn_of_groups(results& found, const options& chosen, const lifetest::io::data_table& table) {
    constexpr double clear = 1e-3;             // several columns may be tried, and few failures flatter the test
    constexpr double least_ratio = 1.25;       // in a large sample, a smaller difference is clear but matters little
    constexpr std::size_t most_rows = 50'000;  // enough to show such a ratio beyond doubt
    const std::size_t stride = (table.rows.size() / most_rows) | 1U;
    std::vector<lifetest::observation> rows;
    for (std::size_t i = 0; i < table.rows.size() && !table.groupings.empty(); i += stride) {
        rows.push_back(table.rows[i]);
    }
    for (const lifetest::io::column_values& column : table.groupings) {
        const auto effect = if_possible([&] {
            return lifetest::group_effect(rows, labels_in(column.labels, column.label_indices, stride),
                                          covariate_columns(table, chosen, stride));
        });
        if (effect && effect->p_value < clear && (effect->life_ratio > least_ratio || !effect->is_bounded)) {
            const std::string name = column.name.empty() ? std::to_string(column.number) : column.name;
            const char* const lead = effect->is_bounded ? ", by a factor of " : ", by a factor of over ";
            const std::string size = effect->life_ratio > least_ratio
                                         ? lead + rounded_text(effect->life_ratio, effect->life_ratio / 50)
                                         : "";
            found.warnings.push_back("Column " + in_quotes(name) + " was not used, but splits the rows into " +
                                     std::to_string(column.labels.size()) + " groups whose lives clearly differ" +
                                     size);
            found.warnings.back() +=
                ". The figures mix them; to allow for it, give --covariate " + name + ":factor, or another form.";
        }
    }
}

}  // namespace analyze
