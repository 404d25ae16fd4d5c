#include <lifetest/distributions/exponential.hpp>
#include <lifetest/distributions/weibull.hpp>
#include <lifetest/schemes/joint_type2.hpp>
#include <lifetest/study/study.hpp>

#include "support/checks.hpp"

namespace joint_study_test {

namespace lt = lifetest;

TEST_CASE("a study runs a joint test on two laws") {
    const auto run_test = [](const lt::exponential& first, lt::study_engine& engine) {
        return lt::joint_type2_plan{10, 10, 12}.simulate(first, lt::weibull{2, 1}, engine);
    };
    lt::study study{lt::exponential{1}, run_test};

    // Whenever a test stops, its failures less its cumulative hazard have the mean 0.
    const auto excess = [](const lt::joint_type2& test) {
        double sum = 0;
        for (const lt::observation& row : test.first().rows()) {
            sum += (row.status == lt::status::failed ? 1 : 0) - row.count * row.time;
        }
        return sum;
    };
    const auto zero = [](const lt::exponential& /*life*/) { return 0.0; };
    const lt::study_row row = study.add("excess", zero, excess).run({.replications = 4000, .seed = 1}).row("excess");
    CHECK(row.used == 4000);
    CHECK_THAT(row.bias->value, support::within(0, 4 * row.bias->standard_error));
}

}  // namespace joint_study_test
