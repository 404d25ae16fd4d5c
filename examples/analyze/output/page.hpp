#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/io/report.hpp>
#include <lifetest/schemes/no_data.hpp>

#include "../analysis/plot_material.hpp"
#include "tables.hpp"
#include "words.hpp"

namespace analyze {

inline std::string time_label(const lifetest::io::data_table& table, const options& chosen) {
    const std::string name = chosen.age ? "Residual life at age " + exact_text(*chosen.age) : "Time";
    if (!table.time_unit.empty()) {
        return name + " (" + table.time_unit + ')';
    }
    return chosen.age || table.time_header.empty() || table.time_header == "time" ? name : table.time_header;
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
        if (request.rank > 0) {
            series[{request.kind, request.kind == target_kind::future ? request.units : index}].push_back(
                {seen + request.rank, unknown});
        }
    }
    for (const auto& [key, ranked] : series) {
        const auto [kind, which] = key;
        if (kind == target_kind::future) {
            page.add_heading("Failures among " + counted(which, "new unit"));
            page.add_prediction_plot(lifetest::no_data{}, ranked, chosen.level);
        } else if (kind == target_kind::record || kind == target_kind::lower_record) {
            page.add_heading((kind == target_kind::record ? "Upper" : "Lower") +
                             std::string{" records of a new sequence"});
            page.add_prediction_plot(lifetest::no_data{}, ranked, chosen.level);
        } else {
            const bool is_whole = observed.samples.empty();
            page.add_heading((kind == target_kind::remaining ? "The remaining failures" : "The next records") +
                             (is_whole ? "" : " of sample " + data.table.sample_labels[which]));
            page.add_prediction_plot(is_whole ? observed.scheme : observed.samples[which], ranked, chosen.level);
        }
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
                                  asked != chosen.quantities.end() ? asked->value : 0.1, chosen.level);
    }
    if (material.fitted && data.level_count() <= most_plots) {
        for (const auto& [at, own] : data.levels()) {
            page.add_heading("At " + condition_text(chosen, at));
            page.add_probability_plot(own, material.fitted->at(at));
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
            page.add_probability_plot(observed.scheme, curves);
        }
    }
    if (material.ranks && chosen.rank_regression) {
        page.add_probability_plot(*material.ranks);
    }
    for (std::size_t i = 0; i < material.modes.size(); ++i) {
        const std::string& label = observed.modes->modes()[i];
        page.add_heading("Mode " + label);
        page.add_probability_plot(observed.modes->of_mode(label), material.modes[i]
                                                                      ? lifetest::io::fitted_model{*material.modes[i]}
                                                                      : lifetest::io::fitted_model{});
    }
    if (material.posterior && !observed.modes) {
        page.add_heading("Prior and posterior");
        add_density_plots(page, chosen, observed, material);
    }
    add_prediction_plots(page, chosen, data, material.predictions);
}

inline void write_page(const options& chosen, const dataset& data, const results& found,
                       const plot_material& material) {
    const std::string name = std::filesystem::path{source_name(chosen)}.filename().string();
    lifetest::io::report page{"Life data analysis of " + name, time_label(data.table, chosen), chosen.divisor};
    std::vector<std::string> summary;
    for (const auto& [topic, words] : statements_of(chosen, data, found)) {
        if (topic.empty()) {
            summary.back() += "; " + words;
        } else {
            summary.push_back(joined({topic, words}, topic == "Prior" ? " for " : ": "));
        }
    }
    if (!found.warnings.empty()) {
        page.add_heading("Warnings");
        page.add_list(found.warnings);
    }
    page.add_heading("Data and model");
    page.add_list(summary);
    for (const table& cells : tables_of(found, chosen.level)) {
        page.add_heading(cells.title);
        page.add_table(cells.header, cells.rows);
    }
    if (const std::vector<std::string> notes = condensed_notes(data, found); !notes.empty()) {
        page.add_heading("Notes");
        page.add_list(notes);
    }
    add_plots(page, chosen, data, material);
    in_context("--report", [&] { page.save(*chosen.report); });
}

}  // namespace analyze
