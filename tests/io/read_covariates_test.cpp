#include <cstdint>
#include <string>
#include <vector>

#include "io/read_helpers.hpp"

namespace read_covariates {

using reading::read_options;
using support::mentions;

const read_options with_both{.covariates = {{"Temp"}, {"lot", true}}};

TEST_CASE("covariates are read as numbers or as labels, a value for each row", "[read]") {
    const auto table = reading::table_of("hours;temp;lot\n10,5;-40,5;A\n20;150;b\n30+;150;a\n", with_both);
    CHECK(reading::brief(table) == reading::rows_of("10.5 20 30+"));
    REQUIRE(table.covariates.size() == 2);
    CHECK(table.covariates[0].numbers == std::vector{-40.5, 150.0, 150.0});
    CHECK(table.covariates[1].labels == std::vector<std::string>{"A", "b"});
    CHECK(table.covariates[1].label_indices == std::vector<std::uint32_t>{0, 1, 0});
}

TEST_CASE("a line that becomes several rows gives its covariates to each", "[read]") {
    const auto table = reading::table_of("hours,failed,suspended,temp,lot\n10,2,1,80,a\n20,0,3,90,a\n", with_both);
    CHECK(table.covariates[0].numbers == std::vector{80.0, 80.0, 90.0});
}

TEST_CASE("a covariate that is missing or no number is refused with its line", "[read]") {
    CHECK_THAT(reading::refusal_of("hours,temp,lot\n10,80,a\n20,,a\n", with_both), mentions("line 3"));
    CHECK_THAT(reading::refusal_of("hours,temp,lot\n10,80,a\n20,90,NA\n", with_both), mentions("is missing"));
    CHECK_THAT(reading::refusal_of("hours,temp,lot\n10,hot,a\n", with_both), mentions("hot"));
    CHECK_THAT(reading::refusal_of("hours,volts,lot\n10,80,a\n", with_both), mentions("Temp"));
}

TEST_CASE("an unused column is kept as a grouping if it has a few different values", "[read]") {
    std::string text = "hours,serial,oven,site\n";
    for (int i = 1; i <= 20; ++i) {
        text += std::to_string(i) + ",s" + std::to_string(i) + (i % 2 == 0 ? ",north" : ",south") + ",here\n";
    }
    const auto table = reading::table_of(text);
    REQUIRE(table.groupings.size() == 1);
    CHECK(table.groupings[0].name == "oven");
    CHECK(table.groupings[0].label_indices.size() == 20);
}

}  // namespace read_covariates
