#include <lifetest/estimation/spacings.hpp>

#include "analysis/analysis.hpp"

#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "analysis/average_life.hpp"
#include "analysis/covariates.hpp"
#include "analysis/nonparametric.hpp"
#include "analysis/predictions.hpp"
#include "analysis/priors.hpp"
#include "analysis/ranking.hpp"

namespace analyze {
namespace {

namespace lt = lifetest;

figure_row posterior_row(const std::optional<bayes_posterior>& posterior, const wanted_quantity& wanted,
                         const std::string& owner, const options& chosen, notebook& notes) {
    const std::string part = owner + "posterior";
    const auto marginal = [&] { return posterior->marginal(wanted.what); };
    const std::optional<law> unknown = posterior ? notes.attempt(part + ", " + wanted.key, marginal) : std::nullopt;
    return summary_of(unknown, part, wanted.key, wanted.unit, chosen, notes);
}

void add_checks(results& found, plot_material& material, const options& chosen, const dataset& data, notebook& notes) {
    const experiment& observed = *data.divided;
    const model& life = *material.life;
    const std::optional<ml_fit>& fitted = material.fitted;
    const std::vector<double> times =
        observed.covariates ? std::vector<double>{} : complete_sample(data, chosen.divisor);
    // That law often has no maximum of its likelihood, so its line is fitted and tested.
    const bool tests_line = chosen.distribution == distribution_kind::three_parameter_weibull && !chosen.defective &&
                            !chosen.mixture && !observed.modes;
    if (observed.covariates) {
        add_common_shape_test(found, life, chosen, *observed.covariates, data.table.rows.size(), notes);
    }
    if (chosen.rank_regression || (tests_line && !times.empty())) {
        material.ranks = add_rank_regression(found, life, chosen, observed, notes);
    } else if (tests_line && !observed.covariates) {
        notes.add("There is no rank regression unless the sample is complete, or --rank-regression asks for one.");
    }
    if (!times.empty()) {
        const auto law_of = [](const auto& fit) { return fit ? std::optional{fit->distribution()} : std::nullopt; };
        found.kolmogorov_smirnov =
            kolmogorov_smirnov_test(times, tests_line ? law_of(material.ranks) : law_of(fitted), notes);
    }
    if (chosen.spacings) {
        const auto estimate = [&] {
            return in_context("--spacings", [&] {
                return lt::fit_by_spacings(life.family, observed.scheme, known_parameters(chosen));
            });
        };
        add_point_estimates(found.spacings, "spacings", notes.attempt("spacings", estimate),
                            quantities_of(life, chosen, observed), notes);
    }
    if (chosen.goodness_of_fit) {
        found.goodness_of_fit = bootstrap_test(fitted, observed, chosen, "", notes);
    }
}

void add_other_limits(results& found, const owner_of_figures& owner, const std::optional<ml_fit>& fitted,
                      const model& life, const experiment& data, const options& chosen, notebook& notes) {
    const std::vector<wanted_quantity> quantities = quantities_of(life, chosen, data);
    add_chi_square(found, owner, life, data, quantities, chosen, notes);
    if (chosen.wald) {
        add_wald(found, owner, fitted, quantities, chosen, notes);
    }
    if (chosen.bootstrap) {
        in_context("--bootstrap", [&] { add_bootstrap(found, fitted, data, quantities, chosen, notes); });
    }
}

/// The default priors are improper, so without --prior this figure could only be a note.
void add_evidence(results& found, const std::optional<bayes_posterior>& posterior, notebook& notes) {
    const std::string key = "log_marginal_likelihood";
    const auto evidence = [](const bayes_posterior& known) { return known.log_marginal_likelihood(); };
    found.criteria.push_back({key, notes.figure_of(posterior, key, 1, evidence)});
    if (const double error =
            std::holds_alternative<double>(found.criteria.back().value) ? lt::numerical_error(*posterior) : 0;
        error > 0) {
        found.criteria_errors.push_back({key, error});
    }
}

/// The posterior mean is the chance that a new unit fails this way, and costs a hundredth of the whole law.
figure_row probability_of(const std::string& label, const plot_material& whole, const options& chosen,
                          const std::string& owner, notebook& notes) {
    const lt::mode_probability first{label};
    figure_row row = likelihood_row(whole.fitted, {"probability_first", first}, chosen, owner, notes);
    const auto unknown = whole.posterior
                             ? notes.attempt(owner + row.key, [&] { return whole.posterior->marginal(first); })
                             : std::nullopt;
    const auto mean = [](const law& x) { return lt::mean(x); };
    row.values.push_back({"posterior_mean", notes.figure_of(unknown, owner + row.key, 1, mean)});
    if (std::holds_alternative<double>(row.values.back().value) && lt::has_stated_error(*unknown)) {
        row.errors.push_back({"posterior_mean", lt::numerical_error(*unknown, mean)});
    }
    return row;
}

/// Each mode is fitted on its own, so that one with too few failures costs only its own figures and the whole unit's.
void add_modes(results& found, plot_material& whole, const options& all, const lt::mode_data& data, notebook& notes) {
    for (const std::string& label : data.modes()) {
        notes.progress().start("Fitting mode " + label);
        const options chosen = for_mode(all, label);
        const model life = make_model(chosen.distribution, chosen);
        const experiment own{data.of_mode(label), ""};
        const std::string owner = "modes, " + label + ", ";
        const auto fitted =
            notes.attempt(owner + "ml", [&] { return fit_to(life.family, own, known_parameters(chosen)); });
        const auto posterior =
            notes.attempt(owner + "posterior", [&] { return posterior_from(life.family, own, priors_of(chosen)); });
        mode_results result{label, criteria_of(fitted, owner, notes)};
        for (const wanted_quantity& wanted : quantities_of(life, chosen, own)) {
            result.ml.push_back(likelihood_row(fitted, wanted, chosen, owner, notes));
            result.posterior.push_back(posterior_row(posterior, wanted, owner, chosen, notes));
        }
        add_other_limits(found, {{"modes", label}, "Mode " + label + ": "}, fitted, life, own, chosen, notes);
        result.probability = probability_of(label, whole, chosen, owner, notes);
        found.modes.push_back(std::move(result));
        whole.modes.push_back(fitted);
    }
}

plot_material analyze_one_model(results& found, const options& chosen, const dataset& data, notebook& notes) {
    const experiment& observed = *data.divided;
    const model life = make_model(chosen.distribution, chosen, modes_of(observed));
    const lt::prior_set priors = priors_of(chosen);
    const target_list predictions{chosen, data};
    found.model = life.description;
    found.prior = prior_in_words(life, observed, priors);
    const std::vector<wanted_quantity> quantities = quantities_of(life, chosen, observed);

    const auto fitted = notes.attempt("ml", [&] { return fit_to(life.family, observed, known_parameters(chosen)); });
    found.criteria = criteria_of(fitted, "", notes);
    for (const std::string& warning : fitted ? fitted->warnings() : std::vector<std::string>{}) {
        found.warnings.push_back(warning);
    }
    for (const wanted_quantity& wanted : quantities) {
        found.ml.push_back(likelihood_row(fitted, wanted, chosen, "", notes));
    }
    add_other_limits(found, {}, fitted, life, observed, chosen, notes);
    plot_material material{life, priors, fitted};
    add_checks(found, material, chosen, data, notes);

    notes.progress().start("Integrating the posterior");
    const auto posterior = notes.attempt("posterior", [&] { return posterior_from(life.family, observed, priors); });
    for (const wanted_quantity& wanted : quantities) {
        found.posterior.push_back(posterior_row(posterior, wanted, "", chosen, notes));
    }
    if (!chosen.priors.empty()) {
        add_evidence(found, posterior, notes);
    }
    material.posterior = posterior;
    if (observed.modes) {
        add_modes(found, material, chosen, *observed.modes, notes);
    }
    for (const target& wanted : predictions.targets()) {
        notes.progress().start("Predicting " + wanted.request.text);
        const auto predict = [&posterior](const auto& each) { return posterior->predictive(each); };
        const std::optional<law> unknown = posterior ? try_predicting(predict, wanted, chosen, notes) : std::nullopt;
        found.predictions.push_back(prediction_row(unknown, wanted.request, chosen, notes));
        if (unknown && chosen.report) {
            material.predictions.push_back({wanted, *unknown});
        }
    }
    if (chosen.classical_predictors) {
        notes.progress().start("Finding the classical predictors");
        add_classical_predictors(found, fitted, observed, predictions.targets(), chosen, notes);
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
    const model best = make_model(find_form(found.ranking->candidates.front().name, distribution_forms).kind, chosen,
                                  modes_of(*data.divided));
    return {best, {}, fit_to(best.family, *data.divided)};
}

plot_material analyze_models(results& found, const options& chosen, const dataset& data, notebook& notes) {
    if (chosen.distribution == distribution_kind::all) {
        return analyze_all_models(found, chosen, data, notes);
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
    const std::optional<lt::covariate_data>& covariates = data.divided->covariates;
    if (covariates) {
        found.use = covariates->use();
        warn_of_use_condition(found, chosen, *covariates);
    }
    // Under another scheme the rows are not all the data.
    if (chosen.scheme.kind == scheme_kind::field && data.table.right_truncation.empty()) {
        warn_of_groups(found, chosen, data.table);
    }
    if (chosen.product_limit) {
        in_context("--product-limit", [&] { add_nonparametric(found, chosen, data, notes); });
    }
    if (chosen.average_life.threshold) {
        add_average_life_predictors(found, data, chosen.average_life, notes);
    }
    plot_material material = analyze_models(found, chosen, data, notes);
    found.model += covariates ? regression_in_words(chosen, found.use) : "";
    return {std::move(found), std::move(material)};
}

}  // namespace analyze
