#include <vector>

#include <lifetest/schemes/ranked_set.hpp>

#include "schemes/plain_likelihood.hpp"

namespace ranked_set_test {

using namespace lifetest;
using namespace plain;

TEST_CASE("a ranked set sample multiplies the densities of independent order statistics") {
    const auto cycle = [](double low, double middle, double high) {
        return 3 * f(low) * S(low) * S(low) * 6 * f(middle) * F(middle) * S(middle) * 3 * f(high) * F(high) * F(high);
    };
    CHECK_THAT(plain::log_likelihood(ranked_set{{1, 3, 5, 2, 1.5, 4}, ranked_set_plan::balanced(3, 2)}),
               is_log_of(cycle(1, 3, 5) * cycle(2, 1.5, 4)));
    CHECK_THAT(plain::log_likelihood(ranked_set{{3, 2}, ranked_set_plan::maxima(2)}),
               is_log_of(f(3) * 2 * f(2) * F(2)));
    CHECK_THAT(plain::log_likelihood(ranked_set{{3, 2}, ranked_set_plan::minima(2)}),
               is_log_of(f(3) * 2 * f(2) * S(2)));
    CHECK_THAT(plain::log_likelihood(ranked_set{{3}, {{{2, 4}}}}), is_log_of(12 * f(3) * F(3) * S(3) * S(3)));
}

TEST_CASE("a ranked set sample has one time for each set of each cycle") {
    const auto refusal = [](const std::vector<double>& times, const ranked_set_plan& plan) {
        return support::message_of<invalid_input>([&] { return ranked_set{times, plan}; });
    };
    CHECK(refusal({1, 2, 3}, ranked_set_plan::balanced(2, 2)) ==
          "the number of times is 3, but must be that of the sets times that of the cycles, 4");
    CHECK(refusal({1}, {{{4, 3}}}) == "a rank is 4, but must lie between 1 and 3");
    CHECK_THAT(refusal({1, -2}, ranked_set_plan::balanced(2)), support::mentions("times[1] is -2"));
    CHECK_THAT(refusal({}, ranked_set_plan::balanced(2, 0)), support::mentions("cycles is 0"));
    CHECK_THAT(refusal({}, {}), support::mentions("the number of sets is 0"));
}

}  // namespace ranked_set_test
