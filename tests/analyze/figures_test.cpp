#include <cmath>
#include <string>

#include "analyze/program.hpp"

namespace {

using program::figures;
using program::json;
using program::number;
using support::mentions;
using support::near;

/// Three failures in a total time of 12, so that the rate's posterior is Gamma(3, 12). Two units run on at age 3.
json five_unit_test(const std::string& options) {
    return figures("- --dist exponential --units 5 " + options, "1 2 3");
}

/// The point that the posterior above leaves a share `above` beyond, for a life of `hazard` times the rate.
double lomax_quantile(double above, double hazard = 1) { return 12 * (std::pow(above, -1.0 / 3) - 1) / hazard; }

}  // namespace

TEST_CASE("derived quantities match their closed forms") {
    const json report = five_unit_test("--reliability 2 --hazard 2 --quantile 0.1 --mean-life --variance");
    CHECK_THAT(number(report, "/ml/reliability:2/estimate"), near(std::exp(-0.5)));
    CHECK_THAT(number(report, "/ml/hazard:2/standard_error"), near(std::sqrt(3.0) / 12, 1e-6));
    CHECK_THAT(number(report, "/ml/quantile:0.1/estimate"), near(-4 * std::log(0.9)));
    CHECK_THAT(number(report, "/posterior/mean-life/squared"), near(6));
    CHECK_THAT(number(report, "/posterior/rate/variance"), near(3.0 / 144));
    const double log_likelihood = std::log(60.0) + 3 * std::log(0.25) - 3;
    CHECK_THAT(number(report, "/aic"), near(2 - 2 * log_likelihood));
    CHECK_THAT(number(report, "/aicc"), near(2 - 2 * log_likelihood + 4.0 / 3));
    CHECK_THAT(number(report, "/bic"), near(std::log(5.0) - 2 * log_likelihood));
}

TEST_CASE("each target predicts what its name says") {
    const json report = five_unit_test(
        "--predict remaining --predict remaining:4 --predict future:1/4 --predict record:3 --predict lower-record:1 "
        "--predict remaining-life:7 --predict next-failure --predict average:4 --predict failures-within:6 "
        "--one-sided --level 0.9");
    const json& predictions = report["predictions"];
    CHECK(predictions.size() == 9);
    CHECK_THAT(number(predictions, "/remaining:4/squared"), near(3 + 3));
    CHECK_THAT(number(predictions, "/remaining:5/squared"), near(3 + 3 + 6));
    CHECK_THAT(number(predictions, "/future:1~14/median"), near(lomax_quantile(0.5, 4)));
    CHECK_THAT(number(predictions, "/record:3/squared"), near(18));
    CHECK_THAT(number(predictions, "/lower-record:1/median"), near(lomax_quantile(0.5)));
    CHECK_THAT(number(predictions, "/remaining-life:7/lower_bound"), near(lomax_quantile(0.9)));
    CHECK_THAT(number(predictions, "/next-failure/upper_bound"), near(lomax_quantile(0.1, 2)));
    CHECK_THAT(number(predictions, "/average:4/squared"), near(6));
    const json& counts = predictions["failures-within:6"]["probabilities"];
    REQUIRE(counts.size() == 3);
    CHECK_THAT(number(counts, "/0/probability"), near(1.0 / 8));
    CHECK_THAT(number(counts, "/1/at_most"), near(2 * 8.0 / 27 - 1.0 / 8));
}

TEST_CASE("a label picks the sample that a prediction continues") {
    const std::string rigs = "time,sample\n1,A\n3,B\n2,A\n";
    const json test = figures("- --dist exponential --units 3,2 --predict remaining", rigs);
    CHECK(test["predictions"].size() == 2);
    CHECK_THAT(number(test, "/predictions/remaining:3@A/squared"), near(2 + 5.5));
    CHECK_THAT(number(test, "/predictions/remaining:2@B/squared"), near(3 + 5.5));
    const std::string records = "- --dist exponential --scheme records --predict next-record:2";
    CHECK_THAT(number(figures(records + "@B", rigs), "/predictions/next-record:2@B/squared"), near(3 + 5));
    CHECK_THAT(program::refusal(records, rigs), mentions("add @LABEL"));
    CHECK_THAT(program::refusal(records + "@C", rigs), mentions("\"A\", \"B\""));
}

