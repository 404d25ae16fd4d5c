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
#include <lifetest/diagnostics/turnbull.hpp>

#include "../data/sample.hpp"
#include "fitting.hpp"
#include "notebook.hpp"
#include "priors.hpp"
#include "quantities.hpp"

namespace analyze {

inline constexpr std::size_t max_product_limit_steps = 100'000;

inline void require_listable_steps(std::size_t steps) {
    if (steps > max_product_limit_steps) {
        refuse("it lists at most " + counted(max_product_limit_steps, "time") + ", but the data have " +
               std::to_string(steps));
    }
}

inline std::vector<figures> steps_of(const lifetest::turnbull& curve) {
    require_listable_steps(curve.steps().size());
    std::vector<figures> rows;
    for (const auto& [times, probability, survival] : curve.steps()) {
        rows.push_back({{"times", times}, {"probability", probability}, {"survival", survival}});
    }
    return rows;
}

inline std::vector<figures> steps_of(const lifetest::product_limit& curve) {
    require_listable_steps(curve.steps().size());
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

inline figures reliability_by(const std::optional<lifetest::turnbull>& curve, double time, const notebook& notes) {
    return {
        {"estimate", notes.figure_of(curve, "estimate", 1, [time](const auto& own) { return own.survival(time); })},
        {"range", notes.figure_of(curve, "range", 1, [time](const auto& own) { return own.survival_range(time); })}};
}

inline figures reliability_by(const lifetest::product_limit& curve, double time, const notebook& notes) {
    if (const auto& last = curve.steps().back(); time > last.time && last.survival > 0) {
        notes.add_missing("estimate", "no unit was watched beyond " + exact_text(last.time));
        return {{"estimate", {}}, {"standard_error", {}}, {"interval", {}}};
    }
    return {{"estimate", curve.survival(time)},
            {"standard_error", curve.standard_error(time)},
            {"interval", curve.bounds(time)}};
}

/// The product-limit estimate, or Turnbull's where rows are left- or interval-censored, and each reliability by it.
inline void add_nonparametric(results& found, const options& chosen, const dataset& data, const notebook& notes) {
    const auto add_reliabilities = [&](const auto& curve) {
        supplement asked{{"nonparametric"}, "Reliability with no law assumed"};
        for (const quantity_request& wanted : chosen.quantities) {
            if (wanted.kind == quantity_kind::reliability) {
                asked.rows.push_back(
                    {wanted.text, reliability_by(curve, wanted.value, notes.by("nonparametric").about(wanted.text))});
            }
        }
        if (!asked.rows.empty()) {
            found.supplements.push_back(asked);
        }
    };
    const lifetest::any_scheme& scheme = data.original->scheme;
    const auto is_inspected = [](const lifetest::observation& row) {
        return row.status == lifetest::status::left || row.status == lifetest::status::interval;
    };
    if (std::any_of(data.table.rows.begin(), data.table.rows.end(), is_inspected)) {
        const auto curve = notes.attempt("Turnbull estimate", [&] { return lifetest::turnbull{scheme}; });
        found.turnbull = curve ? steps_of(*curve) : std::vector<figures>{};
        add_reliabilities(curve);
    } else {
        const lifetest::product_limit curve{scheme, chosen.level};
        found.product_limit = steps_of(curve);
        add_reliabilities(curve);
    }
}

/// The divided times of a complete sample that is small enough to list; otherwise nothing.
inline std::vector<double> complete_sample(const dataset& data, double divisor) {
    if (!data.original->is_complete) {
        return {};
    }
    const sample all = std::move(split_samples(data.table, divisor, true).front());
    return units_by_status(all.rows)[lifetest::status::failed] <= max_listed_failures ? all.failures()
                                                                                      : std::vector<double>{};
}

template <lifetest::life_distribution D>
figures kolmogorov_smirnov_test(const std::vector<double>& times, const std::optional<D>& life, const notebook& notes) {
    const auto run = [&] { return lifetest::kolmogorov_smirnov(times, *life); };
    const auto test = life ? notes.attempt("Kolmogorov-Smirnov test", run) : std::nullopt;
    if (!test) {
        return {{"statistic", {}}, {"p_value", {}}};
    }
    notes.add("The Kolmogorov-Smirnov p-value is too large when the parameters come from the same data.");
    return {{"statistic", test->statistic}, {"p_value", test->p_value}};
}

/// The parameters of a law that was fitted in another way, and the quantities that were asked for.
inline void add_point_estimates(figures& values, const std::optional<lifetest::any_distribution>& life,
                                const std::vector<wanted_quantity>& wanted, const notebook& notes) {
    for (const wanted_quantity& each : wanted) {
        const auto value = [&](const auto& fitted) {
            return lifetest::evaluate(std::get<lifetest::quantity>(each.what), fitted);
        };
        values.push_back({each.key, notes.about(each.key).figure_of(life, "estimate", each.unit, value)});
    }
}

/// A three-parameter Weibull gets one unasked, y on x, if the sample is complete.
inline std::optional<rank_fit> add_rank_regression(results& found, const model& life, const options& chosen,
                                                   const experiment& data, const notebook& notes) {
    const auto direction = chosen.rank_regression == direction_kind::x_on_y ? lifetest::regression_direction::x_on_y
                                                                            : lifetest::regression_direction::y_on_x;
    const auto regress = [&] {
        return lifetest::fit_by_ranks(life.family, data.scheme, direction, known_parameters(chosen));
    };
    auto line = chosen.rank_regression
                    ? in_context("--rank-regression", [&] { return notes.attempt("rank regression", regress); })
                    : notes.attempt("rank regression", where_it_applies(regress));
    const auto fitted = line ? std::optional{line->distribution()} : std::nullopt;
    add_point_estimates(found.rank_regression, fitted, quantities_of(life, chosen, data), notes.by("rank-regression"));
    const figure correlation =
        notes.figure_of(line, "correlation of the ranks", 1, [](const auto& fit) { return fit.correlation(); });
    found.rank_regression.insert(found.rank_regression.begin() + std::ssize(life.family.parameters()),
                                 {"correlation", correlation});
    return line;
}

}  // namespace analyze
