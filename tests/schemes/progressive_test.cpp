#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <string>
#include <tuple>
#include <type_traits>
#include <vector>

#include <lifetest/schemes/any_scheme.hpp>
#include <lifetest/schemes/progressive_first_failure.hpp>
#include <lifetest/schemes/progressive_interval.hpp>
#include <lifetest/schemes/timed_progressive.hpp>
#include <lifetest/schemes/type2_censored.hpp>

#include "schemes/plain_likelihood.hpp"

namespace progressive_test {

using namespace lifetest;
using namespace plain;
using counts = std::vector<std::size_t>;
using support::mentions;

/// Of constructing a scheme from these arguments.
template <sampling_scheme Scheme>
std::string refusal(const auto&... arguments) {
    return support::message_of<invalid_input>([&] { return Scheme{arguments...}; });
}

TEST_CASE("removals may be any integers") {
    const counts expected{2, 0, 1};
    const int two = 2;
    const auto check = [&](const auto& removals) {
        CHECK(progressive_type2{{1, 2, 3}, removals}.plan().removals == expected);
        CHECK(adaptive_progressive_plan{unit_counts{removals}, 5}.removals == expected);
    };
    check(std::vector{2, 0, 1});
    check(std::vector{2U, 0U, 1U});
    check(std::array{2L, 0L, 1L});
    check(expected);
    check(std::cref(expected));
    CHECK(progressive_type2{{1, 2, 3}, {two, 0U, two - 1L}}.units() == 6);
    CHECK(progressive_type1_hybrid{{1, 2, 3}, {unit_counts{two, 0, 1}, 5}}.units() == 6);
    CHECK(refusal<progressive_type2>(std::vector{1.0, 2.0}, std::vector{1, -2}) ==
          "removals[1] is -2, but must lie between 0 and 1000000000000");
    STATIC_REQUIRE(!std::is_convertible_v<std::vector<double>, unit_counts>);
    STATIC_REQUIRE(!std::is_convertible_v<std::string, unit_counts>);
}

TEST_CASE("the removals of a progressive plan are exactly a vector, as programs written for a release expect") {
    STATIC_REQUIRE(std::is_same_v<decltype(progressive_type2_plan::removals), counts>);
    STATIC_REQUIRE(std::is_same_v<decltype(adaptive_progressive_plan::removals), counts>);
    CHECK(progressive_type2_plan{.removals = {4, 1, 0}}.units() == 8);
}

using stage_list = std::vector<std::tuple<double, std::size_t, std::size_t>>;

stage_list stages(const any_scheme& data) {
    stage_list result;
    for (const auto& [time, units, sample] : data.removal_stages()) {
        result.emplace_back(time, units, sample);
    }
    return result;
}

TEST_CASE("removal stages are those that were made, each with its sample") {
    const progressive_type2 tied{{1, 1, 2}, {2, 0, 1}};
    CHECK(stages(tied) == stage_list{{1, 2, 0}, {1, 0, 0}, {2, 1, 0}});
    CHECK(stages(adaptive_progressive{{1, 3, 4}, {{2, 1, 1}, 2}}) == stage_list{{1, 2, 0}, {3, 0, 0}, {4, 2, 0}});
    CHECK(stages(progressive_type1_hybrid{{1}, {{2, 1}, 2}}) == stage_list{{1, 2, 0}});
    CHECK(stages(progressive_type2_hybrid{{1, 1.5}, {{2, 1}, 2}}) == stage_list{{1, 2, 0}, {1.5, 0, 0}});
    const independent two{type2_censored{{1.0}, 3}, type2_censored{{2.0}, 3}};
    CHECK(stages(two).empty());
    CHECK(stages(independent<any_scheme>{two, progressive_type2{{5}, {3}}}) == stage_list{{5, 3, 2}});
}

TEST_CASE("a progressive first-failure test is a progressive test of the groups' minima") {
    const progressive_first_failure test{{1, 2, 4}, {2, 0, 1}, 3};
    const auto g = [](double x) { return 3 * f(x) * S(x) * S(x); };
    const auto lasts = [](double x) { return std::pow(S(x), 3); };
    CHECK_THAT(plain::log_likelihood(test), is_log_of(6 * g(1) * lasts(1) * lasts(1) * 3 * g(2) * 2 * g(4) * lasts(4)));
    CHECK(test.units() == 18);
    CHECK(test.groups().units() == 6);
    CHECK(survivors(test.states().at(0)) == pairs{{4, 5}});
    CHECK(stages(test) == stage_list{{1, 8, 0}, {2, 2, 0}, {4, 5, 0}});

    const std::vector<double> times{1, 2};
    CHECK_THAT(refusal<progressive_first_failure>(times, counts{1, 1}, 0U), mentions("group size is 0"));
    CHECK_THAT(refusal<progressive_first_failure>(times, std::vector{1, -1}, 2U), mentions("removals[1] is -1"));
    CHECK_THAT(refusal<progressive_first_failure>(times, counts{1}, 2U), mentions("the number of removals is 1"));
}

TEST_CASE("a progressive interval test has binomial failures at each inspection") {
    const progressive_interval test{{1, 3, 4}, {2, 0, 1}, {1, 0, 3}};
    CHECK_THAT(plain::log_likelihood(test), is_log_of(21 * F(1) * F(1) * S(1) * 4 * (F(4) - F(3)) * std::pow(S(4), 3)));
    CHECK(test.units() == 7);
    CHECK(test.removals() == counts{1, 0, 3});
    CHECK(test.states().at(0).failures == 3);
    CHECK(survivors(test.states().at(0)) == pairs{{4, 3}});
    CHECK(stages(test) == stage_list{{1, 1, 0}, {3, 0, 0}, {4, 3, 0}});

    const progressive_interval_plan by_shares{.units = 110, .times = {1, 2, 3}, .proportions = {0.29, 0.5}};
    CHECK(progressive_interval{{10, 4, 5}, by_shares}.removals() == counts{29, 33, 29});
    CHECK(progressive_interval{{4, 0}, {5, {1, 2}, {3}}}.removals() == counts{1, 0});

    // Half of a million units: C(2 m, m) is 4^m / sqrt(pi m) (1 - 1 / (8 m)).
    CHECK_THAT(progressive_interval({1}, {500'000}, {500'000}).likelihood().terms().log_constant,
               support::near(5e5 * std::log(4.0) - std::log(std::acos(-1.0) * 5e5) / 2 - 1 / 4e6, 1e-13));
}

TEST_CASE("the likelihoods of all outcomes of a progressive interval test add up to 1") {
    for (const auto& plan :
         {progressive_interval_plan{6, {2, 5}, {2}}, progressive_interval_plan{6, {2, 5}, {}, {0.4}}}) {
        double total = 0;
        for (std::size_t early = 0; early <= 6; ++early) {
            const std::size_t left = progressive_interval{{early, 0}, plan}.removals().back();
            for (std::size_t late = 0; late <= left; ++late) {
                total += std::exp(plain::log_likelihood(progressive_interval{{early, late}, plan}));
            }
        }
        CHECK_THAT(total, support::near(1, 1e-13));
    }
}

TEST_CASE("a progressive interval test must fit its plan") {
    using plan = progressive_interval_plan;
    const auto of_plan = [](const plan& design) { return refusal<progressive_interval>(counts{2, 2}, design); };
    CHECK(of_plan({5, {1, 2}, {2}}) ==
          "failures[1] is 2, but must lie between 0 and the number of units still on test, 1");
    CHECK(of_plan({9, {2, 2}, {2}}) == "times[1] is 2, but must be finite and exceed 2");
    CHECK_THAT(of_plan({9, {1, 2}, {2, 3}}), mentions("is 2, but must be 1: one for each inspection but the last"));
    CHECK_THAT(of_plan({9, {1, 2}, {-2}}), mentions("removals[0] is -2"));
    CHECK_THAT(of_plan({9, {1, 2}, {}, {1.5}}), mentions("a proportion is 1.5"));
    CHECK_THAT(of_plan({9, {1, 2, 3}, {1}, {0.5}}), mentions("both removals and proportions"));
    CHECK_THAT(of_plan({9, {1}}), mentions("the number of counts of failures is 2"));
    const std::vector<double> times{1, 2};
    CHECK_THAT(refusal<progressive_interval>(times, counts{1, 1}, counts{1}), mentions("the number of removals is 1"));
    CHECK_THAT(refusal<progressive_interval>(times, std::vector{1, -1}, counts{1, 1}), mentions("failures[1] is -1"));
}

}  // namespace progressive_test
