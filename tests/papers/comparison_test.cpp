#include <stdexcept>

#include "reproduce/comparison_words.hpp"
#include "support/catch.hpp"

namespace papers::comparison_test {

bool agrees(const char* printed, const reproduce::our_figure& ours) {
    return reproduce::compared_figure{"", {printed}, ours}.agrees();
}

TEST_CASE("a figure agrees within its rounding and both Monte Carlo errors") {
    CHECK(agrees("1.0726", {1.07252}));
    CHECK_FALSE(agrees("1.0726", {1.0729}));
    CHECK(agrees("46952.0369", {46952.0364}));
    CHECK_FALSE(agrees("5.9245", {}));
    CHECK(agrees("2.000", {2.14, 0.03, 0.04}));
    CHECK_FALSE(agrees("2.000", {2.16, 0.03, 0.04}));
    CHECK(agrees("0.95", {0.954, 1e-4}));
    CHECK_FALSE(agrees("0.95", {0.96, 1e-4}));
}

TEST_CASE("a table's verdict follows from its figures") {
    reproduce::comparison table{"Table 1", "A reason."};
    table.add("off", {"1.00"}, {2});
    table.add("illegible", {"-"}, {2});
    for (int i = 0; i < 18; ++i) {
        table.add("right", {"1.00"}, {1});
    }
    CHECK(summary_in_words(table) == "Table 1: differs in 1 of 19. A reason.");
    CHECK(table.example().label == "off");
    table.add("right", {"1.00"}, {1});
    CHECK(summary_in_words(table) == "Table 1: agrees in 19 of 20.");
    CHECK(table.example().label == "right");
    table.is_comparable = false;
    CHECK(summary_in_words(table) == "Table 1: cannot be compared. A reason.");
}

TEST_CASE("every printed figure is compared exactly once") {
    reproduce::printed_figures printed{"1.5\n2.25"};
    CHECK(printed.next().decimals() == 1);
    CHECK_THROWS_AS(printed.require_all_taken(), std::logic_error);
    CHECK_THROWS_AS(printed.next(), std::logic_error);
}

}  // namespace papers::comparison_test
