#include <cmath>
#include <string>

#include "analyze/program.hpp"

namespace classical_options {

using program::figures, program::json, program::number, program::refusal;
using support::mentions, support::near;

TEST_CASE("no failures with an assumed shape give a bound unasked") {
    const std::string survivors = "time,status,count\n1000,censored,20\n";
    const program::outcome text = program::run("- --dist weibull --prior shape=known:2 --level 0.9", survivors);
    CHECK_THAT(text.output, mentions("2947.2") && !mentions("fix a parameter"));
    CHECK_THAT(figures("- --dist weibull", survivors)["notes"].dump(), mentions("--prior shape=known:"));
    CHECK_THAT(figures("- --dist lognormal", survivors)["notes"].dump(), mentions("--prior scale=known:"));
    CHECK_FALSE(figures("fans.csv --dist weibull --one-sided").contains("chi_square"));
    CHECK_THAT(figures("inspections.csv --dist exponential --one-sided")["notes"].dump(),
               mentions("exact and right-censored"));
}

TEST_CASE("a demonstration plan needs no file") {
    const std::string goal = "--demonstrate 500,0.95 --dist weibull --prior shape=known:2 --level 0.9";
    const json units = figures(goal + " --allowed-failures 1")["demonstration"]["plans"];
    CHECK(units.at(0)["units"] == 45);
    CHECK(units.at(1)["units"] == 77);
    CHECK_THAT(number(figures(goal + " --units 20"), "/demonstration/plans/0/duration"),
               near(500 * std::sqrt(std::log(0.1) / std::log(0.95) / 20)));
    CHECK_THAT(program::run(goal + " --time-limit 1000").output, mentions("12       1000"));
    CHECK_THAT(refusal(goal + " fans.csv"), mentions("takes none"));
    CHECK_THAT(refusal(goal + " --units 3 --time-limit 9"), mentions("finds the other"));
    CHECK_THAT(refusal(goal + " --wald"), mentions("before any data"));
    CHECK_THAT(refusal("--demonstrate 500,95 --dist exponential"), mentions("between 0 and 1"));
    CHECK_THAT(refusal("--demonstrate 500,0.9 --dist weibull"), mentions("the shape is unknown"));
    CHECK_THAT(refusal("--demonstrate 500,0.9 --dist weibull --prior shape=gamma:1,1"),
               mentions("only assumed values"));
}

TEST_CASE("the classical figures keep the file's unit under --divide-by") {
    const std::string command =
        "fluid.csv --dist exponential --units 12 --quantile 0.5 --predict remaining:11 --classical-predictors "
        "--one-sided "
        "--wald --bootstrap --replications 39 --rank-regression x-on-y --risk --loss squared --loss absolute --loss "
        "linex:2 --loss entropy:1 "
        "--loss precautionary --loss weighted:3";
    const json plain = figures(command).flatten();
    const json divided = figures(command + " --divide-by 8").flatten();
    int compared = 0;
    for (const auto& item : plain.items()) {
        if (item.key().find("/quantile:") != std::string::npos || item.key().starts_with("/predictions")) {
            INFO(item.key());
            CHECK_THAT(divided.at(item.key()).get<double>(), near(item.value(), 1e-7));
            ++compared;
        }
    }
    CHECK(compared > 60);
    CHECK_THAT(plain.at("/posterior/rate/risk:squared").get<double>(), near(9 / (4.18 * 4.18)));
    CHECK_THAT(plain.at("/posterior/rate/weighted:3").get<double>(), near(6 / 4.18));
    CHECK(plain.at("/bootstrap/replications_used") == 39);
    CHECK(plain.at("/chi_square/degrees_of_freedom") == 18);
}

TEST_CASE("the new schemes reach the library with their plans") {
    const auto rate = [](const std::string& options, const std::string& times) {
        return number(figures("- --dist exponential " + options, times), "/ml/rate/estimate");
    };
    const std::string plan = " --removals 2,1,3 --time-limit 5";
    CHECK_THAT(rate("--scheme progressive-type1-hybrid --units 9" + plan, "1 2"), near(2.0 / (3 + 4 + 20)));
    CHECK_THAT(rate("--scheme progressive-type2-hybrid" + plan, "1 2 3 4"), near(4.0 / (3 + 4 + 3 + 4 + 10)));
    CHECK_THAT(rate("--scheme adaptive-progressive" + plan, "1 6 7"), near(3.0 / (3 + 6 + 35)));
    CHECK_THAT(rate("--scheme adaptive-progressive --planned-failures 1,2" + plan, "time,sample\n1,A\n2,B\n3,B\n"),
               near(3.0 / (3 + 4 + 12)));
    CHECK_THAT(rate("--scheme records --k-records 2 --from-series", "4 2 1 6 5"), near(3.0 / 10));
    CHECK_THAT(number(figures("- --dist exponential --scheme records --k-records 2 --predict record:1", "2 4 5"),
                      "/predictions/record:1/squared"),
               near(2.5));
    CHECK_THAT(refusal("- --dist exponential --scheme adaptive-progressive --units 8" + plan, "1 6 7"),
               mentions("plans for 9 units"));
    CHECK_THAT(refusal("- --dist exponential --scheme adaptive-progressive --time-limit 5", "1 6 7"),
               mentions("needs --removals"));
}

TEST_CASE("a reliability that the data do not determine has no nonparametric estimate") {
    const json inspected = figures("inspections.csv --dist weibull --product-limit --reliability 30 --reliability 40");
    CHECK(inspected["nonparametric"]["reliability:30"]["estimate"].is_null());
    CHECK(inspected["nonparametric"]["reliability:30"]["range"][0] ==
          inspected["nonparametric"]["reliability:40"]["estimate"]);
    CHECK(inspected["turnbull"].size() == 5);
    const json exact =
        figures("- --dist exponential --product-limit --reliability 3.5 --reliability 5", "1 2+ 3 4+")["nonparametric"];
    CHECK_THAT(number(exact, "/reliability:3.5/estimate"), near(0.375));
    CHECK(exact["reliability:5"]["estimate"].is_null());
}

TEST_CASE("what makes a classical figure doubtful is a warning") {
    const std::string groups = "groups.csv --dist two-parameter-exponential --group-size 3 --average-life 1250";
    CHECK_THAT(figures(groups + " --censoring-weibull 2,900,300")["warnings"].dump(),
               mentions("given censoring law") && mentions("weight 1226"));
    CHECK(figures(groups + " --censoring-rate 0.0002")["warnings"].empty());
    CHECK_THAT(figures("- --dist exponential --bootstrap", "5 10+ 10+ 10+")["warnings"].dump(), mentions("no maximum"));
}

TEST_CASE("a bootstrap with too few fits is a note, and its advice gives the limits") {
    const std::string request = "- --dist exponential --bootstrap --replications ";
    const std::string too_few = "replications have a fit, too few for this level. Raise --replications";
    CHECK_THAT(figures(request + "39", "5 10+ 10+ 10+")["notes"].dump(), mentions(too_few));
    CHECK_THAT(figures(request + "99", "5 10+ 10+ 10+")["notes"].dump(), !mentions(too_few));
}

TEST_CASE("a classical method that does not apply is refused or explained") {
    CHECK_THAT(refusal("fans.csv --dist gamma --rank-regression x-on-y"), mentions("no probability paper"));
    CHECK_THAT(refusal("fans.csv --dist weibull --classical-predictors"), mentions("needs --predict"));
    CHECK_THAT(refusal("fans.csv --dist all --wald"), mentions("no intervals"));
    CHECK_THAT(refusal("shock-absorbers.csv --dist weibull --mode-column mode --bootstrap"),
               mentions("does not simulate modes"));
    const json report = figures("fans.csv --dist exponential --predict next-failure --classical-predictors");
    CHECK(report["predictions"]["next-failure"]["pivotal"].is_null());
    CHECK_THAT(report["notes"].dump(), mentions("fixed in advance"));
}

}  // namespace classical_options
