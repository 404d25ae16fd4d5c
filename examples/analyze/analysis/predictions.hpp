#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <lifetest/prediction/classical_predictors.hpp>
#include <lifetest/prediction/failure_targets.hpp>
#include <lifetest/prediction/progressive_targets.hpp>
#include <lifetest/prediction/record_targets.hpp>
#include <lifetest/prediction/service_targets.hpp>

#include "bayes.hpp"
#include "confidence_limits.hpp"
#include "targets.hpp"

namespace analyze {

using any_target = std::variant<lifetest::remaining_failure, lifetest::removed_failure, lifetest::future_failure,
                                lifetest::future_record, lifetest::next_record, lifetest::remaining_life,
                                lifetest::next_failure, lifetest::failures_within, lifetest::future_average>;

inline any_target divided_target(const target& wanted, const options& chosen) {
    const target_request& request = wanted.request;
    switch (request.kind) {
        case target_kind::remaining:
            return lifetest::remaining_failure{request.rank, wanted.sample};
        case target_kind::removed:
            return lifetest::removed_failure{request.removal, request.rank, wanted.sample};
        case target_kind::future:
            return lifetest::future_failure{request.rank, request.units};
        case target_kind::record:
            return lifetest::future_record{request.rank, lifetest::record_kind::upper, chosen.scheme.record_order};
        case target_kind::lower_record:
            return lifetest::future_record{request.rank, lifetest::record_kind::lower, chosen.scheme.record_order};
        case target_kind::next_record:
            return lifetest::next_record{request.rank, wanted.sample};
        case target_kind::remaining_life:
            return lifetest::remaining_life{request.time / chosen.divisor};
        case target_kind::next_failure:
            return lifetest::next_failure{};
        case target_kind::failures_within:
            return lifetest::failures_within{request.time / chosen.divisor};
        default:
            return lifetest::future_average{request.units};
    }
}

/// `predict` takes any target. One that the data rule out is refused.
template <std::invocable<lifetest::next_failure> Predict>
std::optional<law> try_predicting(const Predict& predict, const target& wanted, const options& chosen,
                                  const notebook& notes) {
    const std::string& key = wanted.request.text;
    return in_context("--predict " + in_quotes(key), [&] {
        return notes.about(key).attempt("prediction",
                                        [&] { return std::visit(predict, divided_target(wanted, chosen)); });
    });
}

inline void add_classical_predictors(results& found, const std::optional<ml_fit>& fitted, const experiment& data,
                                     const std::vector<target>& targets, const options& chosen,
                                     const notebook& all_notes) {
    const std::optional<lifetest::classical_predictors> by =
        fitted ? std::optional{with_data(data,
                                         [&](const auto& own) {
                                             return lifetest::classical_predictors{*fitted, own};
                                         })}
               : std::nullopt;
    const bool is_exponential = chosen.distribution <= distribution_kind::two_parameter_exponential &&
                                !chosen.defective && !chosen.mixture && !data.covariates && !data.modes;
    supplement points{{"predictions"}, "Classical predictors"};
    supplement exact{{"predictions"}, "Best unbiased predictors, with exact limits"};
    for (const target& wanted : targets) {
        const std::string& key = wanted.request.text;
        const bool is_count = wanted.request.kind == target_kind::failures_within;
        const double unit = is_count ? 1 : chosen.divisor;
        const auto plug_in = [&by](const auto& each) { return by->plug_in(each); };
        const std::optional<law> given =
            by ? try_predicting(plug_in, wanted, chosen, all_notes.by("classical")) : std::nullopt;
        const notebook notes = all_notes.about(key);
        const auto of_law = [&](const std::string& name, const auto& compute) {
            return named_figure{name, notes.figure_of(given, name + "_predictor", unit, compute)};
        };
        const auto of_target = [&](const std::string& name, const auto& compute) {
            return of_law(name, [&](const law& /*given*/) {
                return where_it_applies([&] { return std::visit(compute, divided_target(wanted, chosen)); })();
            });
        };
        points.rows.push_back(
            {key,
             {of_law("conditional_mean", [](const law& x) { return lifetest::mean(x); }),
              of_law("conditional_median", [](const law& x) { return lifetest::median(x); }),
              of_target("maximum_likelihood", [&by](const auto& each) { return by->maximum_likelihood(each); })}});
        if (is_exponential && !is_count) {
            const named_figure unbiased =
                of_target("best_unbiased", [&by](const auto& each) { return by->best_unbiased(each); });
            const std::function pivotal = [&] {
                return std::visit([&by](const auto& each) { return by->pivotal(each); },
                                  divided_target(wanted, chosen));
            };
            const bool applies = std::holds_alternative<double>(unbiased.value);
            exact.rows.push_back(
                limits_row(key, "pivotal", unit, applies ? pivotal : nullptr, chosen, notes.by("exact")));
            exact.rows.back().values.insert(exact.rows.back().values.begin(), unbiased);
        }
    }
    found.supplements.push_back(points);
    if (!exact.rows.empty()) {
        found.supplements.push_back(exact);
    }
}

inline figure_row prediction_row(const std::optional<law>& unknown, const target_request& request,
                                 const options& chosen, const notebook& notes) {
    const bool is_count = request.kind == target_kind::failures_within;
    figure_row row = summary_of(unknown, request.text, is_count ? 1 : chosen.divisor, chosen, notes.by("predictive"));
    if (is_count) {
        const auto list = [&] { return probabilities_of(*unknown); };
        const auto listed = unknown ? notes.about(request.text).attempt("list of probabilities", list) : std::nullopt;
        row.probabilities = listed.value_or(std::vector<figures>{});
    }
    return row;
}

}  // namespace analyze
