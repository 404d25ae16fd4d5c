#include <cstddef>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include <lifetest/lifetest.hpp>

#include "support/checks.hpp"
#include "support/samples.hpp"

namespace warnings_test {

namespace lt = lifetest;
using support::mentions;

TEST_CASE("a Weibull shape's interval tells the pattern of the failures") {
    CHECK(lt::failure_pattern_of({0.4, 0.9}) == lt::failure_pattern::early);
    CHECK(lt::failure_pattern_of({0.9, 1.2}) == lt::failure_pattern::random);
    CHECK(lt::failure_pattern_of({1.02, 1.1}) == lt::failure_pattern::random);
    CHECK(lt::failure_pattern_of({1.1, std::numeric_limits<double>::infinity()}) == lt::failure_pattern::wear_out);
    CHECK(lt::failure_pattern_of({0.6, 1.6}) == lt::failure_pattern::uncertain);
    CHECK_THROWS_AS(lt::failure_pattern_of({2, 1}), lt::invalid_input);
}

TEST_CASE("three failures or fewer get a warning, however they were seen") {
    CHECK_THAT(*lt::few_failures_warning(lt::type1_censored{{}, 10, 5}), mentions("No unit failed"));
    CHECK_THAT(*lt::few_failures_warning(lt::type2_censored{{1, 2, 3}, 100}), mentions("only 3 failures"));
    CHECK_THAT(*lt::few_failures_warning(lt::field_data{{lt::failed_between(1, 2, 2), lt::censored_at(3, 50)}}),
               mentions("only 2 failures"));
    CHECK(!lt::few_failures_warning(lt::type2_censored{{1, 2, 3, 4}, 4}));
    CHECK(!lt::few_failures_warning(lt::field_data{{lt::failed_before(1, 4)}}));
}

TEST_CASE("figures beyond three times the oldest unit get a warning") {
    const lt::type1_censored test{{1, 2}, 10, 5};
    CHECK(!lt::extrapolation_warning(test, {{"the B10 life", 15}}));
    const auto warning = lt::extrapolation_warning(test, {{"the B10 life", 15}, {"the mean life", 40}});
    CHECK_THAT(*warning, mentions("the mean life") && mentions("8 times") && !mentions("B10"));
}

TEST_CASE("a prior that outweighs the data, or conflicts with them, gets a warning") {
    // The data give the rate a gamma(9, 4.18) posterior, whose logarithm has a standard deviation of 0.34.
    const auto test = support::fluid_test();
    const auto warnings_with = [&test](double shape, double rate) {
        return lt::prior_warnings(lt::posterior<lt::exponential>(test, lt::rate = lt::gamma_prior{shape, rate}), test);
    };
    CHECK(lt::prior_warnings(lt::posterior<lt::exponential>(test), test).empty());
    CHECK(warnings_with(4, 2).empty());

    const std::vector<std::string> strong = warnings_with(40, 19);
    REQUIRE(strong.size() == 1);
    CHECK_THAT(strong[0], mentions("outweighs the data on the rate"));

    const std::vector<std::string> wrong = warnings_with(4, 40);
    REQUIRE(wrong.size() == 1);
    CHECK_THAT(wrong[0], mentions("conflicts with the data on the rate"));
}

TEST_CASE("a prior outweighs data that determine nothing, but an assumed value is no belief") {
    const lt::type1_censored none{{}, 10, 5};
    CHECK(lt::prior_warnings(lt::posterior<lt::exponential>(none, lt::rate = lt::gamma_prior{1, 1}), none).size() == 1);
    const auto test = support::fluid_test();
    CHECK(lt::prior_warnings(lt::posterior<lt::weibull>(test, lt::shape = lt::known{5}), test).empty());
}

TEST_CASE("a prior is not said to outweigh data whose own posterior cannot be computed") {
    // The data alone put the shape near 1e28.
    const lt::type2_censored close{{1, 1 + 1e-14, 1 + 2e-14}, 3};
    const auto post = lt::posterior<lt::gamma>(close, lt::shape = lt::lognormal_prior{0, 1});
    CHECK_THROWS_AS(lt::prior_warnings(post, close), lt::not_converged);
}

TEST_CASE("a flat default prior that carries a fraction far from its estimate gets a warning") {
    // Ten of 500 units fail. If the test ends soon after, most of the others may yet do so.
    const auto test_until = [](double end) {
        return lt::any_scheme{lt::type1_censored{{12, 25, 33, 41, 48, 55, 63, 70, 79, 90}, 500, end}};
    };
    const lt::any_distribution model = lt::defective{lt::weibull{1, 1}, 0.5};
    const auto warning = [&](double end, const lt::prior_set& priors) {
        return lt::flat_prior_warning(lt::posterior(model, test_until(end), priors), lt::fit(model, test_until(end)));
    };
    CHECK_THAT(warning(100, {}).value_or(""), mentions("flat default prior") && mentions("fraction"));
    CHECK(!warning(1000, {}));
    CHECK(!warning(100, lt::prior_set{}.add(lt::fraction = lt::uniform_prior{0.3, 0.9})));
}

template <lt::estimable_distribution Fitted, lt::life_distribution True>
std::size_t poor_fits_in_1000(const True& life, const lt::type2_plan& plan) {
    std::mt19937_64 engine{11};
    std::size_t count = 0;
    for (int i = 0; i < 1000; ++i) {
        const lt::type2_censored test = plan.simulate(life, engine);
        count += lt::poor_fit_warning(lt::fit<Fitted>(test), test) ? 1U : 0U;
    }
    return count;
}

TEST_CASE("the right law is called a poor fit about once in a hundred times, and a wrong one mostly") {
    constexpr std::size_t most = 22;  // a count whose mean is 10 exceeds it once in 3,000 times
    for (const lt::type2_plan plan : {lt::type2_plan{15, 15}, {100, 100}, {400, 60}}) {
        INFO(plan.units);
        CHECK(poor_fits_in_1000<lt::exponential>(lt::exponential{2}, plan) <= most);
        CHECK(poor_fits_in_1000<lt::weibull>(lt::weibull{2, 3}, plan) <= most);
        CHECK(poor_fits_in_1000<lt::lognormal>(lt::lognormal{1, 0.5}, plan) <= most);
    }
    CHECK(poor_fits_in_1000<lt::exponential>(lt::weibull{2, 3}, {60, 60}) > 900);
}

TEST_CASE("times that were rounded up are no sign of a poor fit") {
    std::vector<lt::observation> rows;
    for (int month = 1; month <= 12; ++month) {
        const lt::weibull life{2, 8};
        rows.push_back(
            lt::failed_at(month, static_cast<std::size_t>(2000 * (cdf(life, month) - cdf(life, month - 1)))));
    }
    rows.push_back(lt::censored_at(12, 211));
    const lt::field_data data{rows};
    CHECK(!lt::poor_fit_warning(lt::fit<lt::weibull>(data), data));
    CHECK(lt::poor_fit_warning(lt::fit<lt::exponential>(data), data));
}

TEST_CASE("the criteria of a law with an estimated start are not comparable") {
    CHECK(lt::has_comparable_criteria(lt::lognormal{0, 1}));
    CHECK(!lt::has_comparable_criteria(lt::two_parameter_exponential{1, 0}));
    CHECK(!lt::has_comparable_criteria(lt::left_truncated_exponential{1, 0}));
    CHECK(!lt::has_comparable_criteria(lt::three_parameter_weibull{1, 1, 0}));
}

TEST_CASE("an infinite mean is told from one that has no value") {
    const auto result = lt::posterior<lt::exponential>(lt::type2_censored{{2}, 3});
    CHECK_THROWS_AS(mean(result.marginal(lt::mean_life{})), lt::infinite_value);
    // With two failures the location has a Cauchy law.
    const auto located = lt::posterior<lt::lognormal>(lt::type2_censored{{2, 3}, 2});
    try {
        static_cast<void>(mean(located.marginal(lt::location)));
        FAIL("the mean of a Cauchy law was given");
    } catch (const lt::does_not_exist& error) {
        CHECK(dynamic_cast<const lt::infinite_value*>(&error) == nullptr);
    }
}

}  // namespace warnings_test
