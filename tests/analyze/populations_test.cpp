#include <cmath>
#include <string>

#include "analyze/program.hpp"

namespace stresses_and_populations {

using program::figures;
using program::json;
using program::number;
using program::refusal;
using support::mentions;
using support::near;

const std::string motors = "motors.csv --dist weibull --covariate temp:arrhenius ";

TEST_CASE("an accelerated test gives its acceleration factors, and says that it extrapolates") {
    const json report = figures(motors + "--at temp=130");
    const double gap = (1 / 403.15 - 1 / 443.15) / 8.617333262e-5;
    CHECK_THAT(number(report, "/ml/acceleration:temp=170/estimate"), near(std::exp(0.837939062 * gap), 1e-7));
    CHECK_THAT(report["warnings"].dump(), mentions("temp = 130, lies outside the tested range, 150 to 220"));
    CHECK(report["common_shape"]["degrees_of_freedom"] == 2);
    CHECK(number(report, "/posterior/scale/numerical_error/median") < 1e-6 * number(report, "/posterior/scale/median"));

    const json divided = figures(motors + "--at temp=130 --divide-by 1000");
    CHECK_THAT(1000 * number(divided, "/ml/scale/estimate"), near(number(report, "/ml/scale/estimate")));
    CHECK_THAT(figures(motors)["warnings"].dump(), mentions("--at"));
}

TEST_CASE("an unused column that splits the lives is warned of") {
    CHECK_THAT(figures("motors.csv --dist weibull")["warnings"].dump(), mentions("--covariate temp"));
    CHECK_THAT(figures("two-groups.csv --dist weibull")["warnings"].dump(), mentions("supplier"));
}

TEST_CASE("a level with no failures leaves the figures of the others") {
    const json report = figures("- --dist exponential --covariate lot:factor --at lot=old",
                                "time,lot\n10,old\n30,old\n50+,new\n50+,new\n");
    CHECK_THAT(number(report, "/ml/rate/estimate"), near(2.0 / 40));
    CHECK(report["ml"]["coefficient:lot=new"]["estimate"].is_null());
    CHECK_THAT(report["notes"].dump(), mentions("no unit failed at lot = new"));
}

TEST_CASE("the page of an accelerated test or of failure modes has a plot for each part") {
    const program::scratch_folder folder;
    const auto page_of = [&folder](const std::string& arguments) {
        REQUIRE(program::run(arguments + " --report " + program::shell_word(folder / "page.html")).status == 0);
        return program::contents(folder / "page.html");
    };
    const std::string stresses = page_of(motors + "--at temp=130");
    for (const char* part : {"B10 life against temp", "Hazard: temp=130", "temp=170", "temp=220"}) {
        CHECK_THAT(stresses, mentions(part));
    }
    CHECK_THAT(page_of("shock-absorbers.csv --dist exponential --mode-column mode"),
               mentions("Probability plot: mode M2"));
}

TEST_CASE("a fraction that the flat default prior decides is warned of") {
    const std::string few_fail = "heavy-censoring.csv --dist weibull --defective";
    CHECK_THAT(figures(few_fail)["warnings"].dump(), mentions("The flat default prior, not the data"));
    CHECK_THAT(figures(few_fail + " --prior fraction=uniform:0,0.05")["warnings"].dump(), !mentions("flat default"));
}

TEST_CASE("the figures are the same on any number of threads") {
    const std::string request = motors + "--at temp=130 --predict future:1/5";
    CHECK(figures(request + " --threads 3") == figures(request));
    CHECK_THAT(refusal(request + " --threads -1"), mentions("--threads") && mentions("-1"));
}

TEST_CASE("bad requests for covariates, modes and populations are refused") {
    CHECK_THAT(refusal("motors.csv --dist weibull --covariate temp:cubic"), mentions("arrhenius"));
    CHECK_THAT(refusal("motors.csv --dist weibull --covariate heat:linear"), mentions("heat"));
    CHECK_THAT(refusal(motors + "--at volts=3"), mentions("temp"));
    CHECK_THAT(refusal(motors + "--at temp=-300"), mentions("-300"));
    CHECK_THAT(refusal(motors + "--product-limit"), mentions("would pool"));
    CHECK_THAT(refusal("- --dist weibull --covariate v:log", "time,v\n3,2\n4,0\n"), mentions("line 3"));
    CHECK_THAT(refusal("two-groups.csv --dist weibull --covariate supplier:factor --at supplier=third"),
               mentions("third"));
    CHECK_THAT(refusal("fans.csv --dist weibull --mixture 3"), mentions("must be 2"));
    CHECK_THAT(refusal("- --dist weibull --mode-column mode", "time,status,mode\n3,failed,wear\n4,failed,\n"),
               mentions("line 3"));
}

}  // namespace stresses_and_populations
