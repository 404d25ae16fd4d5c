#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include <lifetest/diagnostics/failure_pattern.hpp>

#include "../analysis/headline.hpp"
#include "../data/sample.hpp"
#include "answer_text.hpp"

namespace analyze {

/// The plain sentences that open a report.
class summary_writer {
public:
    summary_writer(const options& chosen, const dataset& data, const results& found)
        : chosen_{chosen},
          found_{found},
          unit_{data.table.time_unit.empty() ? "" : ' ' + data.table.time_unit},
          basis_{basis_of(chosen, data.table)} {
        const auto has_median = [](const figure_row& row) { return is_finite(figure_named(row.values, "median")); };
        const bool has_posterior = found.b10_life.source == method::posterior && is_finite(found.b10_life.value);
        usual_ = has_posterior || std::any_of(found.posterior.begin(), found.posterior.end(), has_median)
                     ? method::posterior
                     : method::likelihood;
    }

    [[nodiscard]] std::vector<std::string> sentences() const {
        std::vector<std::string> all{found_.ranking ? on_ranking() : on_model()};
        for (const weibull_shape& each : found_.shapes) {
            all.push_back(on_shape(each));
        }
        all.push_back(on_b10());
        std::vector<std::string> answers = on_requests();
        if (constexpr std::size_t most = 12; answers.size() > most) {
            const std::size_t rest = answers.size() - (most - 1);
            answers.resize(most - 1);
            answers.push_back("The tables hold " + counted(rest, "more answer") + '.');
        }
        all.insert(all.end(), answers.begin(), answers.end());
        std::erase(all, "");
        return all;
    }

private:
    /// Counts the failures. Empty for records, which are not failures, and whose file may hold the whole series.
    static std::string basis_of(const options& chosen, const lifetest::io::data_table& table) {
        using lifetest::status;
        auto units = units_by_status(table.rows);
        const std::size_t failures = units[status::failed] + units[status::left] + units[status::interval];
        const scheme_kind kind = chosen.scheme.kind;
        const bool are_records =
            kind == scheme_kind::records || kind == scheme_kind::lower_records || kind == scheme_kind::pooled_records;
        return are_records ? "" : " The data hold " + counted(failures, "failure") + '.';
    }

    [[nodiscard]] std::string on_model() const {
        const std::string start =
            "The life is taken to follow the " + law_name(chosen_.distribution) + " law" +
            (chosen_.is_default_distribution ? ", which is the default; --dist chooses another." : ".");
        const bool has_estimates =
            usual_ == method::posterior || is_finite(figure_named(found_.criteria, "log_likelihood"));
        if (!has_estimates) {
            return start + (is_finite(found_.b10_life.bound)
                                ? " The data give bounds, but no estimates."
                                : " The data give no estimates; the notes say why, and what would help.");
        }
        return start + " The figures" + at_use() + " are " +
               (usual_ == method::posterior ? "posterior medians" : "maximum-likelihood estimates") + ", with " +
               percent_text(chosen_.level) + " intervals in brackets." + basis_;
    }

    [[nodiscard]] std::string on_ranking() const {
        constexpr double slight_gap = 2;  // what AIC charges for one parameter
        const ranked_distribution* const best = best_candidate(found_);
        if (best == nullptr) {
            return "No law can be ranked; the notes say why.";
        }
        const auto score = [this](const ranked_distribution& one) {
            return std::get<double>(figure_named(one.criteria, found_.ranking->criterion));
        };
        std::vector<std::string> close;
        for (const ranked_distribution& each : found_.ranking->candidates) {
            if (&each != best && each.is_comparable && score(each) - score(*best) < slight_gap) {
                close.push_back(law_name(each.kind));
            }
        }
        return "The " + law_name(best->kind) + " law fits best" +
               (close.empty() ? ""
                              : ", but the data hardly tell it from the " + lifetest::detail::listed_with_and(close)) +
               ". The figures" + at_use() + " are its maximum-likelihood estimates." + basis_;
    }

    [[nodiscard]] std::string at_use() const {
        return found_.use.empty() ? "" : " are for " + condition_text(chosen_, found_.use) + ", and";
    }

    [[nodiscard]] std::string on_shape(const weibull_shape& each) const {
        const auto* const range = std::get_if<lifetest::interval>(&each.shape.range);
        if (range == nullptr || !is_finite(each.shape.value)) {
            return "";
        }
        const bool is_assumed = each.shape.source == method::assumption;
        const std::string owner = each.owner.empty() ? "" : " of " + each.owner;
        std::string start;
        if (each.is_of_other_law) {
            start = "A Weibull fit" + owner + " has a shape of " + stated(each.shape, scale::other, unit_);
        } else if (is_assumed) {
            start = "The shape" + owner + " is assumed to be " + exact_text(range->lower);
        } else {
            start = "The shape" + owner + " is " + stated(each.shape, scale::other, unit_) + source_of(each.shape);
        }
        const std::string verb = is_assumed ? ", which means " : ", which suggests ";
        switch (lifetest::failure_pattern_of(*range)) {
            case lifetest::failure_pattern::early:
                return start + verb + "early failures: the hazard falls with age.";
            case lifetest::failure_pattern::random:
                return start + verb + "random failures: the hazard changes little with age.";
            case lifetest::failure_pattern::wear_out:
                return start + verb + "wear-out: the hazard rises with age.";
            default:
                return start + ", too uncertain to say whether failures are early, random or from wear-out.";
        }
    }

