#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include "estimators.hpp"
#include "printed/kies_type2.hpp"

namespace reproduce::kies_type2 {

inline constexpr std::array<lt::type2_plan, 6> plans{{{25, 10}, {25, 15}, {25, 20}, {40, 20}, {40, 25}, {40, 30}}};

inline constexpr std::array entropy_orders{0.1, 1.0, 3.0};

inline lt::kies true_life() { return {1.0, 2.0}; }

inline named_prior flat_prior() {
    return named_prior{"prior 0", lt::rate = lt::gamma_prior{0, 0}, lt::shape = lt::gamma_prior{0, 0}};
}

inline named_prior informative_prior() {
    return named_prior{"prior 1", lt::rate = lt::gamma_prior{2, 1}, lt::shape = lt::gamma_prior{1, 1}};
}

inline std::vector<estimand> estimands() {
    std::vector points{posterior_mean()};
    for (const double d : entropy_orders) {
        points.push_back(under("entropy " + label(d), lt::general_entropy{d}));
    }
    return {{"shape", lt::shape, points, true}, {"rate", lt::rate, points, true}};
}

inline void estimation(findings& out) {
    std::vector<scenario> scenarios;
    scenarios.reserve(plans.size());
    for (const lt::type2_plan& plan : plans) {
        scenarios.emplace_back(label(plan),
                               estimation_study(true_life(), plan, {flat_prior(), informative_prior()}, estimands()));
    }
    const std::vector<simulated> settings = out.simulate(
        "Tables 1-3",
        "The rate is 1 and the shape 2. Prior 0 is 1/(rate shape); prior 1 is gamma(2, 1) for the rate and "
        "gamma(1, 1) for the shape. The loss that the paper calls LINEX is general entropy. The posterior is "
        "computed, where the paper takes 1000 draws. A credible interval does not depend on the loss, so "
        "each is given once.",
        1000, scenarios);
    const std::string sampler =
        "Equation 4.1 gives the rate a gamma law whose shape is 1 too small, which may explain a part.";
    comparison& by_likelihood = out.compare("Table 1, ML estimates");
    comparison& by_bayes = out.compare("Table 1, posterior means and intervals", sampler);
    comparison& by_entropy = out.compare("Table 2, general entropy estimates", sampler);
    comparison& intervals = out.compare("Table 3, lengths and coverage", sampler);
    const std::vector<std::string> subjects{"shape: prior 0, ", "rate: prior 0, ", "shape: prior 1, ",
                                            "rate: prior 1, "};
    printed_figures first{printed::table_1};
    printed_figures second{printed::table_2};
    printed_figures third{printed::table_3};
    for (const simulated& setting : settings) {
        for (const measure& what : {measures::mean, measures::mse}) {
            setting.compare(by_likelihood, first, "shape: ML", what);
            setting.compare(by_likelihood, first, "rate: ML", what);
            for (const std::string& subject : subjects) {
                setting.compare(by_bayes, first, subject + "mean", what);
            }
        }
        for (const std::string& subject : subjects) {
            setting.compare(by_bayes, first, subject + "interval", measures::lower);
            setting.compare(by_bayes, first, subject + "interval", measures::upper);
        }
        for (const double d : entropy_orders) {
            for (const std::string& subject : subjects) {
                setting.compare(by_entropy, second, subject + "entropy " + label(d), measures::mean);
                setting.compare(by_entropy, second, subject + "entropy " + label(d), measures::mse);
            }
        }
        for (const measure& what : {measures::length, measures::coverage}) {
            for (const std::string& subject : subjects) {
                setting.compare(intervals, third, subject + "interval", what);
            }
        }
    }
    for (printed_figures* table : {&first, &second, &third}) {
        table->require_all_taken();
    }
}

/// What the failure of this rank turns out to be if the test runs on.
inline auto realised_failure(std::size_t rank) {
    return [rank](const lt::kies& life, const lt::type2_censored& test, lt::study_engine& engine) {
        const std::size_t seen = test.failures().size();
        const lt::order_statistic wait{lt::residual{life, test.end_time()}, rank - seen, test.units() - seen};
        return test.end_time() + lt::sample(wait, engine);
    };
}

inline scenario prediction_scenario(const lt::type2_plan& plan) {
    using laws = std::vector<lt::posterior_law>;
    const lt::shared_analysis remaining{[prior = informative_prior()](const lt::type2_censored& test) {
        const auto posterior = lt::posterior<lt::kies>(test, prior.parts);
        laws all;
        for (std::size_t rank = test.failures().size() + 1; rank <= test.units(); ++rank) {
            all.push_back(posterior.predictive(lt::remaining_failure{rank}));
        }
        return all;
    }};
    lt::study study{true_life(), plan};
    for (std::size_t i = 0; i < plan.units - plan.failures; ++i) {
        const std::size_t rank = plan.failures + 1 + i;
        const std::string name = "failure " + std::to_string(rank);
        study.add(name + ": mean", realised_failure(rank), remaining,
                  [i](const laws& all) { return lt::mean(all[i]); });
        study.add(name + ": interval", realised_failure(rank), remaining,
                  [i](const laws& all) { return lt::equal_tailed(all[i]); });
    }
    return {label(plan), study};
}

inline void prediction(findings& out) {
    std::vector<scenario> scenarios;
    scenarios.reserve(plans.size());
    for (const lt::type2_plan& plan : plans) {
        scenarios.push_back(prediction_scenario(plan));
    }
    const std::vector<simulated> settings = out.simulate(
        "Tables 4-9",
        "Predictions under prior 1. Our choices: the paper does not say how many samples these tables rest "
        "on, so we average over as many as in Tables 1-3; our MSE is about the failure that then occurs, "
        "where the paper's is the spread of its predictor.",
        1000, scenarios);
    comparison& predictions =
        out.compare("Tables 4-9, predictions",
                    "The paper does not say how many samples they rest on, and its alternating sums lose their digits: "
                    "in Table 7 some predictions fall as the rank rises.");
    printed_figures printed{printed::tables_4_to_9};
    for (std::size_t i = 0; i < plans.size(); ++i) {
        for (std::size_t rank = plans[i].failures + 1; rank <= plans[i].units; ++rank) {
            const std::string name = "failure " + std::to_string(rank);
            settings[i].compare(predictions, printed, name + ": mean", measures::mean);
            settings[i].compare(predictions, printed, name + ": interval", measures::lower);
            settings[i].compare(predictions, printed, name + ": interval", measures::upper);
        }
    }
    printed.require_all_taken();
}

/// The paper computes from 1000 draws. Doing the same some times over shows how far that scatters each figure.
inline void add_scatter_of_draws(
    comparison& table, const lt::posterior_distribution<lt::kies>& posterior,
    const std::function<std::vector<double>(const lt::posterior_draws<lt::kies>&)>& figures) {
    constexpr int repeats = 12;
    std::mt19937_64 engine{1};
    for (int repeat = 0; repeat < repeats; ++repeat) {
        const std::vector<double> found = figures(posterior.draws(1000, engine));
        for (std::size_t i = 0; i < table.figures.size(); ++i) {
            our_figure& ours = table.figures[i].ours;
            ours.paper_error = std::hypot(ours.paper_error, (found.at(i) - *ours.value) / std::sqrt(repeats));
        }
    }
}

inline void turbocharger_estimates(findings& out, const lt::type2_censored& test) {
    const figure_table table = estimate_table(true_life(), test, {flat_prior()}, estimands());
    out.add_table("Table 10", "The test stopped at the 25th failure.", table);
    comparison& by_likelihood =
        out.compare("Table 10, ML from the first 25", "They are near the maximum, but not at it.");
    comparison& by_bayes = out.compare("Table 10, Bayes estimates",
                                       "The printed intervals for the shape are far too narrow for 25 failures.");
    printed_figures printed{printed::table_10};
    for (const estimand& each : estimands()) {
        table.compare(by_likelihood, printed, each.name + ": ML");
        for (const std::string figure : {"mean", "lower", "upper", "entropy 0.1", "entropy 1", "entropy 3"}) {
            table.compare(by_bayes, printed, each.name + ": prior 0, " + figure);
        }
    }
    printed.require_all_taken();
    add_scatter_of_draws(by_bayes, lt::posterior<lt::kies>(test, flat_prior().parts), [](const auto& draws) {
        std::vector<double> figures;
        for (const estimand& each : estimands()) {
            const lt::posterior_law law = draws.marginal(each.quantity);
            const lt::interval range = lt::equal_tailed(law);
            figures.insert(figures.end(), {lt::mean(law), range.lower, range.upper});
            for (const double d : entropy_orders) {
                figures.push_back(lt::bayes_estimate(law, lt::general_entropy{d}));
            }
        }
        return figures;
    });
}

inline void turbochargers(findings& out) {
    const std::vector<double> lives{0.16, 0.20, 0.26, 0.30, 0.35, 0.39, 0.45, 0.46, 0.48, 0.50, 0.51, 0.53, 0.54, 0.56,
                                    0.58, 0.60, 0.60, 0.61, 0.63, 0.65, 0.65, 0.67, 0.70, 0.71, 0.73, 0.73, 0.73, 0.77,
                                    0.77, 0.78, 0.79, 0.80, 0.81, 0.83, 0.84, 0.84, 0.85, 0.87, 0.88, 0.90};
    const lt::kies fitted = lt::fit<lt::kies>(lt::type2_censored{lives}).distribution();
    const auto check = lt::kolmogorov_smirnov(lives, fitted);
    figure_table complete{{"figure", "value"}};
    complete.line("shape: ML").add(fitted.shape()).line("rate: ML").add(fitted.rate());
    complete.line("K-S statistic").add(check.statistic).line("p-value").add(check.p_value);
    out.add_table("Section 6.2", "All 40 turbochargers (Xu, Xie, Tang and Ho 2003), in 10,000 hours.", complete);
    comparison& whole =
        out.compare("Section 6.2, all 40 turbochargers", "Our p-value is exact for a law that is fixed in advance.");
    printed_figures printed_fit{printed::section_6_2};
    for (const char* figure : {"shape: ML", "rate: ML", "K-S statistic", "p-value"}) {
        complete.compare(whole, printed_fit, figure);
    }

    const lt::type2_censored test{std::vector<double>(lives.begin(), lives.begin() + 25), lives.size()};
    turbocharger_estimates(out, test);

    const auto posterior = lt::posterior<lt::kies>(test, informative_prior().parts);
    figure_table table{{"figure", "mean", "lower", "upper", "observed"}};
    for (std::size_t rank = 26; rank <= lives.size(); ++rank) {
        table.line("failure " + std::to_string(rank))
            .add_prediction(posterior.predictive(lt::remaining_failure{rank}))
            .add(lives[rank - 1]);
    }
    out.add_table("Table 11", "The 15 survivors under prior 1, in 10,000 hours; the paper prints 1000 hours.", table);
    constexpr double unit = 10;
    comparison& survivors = out.compare("Table 11, their survivors in 1000 hours",
                                        "They are near ours, but further off than the paper's 1000 draws explain.");
    printed_figures printed_times{printed::table_11};
    for (std::size_t i = 0; i < 3 * (test.units() - 25); ++i) {
        table.compare(survivors, printed_times, "failure " + std::to_string(26 + i / 3), i % 3, unit);
    }
    printed_times.require_all_taken();
    add_scatter_of_draws(survivors, posterior, [&test](const auto& draws) {
        std::vector<double> figures;
        for (std::size_t rank = 26; rank <= test.units(); ++rank) {
            const lt::posterior_law law = draws.predictive(lt::remaining_failure{rank});
            const lt::interval range = lt::equal_tailed(law);
            figures.insert(figures.end(), {unit * lt::mean(law), unit * range.lower, unit * range.upper});
        }
        return figures;
    });
}

inline void run(findings& out) {
    estimation(out);
    prediction(out);
    turbochargers(out);
}

}  // namespace reproduce::kies_type2
