#include <cmath>
#include <cstddef>
#include <sstream>
#include <string>

#include "analyze/program.hpp"

using program::figures;
using program::json;
using program::number;
using support::mentions;
using support::near;

TEST_CASE("all ranks the distributions that the data allow, and explains the rest") {
    const json ranking = figures("fans.csv --dist all --quantile 0.1")["ranking"];
    CHECK(ranking["criterion"] == "aicc");
    REQUIRE(ranking["candidates"].size() == 9);
    for (std::size_t i = 1; i < 7; ++i) {
        CHECK(ranking["candidates"][i - 1]["aicc"] <= ranking["candidates"][i]["aicc"]);
    }
    CHECK(ranking["candidates"][1]["distribution"] == "lognormal");
    CHECK_THAT(number(ranking, "/candidates/1/log_likelihood"), near(-134.5496482));
    CHECK_THAT(number(ranking, "/candidates/1/estimates/quantile:0.1"),
               near(std::exp(10.14323909 - 1.2815515655 * 1.679592614), 1e-6));
    CHECK_THAT(ranking["left_out"]["kies"].dump(), mentions("line 71"));
}

TEST_CASE("all falls back on AIC for a tiny sample, and may have no candidate") {
    CHECK(figures("- --dist all", "1 2 4")["ranking"]["criterion"] == "aic");
    const json ranking = figures("no-failures.csv --dist all")["ranking"];
    CHECK(ranking["candidates"].empty());
    CHECK(ranking["left_out"].size() == 11);
}

TEST_CASE("only a complete sample has a Kolmogorov-Smirnov test") {
    const json complete = figures("turbo.csv --dist kies");
    CHECK_THAT(number(complete, "/kolmogorov_smirnov/statistic"), support::within(0.0765, 5e-5));
    CHECK_THAT(number(complete, "/kolmogorov_smirnov/p_value"), support::within(0.9594, 5e-5));
    CHECK_FALSE(figures("turbo.csv --dist kies --units 41").contains("kolmogorov_smirnov"));
    CHECK_FALSE(figures("records.csv --dist exponential --scheme records").contains("kolmogorov_smirnov"));
}

TEST_CASE("the bootstrap follows its seed and rejects a wrong family") {
    const auto test = [](const std::string& options) {
        return figures("turbo-25.csv --units 40 --goodness-of-fit --replications 199 " + options)["goodness_of_fit"];
    };
    const json right = test("--dist kies --seed 3");
    CHECK(right["replications_used"] == 199);
    CHECK(number(right, "/p_value") > 0.1);
    CHECK(right == test("--dist kies --seed 3"));
    CHECK(right != test("--dist kies --seed 4"));
    CHECK(number(test("--dist exponential"), "/p_value") < 0.02);
}

TEST_CASE("the product-limit table lists each time at which units leave") {
    const json steps = figures("- --dist exponential --product-limit", "1 2+ 3 4")["product_limit"];
    REQUIRE(steps.size() == 4);
    CHECK(steps[1]["censored"] == 1);
    CHECK(steps[2]["at_risk"] == 2);
    CHECK_THAT(number(steps, "/2/survival"), near(0.375));
    CHECK_THAT(program::refusal("- --dist weibull --scheme lower-records --product-limit", "5 3 2"),
               mentions("--product-limit: "));
}

TEST_CASE("rank regression recovers a Weibull from its own plotting positions") {
    std::ostringstream times;
    times.precision(17);
    for (int i = 1; i <= 8; ++i) {
        times << 50 + 100 * std::sqrt(-std::log1p(-(i - 0.32) / 8.36)) << '\n';
    }
    const json report =
        figures("- --dist three-parameter-weibull --divide-by 10 --reliability 150 --quantile 0.5", times.str());
    CHECK_THAT(number(report, "/rank_regression/shape"), near(2, 1e-6));
    CHECK_THAT(number(report, "/rank_regression/location"), near(5, 1e-6));
    CHECK_THAT(number(report, "/rank_regression/reliability:150"), near(std::exp(-1.0), 1e-6));
    CHECK_THAT(number(report, "/rank_regression/quantile:0.5"), near(50 + 100 * std::sqrt(std::log(2.0)), 1e-6));
    CHECK_THAT(figures("fans.csv --dist three-parameter-weibull")["notes"].dump(),
               mentions("only with --rank-regression"));
}
