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
#include "analysis/warnings.hpp"

namespace analyze {
namespace {

namespace lt = lifetest;

figure_row posterior_row(const std::optional<bayes_posterior>& posterior, const wanted_quantity& wanted,
                         const options& chosen, const notebook& notes) {
    const auto marginal = [&] { return posterior->marginal(wanted.what); };
    const std::optional<law> unknown =
        posterior ? notes.about(wanted.key).attempt("posterior", marginal) : std::nullopt;
    return summary_of(unknown, wanted.key, wanted.unit, chosen, notes.by("posterior"));
}

void add_checks(results& found, plot_material& material, const options& chosen, const dataset& data,
                const notebook& notes) {
    const experiment& observed = *data.divided;
    const model& life = *material.life;
    const std::optional<ml_fit>& fitted = material.fitted;
    const std::vector<double> times =
        observed.covariates ? std::vector<double>{} : complete_sample(data, chosen.divisor);
    // The three-parameter Weibull's likelihood often has no maximum, so its rank-regression line is tested instead.
    const bool tests_line = chosen.distribution == distribution_kind::three_parameter_weibull && !chosen.defective &&
                            !chosen.mixture && !observed.modes;
    if (observed.covariates) {
        add_common_shape_test(found, life, chosen, *observed.covariates, data.table.rows.size(), notes);
    }
    if (chosen.rank_regression || (tests_line && !times.empty())) {
        material.ranks = add_rank_regression(found, life, chosen, observed, notes);
    } else if (tests_line && !observed.covariates) {
        notes.add("The sample is not complete, so a rank regression comes only with --rank-regression y-on-x.");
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
        add_point_estimates(found.spacings, notes.attempt("fit by spacings", estimate),
                            quantities_of(life, chosen, observed), notes.by("spacings"));
    }
    if (chosen.goodness_of_fit) {
        found.goodness_of_fit = bootstrap_test(fitted, observed, chosen, notes);
    }
}

void add_other_limits(results& found, const owner_of_figures& owner, const std::optional<ml_fit>& fitted,
                      const model& life, const experiment& data, const options& chosen, const notebook& notes) {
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
void add_evidence(results& found, const std::optional<bayes_posterior>& posterior, const notebook& notes) {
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
                          const notebook& notes) {
    const lt::mode_probability first{label};
    const std::string words = "the chance that it comes first";
    figure_row row = likelihood_row(whole.fitted, {words, first}, chosen, notes);
    row.key = "probability_first";
    const auto unknown = whole.posterior
                             ? notes.about(words).attempt("posterior", [&] { return whole.posterior->marginal(first); })
                             : std::nullopt;
    const auto mean = [](const law& x) { return lt::mean(x); };
    row.values.push_back({"posterior_mean", notes.about(words).figure_of(unknown, "posterior_mean", 1, mean)});
    if (std::holds_alternative<double>(row.values.back().value) && lt::has_stated_error(*unknown)) {
        row.errors.push_back({"posterior_mean", lt::numerical_error(*unknown, mean)});
    }
    return row;
}

/// Each mode is fitted on its own, so that one with too few failures costs only its own figures and the whole unit's.
void add_modes(results& found, plot_material& whole, const options& all, const lt::mode_data& data,
               const notebook& all_notes) {
    for (const std::string& label : data.modes()) {
        all_notes.progress().start("Fitting mode " + label);
        const options chosen = for_mode(all, label);
        const model life = make_model(chosen.distribution, chosen);
        const experiment own{data.of_mode(label), ""};
        const notebook notes = all_notes.of("mode " + label).with({all, life.family, label});
        const auto fitted =
            notes.by(by_likelihood).attempt("fit", [&] { return fit_to(life.family, own, known_parameters(chosen)); });
        const auto posterior =
            notes.attempt("posterior", [&] { return posterior_from(life.family, own, priors_of(chosen)); });
        mode_results result{label, criteria_of(fitted, notes)};
        for (const wanted_quantity& wanted : quantities_of(life, chosen, own)) {
            result.ml.push_back(likelihood_row(fitted, wanted, chosen, notes));
            result.posterior.push_back(posterior_row(posterior, wanted, chosen, notes));
        }
        add_other_limits(found, {{"modes", label}, "Mode " + label + ": "}, fitted, life, own, chosen, notes);
        result.probability = probability_of(label, whole, chosen, notes);
        add_shapes(found, "mode " + label, result.posterior, result.ml, chosen, own);
        found.modes.push_back(std::move(result));
        whole.modes.push_back(fitted);
    }
}

plot_material analyze_one_model(results& found, const options& chosen, const dataset& data, const notebook& all_notes) {
    const experiment& observed = *data.divided;
    const model life = make_model(chosen.distribution, chosen, modes_of(observed));
    const notebook notes = all_notes.with({chosen, life.family});
    const lt::prior_set priors = priors_of(chosen);
    const target_list predictions{chosen, data};
    found.model = life.description;
    found.prior = prior_in_words(life, observed, priors);
    const std::vector<wanted_quantity> quantities = quantities_of(life, chosen, observed);

    const auto fitted =
        notes.by(by_likelihood).attempt("fit", [&] { return fit_to(life.family, observed, known_parameters(chosen)); });
    found.criteria = criteria_of(fitted, notes);
    for (const std::string& warning : fitted ? fitted->warnings() : std::vector<std::string>{}) {
        found.warnings.push_back(warning);
    }
    for (const wanted_quantity& wanted : quantities) {
        found.ml.push_back(likelihood_row(fitted, wanted, chosen, notes));
    }
    add_other_limits(found, {}, fitted, life, observed, chosen, notes);
    plot_material material{life, priors, fitted};
    add_checks(found, material, chosen, data, notes);
    if (fitted) {
        warn_of_poor_fit(found, *fitted, found.goodness_of_fit, observed, chosen);
        warn_of_better_law(found, *fitted, chosen, data, notes);
    }

    notes.progress().start("Integrating the posterior");
    const auto posterior = notes.attempt("posterior", [&] { return posterior_from(life.family, observed, priors); });
    if (posterior) {
        warn_of_prior(found, *posterior, fitted, observed, notes);
    } else if (chosen.draws) {
        refuse("--draws needs a posterior. " + found.notes.back().text);
    }
    for (const wanted_quantity& wanted : quantities) {
        found.posterior.push_back(posterior_row(posterior, wanted, chosen, notes));
    }
    if (!chosen.priors.empty()) {
        add_evidence(found, posterior, notes);
    }
    material.posterior = posterior;
    if (observed.modes) {
        add_modes(found, material, chosen, *observed.modes, notes);
    } else {
        add_shapes(found, "", found.posterior, found.ml, chosen, observed);
    }
    for (const target& wanted : predictions.targets()) {
        notes.progress().start("Predicting " + wanted.request.text);
        const auto predict = [&posterior](const auto& each) { return posterior->predictive(each); };
        const std::optional<law> unknown = posterior ? try_predicting(predict, wanted, chosen, notes) : std::nullopt;
        found.predictions.push_back(prediction_row(unknown, wanted.request, chosen, notes));
        if (unknown && chosen.wants_plots()) {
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

plot_material analyze_all_models(results& found, const options& chosen, const dataset& data, const notebook& notes) {
    found.model = "each distribution that the data allow, by maximum likelihood";
    found.ranking = rank_distributions(chosen, data, notes);
    const experiment& observed = *data.divided;
    for (const std::string& label : modes_of(observed)) {
        add_shapes(found, "mode " + label, {}, {}, chosen, {observed.modes->of_mode(label), ""});
    }
    if (!observed.modes) {
        add_shapes(found, "", {}, {}, chosen, observed);
    }
    if (best_candidate(found) == nullptr) {
        return {};
    }
    const model best = make_model(best_candidate(found)->kind, chosen, modes_of(observed));
    const ml_fit fitted = fit_to(best.family, observed);
    warn_of_poor_fit(found, fitted, best_candidate(found)->goodness_of_fit, observed, chosen);
    return {best, {}, fitted};
}

plot_material analyze_models(results& found, const options& chosen, const dataset& data, const notebook& notes) {
    if (chosen.distribution == distribution_kind::all) {
        return analyze_all_models(found, chosen, data, notes);
    }
    try {
        return analyze_one_model(found, chosen, data, notes);
    } catch (const lt::impossible_time& error) {
        refuse(with_line(error, data.table, chosen.distribution, chosen));
    }
}

}  // namespace

analysis run_analysis(const options& chosen, const dataset& data, terminal::progress_line& progress) {
    progress.start("Fitting");
    results found;
    found.warnings = data.table.warnings;
    warn_of_few_failures(found, *data.original);
    const notebook notes{found.notes, progress, chosen};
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
    // Groups are compared from the rows alone, which hold all the data only for untruncated field data.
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
    found.b10_life = b10_life(material, chosen, *data.divided);
    warn_of_extrapolation(found, chosen, data);
    found.model += covariates ? regression_in_words(chosen, found.use) : "";
    return {std::move(found), std::move(material)};
}

}  // namespace analyze
