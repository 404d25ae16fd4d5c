#include <algorithm>
#include <cmath>
#include <random>
#include <utility>
#include <vector>

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/special_functions/beta.hpp>

#include "classical/fixtures.hpp"

namespace classical::predictors {

lt::classical_predictors after(const lt::any_distribution& family, const lt::any_scheme& data,
                               const known_values& fixed = {}) {
    return {fit_to(family, data, fixed), data};
}

TEST_CASE("the predictors of an exponential test have their closed forms") {
    const lt::classical_predictors by = after(exponential, support::fluid_test());
    const double scale = fluid_time_on_test / 9;
    const double joint_scale = fluid_time_on_test / 10;  // the predicted failure counts as one more
    const lt::remaining_failure eleventh{11};
    CHECK_THAT(by.conditional_mean(eleventh), near(0.68 + scale * (1.0 / 3 + 1.0 / 2)));
    CHECK_THAT(by.conditional_median(eleventh), near(0.68 + scale * std::log(2)));
    CHECK_THAT(by.maximum_likelihood(eleventh), near(0.68 + joint_scale * std::log(1.5)));
    CHECK_THAT(by.best_unbiased(eleventh), near(0.68 + scale * (1.0 / 3 + 1.0 / 2)));
    CHECK(by.maximum_likelihood(lt::remaining_failure{10}) == 0.68);
    CHECK(by.maximum_likelihood(lt::next_failure{}) == 0);
    CHECK_THAT(by.maximum_likelihood(lt::future_average{4}), near(joint_scale * 3 / 4));
    CHECK_THAT(by.maximum_likelihood(lt::future_record{3, lt::record_kind::upper, 2}), near(joint_scale));
    CHECK_THAT(by.pivotal(lt::next_failure{}).upper_bound(0.9),
               near(fluid_time_on_test / 3 * (std::pow(0.1, -1.0 / 9) - 1)));
    CHECK_THAT(variance(by.plug_in(lt::remaining_life{5})), near(scale * scale));
    CHECK_THAT(message_of<lt::invalid_input>([&] { return by.plug_in(lt::remaining_failure{13}); }),
               mentions("between 10 and 12"));
    CHECK_THAT(after(exponential, support::fluid_test(), {lt::rate = lt::known{2}}).maximum_likelihood(eleventh),
               near(0.68 + std::log(1.5) / 2));
}

TEST_CASE("a location costs the unbiased predictor one failure") {
    const lt::classical_predictors by = after(shifted, support::fluid_test());
    const double time_on_test = fluid_time_on_test - 0.12;
    CHECK_THAT(by.best_unbiased(lt::remaining_failure{12}), near(0.68 + time_on_test / 8 * 11 / 6));
    CHECK_THAT(by.best_unbiased(lt::future_failure{1, 5}), near(0.01 + time_on_test / 8 * (1.0 / 5 - 1.0 / 12)));
    CHECK_THAT(by.maximum_likelihood(lt::remaining_failure{12}), near(0.68 + time_on_test / 10 * std::log(3)));
    CHECK_THAT(by.maximum_likelihood(lt::future_failure{1, 5}), near(0.01));
    CHECK_THAT(by.maximum_likelihood(lt::remaining_life{0.003}), near(0.007));
    const lt::classical_predictors truncated = after(lt::left_truncated_exponential{1, 0}, support::fluid_test());
    CHECK(by.pivotal(lt::future_failure{1, 5}).lower_bound() < 0);
    CHECK(truncated.pivotal(lt::future_failure{1, 5}).lower_bound() == 0);
}

TEST_CASE("pivotal limits cover at their level, and the unbiased predictor has no bias") {
    constexpr int runs = 2000;
    const lt::two_parameter_exponential truth{2, 5};
    std::vector<double> means(2);
    const std::vector<double> covered = shares(runs, [&](std::mt19937_64& engine) {
        const auto test = lt::progressive_type2_plan{{1, 2, 0, 3}}.simulate(truth, engine);
        const lt::classical_predictors by = after(shifted, test);
        const lt::classical_predictors adaptive =
            after(shifted, lt::adaptive_progressive_plan{{1, 2, 0, 2}, 5.3}.simulate(truth, engine));
        const double end = test.failures().back();
        const double later = end + sample(lt::order_statistic{lt::exponential{0.5}, 2, 3}, engine);
        const double fresh = sample(lt::minimum{truth, 4}, engine);
        means[0] += (by.best_unbiased(lt::remaining_failure{6}) - end) / runs;
        means[1] += adaptive.best_unbiased(lt::future_failure{1, 4}) / runs;
        return std::vector<bool>{by.pivotal(lt::remaining_failure{6}).upper_bound(0.9) > later,
                                 adaptive.pivotal(lt::future_failure{1, 4}).lower_bound(0.9) < fresh};
    });
    CHECK_THAT(covered[0], is_share(0.9, runs));
    CHECK_THAT(covered[1], is_share(0.9, runs));
    // Four standard errors: the predictors scatter by about 1 and 0.3.
    CHECK_THAT(means[0], within(2 * (1.0 / 3 + 1.0 / 2), 4 / std::sqrt(runs)));
    CHECK_THAT(means[1], within(5 + 2.0 / 4, 1.2 / std::sqrt(runs)));
}

TEST_CASE("exact results are refused where they would not be exact") {
    const auto refusal = [](const lt::classical_predictors& by) {
        return message_of<lt::invalid_input>([&] { return by.pivotal(lt::remaining_life{0}); });
    };
    CHECK_THAT(refusal(after(weibull, support::fluid_test())), mentions("must be an exponential"));
    CHECK_THAT(refusal(after(exponential, lt::type1_censored{{1, 2}, 5, 3})), mentions("fixed in advance"));
    CHECK_THAT(refusal(after(exponential, lt::type1_hybrid{{1, 2}, {5, 2, 3}})), mentions("fixed in advance"));
    CHECK_THAT(refusal(after(exponential, lt::field_data{{lt::failed_at(2), lt::censored_at(1)}})),
               mentions("fixed in advance"));
    CHECK_THAT(refusal(after(shifted, support::fluid_test())), mentions("before the first failure"));
    // The survivors' number goes with the time on test, so the usual formula would be too low by up to a fifth.
    const auto adaptive = after(exponential, lt::adaptive_progressive{{0.3, 0.8, 1.4, 1.9}, {{2, 2, 2, 2}, 1}});
    CHECK_THAT(message_of<lt::invalid_input>([&] { return adaptive.best_unbiased(lt::remaining_failure{6}); }),
               mentions("an adaptive test"));
    CHECK_THROWS_AS(adaptive.pivotal(lt::next_failure{}), lt::invalid_input);
    CHECK_THROWS_AS((lt::classical_predictors{fit_to(weibull, support::fluid_test()),
                                              lt::any_scheme{support::turbocharger_test()}}),
                    lt::invalid_input);
}

TEST_CASE("the maximum-likelihood predictor is the root of the joint score, found to 30 digits") {
    const auto test = support::turbocharger_test();
    CHECK_THAT(after(weibull, test).maximum_likelihood(lt::remaining_failure{30}), near(0.798310220642));
    CHECK_THAT(after(lognormal, test).maximum_likelihood(lt::future_failure{3, 5}), near(0.595108728269));
    CHECK_THAT(after(weibull, lt::upper_records{{0.9, 1.4, 2.2, 2.5, 3.6}}).maximum_likelihood(lt::next_record{3}),
               near(4.22493119037));
    // Below a shape of 1, the density of a first failure has no bound at 0.
    CHECK_THROWS_AS(after(weibull, support::fluid_test()).maximum_likelihood(lt::future_failure{1, 5}),
                    lt::does_not_exist);
    CHECK_THROWS_AS(after(weibull, lt::type2_censored{{1, 3, 4, 9, 20}}).maximum_likelihood(lt::future_failure{1, 5}),
                    lt::does_not_exist);
}

TEST_CASE("of two modes, the maximum-likelihood predictor is the higher") {
    // The narrow population has a fifth of the units, and four times the density.
    const lt::any_distribution life =
        lt::mixture<lt::any_distribution>{lt::lognormal{0, 0.06}, lt::lognormal{1, 0.35}, 0.2};
    const known_values all{lt::parameter{"location:1"} = lt::known{0}, lt::parameter{"scale:1"} = lt::known{0.06},
                           lt::parameter{"location:2"} = lt::known{1}, lt::parameter{"scale:2"} = lt::known{0.35},
                           lt::fraction = lt::known{0.2}};
    const double mode = after(life, lt::type2_censored{{1, 2, 3}}, all).maximum_likelihood(lt::future_failure{1, 1});
    CHECK_THAT(mode, within(1, 0.01));
    CHECK_THAT(pdf(life, mode - 1e-5), near(pdf(life, mode + 1e-5), 1e-9));
}

TEST_CASE("a count is binomial at the estimates, and its likeliest value weighs the parameters too") {
    const lt::classical_predictors by = after(exponential, lt::type1_censored{{1, 2}, 202, 3});
    const boost::math::binomial peer{200, -std::expm1(-2.0 / 603 * 60)};
    const lt::posterior_law count = by.plug_in(lt::failures_within{60});
    CHECK_THAT(mean(count), near(mean(peer)));
    CHECK_THAT(cdf(count, 30), near(cdf(peer, 30)));
    CHECK_FALSE(lt::has_stated_error(count));
    std::pair<double, double> best;
    for (double failures = 0; failures < 60; ++failures) {
        for (double rate = 1e-4; rate < 0.01; rate *= 1.002) {
            best = std::max(best, {rate * rate * std::exp(-603 * rate) *
                                       pdf(boost::math::binomial{200, -std::expm1(-60 * rate)}, failures),
                                   failures});
        }
    }
    CHECK(by.maximum_likelihood(lt::failures_within{60}) == best.second);
    CHECK(best.second < median(count));
}

TEST_CASE("with covariates, survivors keep their own condition and new units take the fit's") {
    const lt::covariate_data data = two_suppliers();
    const lt::classical_predictors by{lt::fit(exponential, data).at({"new"}), data};
    CHECK_THAT(by.conditional_mean(lt::future_failure{1, 1}), near(15));
    CHECK_THAT(by.conditional_mean(lt::remaining_failure{5, 0}), near(4 + 1.5 * 16 / 3));
    CHECK_THAT(by.maximum_likelihood(lt::remaining_failure{5, 0}), near(4 + std::log(2) * 16 / 4));
    CHECK_THAT(by.conditional_mean(lt::next_failure{}), near(1 / (2 * 3.0 / 16 + 3 * 4.0 / 60)));
    CHECK_THAT(by.conditional_median(lt::next_failure{}), near(std::log(2) / (2 * 3.0 / 16 + 3 * 4.0 / 60)));
    CHECK_THAT(by.conditional_mean(lt::failures_within{2}),
               near(-2 * std::expm1(-6.0 / 16) - 3 * std::expm1(-8.0 / 60)));
}

TEST_CASE("a plug-in law has only the moments that its tail allows") {
    const lt::classical_predictors by = after(lt::inverse_exponential{1}, support::turbocharger_test());
    CHECK_THROWS_AS(by.conditional_mean(lt::remaining_failure{40}), lt::does_not_exist);
    CHECK(by.conditional_mean(lt::remaining_failure{39}) > by.conditional_median(lt::remaining_failure{39}));

    const lt::field_data some{{lt::failed_at(1), lt::failed_at(2), lt::failed_at(3), lt::censored_at(500, 7)}};
    const lt::classical_predictors few = after(lt::defective{exponential, 0.5}, some);
    CHECK_THROWS_AS(few.conditional_mean(lt::future_failure{1, 10}), lt::does_not_exist);
    CHECK_THROWS_AS(few.conditional_median(lt::future_failure{1, 1}), lt::does_not_exist);
    CHECK_THROWS_AS(few.maximum_likelihood(lt::future_failure{1, 1}), lt::does_not_exist);
    CHECK_THAT(few.conditional_median(lt::future_failure{1, 10}),
               near(-2 * std::log1p((std::pow(0.5, 0.1) - 1) / 0.3), 1e-6));
}

TEST_CASE("a prediction from draws averages the conditional laws, and tends to the exact one") {
    constexpr std::size_t count = 2000;
    const auto post = posterior_of(lt::kies{1, 1}, support::turbocharger_test());
    std::mt19937_64 engine{5};
    const auto draws = post.draws(count, engine);
    const lt::posterior_law law = draws.predictive(lt::remaining_failure{33});
    double below = 0;
    for (std::size_t i = 0; i < count; ++i) {
        below += boost::math::ibeta(8, 8, 1 - survival(draws[i], 0.8) / survival(draws[i], 0.73)) / count;
    }
    CHECK_THAT(cdf(law, 0.8), near(below));
    CHECK_THAT(cdf(law, quantile(law, 0.3)), near(0.3));

    // A conditional figure scatters no more than the predicted value itself.
    const lt::posterior_law exact = post.predictive(lt::remaining_failure{33});
    CHECK_THAT(mean(law), within(mean(exact), 4 * std::sqrt(variance(exact) / count)));
    CHECK_THAT(cdf(exact, lt::equal_tailed(law).upper), is_share(0.975, count));
    CHECK_THAT(cdf(draws.predictive(lt::failures_within{0.05}), 4),
               is_share(cdf(post.predictive(lt::failures_within{0.05}), 4), count));
    const auto first_of_two = [](const lt::any_distribution& life) { return lt::minimum{life, 2}; };
    CHECK_THAT(median(draws.predictive(first_of_two)), near(median(draws.predictive(lt::future_failure{1, 2}))));
    CHECK_THROWS_AS(mean(posterior_of(weibull, support::fluid_test()).draws(10, engine).predictive(lt::next_failure{})),
                    lt::does_not_exist);
}

TEST_CASE("draws at one condition predict the survivors at another") {
    constexpr std::size_t count = 2000;
    std::mt19937_64 engine{5};
    const auto draws = lt::posterior(exponential, two_suppliers()).at({"new"}).draws(count, engine);
    CHECK_THAT(survival(draws.predictive(lt::remaining_life{0}), 10), is_share(std::pow(60.0 / 70, 4), count));
    CHECK_THAT(survival(draws.predictive(lt::remaining_failure{4, 0}), 6), is_share(std::pow(16.0 / 20, 3), count));
    CHECK_THAT(survival(draws.predictive(lt::next_failure{}), 2),
               is_share(std::pow(16.0 / 20, 3) * std::pow(60.0 / 66, 4), count));
}

TEST_CASE("a location that a failure at 0 leaves no room counts as known") {
    const lifetest::type2_censored test{{0, 2, 3, 7}, 6};
    const lifetest::classical_predictors predictors{lifetest::fit<lifetest::left_truncated_exponential>(test), test};
    // The scale is the 26 hours on test over 4 failures, and the first of two survivors waits half of it.
    CHECK_THAT(predictors.best_unbiased(lifetest::remaining_failure{5}), support::near(7 + 26.0 / 4 / 2));
}

}  // namespace classical::predictors
