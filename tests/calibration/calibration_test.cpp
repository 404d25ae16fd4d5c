#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "calibration/cases.hpp"
#include "calibration/multivariate_cases.hpp"
#include "support/repeats.hpp"

namespace calibration {

// With fewer than 500 checks, a correct library fails for at most five seeds in 1000.
constexpr double least_p_value = 1e-5;

void check_uniformity(const std::vector<model_case>& subjects) {
    for (const model_case& subject : subjects) {
        DYNAMIC_SECTION(subject.name) {
            for (const auto& check : uniformity(subject, support::repeats(subject.replications))) {
                INFO(check.first);
                CHECK(check.second > least_p_value);
            }
        }
    }
}

TEST_CASE("calibration: distribution functions at the truth are uniform") { check_uniformity(cases()); }

TEST_CASE("calibration: so they are with covariates, parts or a third parameter") {
    check_uniformity(quick_multivariate_cases());
}

TEST_CASE("calibration: so they are when all of those models' parameters are unknown", "[.slow]") {
    check_uniformity(slow_multivariate_cases());
}

/// The checks when a Type-II test is reported with its likelihood changed by `spoil`.
std::map<std::string, double> spoiled(void (*spoil)(lt::likelihood_terms&)) {
    struct misreported {
        lt::likelihood_terms terms;
        [[nodiscard]] lt::likelihood likelihood() const { return terms; }
    };
    const auto run = [spoil](const lt::any_distribution& life, engine& random) {
        misreported data{type2(life, random).data.likelihood().terms()};
        spoil(data.terms);
        return outcome{data};
    };
    return uniformity({"spoiled", 500, exponential_truth(), run, {{"rate", lt::rate}}}, 500);
}

TEST_CASE("calibration: a wrong likelihood fails") {
    CHECK(spoiled([](lt::likelihood_terms&) {}).at("rate") > least_p_value);

    const auto lose_survivors = [](lt::likelihood_terms& terms) { terms.survivals.clear(); };
    const auto without_survivors = spoiled(lose_survivors);
    CHECK(without_survivors.at("rate") < least_p_value);
    CHECK(without_survivors.at("future failure") < least_p_value);

    const auto count_a_failure_twice = [](lt::likelihood_terms& terms) { terms.densities.front().weight = 2; };
    CHECK(spoiled(count_a_failure_twice).at("rate") < least_p_value);
}

}  // namespace calibration
