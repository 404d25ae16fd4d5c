#include <cmath>
#include <string>

#include <lifetest/estimation/approximate_estimates.hpp>
#include <lifetest/estimation/balanced_loss.hpp>
#include <lifetest/estimation/e_bayes.hpp>

#include "study/rate_study.hpp"
#include "support/checks.hpp"

namespace paper_estimators_test {

using namespace lifetest;

TEST_CASE("the estimators of papers run in a study, on several threads") {
    const auto given = [](const type2_censored& test, double b) {
        return posterior<exponential>(test, rate = gamma_prior{2, b});
    };
    const shared_analysis post{[given](const type2_censored& test) { return given(test, 1); }};
    const hyperprior flat = hyperprior::uniform(3);
    auto design = rate_study::empty();
    design.add("mode", rate, post, [](const auto& x) { return posterior_mode(x, rate); });
    design.add("Lindley", rate, post, [](const auto& x) { return lindley_estimate(x, rate); });
    design.add("TK", rate, post, [](const auto& x) { return tierney_kadane_estimate(x, rate, linex{1}); });
    design.add("balanced", rate, [given](const type2_censored& test) {
        return bayes_estimate(given(test, 1).marginal(rate), balanced{squared_error{}, 0.5, rate_study::ml_rate(test)});
    });
    design.add("E-Bayes", rate, [&](const type2_censored& test) {
        return e_bayes({flat}, [&](double b) { return mean(given(test, b).marginal(rate)); });
    });

    const shared_analysis time{rate_study::total_time};
    design.add("mode by hand", rate, time, [](double t) { return 11 / (t + 1); });
    design.add("Lindley by hand", rate, time, [](double t) { return (12 - 10 / t) / t; });
    design.add("TK by hand", rate, time, [](double t) { return 12 * std::log1p(1 / (t + 1)); });
    design.add("balanced by hand", rate, time, [](double t) { return 5 / t + 6 / (t + 1); });
    design.add("E-Bayes by hand", rate, time, [](double t) { return 4 * std::log1p(3 / t); });

    const study_result result = design.run({.replications = 200, .threads = 3});
    for (const std::string name : {"mode", "Lindley", "TK", "balanced", "E-Bayes"}) {
        CAPTURE(name);
        CHECK(result.row(name).used == 200);
        CHECK_THAT(result.row(name).mse->value, support::near(result.row(name + " by hand").mse->value));
    }
}

}  // namespace paper_estimators_test
