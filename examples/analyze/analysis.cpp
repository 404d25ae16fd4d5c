#include "analysis/analysis.hpp"

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/average_life.hpp"
#include "analysis/nonparametric.hpp"
#include "analysis/predictions.hpp"
#include "analysis/priors.hpp"
#include "analysis/ranking.hpp"

namespace analyze {
namespace {

namespace lt = lifetest;

void add_likelihood_figures(results& found, const std::optional<ml_fit>& fitted, const model& life,
                            const options& chosen, const dataset& data, notebook& notes) {
    found.criteria = criteria_of(fitted, "", notes);
    for (const wanted_quantity& wanted : quantities_of(life, chosen)) {
        found.ml.push_back(likelihood_row(fitted, wanted, chosen.level, notes));
    }
    if (const std::vector<double> times = complete_sample(data, chosen.divisor); !times.empty()) {
        const auto best = fitted ? std::optional{fitted->distribution()} : std::nullopt;
        found.kolmogorov_smirnov = kolmogorov_smirnov_test(times, best, notes);
    }
    if (chosen.goodness_of_fit) {
        found.goodness_of_fit = bootstrap_test(fitted, *data.divided, chosen, "", notes);
    }
}

void add_posterior_figures(results& found, const std::optional<bayes_posterior>& posterior, const model& life,
                           const options& chosen, notebook& notes) {
    for (const wanted_quantity& wanted : quantities_of(life, chosen)) {
        const std::string subject = "posterior, " + wanted.key;
        const auto marginal = [&] { return posterior->marginal(wanted.quantity); };
        const std::optional<law> unknown = posterior ? notes.attempt(subject, marginal) : std::nullopt;
        found.posterior.push_back(
            {wanted.key, summary_of(unknown, "posterior", wanted.key, wanted.unit, chosen, notes)});
    }
    // The default priors are improper, so without --prior this figure could only be a note.
    if (!chosen.priors.empty()) {
        const std::string key = "log_marginal_likelihood";
        const auto evidence = [](const bayes_posterior& known) { return known.log_marginal_likelihood(); };
        found.criteria.push_back({key, notes.figure_of(posterior, key, 1, evidence)});
    }
}

plot_material analyze_one_model(results& found, const options& chosen, const dataset& data, notebook& notes) {
    const model life = make_model(chosen.distribution, chosen);
    const lt::prior_set priors = priors_of(chosen);
    const target_list predictions{chosen, data};
    const lt::any_scheme& scheme = data.divided->scheme;
    found.model = life.description;
    found.prior = prior_in_words(life, priors);

    const auto fitted = notes.attempt("ml", [&] { return lt::fit(life.family, scheme, known_parameters(chosen)); });
    add_likelihood_figures(found, fitted, life, chosen, data, notes);

    notes.progress().start("Integrating the posterior");
    const auto posterior = notes.attempt("posterior", [&] { return lt::posterior(life.family, scheme, priors); });
    add_posterior_figures(found, posterior, life, chosen, notes);
    plot_material material{life, priors, fitted, posterior};
    for (const target& wanted : predictions.targets()) {
        notes.progress().start("Predicting " + wanted.request.text);
        const std::optional<law> unknown =
            posterior ? try_predicting(*posterior, wanted, chosen.divisor, notes) : std::nullopt;
        found.predictions.push_back(prediction_row(unknown, wanted.request, chosen, notes));
        if (unknown && chosen.report) {
            material.predictions.push_back({wanted, *unknown});
        }
    }
    if (chosen.average_life.threshold) {
        found.average_life_posterior = average_life_summary(posterior, data, chosen, notes);
    }
    return material;
}

plot_material analyze_all_models(results& found, const options& chosen, const dataset& data, notebook& notes) {
    found.model = "each distribution that the data allow, by maximum likelihood";
    found.ranking = rank_distributions(chosen, data, notes);
    if (!chosen.report || found.ranking->candidates.empty()) {
        return {};
    }
    const model best = make_model(find_form(found.ranking->candidates.front().name, distribution_forms).kind, chosen);
    return {best, {}, lt::fit(best.family, data.divided->scheme)};
}

plot_material analyze_models(results& found, const options& chosen, const dataset& data, notebook& notes) {
    if (chosen.distribution == distribution_kind::all) {
        return analyze_all_models(found, chosen, data, notes);
    }
    if (chosen.distribution == distribution_kind::three_parameter_weibull) {
        add_rank_regression(found, chosen, data, notes);
        return {};
    }
    try {
        return analyze_one_model(found, chosen, data, notes);
    } catch (const lt::impossible_time& error) {
        refuse(with_line(error, data.table, chosen.distribution, chosen.divisor));
    }
}

}  // namespace

analysis run_analysis(const options& chosen, const dataset& data, terminal::progress_line& progress) {
    progress.start("Fitting");
    results found;
    found.warnings = data.table.warnings;
    notebook notes{found.notes, progress};
    for (const std::string& remark : data.table.notes) {
        notes.add(remark);
    }
    if (chosen.divisor != 1) {
        notes.add("The model is fitted to the times divided by " + exact_text(chosen.divisor) +
                  ". Parameters, priors, likelihoods and the numbers within reasons are in those divided units; all "
                  "other times, hazards and their LINEX losses are in the unit of the file.");
    }
    if (chosen.product_limit) {
        found.product_limit = product_limit_steps(data, chosen.level);
    }
    if (chosen.average_life.threshold) {
        found.average_life = average_life_predictors(data, chosen.average_life, notes);
    }
    plot_material material = analyze_models(found, chosen, data, notes);
    return {std::move(found), std::move(material)};
}

}  // namespace analyze
