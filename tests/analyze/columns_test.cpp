#include <cmath>
#include <string>

#include "analyze/program.hpp"

namespace columns {

using program::figures;
using program::json;
using program::refusal;
using support::mentions;

TEST_CASE("Every output starts with the warnings, and states the role of each column") {
    const std::string input = "id,hours,status,zorp,,id\n1,500,F,3,x,a\n2,800,S,40,y,b\n3,900,F,1,z,c\n";
    const json report = figures("- --dist weibull", input);
    CHECK(report["data"]["columns"] == json{{"id", "unused"},
                                            {"hours", "time"},
                                            {"status", "status"},
                                            {"zorp", "unused"},
                                            {"column 5", "unused"},
                                            {"id (column 6)", "unused"}});
    REQUIRE(program::warnings_on_the_file(report).size() == 1);
    CHECK_THAT(report["warnings"][0], mentions("--count-column 4"));

    const program::scratch_folder folder;
    const std::string text =
        program::run("- --dist weibull --report " + program::shell_word(folder / "a.html"), input).output;
    CHECK(text.starts_with("Warnings\n  - Column \"zorp\""));
    CHECK_THAT(text, mentions("\n\nColumns time \"hours\"; status \"status\"; unused \"id\", \"zorp\", in column 5"));
    const std::string page = program::contents(folder / "a.html");
    CHECK(page.find("<h2>Warnings</h2>") == page.find("<h2>"));

    CHECK(program::warnings_on_the_file(figures("- --count-column none --entry-column none", input)).empty());
    CHECK(program::run("fans.csv --dist weibull").output.starts_with("Summary\n"));
}

TEST_CASE("The options for dates and inspections reach the reader") {
    const auto rate = [](const std::string& options, const std::string& input) {
        return program::number(figures("- --dist exponential " + options, input), "/ml/rate/estimate");
    };
    const std::string dates = "In,Out\n01/02/2021,03/02/2021\n01/02/2021,\n";
    const std::string columns = "--start-date-column In --failure-date-column 2 --as-of 2021-04-01";
    CHECK_THAT(rate(columns + " --date-order dmy", dates), support::near(1.0 / (2 + 59), 1e-9));
    CHECK_THAT(rate(columns + " --date-order mdy", dates), support::near(1.0 / (59 + 89), 1e-9));
    CHECK_THAT(refusal("- --dist weibull " + columns, dates), mentions("--date-order"));
    CHECK_THAT(refusal("- --dist weibull --date-order dym", dates), mentions("dmy, mdy or ymd"));
    // Half have failed by time 1.
    CHECK_THAT(rate("--inspections once", "1 1+"), support::near(std::log(2.0), 1e-8));
    CHECK(figures("service-dates.csv --dist weibull")["data"]["modes"] == json{"seal", "bearing"});
}

TEST_CASE("Right-truncated data are fitted as such, or refused") {
    const std::string times = "3 5 8 9 12 14 21 30";
    const json plain = figures("- --dist weibull --right-truncated-at 40", times);
    const json divided = figures("- --dist weibull --right-truncated-at 40 --divide-by 10", times);
    CHECK(plain["data"]["right_truncated"] == true);
    CHECK_FALSE(plain.contains("kolmogorov_smirnov"));
    CHECK_THAT(10 * program::number(divided, "/ml/scale/estimate"),
               support::near(program::number(plain, "/ml/scale/estimate"), 1e-8));
    for (const char* options :
         {"--dist weibull --units 9", "--dist weibull --group-size 2", "--dist weibull --product-limit"}) {
        CHECK_THAT(refusal("- --right-truncated-at 40 " + std::string{options}, times), mentions("right-truncated"));
    }
}

}  // namespace columns