    [[nodiscard]] std::string on_b10() const {
        answer life = found_.b10_life;
        for (const quantity_request& request : chosen_.quantities) {
            if (const answer asked = answer_for(found_, request.text); is_b10(request) && asked.source == life.source) {
                life.range = asked.range;
            }
        }
        const std::string name = "The B10 life, by which a tenth of the units have failed,";
        if (std::holds_alternative<infinite>(life.value)) {
            return "There is no B10 life, since it is likely that fewer than a tenth of the units can fail at all.";
        }
        if (!is_finite(life.value)) {
            return is_finite(life.bound) ? name + " is " + bounded(life, scale::time, unit_, chosen_.level) + '.' : "";
        }
        return name + " is " + stated(life, scale::time, unit_) + source_of(life) +
               (is_finite(life.bound) ? ". It is " + bounded(life, scale::time, unit_, chosen_.level) : "") + '.';
    }

    static bool is_b10(const quantity_request& request) {
        return request.kind == quantity_kind::quantile && request.value == b10_share;
    }

    [[nodiscard]] std::vector<std::string> on_requests() const {
        std::vector<std::string> all;
        for (const quantity_request& request : chosen_.quantities) {
            if (!is_b10(request) || on_b10().empty()) {
                all.push_back(on_quantity(request));
            }
        }
        // Of a long run of failures that nobody named one by one, the first and the last say enough.
        const std::vector<figure_row>& rows = found_.predictions;
        const auto follows = [&rows](std::size_t i) {
            const target_request before = parse_target(rows[i - 1].key);
            const target_request own = parse_target(rows[i].key);
            return own.kind == before.kind && own.units == before.units && own.sample == before.sample &&
                   own.rank == before.rank + 1;
        };
        for (std::size_t i = 0; i < rows.size(); ++i) {
            const auto is_it = [&](const target_request& request) { return request.text == rows[i].key; };
            if (i == 0 || i + 1 == rows.size() || !follows(i) || !follows(i + 1) ||
                std::any_of(chosen_.targets.begin(), chosen_.targets.end(), is_it)) {
                all.push_back(on_prediction(rows[i]));
            }
        }
        if (chosen_.average_life.threshold) {
            all.push_back(on_average_life());
        }
        if (const figure p_value = figure_named(found_.goodness_of_fit, "p_value"); is_finite(p_value)) {
            const bool speaks_against = std::get<double>(p_value) <= 1 - chosen_.level;
            all.push_back("The bootstrap test of the fit gives a p-value of " + brief_text(std::get<double>(p_value)) +
                          (speaks_against ? ", which speaks" : ", which does not speak") + " against the law.");
        }
        return all;
    }

    static scale scale_of(quantity_kind kind) {
        if (kind == quantity_kind::reliability) {
            return scale::share;
        }
        return kind == quantity_kind::hazard ? scale::other : scale::time;
    }

    [[nodiscard]] std::string on_quantity(const quantity_request& request) const {
        const scale kind = scale_of(request.kind);
        const std::string name = "the " + row_label(request.text, chosen_) + (kind == scale::time ? "" : unit_);
        const answer result = answer_for(found_, request.text);
        if (is_finite(result.bound)) {
            return capitalized(name) + " is " + bounded(result, kind, unit_, chosen_.level) + '.';
        }
        return sentence(name, " is ", result, kind);
    }

    [[nodiscard]] std::string on_prediction(const figure_row& row) const {
        const target_request request = parse_target(row.key);
        const std::string label = row_label(row.key, chosen_);
        const answer result = answer_in(row);
        if (request.kind == target_kind::failures_within) {
            return sentence("the number of further " + label + unit_, " should be about ", result, scale::count);
        }
        if (request.kind == target_kind::next_failure) {
            return sentence("the " + label + ", from the end of the data,", " should be about ", result, scale::time);
        }
        const bool is_failure = request.kind == target_kind::remaining || request.kind == target_kind::removed ||
                                request.kind == target_kind::future;
        return sentence((request.rank > 0 ? "" : "the ") + label,
                        is_failure ? " should come at about " : " should be about ", result, scale::time);
    }

    [[nodiscard]] std::string on_average_life() const {
        const std::string name = "the average life of one more unit from each group that reached " +
                                 exact_text(*chosen_.average_life.threshold) + unit_;
        const answer bayesian = answer_in({"", found_.average_life_posterior});
        const figure classical = found_.average_life.front().value;
        if (!is_finite(bayesian.value) && is_finite(classical)) {
            return capitalized(name) + " should be about " + stated({usual_, classical}, scale::time, unit_) +
                   ", with no law assumed for it.";
        }
        return sentence(name, " should be about ", bayesian, scale::time);
    }

    [[nodiscard]] std::string sentence(const std::string& name, const std::string& verb, const answer& result,
                                       scale kind) const {
        if (std::holds_alternative<std::monostate>(result.value)) {
            return "There is no figure for " + name.substr(0, name.find(',')) + "; the notes say why.";
        }
        return capitalized(name) + (is_finite(result.value) ? verb + stated(result, kind, unit_) : " is infinite") +
               source_of(result) + '.';
    }

    [[nodiscard]] std::string source_of(const answer& result) const {
        return result.source == usual_ ? "" : ", by maximum likelihood";
    }

    const options& chosen_;
    const results& found_;
    std::string unit_;
    std::string basis_;
    method usual_{};  ///< the method behind most figures, which is named only once
};

inline std::vector<std::string> summary_sentences(const options& chosen, const dataset& data, const results& found) {
    return summary_writer{chosen, data, found}.sentences();
}

}  // namespace analyze
