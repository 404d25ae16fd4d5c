#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <lifetest/diagnostics/goodness_of_fit.hpp>
#include <lifetest/diagnostics/information_criteria.hpp>

#include "fitting.hpp"
#include "notebook.hpp"
#include "quantities.hpp"

// The figures of a maximum-likelihood fit. Each is present, though empty, if there is no fit.
namespace analyze {

/// `owner` starts the subject of each note.
inline figures criteria_of(const std::optional<ml_fit>& fitted, const std::string& owner, notebook& notes) {
    const auto criterion = [&](const std::string& key, double (*compute)(const ml_fit&)) {
        return named_figure{key, notes.figure_of(fitted, owner + key, 1, compute)};
    };
    return {criterion("log_likelihood", [](const ml_fit& fit) { return fit.log_likelihood(); }),
            criterion("aic", lifetest::aic), criterion("aicc", lifetest::aicc), criterion("bic", lifetest::bic)};
}

inline figure estimate_of(const std::optional<ml_fit>& fitted, const wanted_quantity& wanted,
                          const std::string& subject, notebook& notes) {
    return notes.figure_of(fitted, subject, wanted.unit, [&](const ml_fit& fit) {
        return std::visit([&](const auto& what) { return fit.estimate(what); }, wanted.what);
    });
}

inline figure_row likelihood_row(const std::optional<ml_fit>& fitted, const wanted_quantity& wanted, double level,
                                 const std::string& owner, const notebook& all_notes) {
    notebook notes = all_notes.about(wanted.key, "");
    const std::string subject = owner + "ml, " + wanted.key + ", ";
    const auto error = [&](const ml_fit& fit) {
        return std::visit([&](const auto& what) { return fit.standard_error(what); }, wanted.what);
    };
    const auto range = [&](const ml_fit& fit) {
        return std::visit([&](const auto& what) { return fit.confidence_interval(what, level); }, wanted.what);
    };
    return {wanted.key,
            {{"estimate", estimate_of(fitted, wanted, subject + "estimate", notes)},
             {"standard_error", notes.figure_of(fitted, subject + "standard_error", wanted.unit, error)},
             {"interval", notes.figure_of(fitted, subject + "interval", wanted.unit, range)}}};
}

inline figures bootstrap_test(const std::optional<ml_fit>& fitted, const experiment& data, const options& chosen,
                              const std::string& owner, notebook& notes) {
    notes.progress().start("Testing the fit: " + owner + "bootstrap");
    const auto run = [&] {
        return in_context("--goodness-of-fit", [&] {
            return lifetest::goodness_of_fit(*fitted, data.scheme, {chosen.replications, chosen.seed},
                                             notes.progress().callback());
        });
    };
    const auto test = fitted ? notes.attempt(owner + "goodness_of_fit", run) : std::nullopt;
    if (!test) {
        return {{"statistic", {}}, {"p_value", {}}, {"replications_used", {}}};
    }
    if (test->used < chosen.replications) {
        notes.add(owner + "goodness_of_fit: the p-value leaves out " + std::to_string(test->nonexistent) +
                  " replications whose likelihood has no maximum, and " + std::to_string(test->unconverged) +
                  " that could not be computed.");
    }
    return {{"statistic", test->statistic}, {"p_value", test->p_value}, {"replications_used", test->used}};
}

}  // namespace analyze
