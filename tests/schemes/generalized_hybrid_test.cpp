#include <cmath>
#include <cstddef>
#include <vector>

#include <lifetest/schemes/detail/total_exposure.hpp>
#include <lifetest/schemes/generalized_hybrid.hpp>

#include "schemes/plain_likelihood.hpp"

namespace generalized_hybrid_test {

using namespace lifetest;
using namespace plain;
using times = std::vector<double>;

/// Of a test of six units.
void check_end(const auto& test, double end) {
    double expected = 1;
    double running = 6;
    for (const double time : test.failures()) {
        expected *= running-- * f(time);
    }
    CHECK(test.end_time() == end);
    CHECK_THAT(plain::log_likelihood(test), is_log_of(expected * std::pow(S(end), running)));
    CHECK(survivors(test.states().at(0)) == pairs{{end, running}});
    CHECK(test.states().at(0).time_limit.has_value());
}

TEST_CASE("a generalized Type-I hybrid test waits for its least failures") {
    const generalized_type1_hybrid_plan plan{6, 2, 4, 3};
    check_end(generalized_type1_hybrid{{2, 1, 0.5, 2.5}, plan}, 2.5);
    check_end(generalized_type1_hybrid{{2, 1, 0.5}, plan}, 3);
    check_end(generalized_type1_hybrid{{4, 1}, plan}, 4);
}

TEST_CASE("a generalized Type-II hybrid test ends between its two limits") {
    const generalized_type2_hybrid_plan plan{6, 2, 3, 5};
    check_end(generalized_type2_hybrid{{1, 2, 2.5}, plan}, 3);
    check_end(generalized_type2_hybrid{{1, 4}, plan}, 4);
    check_end(generalized_type2_hybrid{{1}, plan}, 5);
    check_end(generalized_type2_hybrid{{}, plan}, 5);
}

TEST_CASE("a unified hybrid test has six cases") {
    const unified_hybrid_plan plan{6, 2, 3, 3, 5};
    check_end(unified_hybrid{{1, 1.5, 2, 2.5}, plan}, 3);
    check_end(unified_hybrid{{1, 2, 4}, plan}, 4);
    check_end(unified_hybrid{{1, 2}, plan}, 5);
    check_end(unified_hybrid{{1, 3.5, 4.5}, plan}, 4.5);
    check_end(unified_hybrid{{1, 3.5}, plan}, 5);
    check_end(unified_hybrid{{1, 7}, plan}, 7);
    check_end(unified_hybrid{{1, 2, 4, 4}, plan}, 4);  // A tie from rounding.
}

TEST_CASE("a failure that falls on either limit did not end the test") {
    const auto ends_at_failure = [](const times& failures) {
        const unified_hybrid test{failures, {6, 1, 2, 3, 5}};
        return detail::ends_at_failure(test.likelihood().terms(), test.states());
    };
    CHECK(ends_at_failure({1, 4}));
    CHECK(!ends_at_failure({1, 2, 3}));
    CHECK(!ends_at_failure({5}));
}

TEST_CASE("failures that the rule could not have seen are refused with the rule") {
    const auto refusal = [](const times& failures, const auto& plan) {
        return support::message_of<invalid_input>([&] { return generalized_hybrid{failures, plan}; });
    };
    CHECK(
        refusal({1, 2, 4, 4.5}, unified_hybrid_plan{6, 2, 3, 3, 5}) ==
        "the last failure is 4.5, but must not come after the end of the test, 4: it stops at failure 3 or at the time "
        "5, whichever comes first, but not before failure 2, and never before the time 3");
    CHECK(refusal({1, 2, 4}, generalized_type1_hybrid_plan{6, 2, 4, 3}) ==
          "the last failure is 4, but must not come after the end of the test, 3: it stops at failure 4 or at the time "
          "3, whichever comes first, but not before failure 2");
    CHECK_THAT(refusal({1, 6}, generalized_type2_hybrid_plan{6, 2, 3, 5}), support::mentions("end of the test, 5"));
    CHECK(refusal({1}, generalized_type1_hybrid_plan{6, 2, 4, 3}) ==
          "the number of failures is 1, but must lie between 2 and 6");
    CHECK(refusal({1}, generalized_type1_hybrid_plan{6, 5, 4, 3}) ==
          "least failures is 5, but must lie between 0 and 4");
    CHECK(refusal({1}, generalized_type2_hybrid_plan{6, 2, 5, 3}) ==
          "the first time limit is 5, but must lie between 0 and the last, 3");
}

}  // namespace generalized_hybrid_test
