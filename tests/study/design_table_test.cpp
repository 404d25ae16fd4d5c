#include <cstddef>
#include <string>
#include <vector>

#include <lifetest/study/design_table.hpp>

#include "study/rate_study.hpp"
#include "support/checks.hpp"

namespace design_table_test {

using namespace lifetest;
using support::mentions;
using support::message_of;

/// For a true rate of 2: the estimates `first` and `first` + 1, and the intervals (1, 3) and (3, 7).
study_result design(const std::string& title, int first, const std::string& name = "ML") {
    int estimates = first - 1;  // a run starts with a trial of replication 0
    int intervals = 0;
    auto whole = rate_study::empty();
    whole.add(name, rate, [&](const auto&) { return estimates++; });
    whole.add("band", rate, [&](const auto&) { return intervals++ == 1 ? interval{1, 3} : interval{3, 7}; });
    return whole.run({.replications = 2, .threads = 1, .title = title});
}

study_result failed(const std::string& title, const std::string& name) {
    auto whole = rate_study::empty();
    whole.add(name, rate, [](const auto&) -> double { throw does_not_exist{"a_b"}; });
    return whole.run({.replications = 2, .title = title});
}

TEST_CASE("designs are rows, and each figure has the measures that apply to it") {
    CHECK(design_table({design("n = 5", 1), design("n = 10", 3)}) ==
          "                               ML                    band\n"
          "design          bias          MSE     length     coverage\n"
          "n = 5   -0.50 (0.50)  0.50 (0.50)  3.0 (1.0)  0.50 (0.50)\n"
          "n = 10   1.50 (0.50)    2.5 (1.5)  3.0 (1.0)  0.50 (0.50)\n"
          "\nMonte Carlo standard errors are in parentheses.\n");
}

TEST_CASE("all numbers may have the same decimals") {
    CHECK_THAT(design_table({design("a", 3)}, {.measures = {"mse", "length"}, .decimals = 3}),
               mentions("2.500 (1.500)  3.000 (1.000)\n"));
}

TEST_CASE("a design may have several columns, and a long name widens its group") {
    CHECK(design_table({design("20; 10 ;(10, 0*9)", 1, "θ by likelihood")},
                       {.measures = {"bias", "mse"}, .headings = {"n", "m", "R"}, .standard_errors = false}) ==
          "                     θ by likelihood\n"
          "n    m    R               bias   MSE\n"
          "20   10   (10, 0*9)      -0.50  0.50\n");
}

TEST_CASE("a table of designs prints as Markdown and as CSV") {
    const std::vector designs{design("a|b, c", 1, "M,L")};
    CHECK(design_table(designs, {.measures = {"mse", "coverage"},
                                 .figures = {"band", "M,L"},
                                 .format = table_format::markdown,
                                 .standard_errors = false,
                                 .latex_labels = true}) ==
          "| design  | band coverage | M,L MSE |\n"
          "| ------- | ------------: | ------: |\n"
          "| a\\|b, c |          0.50 |    0.50 |\n");
    CHECK(design_table({designs[0], failed("d", "M,L")}, {.measures = {"rmse"}, .format = table_format::csv}) ==
          "design,\"M,L rmse\",\"M,L rmse_se\",\"M,L used\"\n"
          "\"a|b, c\",0.7071067811865476,0.35355339059327373,2\n"
          "d,,,0\n");
}

TEST_CASE("labels are LaTeX only on request, and reasons never") {
    const std::vector designs{design("$5\\;$;$R_1$", 1, "$\\hat\\theta$"), failed("6;$R_2$", "$\\hat\\theta$")};
    design_table_options options{
        .measures = {"bias", "mse"}, .headings = {"$n$", "R"}, .format = table_format::latex, .standard_errors = false};
    CHECK_THAT(design_table(designs, options),
               mentions("{c}{\\$\\textbackslash{}hat") && mentions("\n\\$n\\$ ") && mentions("(6;\\$R\\_2\\$)"));
    options.latex_labels = true;
    CHECK(design_table(designs, options) ==
          "\\begin{tabular}{llrr}\n\\hline\n"
          " &  & \\multicolumn{2}{c}{$\\hat\\theta$} \\\\\n"
          "$n$   & R     &    bias &  MSE \\\\\n\\hline\n"
          "$5\\;$ & $R_1$ & $-$0.50 & 0.50 \\\\\n"
          "6     & $R_2$ &       - &    - \\\\\n\\hline\n\\end{tabular}\n"
          "\n\"$\\hat\\theta$\" (6;$R_2$) does not exist in 2 replications, first in number 0: a\\_b\n");
}

TEST_CASE("a figure that never exists keeps its column") {
    CHECK(design_table({design("a", 1), failed("b", "none")}, {.measures = {"mse"}, .standard_errors = false}) ==
          "          ML  none\n"
          "design   MSE   MSE\n"
          "a       0.50     -\n"
          "b          -     -\n"
          "\n\"none\" (b) does not exist in 2 replications, first in number 0: a_b\n");
}

TEST_CASE("a table of designs refuses what it cannot show") {
    const auto refusal = [](const design_table_options& options) {
        return message_of<invalid_input>([&] { return design_table({design("a;b", 1)}, options); });
    };
    CHECK_THAT(refusal({.measures = {"MSE"}}), mentions("\"MSE\", but must be one of: mean, bias, mse"));
    CHECK_THAT(refusal({.measures = {"risk"}}), mentions("some figure must have one"));
    CHECK_THAT(refusal({.measures = {}}), mentions("the number of measures is 0"));
    CHECK_THAT(refusal({.figures = {"Bayes"}}), mentions("\"Bayes\", but must be one of: ML, band"));
    CHECK_THAT(refusal({.headings = {"n", "m", "R"}}), mentions("\"a;b\", but must have a part for each of the 3"));
    CHECK_THAT(refusal({.headings = {}}), mentions("the number of headings is 0"));
    CHECK_THAT(refusal({.decimals = -1}), mentions("the number of decimals is -1"));
    CHECK_THROWS_AS(design_table({}), invalid_input);
}

}  // namespace design_table_test
