#include <algorithm>
#include <cstddef>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "analyze/program.hpp"

namespace {

using program::run;
using support::mentions;

std::size_t occurrences(const std::string& text, const std::string& part) {
    std::size_t count = 0;
    for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) {
        ++count;
    }
    return count;
}

std::string page_of(const std::string& arguments, const std::string& input = "") {
    const program::scratch_folder folder;
    REQUIRE(run(arguments + " --report " + program::shell_word(folder / "page.html"), input).status == 0);
    return program::contents(folder / "page.html");
}

}  // namespace

TEST_CASE("the text report states the rows, the prior and aligned figures") {
    const std::string text = run("fluid.csv --dist exponential --units 12 --prior rate=gamma:1,2").output;
    CHECK_THAT(text, mentions("9 as failed") && mentions("Type-II test of 12 units"));
    CHECK_THAT(text, mentions("Prior   rate: gamma with shape 1 and rate 2\n"));
    CHECK_THAT(text, mentions("Posterior\n"
                              "         median    95% equal-tailed             95% HPD     mean\n"
                              "  rate   1.5645   0.77595 to 2.7645   0.69451 to 2.6381   1.6181\n"));
}

TEST_CASE("rows are named in words") {
    const std::string text =
        run("inverse.csv --dist exponential --units 10 --reliability 2 --predict future:3/5 --predict remaining:8@A")
            .output;
    CHECK_THAT(text, mentions("reliability at 2") && mentions("failure 3 of 5 new units") &&
                         mentions("failure 8 in sample A"));
}

TEST_CASE("the text report tells a shared reason once") {
    const std::string text = run("turbo-25.csv --dist weibull --units 40 --predict remaining --loss linex:-1").output;
    CHECK(occurrences(text, "LINEX") == 4);
    CHECK_THAT(text, mentions("Likewise"));
}

TEST_CASE("an infinite mean is called so, and explained once") {
    const std::string arguments = "turbo-25.csv --units 40 --predict remaining";
    const std::string text = run(arguments).output;
    CHECK(occurrences(text, "   infinite\n") == 16);  // the scale and 15 failures
    CHECK(occurrences(text, "infinite") == 17);
    CHECK_THAT(text, !mentions("none"));
    const program::json report = program::figures(arguments);
    CHECK(report["posterior"]["scale"]["squared"].is_null());
    CHECK_THAT(report["notes"].dump(), mentions("The mean of the scale does not exist") && !mentions("squared"));
}

TEST_CASE("the text and the page open with the warnings and the summary, and the page ends with the tables") {
    const auto are_in_order = [](const std::string& text, const std::vector<std::string>& parts) {
        std::size_t at = 0;
        return std::all_of(parts.begin(), parts.end(),
                           [&](const std::string& part) { return (at = text.find(part, at)) != std::string::npos; });
    };
    const std::string text = run("-", "1 2 4").output;
    CHECK(text.starts_with("Warnings\n"));
    CHECK(are_in_order(text, {"\nSummary\n", "\nColumns", "\nPosterior\n"}));
    const std::string page = page_of("-", "1 2 4");
    CHECK(are_in_order(page, {">Warnings<", ">Summary<", "<figure"}));
    CHECK(page.rfind("<figure") < page.find("<table"));
    CHECK(page.rfind("<li") < page.find("<table"));
}

TEST_CASE("the reader's options reach it") {
    const program::json report = program::figures(
        "- --dist exponential --delimiter ';' --decimal , --time-column b --status-column c --count-column d "
        "--entry-column e --sample-column f --time-upper-column none --failed-value 2 --censored-value 1 "
        "--encoding windows-1251",
        "upper;b;c;d;e;f\n9;1,500;2;2;0;\xC6\n9;4;1;1;1;\xC6\n");
    CHECK_THAT(program::number(report, "/ml/rate/estimate"), support::near(2.0 / 6));
    CHECK(report["data"]["failed"] == 2);
    CHECK(report["data"]["samples"][0] == "\xD0\x96");
}

TEST_CASE("every example in the help runs") {
    std::istringstream help{run("--help").output};
    const std::string prompt = "    analyze ";
    int examples = 0;
    for (std::string line; std::getline(help, line);) {
        if (line.starts_with(prompt)) {
            INFO(line);
            CHECK(run(line.substr(prompt.size())).status == 0);
            ++examples;
        }
    }
    CHECK(examples >= 3);
}

TEST_CASE("the page has the tables and every plot that applies") {
    const std::string test = page_of("turbo-25.csv --dist kies --units 40 --predict remaining");
    CHECK_THAT(test, mentions("failure 40") && mentions("0.88799") && mentions("flat in its logarithm"));
    CHECK(occurrences(test, "<figure") == 7);
    CHECK(occurrences(page_of("turbo.csv --dist kies --prior shape=known:1"), "<figure") == 4);
    CHECK(occurrences(page_of("fans.csv --dist all"), "<figure") == 3);
    CHECK_THAT(page_of("no-failures.csv --dist weibull"), mentions("no unit failed"));
}

TEST_CASE("a label stays text on the page") {
    const std::string page =
        page_of("- --dist exponential --units 3 --predict remaining", "time,sample\n1,<b>A\n2,<b>A\n3,B\n");
    CHECK_THAT(page, mentions("sample &lt;b&gt;A") && !mentions("<b>"));
}

TEST_CASE("the page never replaces the data, nor an older page after a refusal") {
    const program::scratch_folder folder;
    std::ofstream{folder / "old"} << "1 2 3";
    const std::string old = program::shell_word(folder / "old");
    CHECK_THAT(program::refusal(old + " --dist weibull --report " + old), mentions("the data file"));
    CHECK_THAT(program::refusal("fans.csv --dist kies --report " + old), mentions("line 71"));
    CHECK(program::contents(folder / "old") == "1 2 3");
    CHECK_THAT(
        program::refusal("fluid.csv --dist exponential --report " + program::shell_word(folder / "no/page.html")),
        mentions("cannot write"));
}
