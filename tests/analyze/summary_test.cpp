#include <cstddef>
#include <string>

#include "analyze/program.hpp"

namespace summary_test {

using program::figures;
using support::mentions;

std::string part(const std::string& key, const std::string& arguments, const std::string& input = "") {
    const program::json report = figures(arguments, input);
    std::string text;
    for (const program::json& sentence : report.at(key)) {
        text += sentence.get<std::string>() + '\n';
    }
    return text;
}

TEST_CASE("a file alone is analysed as a Weibull, which is said to be the default") {
    CHECK(figures("fans.csv")["ml"] == figures("fans.csv --dist weibull")["ml"]);
    CHECK_THAT(part("summary", "fans.csv"), mentions("Weibull law, which is the default") && mentions("12 failures"));
    CHECK_THAT(part("summary", "fans.csv --dist weibull"), !mentions("default"));
    CHECK(part("warnings", "fans.csv").empty());
}

TEST_CASE("the summary says what the shape suggests") {
    CHECK_THAT(part("summary", "turbo.csv"), mentions("suggests wear-out"));
    CHECK_THAT(part("summary", "defective.csv"), mentions("suggests early failures"));
    CHECK_THAT(part("summary", "fans.csv"), mentions("too uncertain to say"));
    CHECK_THAT(part("summary", "fans.csv --prior shape=known:1"), mentions("assumed to be 1, which means random"));
    // R's survreg gives 1.0584.
    CHECK_THAT(part("summary", "fans.csv --dist lognormal"), mentions("A Weibull fit has a shape of 1.06"));
    CHECK_THAT(part("summary", "shock-absorbers.csv --mode-column mode"),
               mentions("shape of mode M1") && mentions("shape of mode M2"));
    CHECK_THAT(part("summary", "two-populations.csv --mixture 2"), mentions("shape of population 2"));
}

TEST_CASE("the summary gives the B10 life, with a bound that is rounded down") {
    // The rate is gamma(3, 1600), so B10 = -log(0.9) 1600 / G: 63.04 at G's median, and 26.776 at its 95% point.
    const std::string input = "hours,status,count\n100,failed,1\n300,failed,1\n400,failed,1\n400,censored,2\n";
    for (const std::string more : {"", " --divide-by 7"}) {
        CHECK_THAT(part("summary", "- --dist exponential" + more, input),
                   mentions("is 63.0 hours. It is at least 26.7 hours, with 95% probability"));
    }
    // With no failure in 10,000 hours: -log(0.9) 10,000 / -log(0.05) = 351.7.
    CHECK_THAT(part("summary", "- --dist exponential", "time,status,count\n1000,censored,10\n"),
               mentions("is at least 351, with 95% confidence"));
    CHECK_THAT(part("summary", "defective.csv --defective"), mentions("There is no B10 life"));
}

TEST_CASE("the summary answers each thing that was asked") {
    const std::string text = part("summary",
                                  "fluid.csv --dist exponential --units 12 --prior rate=gamma:1,2 --reliability 0.0001 "
                                  "--mean-life --predict remaining --predict failures-within:1 --predict next-failure");
    // The rate is gamma(10, 6.18): 1.5645, from 0.77595 to 2.7645.
    CHECK_THAT(text, mentions("The reliability at 0.0001 is 0.99984 (0.99972 to 0.999922)"));
    CHECK_THAT(text, mentions("The mean life is 0.639 (0.362 to 1.29)"));
    CHECK_THAT(text, mentions("Failure 10 should") && !mentions("Failure 11") &&
                         mentions("Failure 12 should come at about 1.69"));
    CHECK_THAT(text, mentions("further failures within 1 should") && mentions("wait for the next failure"));
    CHECK_THAT(part("summary", "no-failures.csv --mean-life"), mentions("no figure for the mean life"));
}

TEST_CASE("an answer that rests on little gets a warning") {
    CHECK_THAT(part("warnings", "-", "1 2 4"), mentions("only 3 failures"));
    CHECK_THAT(part("warnings", "- --mode-column mode", "time,mode\n1,A\n2,A\n3,B\n4,A\n5,B\n7,A\n"),
               mentions("For mode B, the answer rests on only 2") && !mentions("mode A"));
    CHECK_THAT(part("warnings", "fans.csv --prior shape=lognormal:0,0.05"),
               mentions("outweighs the data on the shape"));
    CHECK_THAT(part("warnings", "fans.csv --prior shape=lognormal:1.5,0.2"),
               mentions("conflicts with the data on the shape"));
    CHECK_THAT(part("warnings", "shock-absorbers.csv --mode-column mode --prior shape:M2=lognormal:1,0.1"),
               mentions("outweighs the data on the shape (M2),"));
    CHECK_THAT(part("warnings", "fans.csv --prior shape=known:4"),
               mentions("speak against what --prior takes as known"));
    CHECK_THAT(part("warnings", "fans.csv --reliability 50000 --divide-by 1000"),
               mentions("beyond the oldest unit for the reliability at 50000"));
    CHECK_THAT(part("warnings", "two-populations.csv"), mentions("fits poorly") && mentions("--mixture 2"));
    CHECK_THAT(part("warnings", "two-populations.csv --mixture 2"), !mentions("fits poorly"));
    CHECK_THAT(part("warnings", "ties.csv"), !mentions("fits poorly"));
}

TEST_CASE("a prior that could not be checked gets a note, and no warning") {
    const std::string arguments = "- --dist gamma --prior shape=lognormal:0,1";
    const std::string input = "1 1.00000000000001 1.00000000000002";
    CHECK_THAT(part("notes", arguments, input), mentions("check of the prior against the data was not computed"));
    CHECK_THAT(part("warnings", arguments, input), !mentions("The prior"));
}

TEST_CASE("a figure that overflows only in the file's unit is not called infinite") {
    // The estimate of the B99 life is log(100) 1e308.
    const std::string arguments = "- --dist exponential --divide-by 1e300 --quantile 0.99";
    const std::string text = program::run(arguments, "5e307 1e308 1.5e308").output;
    CHECK_THAT(text, mentions("estimate for B99 life is beyond the range of a double") && !mentions("infinite"));
}

TEST_CASE("a law that fits clearly better is named, until it is chosen") {
    CHECK_THAT(part("warnings", "censoring-71.csv"), mentions("Try --dist lognormal"));
    CHECK(part("warnings", "censoring-71.csv --dist lognormal").empty());
}

TEST_CASE("advice is an option to type, and one that has not been typed") {
    CHECK_THAT(part("notes", "no-failures.csv"),
               mentions("--prior shape=known:VALUE") && mentions("--prior scale=lognormal:"));
    CHECK_THAT(part("notes", "no-failures.csv --prior shape=known:2"),
               !mentions("--prior shape") && mentions("--prior scale"));
    CHECK_THAT(part("notes", "no-failures.csv --prior shape=known:2 --prior scale=lognormal:2,1"),
               !mentions("--prior"));
    const std::string threshold = "early-threshold.csv --dist three-parameter-weibull";
    CHECK_THAT(part("notes", threshold), mentions("dd --spacings"));
    CHECK_THAT(part("notes", threshold + " --spacings"), !mentions("spacings"));
    CHECK_THAT(program::refusal("fluid.csv --predict remaining"), mentions("--units N"));
    CHECK_THAT(program::refusal("fluid.csv --units 9 --predict remaining"),
               !mentions("--units") && mentions("future:Q/N"));
}

TEST_CASE("only comparable laws are ranked, and the others are listed apart") {
    const program::json candidates = figures("fans.csv --dist all")["ranking"]["candidates"];
    REQUIRE(candidates.size() == 9);
    CHECK(candidates[0]["distribution"] == "exponential");
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        CHECK(candidates[i]["comparable"] == (i < 7));
    }
    CHECK(candidates[8]["aic"] < candidates[0]["aic"]);
    const std::string text = program::run("fans.csv --dist all").output;
    CHECK(text.find("Not ranked") < text.find("two-parameter-exponential"));
    CHECK_THAT(part("summary", "fans.csv --dist all"), mentions("The exponential law fits best"));
}

TEST_CASE("future:all/N predicts each failure of N new units") {
    const program::json all = figures("fluid.csv --dist exponential --predict future:all/3")["predictions"];
    CHECK(all.size() == 3);
    CHECK(all["future:2/3"] ==
          figures("fluid.csv --dist exponential --predict future:2/3")["predictions"]["future:2/3"]);
    CHECK_THAT(program::refusal("fluid.csv --predict future:all/1001"), mentions("at most 1000 predictions"));
}

}  // namespace summary_test
