#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "findings.hpp"
#include "printed/average_life.hpp"
#include "two_round_experiment.hpp"

namespace reproduce::average_life {

inline constexpr std::uint64_t replications = 5000;
inline constexpr double mean_first_failure = 3800.0 / 3;

/// Adds the setting twice: with parameters shared by all groups, and drawn for each.
inline void add_designs(std::vector<scenario>& scenarios, const std::string& setting, two_round_plan plan,
                        bool censoring_known = true) {
    for (const bool per_group : {false, true}) {
        plan.parameters_per_group = per_group;
        scenarios.emplace_back(
            setting + ", n " + std::to_string(plan.groups) + (per_group ? ", per group" : ", shared"),
            hit_rate_study(plan, censoring_known));
    }
}

inline constexpr const char* out_of_reach =
    "No predictor can reach the printed hit rates. The second round scatters so much that even its true mean is within "
    "200 of it only two times in five at n = 20.";

/// The paper's own design draws the parameters for each group, which is every second setting.
inline void compare_hit_rates(const std::vector<simulated>& settings, comparison& with, printed_figures& printed) {
    for (std::size_t i = 1; i < settings.size(); i += 2) {
        for (const std::string tolerance : {"200", "100"}) {
            with.add(settings[i].result.title() + ": within " + tolerance, printed.next(),
                     settings[i].figure("predictor within " + tolerance, measures::hit_rate));
        }
    }
}

inline void compare_hit_rates(findings& out, const std::string& name, const std::vector<simulated>& settings,
                              std::string_view table) {
    printed_figures printed{table};
    compare_hit_rates(settings, out.compare(name + ", hit rates", out_of_reach), printed);
    printed.require_all_taken();
}

inline std::vector<simulated> known_censoring(findings& out, const std::string& name, double multiple,
                                              std::string_view table) {
    std::vector<scenario> scenarios;
    for (const double rate : {0.0001, 0.0002, 0.00025}) {
        for (const std::size_t groups : {20U, 30U, 50U}) {
            add_designs(scenarios, "c " + label(rate),
                        {groups, false, multiple * mean_first_failure, censoring_at_rate(rate)});
        }
    }
    std::vector<simulated> settings =
        out.simulate(name, "Known exponential censoring of rate c; the threshold is " + label(multiple) + " MTTF.",
                     replications, scenarios);
    compare_hit_rates(out, name, settings, table);
    return settings;
}

inline void censored_shares(findings& out, const std::vector<simulated>& settings) {
    comparison& shares = out.compare("Table 1, censored shares");
    printed_figures printed{printed::censored_shares};
    for (std::size_t i = 1; i < settings.size(); i += settings.size() / 3) {
        settings[i].compare(shares, printed, "censored share", measures::mean);
    }
}

inline void no_censoring(findings& out) {
    std::vector<scenario> scenarios;
    for (const std::size_t groups : {20U, 30U, 50U}) {
        add_designs(scenarios, "uncensored", {groups, false});
    }
    compare_hit_rates(out, "Table 2",
                      out.simulate("Table 2", "No censoring; the threshold is 1 MTTF.", replications, scenarios),
                      printed::table_2);
}

inline std::vector<uniform_population> populations() {
    return {{}, {{700, 1100}, {1000, 1200}}, {{850, 950}, {1050, 1150}}};
}

inline void draw_populations(lt::io::report& page) {
    lt::study_engine engine{1, 0, 0};
    std::vector<lt::io::point_series> series;
    for (const uniform_population& population : populations()) {
        series.push_back(
            {"Location " + label(population.location.lower) + " to " + label(population.location.upper), {}});
        for (int group = 0; group < 50; ++group) {
            const lt::two_parameter_exponential life = population(engine);
            series.back().points.emplace_back(life.location(), life.scale());
        }
    }
    page.add_scatter_plot("Location", "Scale", series,
                          "Figure 1. The parameters of 50 groups from each population of Table 5.");
}

inline void narrower_priors(findings& out) {
    out.plots.emplace_back(draw_populations);
    std::vector<scenario> scenarios;
    for (const uniform_population& population : populations()) {
        const std::string name =
            "location " + label(population.location.lower) + '-' + label(population.location.upper);
        add_designs(scenarios, name + ", c 0.0001",
                    {50, false, mean_first_failure / 2, censoring_at_rate(0.0001), population});
        add_designs(scenarios, name + ", uncensored", {50, false, mean_first_failure / 2, {}, population});
    }
    const std::vector<simulated> settings =
        out.simulate("Table 5",
                     "The scale ranges over 800-1400, 1000-1200 and 1050-1150; the threshold is 0.5 MTTF. Our choice: "
                     "c is not stated, and we take 0.0001, for which Table 1 has the same censored share.",
                     replications, scenarios);
    compare_hit_rates(out, "Table 5", settings, printed::table_5);
}

inline void many_groups(findings& out) {
    std::vector<scenario> scenarios;
    add_designs(scenarios, "uncensored", {5000, false});
    comparison& theorem = out.compare("Theorem 1, no bias with many groups",
                                      "It holds if all groups share their parameters. If each draws its own, those "
                                      "that pass the threshold are the better ones, and the predictor stays too low.");
    for (const simulated& setting : out.simulate(
             "Theorem 1", "Our addition: the bias that is left with many groups, at 1 MTTF.", 400, scenarios)) {
        const our_figure bias = setting.figure("predictor within 200", measures::bias);
        theorem.add(setting.result.title() + ": bias", {"0"}, {bias.value, bias.error});
    }
}

struct censoring_fit {
    std::size_t groups;
    lt::three_parameter_weibull law;
};

inline std::vector<censoring_fit> fit_censoring_laws(findings& out) {
    const std::vector<std::vector<double>> samples{
        {381, 395, 408, 423, 431},
        {350, 380, 400, 430, 450, 470, 480, 500, 520, 540, 550, 570, 600, 610, 630, 650, 670, 730, 770, 840},
        {30926, 34554, 36381, 38423, 40103, 40501, 42200, 44392, 46092, 46125, 46175, 48025, 48025, 48055, 48055, 48055,
         48055, 48056, 51675, 52344, 52345, 52345, 52345, 52379, 55997, 56202, 57709, 57709, 57709, 57709, 63496},
        {3956.42,  4004.18,  4091.61,  4355.05,  4355.4,   4376.01,  4391.79,  4487.68,  4487.68,  4736.67,  4736.67,
         4939.85,  4963.62,  5220.19,  5353.41,  5372.72,  5418.04,  5444.11,  5603.17,  5698.1,   5746.17,  5843.52,
         6175.14,  6197.41,  6249.69,  6279.76,  6279.76,  6572.74,  6740.48,  6887.65,  7183.09,  7209,     7209,
         7209,     7209,     7366.4,   7581.64,  7581.64,  7581.64,  7645.59,  8246,     8599.7,   8713.97,  8936.34,
         9044.22,  9197.45,  9511.73,  9754.47,  9967.45,  10136.31, 10172.88, 10172.88, 10308.04, 10395,    10609.23,
         10609.23, 10788.97, 10879.97, 10971.75, 11594.41, 11990.59, 12237.31, 12400.31, 12400.31, 12550.01, 13198.73,
         13947.78, 15557.12, 17646.12, 19848.23, 23199.07}};
    figure_table table{{"sample", "shape", "location", "scale", "correlation", "K-S statistic"}};
    comparison& lines = out.compare("Table 6, Weibull lines for n = 5, 20 and 31");
    comparison& longest =
        out.compare("Table 6, the line for n = 71",
                    "They are near. Our copy of that sample has lost its decimal points, which we restored.");
    comparison& correlations = out.compare("Table 6, correlations", "That for n = 5 has a misprinted digit.");
    comparison& distances = out.compare(
        "Table 6, K-S values",
        "The printed ones are the distances to the plotting positions, not the Kolmogorov-Smirnov statistics.");
    comparison& to_positions = out.compare("Table 6, the same as distances to the plotting positions");
    printed_figures printed{printed::table_6};
    std::vector<censoring_fit> fits;
    for (const std::vector<double>& times : samples) {
        const auto fit =
            lt::fit_by_ranks<lt::three_parameter_weibull>(lt::type2_censored{times}, lt::regression_direction::x_on_y,
                                                          lt::location = lt::known{printed.next().value()});
        const lt::three_parameter_weibull& law = fit.distribution();
        const std::string size = "n " + std::to_string(times.size());
        table.line(size).add(law.shape()).add(law.location()).add(law.scale()).add(fit.correlation());
        table.add(lt::kolmogorov_smirnov(times, law).statistic);
        for (const std::size_t column : {0U, 2U}) {
            table.compare(&times == &samples.back() ? longest : lines, printed, size, column);
        }
        table.compare(correlations, printed, size, 3);
        table.compare(distances, printed, size, 4);
        double farthest = 0;
        for (const lt::plotting_position& failure : fit.points()) {
            farthest = std::max(farthest, std::abs(lt::cdf(law, failure.time) - failure.share));
        }
        to_positions.add(size + ", distance", distances.figures.back().printed, {farthest});
        fits.push_back({times.size(), law});
        out.plots.emplace_back([fit, caption = "Figure " + std::to_string(fits.size() + 1) +
                                               ". The Weibull plot of the censoring times, " + size +
                                               '.'](lt::io::report& page) {
            page.add_paragraph(caption);
            page.add_probability_plot(fit);
        });
    }
    printed.require_all_taken();
    out.add_table(
        "Table 6",
        "Three-parameter Weibull fits by rank regression of x on y, to data that the paper takes from Zheng (1989). "
        "The locations are the printed ones: the correlation is so flat near them that no search would find the same.",
        table);
    return fits;
}

inline std::vector<simulated> unknown_censoring(findings& out, const std::string& name, double multiple,
                                                const std::vector<censoring_fit>& fits) {
    std::vector<scenario> scenarios;
    for (const censoring_fit& fit : fits) {
        const double unit = lt::median(fit.law) / 2 / mean_first_failure;
        const uniform_population population{{500 * unit, 1300 * unit}, {800 * unit, 1400 * unit}};
        const double threshold = multiple * mean_first_failure * unit;
        add_designs(scenarios, "product-limit", {fit.groups, false, threshold, fit.law, population}, false);
        add_designs(scenarios, "uncensored", {fit.groups, false, threshold, {}, population});
    }
    return out.simulate(
        name,
        "Censoring by the laws of Table 6, unknown to the predictor; the threshold is " + label(multiple) +
            " MTTF. Our choice: the ranges of the parameters are not stated, so we rescale those of Table 1 "
            "until the MTTF is half the median censoring time. The hit rates depend on that choice and "
            "cannot be compared with the printed ones.",
        replications, scenarios);
}

inline void run(findings& out) {
    out.note(
        "Each of n groups of 3 units runs to its first failure, whose mean is the MTTF. The location is uniform on "
        "500-1300 and the scale on 800-1400. They are drawn once for all groups (shared), which makes the predictor "
        "consistent, or anew for each (per group), as in the paper's simulation. Hit rates are over the replications "
        "that have a predictor. For the censored share, read only the mean.");
    censored_shares(out, known_censoring(out, "Table 1", 1, printed::table_1));
    no_censoring(out);
    known_censoring(out, "Table 3", 0.5, printed::table_3);
    known_censoring(out, "Table 4", 1.5, printed::table_4);
    narrower_priors(out);
    const std::vector<censoring_fit> fits = fit_censoring_laws(out);
    comparison& unknown = out.cannot_compare("Tables 7-9, hit rates under those censoring laws",
                                             "The ranges of the parameters are not stated.");
    printed_figures printed{printed::tables_7_to_9};
    compare_hit_rates(unknown_censoring(out, "Table 7", 1.5, fits), unknown, printed);
    compare_hit_rates(unknown_censoring(out, "Table 8", 1, fits), unknown, printed);
    compare_hit_rates(unknown_censoring(out, "Table 9", 0.5, fits), unknown, printed);
    printed.require_all_taken();
    many_groups(out);
}

}  // namespace reproduce::average_life
