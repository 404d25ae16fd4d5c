#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <map>
#include <string>
#include <vector>

#include "distributions/catalogue.hpp"
#include "distributions/comparison.hpp"
#include "support/checks.hpp"
#include "support/repeats.hpp"

namespace reference_test {

using namespace fixture;
using comparer = std::vector<comparison> (*)(const subject&);

/// Of the laws in 50 digits it checks `of_four` in every four.
void check_all(comparer compare_one, std::size_t of_four = 4) {
    std::size_t in_50_digits = 0;
    for (const subject& life : subjects()) {
        if (life.type == "cpp_dec_float_50" && in_50_digits++ % 4 >= of_four) {
            continue;
        }
        const std::vector<comparison> results = compare_one(life);
        CHECK(results.size() >= 2);
        for (const comparison& result : results) {
            INFO(life.name << " in " << life.type << ": " << result.what << " (" << result.error / result.tolerance
                           << " times the tolerance)");
            CHECK(result.error <= result.tolerance);
        }
    }
}

TEST_CASE("densities, tails and hazards match the reference, also past underflow") { check_all(compare_functions); }

TEST_CASE("quantiles and inverse log tails match the reference") { check_all(compare_inverses); }

// An integral to 50 digits takes seconds, so a quick run leaves some out.
TEST_CASE("mean, variance, median and mode match the reference") { check_all(compare_summaries, support::repeats(4)); }

TEST_CASE("every reference case is tested in double") {
    const auto in_double = [](const subject& life) { return life.type == "double"; };
    CHECK(std::count_if(subjects().begin(), subjects().end(), in_double) == std::ssize(reference_cases()));
}

TEST_CASE("a moment that is infinite is reported with its reason") {
    int missing = 0;
    for (const subject& life : subjects()) {
        INFO(life.name << " in " << life.type);
        const auto check = [&](const std::string& expected, figure wanted, const std::string& name) {
            if (expected.empty()) {
                ++missing;
                CHECK_THAT(support::message_of<lifetest::does_not_exist>([&] { return life(wanted); }),
                           support::mentions("the " + name + " is infinite: the survival function falls only as"));
            }
        };
        check(reference_for(life.name).mean, figure::mean, "mean");
        check(reference_for(life.name).variance, figure::variance, "variance");
    }
    CHECK(missing > 0);
}

void print_worst_errors(const char* title, const std::vector<comparer>& comparers) {
    std::vector<std::string> families;
    std::map<std::string, std::vector<double>> worst;
    std::string last_type;
    std::size_t columns = 0;
    std::printf("\n| %s |", title);
    for (const subject& life : subjects()) {
        if (life.type != last_type) {
            last_type = life.type;
            ++columns;
            std::printf(" `%s` |", life.type.c_str());
        }
        if (!worst.contains(life.family())) {
            families.push_back(life.family());
        }
        std::vector<double>& row = worst[life.family()];
        row.resize(columns);
        for (const comparer compare_one : comparers) {
            for (const comparison& result : compare_one(life)) {
                row.back() = std::max(row.back(), result.error);
            }
        }
    }
    std::printf("\n|---|---|---|---|---|\n");
    for (const std::string& family : families) {
        std::printf("| `%s` |", family.c_str());
        for (const double error : worst[family]) {
            std::printf(" %.0e |", error);
        }
        std::printf("\n");
    }
}

TEST_CASE("print the accuracy tables of docs/distributions.md", "[.accuracy]") {
    print_worst_errors("functions and quantiles", {compare_functions, compare_inverses});
    print_worst_errors("mean, variance, median, mode", {compare_summaries});
}

}  // namespace reference_test
