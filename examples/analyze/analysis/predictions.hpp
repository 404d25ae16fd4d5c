#pragma once

#include <optional>
#include <string>
#include <vector>

#include <lifetest/prediction/failure_targets.hpp>
#include <lifetest/prediction/record_targets.hpp>
#include <lifetest/prediction/service_targets.hpp>

#include "bayes.hpp"
#include "targets.hpp"

namespace analyze {

inline law predictive_law(const bayes_posterior& posterior, const target& wanted, double divisor) {
    const target_request& request = wanted.request;
    switch (request.kind) {
        case target_kind::remaining:
            return posterior.predictive(lifetest::remaining_failure{request.rank, wanted.sample});
        case target_kind::future:
            return posterior.predictive(lifetest::future_failure{request.rank, request.units});
        case target_kind::record:
            return posterior.predictive(lifetest::future_record{request.rank});
        case target_kind::lower_record:
            return posterior.predictive(lifetest::future_record{request.rank, lifetest::record_kind::lower});
        case target_kind::next_record:
            return posterior.predictive(lifetest::next_record{request.rank, wanted.sample});
        case target_kind::remaining_life:
            return posterior.predictive(lifetest::remaining_life{request.time / divisor});
        case target_kind::next_failure:
            return posterior.predictive(lifetest::next_failure{});
        case target_kind::failures_within:
            return posterior.predictive(lifetest::failures_within{request.time / divisor});
        default:
            return posterior.predictive(lifetest::future_average{request.units});
    }
}

inline std::optional<law> try_predicting(const bayes_posterior& posterior, const target& wanted, double divisor,
                                         const notebook& notes) {
    const std::string& key = wanted.request.text;
    const auto predict = [&] { return predictive_law(posterior, wanted, divisor); };
    return in_context("--predict " + in_quotes(key),
                      [&] { return notes.about(key, "").attempt("predictions, " + key, predict); });
}

inline figure_row prediction_row(const std::optional<law>& unknown, const target_request& request,
                                 const options& chosen, notebook& notes) {
    const bool is_count = request.kind == target_kind::failures_within;
    figure_row row = summary_of(unknown, "predictions", request.text, is_count ? 1 : chosen.divisor, chosen, notes);
    if (is_count) {
        const auto list = [&] { return probabilities_of(*unknown); };
        const auto listed =
            unknown ? notes.attempt("predictions, " + request.text + ", probabilities", list) : std::nullopt;
        row.probabilities = listed.value_or(std::vector<figures>{});
    }
    if (request.kind == target_kind::next_failure) {
        notes.add("next-failure is a wait from the end of the data, not an age.");
    }
    return row;
}

}  // namespace analyze
