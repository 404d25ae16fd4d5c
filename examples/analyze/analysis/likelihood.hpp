#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/diagnostics/goodness_of_fit.hpp>
#include <lifetest/diagnostics/information_criteria.hpp>

#include "fitting.hpp"
#include "notebook.hpp"
#include "quantities.hpp"

// The figures of a maximum-likelihood fit. Each is present, though empty, if there is no fit.
namespace analyze {

inline constexpr const char* by_likelihood = "maximum-likelihood";

inline figures criteria_of(const std::optional<ml_fit>& fitted, const notebook& notes) {
    const auto criterion = [&](const std::string& key, double (*compute)(const ml_fit&)) {
        return named_figure{key, notes.figure_of(fitted, key, 1, compute)};
    };
    return {criterion("log_likelihood", [](const ml_fit& fit) { return fit.log_likelihood(); }),
            criterion("aic", lifetest::aic), criterion("aicc", lifetest::aicc), criterion("bic", lifetest::bic)};
}

inline figure estimate_of(const std::optional<ml_fit>& fitted, const wanted_quantity& wanted, const notebook& notes) {
    return notes.by(by_likelihood).about(wanted.key).figure_of(fitted, "estimate", wanted.unit, [&](const ml_fit& fit) {
        return fit.estimate(wanted.what);
    });
}

inline figure_row likelihood_row(const std::optional<ml_fit>& fitted, const wanted_quantity& wanted,
                                 const options& chosen, const notebook& all_notes) {
    const notebook notes = all_notes.by(by_likelihood).about(wanted.key);
    figure_row row{wanted.key, {{"estimate", estimate_of(fitted, wanted, all_notes)}}};
    const auto add = [&](const std::string& key, const auto& compute) {
        row.values.push_back({key, notes.figure_of(fitted, key, wanted.unit, compute)});
    };
    add("standard_error", [&](const ml_fit& fit) { return fit.standard_error(wanted.what); });
    add("interval", [&](const ml_fit& fit) { return fit.confidence_interval(wanted.what, chosen.level); });
    if (chosen.one_sided) {
        add("lower_bound", [&](const ml_fit& fit) { return fit.lower_bound(wanted.what, chosen.level); });
        add("upper_bound", [&](const ml_fit& fit) { return fit.upper_bound(wanted.what, chosen.level); });
    }
    return row;
}

inline std::string left_out(std::size_t nonexistent, std::size_t unconverged) {
    return std::to_string(nonexistent) + " replications whose likelihood has no maximum, and " +
           std::to_string(unconverged) + " that could not be computed.";
}

inline figures bootstrap_test(const std::optional<ml_fit>& fitted, const experiment& data, const options& chosen,
                              const notebook& notes) {
    notes.progress().start("Testing the fit by bootstrap");
    const auto run = [&] {
        return in_context("--goodness-of-fit", [&] {
            return lifetest::goodness_of_fit(*fitted, data.scheme, {chosen.replications, chosen.seed},
                                             notes.progress().callback());
        });
    };
    const auto test = fitted ? notes.attempt("test of the fit", run) : std::nullopt;
    if (!test) {
        return {{"statistic", {}}, {"p_value", {}}, {"replications_used", {}}};
    }
    if (test->used < chosen.replications) {
        notes.add("The p-value of the fit leaves out " + left_out(test->nonexistent, test->unconverged));
    }
    return {{"statistic", test->statistic}, {"p_value", test->p_value}, {"replications_used", test->used}};
}

}  // namespace analyze
