#include <cmath>
#include <cstddef>
#include <vector>

#include <lifetest/schemes/timed_progressive.hpp>

#include "schemes/plain_likelihood.hpp"

namespace timed_progressive_test {

using namespace lifetest;
using plain::f, plain::S, plain::is_log_of, plain::log_likelihood, plain::pairs, plain::survivors;
using support::mentions, support::message_of;

// Nine units, and three planned failures.
const std::vector<std::size_t> planned{2, 1, 3};

TEST_CASE("a progressive Type-I hybrid test ends at its last planned failure or at the limit") {
    const progressive_type1_hybrid early{{1, 2, 3}, {planned, 5}};
    CHECK_THAT(log_likelihood(early),
               is_log_of(9 * f(1) * S(1) * S(1) * 6 * f(2) * S(2) * 4 * f(3) * std::pow(S(3), 3)));
    CHECK(survivors(early.states().at(0)) == pairs{{3, 3}});
    const progressive_type1_hybrid cut{{1}, {planned, 5}};
    CHECK_THAT(log_likelihood(cut), is_log_of(9 * f(1) * S(1) * S(1) * std::pow(S(5), 6)));
    CHECK(cut.end_time() == 5);
    CHECK_THAT(log_likelihood(progressive_type1_hybrid{{}, {planned, 5}}), is_log_of(std::pow(S(5), 9)));
}

TEST_CASE("a progressive Type-II hybrid test runs on to the limit with no more removals") {
    const progressive_type2_hybrid longer{{1, 2, 3, 4}, {planned, 5}};
    CHECK_THAT(log_likelihood(longer),
               is_log_of(9 * f(1) * S(1) * S(1) * 6 * f(2) * S(2) * 4 * f(3) * 3 * f(4) * S(5) * S(5)));
    CHECK(longer.removals() == std::vector<std::size_t>{2, 1, 0, 0});
    const progressive_type2_hybrid late{{1, 6, 7}, {planned, 5}};
    CHECK(survivors(late.states().at(0)) == pairs{{7, 3}});
}

TEST_CASE("an adaptive test keeps its units once the limit has passed") {
    const adaptive_progressive test{{1, 6, 7}, {planned, 5}};
    CHECK_THAT(log_likelihood(test), is_log_of(9 * f(1) * S(1) * S(1) * 6 * f(6) * 5 * f(7) * std::pow(S(7), 4)));
    CHECK(test.survivors() == 4);
    CHECK(adaptive_progressive{{1, 5, 7}, {planned, 5}}.survivors() == 3);
}

TEST_CASE("failures that the plan could not have shown are refused") {
    CHECK_THAT(message_of<invalid_input>([] {
                   return progressive_type1_hybrid{{1, 6}, {planned, 5}};
               }),
               mentions("failures[1] is 6"));
    CHECK_THAT(message_of<invalid_input>([] {
                   return progressive_type2_hybrid{{1, 2, 3, 6}, {planned, 5}};
               }),
               mentions("failures[3] is 6"));
    CHECK_THAT(message_of<invalid_input>([] {
                   return progressive_type2_hybrid{{1, 2}, {planned, 5}};
               }),
               mentions("between 3 and 6"));
    CHECK_THAT(message_of<invalid_input>([] {
                   return adaptive_progressive{{1, 2, 3, 4}, {planned, 5}};
               }),
               mentions("between 3 and 3"));
    CHECK_THAT(message_of<invalid_input>([] {
                   return adaptive_progressive{{2, 1, 3}, {planned, 5}};
               }),
               mentions("not be below"));
    CHECK_THAT(message_of<invalid_input>([] {
                   return adaptive_progressive{{1, 2, 3}, {planned, 0}};
               }),
               mentions("time limit"));
}

}  // namespace timed_progressive_test