TEST_CASE("each prior reaches the posterior and is stated") {
    const json moments = five_unit_test("--prior rate=gamma-moments:0.5,0.125");
    CHECK_THAT(number(moments, "/posterior/rate/squared"), near(5.0 / 16));
    CHECK_THAT(number(moments, "/log_marginal_likelihood"), near(std::log(60 * 16 * 24 / std::pow(16.0, 5))));
    CHECK_THAT(number(five_unit_test("--prior rate=uniform:0,inf"), "/posterior/rate/squared"), near(4.0 / 12));
    const json normal = five_unit_test("--prior rate=normal:2,1e-4");
    CHECK_THAT(number(normal, "/posterior/rate/squared"), near(2, 1e-6));
    CHECK_THAT(normal["prior"].dump(), mentions("normal with mean 2"));
    const json lognormal = five_unit_test("--prior rate=lognormal:1,1e-4");
    CHECK_THAT(number(lognormal, "/posterior/rate/squared"), near(std::exp(1.0), 1e-6));
}

TEST_CASE("a known parameter holds for maximum likelihood too") {
    const json report = figures("- --dist weibull --prior shape=known:2 --prior rate=gamma:1,1", "1 2 3");
    CHECK_THAT(number(report, "/ml/scale/estimate"), near(std::sqrt(14.0 / 3)));
    CHECK_THAT(number(report, "/posterior/rate/squared"), near(4.0 / 15));
}

TEST_CASE("residual lives are fitted as units that entered at the age") {
    const json residual = figures("- --dist rayleigh --age 10", "1 2 3");
    CHECK_THAT(number(residual, "/ml/scale/estimate"), near(std::sqrt((21.0 + 44 + 69) / 6)));
}

TEST_CASE("division changes the parameters' unit and no other figure") {
    const std::string options =
        "- --dist kies --bounds 1,20 --age 2 --scheme type1 --units 7 --time-limit 12 --reliability 5 --hazard 5 "
        "--quantile 0.1 --mean-life --predict remaining:6 --predict remaining-life:3 --predict failures-within:2 "
        "--loss squared --loss linex:0.5 --loss entropy:0.5 --variance --one-sided --product-limit";
    const json plain = figures(options, "2 4 5 7 11").flatten();
    const json divided = figures(options + " --divide-by 10", "2 4 5 7 11");
    // The Kies parameters have no unit, so only the likelihood may differ.
    for (const auto& item : plain.items()) {
        if (item.value().is_number() && item.key().rfind('/') > 0) {
            INFO(item.key());
            CHECK_THAT(number(divided, item.key()), near(item.value(), 1e-5));
        }
    }
    CHECK_THAT(divided["notes"].dump(), mentions("divided by 10"));
    CHECK_THAT(number(five_unit_test("--divide-by 10"), "/ml/rate/estimate"), near(2.5));
}

TEST_CASE("a figure that does not exist is null, with its reason, and costs no other") {
    const json report = five_unit_test("--loss linex:-13 --loss squared");
    CHECK(report.at("posterior").at("rate").at("linex:-13").is_null());
    CHECK_THAT(number(report, "/posterior/rate/squared"), near(0.25));
    CHECK_THAT(report["notes"].dump(), mentions("LINEX(-13) estimate of the rate does not exist"));
}

TEST_CASE("without a fit or a posterior, every key is still present") {
    const std::string options = "- --dist weibull --quantile 0.1 --predict failures-within:3 --goodness-of-fit";
    const json none = figures(options, "1+ 2+ 9+");
    const json some = figures(options + " --replications 9", "1 2 4 5 9+");
    for (const std::string part : {"ml", "posterior", "predictions"}) {
        for (const auto& row : some.at(part).items()) {
            for (const auto& item : row.value().items()) {
                CHECK(none.at(part).at(row.key()).at(item.key()).is_null());
            }
        }
    }
    CHECK(none.at("aic").is_null());
    CHECK(none.at("goodness_of_fit").at("p_value").is_null());
    CHECK(none.at("prior") == some.at("prior"));
    CHECK_THAT(none["notes"].dump(), mentions("no unit failed") && mentions("improper"));
}

TEST_CASE("average life takes a Weibull censoring law and has a Bayesian interval") {
    const std::string options = "groups.csv --group-size 3 --average-life 1250 --censoring-weibull 1,4000,0 --dist ";
    const json report = figures(options + "two-parameter-exponential --divide-by 1000 --mean-life");
    CHECK_THAT(number(report, "/average_life/known_censoring"), near(2475.416753358992));
    CHECK_THAT(number(report, "/average_life/posterior/squared"), near(number(report, "/posterior/mean-life/squared")));
    const json weibull = figures(options + "weibull");
    CHECK(weibull.at("average_life").at("posterior").at("median").is_null());
    CHECK_THAT(number(weibull, "/average_life/product_limit"), near(2414.8310023310028));
}
