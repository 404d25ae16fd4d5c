#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/io/report.hpp>
#include <lifetest/schemes/no_data.hpp>

#include "../analysis/headline.hpp"

// The plots that apply to an analysis.
namespace analyze {

/// The posterior alone if there is one, so that the hazard plot agrees with the shape that the summary states.
inline lifetest::io::fitted_model leading_model(const plot_material& material) {
    return {material.posterior ? std::nullopt : material.fitted, material.posterior};
}

inline void add_density_plots(lifetest::io::report& page, const options& chosen, const experiment& data,
                              const plot_material& material) {
    const auto is_known = [&chosen](const std::string& name) {
        return std::any_of(chosen.priors.begin(), chosen.priors.end(), [&name](const prior_request& prior) {
            return prior.kind == prior_kind::known && prior.parameter == name;
        });
    };
    for (const wanted_quantity& wanted : quantities_of(*material.life, chosen, data)) {
        if (const auto tag = wanted.tag(); tag && !is_known(wanted.key)) {
            page.add_density_plot(*tag, *material.posterior, material.life->family, material.priors, chosen.level);
        }
    }
}

/// One plot for each sample that is continued, and for each future sample or sequence.
inline void add_prediction_plots(lifetest::io::report& page, const options& chosen, const dataset& data,
                                 const std::vector<prediction>& predictions) {
    const experiment& observed = *data.divided;
    std::map<std::pair<target_kind, std::size_t>, std::vector<lifetest::io::ranked_prediction>> series;
    for (const auto& [wanted, unknown] : predictions) {
        const target_request& request = wanted.request;
        const std::size_t index = wanted.sample.value_or(0);
        const std::size_t seen =
            request.kind == target_kind::next_record ? observed.scheme.states()[index].failures : 0;
        if (request.rank > 0 && request.kind != target_kind::removed) {
            series[{request.kind, request.kind == target_kind::future ? request.units : index}].push_back(
                {seen + request.rank, unknown});
        }
    }
    for (const auto& [key, ranked] : series) {
        const auto [kind, which] = key;
        if (kind == target_kind::future) {
            page.add_prediction_plot(lifetest::no_data{}, ranked, chosen.level, counted(which, "new unit"));
        } else if (kind == target_kind::record || kind == target_kind::lower_record) {
            page.add_prediction_plot(
                lifetest::no_data{}, ranked, chosen.level,
                (kind == target_kind::record ? "upper" : "lower") + std::string{" records of a new sequence"});
        } else if (observed.samples.empty()) {
            page.add_prediction_plot(observed.scheme, ranked, chosen.level);
        } else {
            page.add_prediction_plot(observed.samples[which], ranked, chosen.level,
                                     "sample " + data.table.sample_labels[which]);
        }
    }
}

/// Up to the longest time that was asked about, or else for half the age of the oldest unit.
inline void add_forecast_plot(lifetest::io::report& page, const options& chosen, const experiment& data,
                              const bayes_posterior& posterior) {
    double horizon = 0;
    for (const target_request& request : chosen.targets) {
        horizon = std::max(horizon, request.kind == target_kind::failures_within ? request.time / chosen.divisor : 0);
    }
    if (const double oldest = data.oldest_survivor(); oldest > 0) {
        page.add_forecast_plot(posterior, horizon > 0 ? horizon : oldest / 2, chosen.level,
                               data.covariates ? "each unit at its own condition" : "");
    }
}

/// Life against each covariate, and a probability plot for each condition if they are few.
inline void add_regression_plots(lifetest::io::report& page, const options& chosen,
                                 const lifetest::covariate_data& data, const plot_material& material) {
    constexpr std::size_t most_plots = 12;
    const auto asked = std::find_if(chosen.quantities.begin(), chosen.quantities.end(),
                                    [](const auto& one) { return one.kind == quantity_kind::quantile; });
    for (std::size_t i = 0; i < std::min(chosen.covariates.size(), most_plots); ++i) {
        page.add_life_stress_plot(data, i, {material.fitted, material.posterior},
                                  asked != chosen.quantities.end() ? asked->value : b10_share, chosen.level);
    }
    // There may be no data at the use condition, so the ages to plot come from the law fitted for it.
    const auto usual_ages = [&] {
        const lifetest::any_distribution life = material.fitted->distribution();
        return lifetest::interval{lifetest::quantile(life, 0.01), lifetest::quantile(life, 0.9)};
    };
    if (const auto ages = material.fitted ? if_possible(usual_ages) : std::nullopt;
        ages && std::isfinite(ages->upper) && ages->lower > 0 && ages->length() > 0) {
        page.add_hazard_plot(*ages, leading_model(material), chosen.level, condition_text(chosen, data.use()));
    }
    if (material.fitted && data.level_count() <= most_plots) {
        for (const auto& [at, own] : data.levels()) {
            page.add_probability_plot(own, material.fitted->at(at), chosen.level, condition_text(chosen, at));
        }
    }
}

inline void add_plots(lifetest::io::report& page, const options& chosen, const dataset& data,
                      const plot_material& material) {
    const lifetest::io::fitted_model curves{material.fitted, material.posterior};
    page.add_heading(material.life ? "The data against the model" : "The data");
    if (chosen.distribution == distribution_kind::all && material.life) {
        page.add_paragraph("The plots show the first in the ranking: " + material.life->description + '.');
    }
    const experiment& observed = *data.divided;
    if (observed.covariates) {
        add_regression_plots(page, chosen, *observed.covariates, material);
    } else {
        page.add_survival_plot(observed.scheme, curves, chosen.level);
        if (material.fitted) {
            page.add_probability_plot(observed.scheme, curves, chosen.level);
        }
        if (material.fitted || material.posterior) {
            page.add_hazard_plot(observed.scheme, leading_model(material), chosen.level);
        }
    }
    if (material.ranks && chosen.rank_regression) {
        page.add_probability_plot(*material.ranks);
    }
    for (std::size_t i = 0; i < material.modes.size(); ++i) {
        const std::string& label = observed.modes->modes()[i];
        page.add_probability_plot(
            observed.modes->of_mode(label),
            material.modes[i] ? lifetest::io::fitted_model{*material.modes[i]} : lifetest::io::fitted_model{},
            chosen.level, "mode " + label);
    }
    const auto is_plotted = [](const prediction& each) { return each.wanted.request.rank > 0; };
    if (material.posterior && (observed.oldest_survivor() > 0 ||
                               std::any_of(material.predictions.begin(), material.predictions.end(), is_plotted))) {
        page.add_heading("What is to come");
        add_prediction_plots(page, chosen, data, material.predictions);
        add_forecast_plot(page, chosen, observed, *material.posterior);
    }
    if (material.posterior && !observed.modes) {
        page.add_heading("Prior and posterior");
        add_density_plots(page, chosen, observed, material);
    }
}

}  // namespace analyze
