#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "estimators.hpp"
#include "printed/exponential_residual.hpp"

namespace reproduce::exponential_residual {

inline constexpr std::array<lt::type2_plan, 6> plans{{{25, 10}, {25, 15}, {25, 20}, {40, 10}, {40, 20}, {40, 30}}};
inline constexpr std::array ages{0.2, 0.5, 0.9};

inline lt::residual<lt::exponential> life_at(double age) { return {lt::exponential{2.0}, age}; }
inline named_prior first_prior() { return named_prior{"prior 1", lt::rate = lt::gamma_prior{1, 2}}; }
inline estimand rate_figures() { return {.name = "rate", .quantity = lt::rate, .with_interval = true}; }

inline void estimation(findings& out) {
    const std::vector priors{named_prior{"prior 0", lt::rate = lt::gamma_prior{0, 0}}, first_prior(),
                             named_prior{"prior 2", lt::rate = lt::gamma_prior{1, 3}},
                             named_prior{"prior 3", lt::rate = lt::gamma_prior{1, 4}}};
    std::vector<scenario> scenarios;
    for (const double age : ages) {
        for (const lt::type2_plan& plan : plans) {
            scenarios.emplace_back("age " + label(age) + ", " + label(plan),
                                   estimation_study(life_at(age), plan, priors, {rate_figures()}));
        }
    }
    const std::vector<simulated> settings =
        out.simulate("Tables 1-4",
                     "The rate is 2. Prior 0 is 1/rate; priors 1 to 3 are gamma with shape 1 and rate 2, 3 and 4. The "
                     "exponential has no memory, so the three ages differ only by Monte Carlo error.",
                     10'000, scenarios);
    const std::string noisy =
        "The printed figures scatter more than 10,000 replications allow. The ML estimate has the exact mean 2r/(r-1) "
        "and MSE 4(r+2)/((r-1)(r-2)).";
    comparison& by_likelihood = out.compare("Tables 1-3, ML estimates", noisy);
    comparison& by_bayes = out.compare("Tables 1-3, Bayes estimates", noisy);
    printed_figures points{printed::tables_1_to_3};
    for (const simulated& setting : settings) {
        for (const measure& what : {measures::mean, measures::mse}) {
            setting.compare(by_likelihood, points, "rate: ML", what);
            for (std::size_t i = 1; i < priors.size(); ++i) {
                setting.compare(by_bayes, points, "rate: " + priors[i].name + ", mean", what);
            }
        }
    }
    points.require_all_taken();

    comparison& intervals =
        out.compare("Table 4, credible intervals",
                    "The printed lengths hardly change with the prior; they look like those under the prior 1/rate.");
    printed_figures lengths{printed::table_4};
    for (std::size_t plan = 0; plan < plans.size(); ++plan) {
        for (std::size_t age = 0; age < ages.size(); ++age) {
            for (std::size_t i = 1; i < priors.size(); ++i) {
                for (const measure& what : {measures::length, measures::coverage}) {
                    settings[age * plans.size() + plan].compare(intervals, lengths,
                                                                "rate: " + priors[i].name + ", interval", what);
                }
            }
        }
    }
    lengths.require_all_taken();
}

inline void exact_moments(findings& out) {
    figure_table table{{"failures", "mean", "MSE"}};
    for (const double r : {10.0, 15.0, 20.0, 30.0}) {
        table.line(label(r)).add(2 * r / (r - 1)).add(4 * (r + 2) / ((r - 1) * (r - 2)));
    }
    out.add_table("The ML rows, exactly", "With r failures the mean is 2r/(r-1) and the MSE 4(r+2)/((r-1)(r-2)).",
                  table);
}

inline void add_remaining(figure_table& table, const std::string& start, const lt::type2_censored& test) {
    const auto posterior = lt::posterior<lt::exponential>(test, first_prior().parts);
    for (std::size_t rank = test.failures().size() + 1; rank <= test.units(); ++rank) {
        table.line(start + "failure " + std::to_string(rank))
            .add_prediction(posterior.predictive(lt::remaining_failure{rank}));
    }
}

inline void simulated_predictions(findings& out) {
    figure_table table{{"figure", "mean", "lower", "upper"}};
    std::mt19937_64 engine{1};
    for (const lt::type2_plan& plan : plans) {
        for (const double age : ages) {
            add_remaining(table, "age " + label(age) + ", " + label(plan) + ": ", plan.simulate(life_at(age), engine));
        }
    }
    out.add_table("Tables 5-6",
                  "Predictions under prior 1. Our choice: the paper does not list its samples, so we draw one for each "
                  "setting, and the figures differ from the printed ones as two samples do.",
                  table);
}

/// A sample matters only through its last failure and its total time on test, and two predictive means give those.
inline lt::type2_censored sample_behind(const lt::type2_plan& plan, std::size_t last_rank, double first_mean,
                                        double last_mean) {
    const auto waits = [&plan](std::size_t rank) {
        double sum = 0;
        for (std::size_t running = plan.units - rank + 1; running <= plan.units - plan.failures; ++running) {
            sum += 1 / static_cast<double>(running);
        }
        return sum;
    };
    const auto failures = static_cast<double>(plan.failures);
    const double mean_life = (last_mean - first_mean) / (waits(last_rank) - waits(plan.failures + 1));
    const double last = first_mean - mean_life * waits(plan.failures + 1);
    const double time_on_test = mean_life * failures - 2;  // less the rate of prior 1
    std::vector<double> times(
        plan.failures - 1, (time_on_test - (static_cast<double>(plan.units) - failures + 1) * last) / (failures - 1));
    times.push_back(last);
    return {times, plan.units};
}

/// One column of Tables 5-6: a mean and an interval for each rank.
inline void compare_column(comparison& with, const std::string& start, const lt::type2_plan& plan,
                           const std::vector<std::size_t>& ranks,
                           const std::vector<std::array<printed_figure, 3>>& rows) {
    const std::vector<std::string> headings{"figure", "mean", "lower", "upper"};
    figure_table ours{headings};
    add_remaining(ours, start, sample_behind(plan, ranks.back(), rows.front()[0].value(), rows.back()[0].value()));
    for (std::size_t row = 0; row < ranks.size(); ++row) {
        const std::string name = start + "failure " + std::to_string(ranks[row]);
        for (std::size_t column = row == 0 || row + 1 == ranks.size() ? 1 : 0; column < rows[row].size(); ++column) {
            with.add(name + ", " + headings[column + 1], rows[row][column], {ours.value(name, column)});
        }
    }
}

inline void printed_predictions(findings& out) {
    const std::vector<std::vector<std::size_t>> listed{{11, 14, 17, 19, 21, 23, 25},
                                                       {16, 18, 20, 21, 23, 24, 25},
                                                       {21, 22, 23, 24, 25},
                                                       {11, 14, 17, 20, 23, 26, 29, 32, 35, 38, 40},
                                                       {21, 23, 25, 27, 29, 31, 33, 35, 37, 40},
                                                       {31, 33, 35, 37, 40}};
    const std::vector<std::size_t> misplaced{11, 14, 17, 19, 21, 23, 25, 27, 29, 31, 33};
    out.note(
        "Tables 5-6, as printed. The samples are not listed, so each is solved from the first and the last mean of "
        "its column, and the column's other figures are the check. No sample fits the column for age 0.5, 10 of 40, "
        "unless its rows are read as the failures 11, 14, 17 and then every second one, so we read them so.");
    comparison& predictions = out.compare("Tables 5-6, with each sample solved from two of its means");
    printed_figures printed{printed::tables_5_and_6};
    for (std::size_t plan = 0; plan < plans.size(); ++plan) {
        std::array<std::vector<std::array<printed_figure, 3>>, ages.size()> columns;
        for (std::size_t i = 0; i < listed[plan].size() * ages.size(); ++i) {
            columns[i % ages.size()].push_back({printed.next(), printed.next(), printed.next()});
        }
        for (std::size_t age = 0; age < ages.size(); ++age) {
            const std::string start = "age " + label(ages[age]) + ", " + label(plans[plan]) + ": ";
            compare_column(predictions, start, plans[plan], start == "age 0.5, 10 of 40: " ? misplaced : listed[plan],
                           columns[age]);
        }
    }
    printed.require_all_taken();
}

inline void insulating_fluid(findings& out) {
    const lt::type2_censored test{{0.01, 0.01, 0.02, 0.03, 0.12, 0.25, 0.46, 0.56, 0.68}, 12};
    const figure_table estimates = estimate_table(lt::exponential{1.0}, test, {first_prior()}, {rate_figures()});
    out.add_table("Section 5.2", "Insulating fluid at 40 kV (Nelson 1982), 9 of 12 breakdowns, in hundreds of minutes.",
                  estimates);
    const std::string wrong =
        "The printed figures do not follow from the data: the ML rate is 9 failures over a time on test of 4.18.";
    comparison& rates = out.compare("Section 5.2, insulating fluid", wrong);
    printed_figures printed_rates{printed::section_5_2};
    for (const std::string figure : {"ML", "prior 1, mean", "prior 1, lower", "prior 1, upper"}) {
        estimates.compare(rates, printed_rates, "rate: " + figure);
    }
    figure_table table{{"figure", "mean", "lower", "upper"}};
    add_remaining(table, "", test);
    out.add_table("Table 7", "The three later breakdowns under prior 1, in hundreds of minutes.", table);
    comparison& later = out.compare("Table 7, its later breakdowns in minutes", wrong);
    printed_figures printed_times{printed::table_7};
    for (std::size_t i = 0; i < 9; ++i) {
        table.compare(later, printed_times, "failure " + std::to_string(10 + i / 3), i % 3, 100);
    }
}

inline void run(findings& out) {
    estimation(out);
    exact_moments(out);
    simulated_predictions(out);
    printed_predictions(out);
    insulating_fluid(out);
}

}  // namespace reproduce::exponential_residual
