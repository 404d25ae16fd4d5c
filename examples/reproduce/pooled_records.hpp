#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "estimators.hpp"
#include "printed/pooled_records.hpp"

namespace reproduce::pooled_records {

inline named_prior flat_prior() { return named_prior{"flat", lt::conjugate_prior::non_informative()}; }

inline std::vector<estimand> estimands() {
    return {{"rate", lt::rate, three_losses()},
            {"location", lt::location, three_losses()},
            {"R(3)", lt::reliability{3}},
            {"median life", lt::life_quantile{0.5}}};
}

inline void estimation(findings& out) {
    using plan = lt::pooled_plan<lt::upper_records_plan>;
    std::vector<scenario> scenarios;
    for (const double rate : {0.5, 1.0, 3.0}) {
        const std::vector priors{named_prior{"informative", lt::conjugate_prior{3, 4 / rate, 0, 2}}, flat_prior()};
        for (const plan& sizes : {plan{{4}, {4}}, plan{{6}, {4}}, plan{{6}, {6}}, plan{{8}, {6}}, plan{{8}, {8}}}) {
            scenarios.emplace_back(
                "rate " + label(rate) + ", " + std::to_string(sizes.first.count) + " + " +
                    std::to_string(sizes.second.count),
                estimation_study(lt::left_truncated_exponential{rate, 1.0}, sizes, priors, estimands()));
        }
    }
    const std::vector<simulated> settings = out.simulate(
        "Tables 1-3",
        "The location is 1, and the flat prior is 1/rate. The paper's EB and ER are the size of the bias and "
        "the RMSE. R(3) is 1 where the location exceeds 3. Our choice: the informative prior is not stated, "
        "so we take (g, h, c, b) = (3, 4/rate, 0, 2), whose means are the true values.",
        1000, scenarios);
    const std::vector<estimand> wanted = estimands();
    const std::string uncapped =
        "The paper's formula for R(t) is not capped at 1 for t below the location, which allows risks above 1.";
    comparison& rates = out.compare("Table 1, ML and the flat prior");
    comparison& locations = out.compare(
        "Table 2, ML and the flat prior",
        "The printed rows for the rates 1 and 3 are erratic. By ML the RMSE is exactly 0.707/rate at every size, "
        "but for the rate 1 it is printed as 0.40 to 0.68.");
    comparison& reliabilities = out.compare("Table 3, R(3) by ML and under the flat prior", uncapped);
    comparison& medians = out.compare("Table 3, the median life by ML and under the flat prior");
    comparison& informed = out.cannot_compare("Tables 1-3, the informative prior",
                                              "The prior is not stated. Ours has the true values as its means.");
    printed_figures of_rate{printed::table_1};
    printed_figures of_location{printed::table_2};
    printed_figures of_others{printed::table_3};
    for (const simulated& setting : settings) {
        for (const auto& [with, printed, each] :
             {std::tie(rates, of_rate, wanted[0]), std::tie(locations, of_location, wanted[1])}) {
            compare_risks(setting, with, printed, each, std::nullopt);
            compare_risks(setting, informed, printed, each, "informative");
            compare_risks(setting, with, printed, each, "flat");
        }
        for (const auto& [with, each] : {std::tie(reliabilities, wanted[2]), std::tie(medians, wanted[3])}) {
            compare_risks(setting, with, of_others, each, std::nullopt);
            compare_risks(setting, informed, of_others, each, "informative");
        }
        compare_risks(setting, reliabilities, of_others, wanted[2], "flat");
        compare_risks(setting, medians, of_others, wanted[3], "flat");
    }
    for (printed_figures* table : {&of_rate, &of_location, &of_others}) {
        table->require_all_taken();
    }
}

inline void worked_example(findings& out) {
    const lt::pooled records{lt::upper_records{{1.3090, 1.8571, 3.1230, 3.1973}},
                             lt::upper_records{{1.2832, 1.3403, 1.6357, 1.6368}}};
    const lt::left_truncated_exponential model{3.0, 1.0};
    const std::vector priors{named_prior{"informative", lt::conjugate_prior{1, 0.1, 0.1, 1.5}}, flat_prior()};
    const figure_table estimates = estimate_table(model, records, priors, estimands());
    out.add_table("Table 4", "The paper's two sequences of four records. The informative prior is (1, 0.1, 0.1, 1.5).",
                  estimates);
    const std::string other_prior = "The printed figures do not follow from the stated prior, (1, 0.1, 0.1, 1.5).";
    comparison& plain = out.compare("Table 4, ML and the flat prior");
    comparison& informed = out.compare("Table 4, the informative prior", other_prior);
    printed_figures printed_estimates{printed::table_4};
    for (const estimand& each : estimands()) {
        estimates.compare(plain, printed_estimates, each.name + ": ML");
        compare_estimates(estimates, informed, printed_estimates, each, "informative");
        compare_estimates(estimates, plain, printed_estimates, each, "flat");
    }
    printed_estimates.require_all_taken();

    figure_table table{{"figure", "mean", "lower", "upper"}};
    for (const named_prior& prior : priors) {
        const auto posterior = lt::posterior(model, records, prior.parts);
        for (std::size_t rank = 1; rank <= 7; ++rank) {
            table.line(prior.name + ": record " + std::to_string(rank))
                .add_prediction(posterior.predictive(lt::future_record{rank}));
        }
    }
    out.add_table("Table 5", "The records of a future sequence.", table);
    comparison& flat_means = out.compare("Table 5, means under the flat prior");
    comparison& informed_means = out.compare("Table 5, means under the informative prior", other_prior);
    comparison& headed = out.compare("Table 5, intervals as they are headed",
                                     "The column headed informative holds the intervals under the flat prior.");
    comparison& swapped =
        out.compare("Table 5, that column against the flat prior", "The lower end for record 4 is misprinted.");
    printed_figures printed_records{printed::table_5};
    for (std::size_t rank = 1; rank <= 7; ++rank) {
        const std::string record = ": record " + std::to_string(rank);
        table.compare(informed_means, printed_records, "informative" + record);
        table.compare(flat_means, printed_records, "flat" + record);
        for (const std::size_t end : {1U, 2U}) {
            table.compare(headed, printed_records, "informative" + record, end);
            swapped.add("flat" + record + (end == 1 ? ", lower" : ", upper"), headed.figures.back().printed,
                        {table.value("flat" + record, end)});
        }
        for (const std::size_t end : {1U, 2U}) {
            table.compare(headed, printed_records, "flat" + record, end);
        }
    }
    printed_records.require_all_taken();
}

inline void run(findings& out) {
    estimation(out);
    worked_example(out);
}

}  // namespace reproduce::pooled_records
