#include <cmath>
#include <numbers>
#include <string>

#include "analyze/program.hpp"

namespace {

using program::figures;
using program::json;
using program::number;
using support::mentions;
using support::near;

}  // namespace

TEST_CASE("laws of the literature have their closed-form estimates") {
    const std::string times = "1 2 3 6";
    CHECK_THAT(number(figures("- --dist normal", times), "/ml/scale/estimate"), near(std::sqrt(3.5)));
    // The shape is lambda over the mean, and 1 / lambda is the mean reciprocal less the reciprocal of the mean.
    CHECK_THAT(number(figures("- --dist inverse-gaussian", times), "/ml/shape/estimate"), near(6.0 / 3));
    CHECK_THAT(number(figures("- --dist lindley", times), "/ml/rate/estimate"), near((std::sqrt(28.0) - 2) / 6));
}

TEST_CASE("they are ranked only on request") {
    CHECK_THAT(program::run("turbo.csv --dist all").output, !mentions("kumaraswamy"));
    CHECK_THAT(program::run("turbo.csv --dist all --more-laws").output, mentions("kumaraswamy"));
}

TEST_CASE("a law on the whole line has a page, with covariates too") {
    const std::string data = GENERATE("fans.csv", "motors.csv --covariate temp:linear --at temp=130");
    const std::string law = GENERATE("normal", "smallest-extreme-value");
    const program::scratch_folder folder;
    const json report = figures(data + " --dist " + law + " --report " + program::shell_word(folder / "page.html"));
    CHECK(number(report, "/ml/scale/estimate") > 0);
    const std::string page = program::contents(folder / "page.html");
    CHECK_THAT(page, mentions("Probability plot"));
    CHECK_THAT(page, !mentions("nan,") && !mentions(",nan") && !mentions("-nan"));
}

TEST_CASE("the Jeffreys prior of a normal law is 1 / scale^2") {
    // The sum of squares is 14, so the precision is Gamma(2, 7).
    const json report = figures("- --dist normal --prior jeffreys", "1 2 3 6");
    CHECK_THAT(number(report, "/posterior/scale/squared"), near(std::sqrt(7 * std::numbers::pi) / 2));
    CHECK_THAT(program::refusal("- --prior shape=jeffreys", "1 2 3"), mentions("takes no parameter name"));
}

TEST_CASE("a removed unit is predicted from the failure at which it left") {
    // The rate is Gamma(3, 11), and its mean reciprocal 5.5. Two units left at time 1.
    const json report =
        figures("- --dist exponential --scheme progressive --removals 2,0,1 --predict removed:1,2", "1 2 3");
    CHECK_THAT(number(report, "/predictions/removed:1,2/squared"), near(1 + 1.5 * 5.5));
}
