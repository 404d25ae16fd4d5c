#include <string>

#include "analyze/program.hpp"

namespace {

using program::figures;
using program::number;
using program::refusal;
using support::mentions;
using support::near;

/// Under every scheme with right censoring, it is the number of failures over the total time on test.
double exponential_rate(const std::string& options, const std::string& input) {
    return number(figures("- --dist exponential " + options, input), "/ml/rate/estimate");
}

std::string scheme_refusal(const std::string& options, const std::string& input) {
    return refusal("- --dist exponential " + options, input);
}

const std::string two_rigs = "time,sample\n1,A\n3,B\n2,A\n";

}  // namespace

TEST_CASE("each scheme stops the survivors where its plan says") {
    CHECK_THAT(exponential_rate("", "1 2 3+"), near(2.0 / 6));
    CHECK_THAT(exponential_rate("--units 5", "3 1 2"), near(3.0 / 12));
    CHECK_THAT(exponential_rate("--scheme type2", "1 2 3 3+ 3+"), near(3.0 / 12));
    CHECK_THAT(exponential_rate("--scheme type1 --units 5 --time-limit 4", "1 2 3"), near(3.0 / 14));
    const std::string hybrid = " --units 5 --time-limit 4 --planned-failures ";
    CHECK_THAT(exponential_rate("--scheme type1-hybrid" + hybrid + "3", "1 2 3"), near(3.0 / 12));
    CHECK_THAT(exponential_rate("--scheme type1-hybrid" + hybrid + "4", "1 2 3"), near(3.0 / 14));
    CHECK_THAT(exponential_rate("--scheme type2-hybrid" + hybrid + "2", "1 2 3"), near(3.0 / 14));
    CHECK_THAT(exponential_rate("--scheme type2-hybrid" + hybrid + "3", "1 2 5"), near(3.0 / 18));
    CHECK_THAT(exponential_rate("--scheme progressive --removals 2,0,1", "1 2 3"), near(3.0 / 11));
    CHECK_THAT(exponential_rate("--scheme progressive", "3+ 1 1+ 1+ 2 3"), near(3.0 / 11));
    CHECK_THAT(exponential_rate("--group-size 4", "1 2 3+"), near(2.0 / 24));
}

TEST_CASE("labels make independent samples, each with its own plan") {
    CHECK_THAT(exponential_rate("--units 3,5", two_rigs), near(3.0 / (5 + 15)));
    CHECK_THAT(exponential_rate("--units 3", two_rigs), near(3.0 / (5 + 9)));
    CHECK_THAT(exponential_rate("--scheme type1 --units 3 --time-limit 4,6", two_rigs), near(3.0 / (7 + 15)));
    CHECK_THAT(exponential_rate("--scheme progressive --removals 1,0,2", two_rigs), near(3.0 / (4 + 9)));
    CHECK_THAT(exponential_rate("--scheme records", two_rigs), near(3.0 / (2 + 3)));
}

TEST_CASE("records are taken as given, or from a series") {
    CHECK_THAT(exponential_rate("--scheme records", "1 2 5"), near(3.0 / 5));
    CHECK_THAT(exponential_rate("--scheme records --from-series", "2 1 4 3 8 5"), near(3.0 / 8));
    // The reciprocals of lower records of an inverse exponential are upper records of an exponential.
    const auto lows = figures("- --dist inverse-exponential --scheme lower-records --from-series", "4 5 2 3 0.5");
    CHECK_THAT(number(lows, "/ml/scale/estimate"), near(3 * 0.5));
}

TEST_CASE("a pooled scheme needs only the two sizes") {
    for (const std::string scheme : {"--scheme pooled-records", "--scheme pooled-type2 --units 4,6"}) {
        CHECK(exponential_rate(scheme + " --sizes 2,1", "3 1 2") == exponential_rate(scheme, two_rigs));
    }
    CHECK(exponential_rate("--scheme pooled-records --from-series", two_rigs + "0.5,B\n") ==
          exponential_rate("--scheme pooled-records", two_rigs));
    CHECK_THAT(scheme_refusal("--scheme pooled-records", "1 2 3"), mentions("--sizes"));
    CHECK_THAT(scheme_refusal("--scheme pooled-records --sizes 1,2", two_rigs), mentions("which give 2,1"));
    CHECK_THAT(scheme_refusal("--scheme pooled-records --sizes 2,2", "1 2 3"), mentions("sum of the two sizes"));
}

TEST_CASE("a row that contradicts the scheme is refused with its line") {
    CHECK_THAT(scheme_refusal("--scheme records", "time\n1\n3\n2\n"), mentions("line 4: 2 is below"));
    CHECK_THAT(scheme_refusal("--scheme lower-records", "time\n3\n4\n"), mentions("line 3: 4 is above"));
    CHECK_THAT(scheme_refusal("--scheme records", "time\n1\n3+\n"), mentions("line 3: the row is censored"));
    CHECK_THAT(scheme_refusal("--scheme type2", "time\n1\n2+\n3\n"), mentions("line 3: a unit is censored at 2"));
    CHECK_THAT(scheme_refusal("--scheme type2", "time,entry\n1,0\n2,1\n"), mentions("line 3: the row has an entry"));
    CHECK_THAT(scheme_refusal("--scheme type1 --time-limit 2", "time\n1\n3\n"), mentions("line 3: a unit failed at 3"));
    CHECK_THAT(scheme_refusal("--scheme type2-hybrid --time-limit 2 --planned-failures 1", "time\n1\n3\n"),
               mentions("line 3: a unit failed at 3"));
    CHECK_THAT(scheme_refusal("--scheme progressive", "time\n1\n2+\n"), mentions("line 3: a unit is censored at 2"));
    CHECK_THAT(scheme_refusal("--scheme progressive --removals 1,1", "time\n2\n1\n"), mentions("line 3: the time"));
    CHECK_THAT(scheme_refusal("--group-size 2", "time\n1\n<2\n"), mentions("line 3: the row is left-"));
    CHECK_THAT(scheme_refusal("--scheme type2", "time,count\n1,1\n2,4000000000\n"), mentions("line 3: --scheme type2"));
    CHECK_THAT(scheme_refusal("--scheme records --divide-by 10", "time\n30\n20\n"), mentions("20 is below"));
}

TEST_CASE("counts in options must agree with the file") {
    CHECK_THAT(scheme_refusal("--units 2", "1 2 3"), mentions("--units is 2, but the file lists 3 failures"));
    CHECK_THAT(scheme_refusal("--units 9", "1 2 2+"), mentions("2 failures and 1 survivor"));
    CHECK_THAT(scheme_refusal("--units 3,4,5", two_rigs), mentions("--units has 3 values"));
    CHECK_THAT(scheme_refusal("--units 1", two_rigs), mentions("sample \"A\""));
    CHECK_THAT(scheme_refusal("--scheme progressive --removals 1", "1 2 3"), mentions("--removals has 1 value"));
}

TEST_CASE("a time that the distribution cannot produce is refused with its line") {
    CHECK_THAT(refusal("- --dist kies", "time\n0.5\n7\n0.2\n"), mentions("line 3: a time is 7"));
    CHECK_THAT(refusal("- --dist kies --divide-by 3", "time\n0.5\n7\n"), mentions("line 3: after division by 3"));
    CHECK_THAT(refusal("- --dist weibull", "time\n0+\n2\n0\n5\n"), mentions("line 4: a time is 0"));
    CHECK_THAT(refusal("- --dist three-parameter-weibull", "time\n2\n0\n5\n"), mentions("line 3: a time is 0"));
}
