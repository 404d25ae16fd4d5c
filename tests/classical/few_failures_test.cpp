#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/normal.hpp>

#include "classical/fixtures.hpp"

namespace classical::few_failures {

lt::chi_square_result bounds(const lt::any_distribution& family, const lt::any_scheme& data,
                             const known_values& fixed = {}) {
    return lt::chi_square_bounds(family, data, fixed);
}

double chi_square(double degrees, double p) { return quantile(boost::math::chi_squared{degrees}, p); }

const lt::field_data survivors{{lt::censored_at(1000, 20)}};

TEST_CASE("no failures and an assumed shape give a bound on every quantity") {
    const lt::chi_square_result found = bounds(weibull, survivors, {lt::shape = lt::known{2}});
    const double scale = 1000 * std::sqrt(20 / std::log(10.0));
    CHECK(found.degrees_of_freedom() == 2);
    CHECK_THAT(found.limits(lt::scale).lower_bound(0.9), near(scale));
    CHECK_THAT(found.limits(lt::rate).upper_bound(0.9), near(1 / (scale * scale)));
    CHECK_THAT(found.limits(lt::reliability{1000}).lower_bound(0.9), near(std::pow(0.1, 1.0 / 20)));
    CHECK_THAT(found.limits(lt::hazard_rate{100}).upper_bound(0.9), near(200 / (scale * scale)));
    CHECK_THAT(found.limits(lt::mean_life{}).lower_bound(0.9), near(scale * std::tgamma(1.5)));
    CHECK(std::isinf(found.limits(lt::life_quantile{0.1}).upper_bound()));
    CHECK(found.limits(lt::reliability{1000}).upper_bound() == 1);
    CHECK(found.limits(lt::hazard_rate{100}).lower_bound() == 0);
    CHECK(found.limits(lt::shape).lower_bound() == 2);
}

TEST_CASE("at the time of the test, no failures show the same reliability under every law") {
    const std::vector<std::pair<lt::any_distribution, known_values>> laws{
        {exponential, {}},
        {weibull, {lt::shape = lt::known{150}}},
        {lognormal, {lt::scale = lt::known{0.3}}},
        {lt::loglogistic{1, 1}, {lt::shape = lt::known{3}}},
        {lt::gamma{1, 1}, {lt::shape = lt::known{2.5}}},
        {lt::inverse_exponential{1}, {}},
        {lt::rayleigh{1}, {}},
        {lt::kies{1, 1, {0, 5000}}, {lt::shape = lt::known{2}}},
        {shifted, {lt::location = lt::known{400}}},
        {lt::residual{lt::weibull{1, 1}, 300}, {lt::shape = lt::known{2}}},
        {lt::three_parameter_weibull{1, 1, 0}, {lt::shape = lt::known{2}, lt::location = lt::known{400}}}};
    for (const auto& [law, fixed] : laws) {
        CHECK_THAT(bounds(law, survivors, fixed).limits(lt::reliability{1000}).lower_bound(0.9),
                   near(std::pow(0.1, 1.0 / 20)));
    }
}

TEST_CASE("the degrees of freedom follow from what ended the test") {
    const std::vector<double> times{1, 3, 4};
    const auto degrees = [](const lt::any_scheme& data) { return bounds(exponential, data).degrees_of_freedom(); };
    CHECK(degrees(lt::type2_censored{times, 5}) == 6);
    CHECK(degrees(lt::type2_censored{times}) == 6);
    CHECK(degrees(lt::progressive_type2{times, {1, 0, 2}}) == 6);
    CHECK(degrees(lt::upper_records{times}) == 6);
    CHECK(degrees(lt::type1_hybrid{times, {5, 3, 9}}) == 6);
    CHECK(degrees(lt::type1_hybrid{times, {5, 4, 9}}) == 8);
    CHECK(degrees(lt::type1_censored{times, 5, 4}) == 8);
    CHECK(degrees(lt::field_data{{lt::failed_at(1), lt::censored_at(2)}}) == 4);
    CHECK(degrees(lt::independent<lt::any_scheme>{lt::type1_censored{{}, 2, 2}, lt::type2_censored{times}}) == 8);

    const lt::interval rate = bounds(exponential, lt::type1_censored{times, 5, 6}).limits(lt::rate).two_sided(0.9);
    CHECK_THAT(rate.lower, near(chi_square(6, 0.05) / 40));
    CHECK_THAT(rate.upper, near(chi_square(8, 0.95) / 40));
    const lt::field_data late{{lt::entered_at(2, lt::failed_at(5)), lt::entered_at(1, lt::censored_at(7))}};
    CHECK_THAT(bounds(weibull, late, {lt::shape = lt::known{2}}).limits(lt::rate).upper_bound(0.9),
               near(chi_square(4, 0.9) / (2 * (21 + 48))));
}

TEST_CASE("the bounds are exact for a test stopped at a failure, and on the safe side with a time limit") {
    constexpr int runs = 4000;
    const lt::any_distribution truth = lt::lognormal{3, 0.5};
    const std::vector<double> covered = shares(runs, [&](std::mt19937_64& engine) {
        const auto limits = [](const lt::any_scheme& data) {
            return bounds(lognormal, data, {lt::scale = lt::known{0.5}}).limits(lt::location);
        };
        const lt::confidence_limits stopped = limits(lt::type2_plan{8, 2}.simulate(truth, engine));
        return std::vector<bool>{stopped.lower_bound(0.9) < 3, stopped.upper_bound(0.9) > 3,
                                 limits(lt::type1_plan{12, 15}.simulate(truth, engine)).lower_bound(0.9) < 3};
    });
    CHECK_THAT(covered[0], is_share(0.9, runs));
    CHECK_THAT(covered[1], is_share(0.9, runs));
    CHECK(covered[2] > 0.9);
}

TEST_CASE("a chi-square bound says what it lacks") {
    const auto refusal = [](const lt::any_distribution& law, const lt::any_scheme& data, const known_values& fixed) {
        return message_of<lt::invalid_input>([&] { return bounds(law, data, fixed); });
    };
    CHECK_THAT(refusal(weibull, survivors, {}), mentions("the shape is unknown"));
    CHECK_THAT(refusal(weibull, survivors, {lt::scale = lt::known{2}}), mentions("must be unknown"));
    CHECK_THAT(refusal(weibull, survivors, {lt::shape = lt::known{-2}}), mentions("be positive"));
    CHECK_THAT(refusal(lt::defective{exponential, 0.5}, survivors, {}), mentions("no parameter"));
    CHECK_THAT(refusal(exponential, lt::field_data{{lt::failed_before(3)}}, {}), mentions("exact"));
    CHECK_THAT(refusal(lt::kies{1, 1}, survivors, {lt::shape = lt::known{2}}), mentions("be below 1"));
    CHECK_THROWS_AS(bounds(shifted, survivors, {lt::location = lt::known{2000}}), lt::does_not_exist);
    CHECK_THAT(message_of<lt::does_not_exist>(
                   [] { return posterior_of(weibull, survivors, lt::prior_set{}.add(lt::shape = lt::known{2})); }),
               mentions("proper prior") && !mentions("fix a parameter"));
}

TEST_CASE("a plan with no failures is the inverse of the bound") {
    const auto plan =
        lt::plan_demonstration<lt::weibull>({.time = 500, .reliability = 0.95, .level = 0.9}, lt::shape = lt::known{2});
    CHECK(plan.units_for(500) == 45);  // the success run: log 0.1 / log 0.95 = 44.9
    CHECK(plan.units_for(1000) == 12);
    for (const std::size_t units : {1U, 7U, 20U, 100'000U}) {
        const double duration = plan.duration_for(units);
        CHECK(plan.units_for(duration) == units);
        CHECK_THAT(bounds(weibull, lt::type1_censored{{}, units, duration}, {lt::shape = lt::known{2}})
                       .limits(lt::reliability{500})
                       .lower_bound(0.9),
                   near(0.95));
    }
    CHECK_THROWS_AS(plan.units_for(1e-6), lt::does_not_exist);
}

TEST_CASE("a product that just meets the goal passes a planned test as seldom as the level allows") {
    constexpr int runs = 10'000;
    const auto plan = lt::plan_demonstration(lognormal, {100, 0.9, 0.8, 2}, lt::scale = lt::known{0.7});
    const lt::lognormal truth{std::log(100) + 0.7 * quantile(boost::math::normal{}, 0.9), 0.7};
    const lt::type1_plan test{10, plan.duration_for(10)};
    CHECK_THAT(
        shares(runs,
               [&](auto& engine) { return std::vector<bool>{test.simulate(truth, engine).failures().size() <= 2}; })[0],
        is_share(0.2, runs));

    const auto passing = [](double n) {
        return std::pow(0.9, n) + n * 0.1 * std::pow(0.9, n - 1) + n * (n - 1) / 2 * 0.01 * std::pow(0.9, n - 2);
    };
    const std::size_t units = plan.units_for(100);
    CHECK(passing(static_cast<double>(units)) <= 0.2);
    CHECK(passing(static_cast<double>(units - 1)) > 0.2);
    CHECK_THAT(lt::chance_of_passing(truth, {30, 100}, 2), near(passing(30)));
    CHECK_THAT(message_of<lt::invalid_input>([&] { return plan.duration_for(2); }), mentions("between 3 and"));
    CHECK_THAT(message_of<lt::invalid_input>([] {
                   return lt::plan_demonstration(exponential, {100, 1});
               }),
               mentions("reliability of the goal"));
    CHECK_THAT(message_of<lt::invalid_input>([] {
                   return lt::plan_demonstration(exponential, {0, 0.9});
               }),
               mentions("time of the goal"));
}

}  // namespace classical::few_failures
