#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "estimators.hpp"
#include "printed/pooled_inverse_exponential.hpp"

namespace reproduce::pooled_inverse_exponential {

inline std::vector<named_prior> priors_about(double scale) {
    return {named_prior{"informative", lt::scale = lt::gamma_prior{10, 10 / scale}},
            named_prior{"flat", lt::scale = lt::gamma_prior{0, 0}}};
}

inline estimand scale_figures() { return {"scale", lt::scale, three_losses()}; }

inline void estimation(findings& out) {
    const auto plan = [](std::size_t first, std::size_t second) {
        return lt::pooled_plan<lt::type2_plan>{{10, first}, {10, second}};
    };
    std::vector<scenario> scenarios;
    for (const double scale : {0.1, 0.5, 1.0, 5.0}) {
        for (const auto& sizes : {plan(4, 4), plan(6, 4), plan(6, 6), plan(8, 6), plan(8, 8)}) {
            scenarios.emplace_back(
                "scale " + label(scale) + ", " + label(sizes.first) + " + " + label(sizes.second),
                estimation_study(lt::inverse_exponential{scale}, sizes, priors_about(scale), {scale_figures()}));
        }
    }
    const std::vector<simulated> settings = out.simulate(
        "Table 1",
        "The flat prior is 1/scale. The paper's EB and ER are the size of the bias and the RMSE. Our choices: "
        "its text names the scales 0.1, 0.5 and 1 and its table 0.5, 1 and 5, so we run all four; the "
        "informative prior is not stated, so we take a gamma with shape 10 and the true scale as its mean, "
        "as in the worked example.",
        1000, scenarios);
    comparison& by_likelihood = out.compare("Table 1, ML",
                                            "The printed risks are up to 30 times those under the flat prior, though "
                                            "Table 2 shows the two estimates to be nearly equal.");
    comparison& flat = out.compare("Table 1, the flat prior at scales 1 and 5");
    comparison& headed = out.compare("Table 1, the flat prior at scale 0.5",
                                     "Those rows fit the scale 0.1, which the paper's text names.");
    comparison& informed =
        out.cannot_compare("Table 1, the informative prior",
                           "The prior is not stated. Ours is gamma with shape 10 and the true scale as its mean.");
    constexpr std::size_t sizes = 5;
    printed_figures printed{printed::table_1};
    for (std::size_t i = sizes; i < settings.size(); ++i) {
        compare_risks(settings[i], by_likelihood, printed, scale_figures(), std::nullopt);
        compare_risks(settings[i], informed, printed, scale_figures(), "informative");
        compare_risks(settings[i], i < 2 * sizes ? headed : flat, printed, scale_figures(), "flat");
    }
    printed.require_all_taken();
}

inline void worked_example(findings& out) {
    const lt::pooled tests{lt::type2_censored{{0.2633, 0.6081, 1.0516, 1.0786, 1.1286, 1.1769}, 10},
                           lt::type2_censored{{0.4465, 0.6425, 0.9016, 1.0807}, 10}};
    const lt::inverse_exponential model{1.0};
    const figure_table estimates = estimate_table(model, tests, priors_about(1), {scale_figures()});
    out.add_table("Table 2", "The paper's two tests, 6 of 10 and 4 of 10. The informative prior is gamma(10, 10).",
                  estimates);
    comparison& example = out.compare("Table 2, the estimates of the example");
    printed_figures printed_estimates{printed::table_2};
    estimates.compare(example, printed_estimates, "scale: ML");
    for (const named_prior& prior : priors_about(1)) {
        compare_estimates(estimates, example, printed_estimates, scale_figures(), prior.name);
    }
    printed_estimates.require_all_taken();

    figure_table table{{"figure", "mean", "lower", "upper", "HPD lower", "HPD upper"}};
    for (const named_prior& prior : priors_about(1)) {
        const auto posterior = lt::posterior(model, tests, prior.parts);
        for (std::size_t rank = 1; rank <= 10; ++rank) {
            const lt::posterior_law law = posterior.predictive(lt::future_failure{rank, 10});
            table.line(prior.name + ": failure " + std::to_string(rank)).add_prediction(law).add(lt::hpd(law));
        }
    }
    out.add_table("Table 3", "The failures of ten new units.", table);
    comparison& predictions = out.compare("Table 3, ten new units",
                                          "The printed figures do not follow from the model. The last failure has no "
                                          "mean at all, since the survival function falls only as 1/time.");
    printed_figures printed_times{printed::table_3};
    for (std::size_t rank = 1; rank <= 10; ++rank) {
        for (const std::vector<std::size_t>& columns : {std::vector<std::size_t>{0}, {1, 2}, {3, 4}}) {
            for (const named_prior& prior : priors_about(1)) {
                for (const std::size_t column : columns) {
                    table.compare(predictions, printed_times, prior.name + ": failure " + std::to_string(rank), column);
                }
            }
        }
    }
    printed_times.require_all_taken();
}

inline void run(findings& out) {
    estimation(out);
    worked_example(out);
}

}  // namespace reproduce::pooled_inverse_exponential
