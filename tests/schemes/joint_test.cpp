#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/schemes/joint_type2.hpp>
#include <lifetest/schemes/progressive_type2.hpp>

#include "schemes/plain_likelihood.hpp"

namespace joint_test {

using namespace lifetest;
using namespace plain;
using support::mentions;

TEST_CASE("each sample of a joint Type-II test is censored at the last failure of both") {
    const joint_type2 test{{2, 1}, 5, {3}, 4};
    CHECK_THAT(plain::log_likelihood(test.first()), is_log_of(20 * f(1) * f(2) * std::pow(S(3), 3)));
    CHECK_THAT(plain::log_likelihood(test.second()), is_log_of(4 * f(3) * std::pow(S(3), 3)));
    CHECK_THAT(plain::log_likelihood(test), is_log_of(80 * f(1) * f(2) * f(3) * std::pow(S(3), 6)));
    CHECK(test.states().at(0).failures == 2);
    CHECK(survivors(test.states().at(1)) == pairs{{3, 3}});
    CHECK(test.first().states().at(0).time_limit == 3.0);
    CHECK(!test.states().at(0).time_limit);
    CHECK(test.plan().failures == 3);
    CHECK_THAT(plain::log_likelihood(joint_type2{{}, 2, {3}, 1}.first()), is_log_of(S(3) * S(3)));
}

TEST_CASE("over all labels and splits, a joint progressive test of one law adds up to a progressive test") {
    double total = 0;
    for (const int early : {0, 1}) {
        for (const int late : {0, 1}) {
            for (const int taken : {0, 1, 2}) {
                const int first_left = 4 - (1 - early) - taken - (1 - late);
                const int second_left = 3 - early - (2 - taken) - late;
                if (first_left >= 0 && second_left >= 0) {
                    const joint_progressive test{{{1, early, taken, 2 - taken}, {2, late, first_left, second_left}}};
                    total += std::exp(plain::log_likelihood(test));
                }
            }
        }
    }
    CHECK_THAT(plain::log_likelihood(progressive_type2{{1, 2}, {2, 3}}), is_log_of(total));
}

TEST_CASE("a joint test checks its samples and its plan") {
    const auto of_type2 = [](const std::vector<double>& first, const std::vector<double>& second) {
        return support::message_of<invalid_input>([&] { return joint_type2{first, 2, second, 2}; });
    };
    CHECK_THAT(of_type2({}, {}), mentions("the number of failures is 0"));
    CHECK_THAT(of_type2({1, 2, 3}, {}), mentions("first units is 2, but must lie between 3 and"));
    CHECK_THAT(of_type2({1}, {2, -1}), mentions("second failures[1] is -1"));

    const auto of_failures = [](const std::vector<joint_failure>& failures) {
        return support::message_of<invalid_input>([&] { return joint_progressive{failures}; });
    };
    CHECK_THAT(of_failures({{2, 0}, {1, 1}}), mentions("failures[1] is 1, but must not be below"));
    CHECK_THAT(of_failures({{1, 2}}), mentions("the sample of a failure is 2"));
    CHECK_THAT(of_failures({{1, 0, 1, -1}}), mentions("a removal is -1"));
    CHECK_THAT(of_failures({{1, 0, 1, 0}}), mentions("the number of units in the second sample is 0"));

    const auto of_plan = [](const auto& plan) {
        std::mt19937_64 engine{1};
        return support::message_of<invalid_input>([&] { return plan.simulate(exponential{1}, engine); });
    };
    CHECK(of_plan(joint_type2_plan{2, 3, 6}) == "failures is 6, but must lie between 1 and 5");
    CHECK(of_plan(joint_progressive_plan{2, 3, {1, 1}}) ==
          "the number of failures and removals is 4, but must be that of the units, 5");
}

}  // namespace joint_test
