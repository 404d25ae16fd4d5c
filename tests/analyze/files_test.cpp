#include <cstddef>
#include <filesystem>
#include <fstream>
#include <string>

#include "analyze/program.hpp"
#include "support/csv_rows.hpp"

namespace files_test {

using program::refusal;
using program::run;
using program::shell_word;
using support::mentions;

TEST_CASE("--curves writes the numbers of every plot on the page") {
    const program::scratch_folder folder;
    REQUIRE(run("fluid.csv --dist exponential --units 12 --divide-by 5 --curves " + shell_word(folder / "curves.csv"))
                .status == 0);
    const auto rows = support::csv_rows(program::contents(folder / "curves.csv"));
    CHECK(rows.back()[0] == "5");
    std::size_t slices = 0;
    for (const auto& row : rows) {
        if (row[1] == "Hazard" && !row[7].empty()) {
            // In the unit of the file the rate is gamma(9, 4.18), and 4.1154 is the 2.5% point of gamma(9, 1).
            CHECK_THAT(std::stod(row[7]), support::near(4.115373 / 4.18, 1e-5));
            ++slices;
        }
    }
    CHECK(slices > 10);
}

TEST_CASE("--draws writes seeded draws from the posterior") {
    const program::scratch_folder folder;
    const auto draws = [&folder](const std::string& more) {
        REQUIRE(run("fluid.csv --dist exponential --units 12 --draws " + shell_word(folder / "d.csv") + more).status ==
                0);
        return support::csv_rows(program::contents(folder / "d.csv"));
    };
    const auto rows = draws("");
    REQUIRE(rows.size() == 10'001);
    CHECK(rows[0][0] == "rate");
    double sum = 0;
    for (std::size_t i = 1; i < rows.size(); ++i) {
        sum += std::stod(rows[i][0]);
    }
    CHECK_THAT(sum / 10'000, support::near(9 / 4.18, 0.015));  // 4.5 standard errors
    CHECK(draws(" --draw-count 3").size() == 4);
    CHECK(draws(" --seed 1") == rows);
    CHECK(draws(" --seed 2") != rows);
}

TEST_CASE("no file is written where one of them cannot be") {
    const program::scratch_folder folder;
    const std::string first = shell_word(folder / "first");
    CHECK_THAT(refusal("no-failures.csv --report " + first + " --draws " + shell_word(folder / "second")),
               mentions("--draws needs a posterior") && mentions("--prior"));
    CHECK_THAT(refusal("fans.csv --report " + first + " --curves " + first),
               mentions("--curves names the file of --report"));
    CHECK_THAT(refusal("fans.csv --dist all --draws " + first), mentions("no posterior"));
    CHECK(!std::filesystem::exists(folder / "first"));
    std::ofstream{folder / "data"} << "1 2 4";
    CHECK_THAT(refusal(shell_word(folder / "data") + " --draws " + shell_word(folder / "./data")),
               mentions("the data file"));
    CHECK_THAT(refusal("fans.csv --draw-count 5"), mentions("needs --draws"));
}

TEST_CASE("file names and headings may be in any script") {
    const program::scratch_folder folder;
    std::ofstream{folder / "寿命 Ж.csv", std::ios::binary} << "ток,ресурс\n7,1\n7,3\n";
    const program::json report =
        program::figures(shell_word(folder / "寿命 Ж.csv") + " --dist exponential --time-column ресурс --report " +
                         shell_word(folder / "отчёт.html"));
    CHECK_THAT(program::number(report, "/ml/rate/estimate"), support::near(0.5));
    CHECK_THAT(program::contents(folder / "отчёт.html"), mentions("<h1>Life data analysis of 寿命 Ж.csv</h1>"));
    CHECK_THAT(refusal(shell_word(folder / "нет.csv")), mentions("нет.csv"));
}

TEST_CASE("standard input is read as bytes") {
    // In UTF-16 the label U+041A holds the byte 0x1A, at which Windows ends a text, and U+0A0D holds a line end.
    std::string bytes;
    for (const char16_t letter : std::u16string{u"\uFEFFtime,sample\r\n1,\u041A\u0A0D\r\n3,\u041A\u0A0D\r\n"}) {
        bytes += {static_cast<char>(letter & 0xFFU), static_cast<char>(letter >> 8U)};
    }
    const program::json report = program::figures("- --dist exponential", bytes);
    CHECK(report["data"]["rows"] == 2);
    CHECK(report["data"]["samples"][0] == "\u041A\u0A0D");
}

}  // namespace files_test
