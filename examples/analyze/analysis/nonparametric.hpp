#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/diagnostics/kolmogorov_smirnov.hpp>
#include <lifetest/diagnostics/product_limit.hpp>
#include <lifetest/diagnostics/rank_regression.hpp>

#include "../data/sample.hpp"
#include "notebook.hpp"
#include "quantities.hpp"

namespace analyze {

inline constexpr std::size_t max_product_limit_steps = 100'000;

inline std::vector<figures> product_limit_steps(const dataset& data, double level) {
    const lifetest::product_limit curve = in_context("--product-limit", [&] {
        return lifetest::product_limit{data.original->scheme, level};
    });
    if (curve.steps().size() > max_product_limit_steps) {
        refuse("--product-limit lists at most " + counted(max_product_limit_steps, "time") + ", but the data have " +
               std::to_string(curve.steps().size()));
    }
    const auto whole = [](double count) { return count < 1e18 ? figure{static_cast<std::size_t>(count)} : count; };
    std::vector<figures> rows;
    for (const lifetest::product_limit::step& step : curve.steps()) {
        rows.push_back({{"time", step.time},
                        {"at_risk", whole(step.at_risk)},
                        {"failed", whole(step.events)},
                        {"censored", whole(step.censored)},
                        {"survival", step.survival},
                        {"standard_error", step.standard_error},
                        {"interval", step.bounds}});
    }
    return rows;
}

/// The divided times of a complete sample that is small enough to list; otherwise nothing.
inline std::vector<double> complete_sample(const dataset& data, double divisor) {
    if (!data.original->is_complete) {
        return {};
    }
    const sample all = std::move(split_samples(data.table, divisor, true).front());
    return all.count(lifetest::status::failed) <= max_listed_failures ? all.failures() : std::vector<double>{};
}

template <lifetest::life_distribution D>
figures kolmogorov_smirnov_test(const std::vector<double>& times, const std::optional<D>& life, notebook& notes) {
    const auto run = [&] { return lifetest::kolmogorov_smirnov(times, *life); };
    const auto test = life ? notes.attempt("kolmogorov_smirnov", run) : std::nullopt;
    if (!test) {
        return {{"statistic", {}}, {"p_value", {}}};
    }
    notes.add("The Kolmogorov-Smirnov p-value is too large when the parameters come from the same data.");
    return {{"statistic", test->statistic}, {"p_value", test->p_value}};
}

/// The parameters of a law that was fitted in another way, and the quantities that were asked for.
inline void add_point_estimates(figures& values, const std::string& part,
                                const std::optional<lifetest::any_distribution>& life,
                                const std::vector<wanted_quantity>& wanted, notebook& notes) {
    for (const wanted_quantity& each : wanted) {
        const auto value = [&](const auto& fitted) {
            return lifetest::evaluate(std::get<lifetest::quantity>(each.what), fitted);
        };
        values.push_back({each.key, notes.figure_of(life, part + ", " + each.key, each.unit, value)});
    }
}

/// For a three-parameter Weibull, if the sample is complete. The Kolmogorov-Smirnov test is of this line.
inline void add_rank_regression(results& found, const model& life, const options& chosen, const dataset& data,
                                notebook& notes) {
    using regression = lifetest::rank_regression_result;
    const std::vector<double> times = complete_sample(data, chosen.divisor);
    if (times.empty() || *std::min_element(times.begin(), times.end()) == 0) {
        notes.add("There is no rank regression: it needs a complete sample of positive times.");
        return;
    }
    const auto line = notes.attempt("rank_regression", [&] { return lifetest::rank_regression(times); });
    const auto fitted = line ? std::optional<lifetest::any_distribution>{line->distribution} : std::nullopt;
    add_point_estimates(found.rank_regression, "rank_regression", fitted, quantities_of(life, chosen, *data.divided),
                        notes);
    const figure correlation =
        notes.figure_of(line, "rank_regression, correlation", 1, [](const regression& fit) { return fit.correlation; });
    found.rank_regression.insert(found.rank_regression.begin() + std::ssize(life.family.parameters()),
                                 {"correlation", correlation});
    found.kolmogorov_smirnov = kolmogorov_smirnov_test(times, fitted, notes);
}

}  // namespace analyze
