#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include <boost/math/special_functions/beta.hpp>

#include <lifetest/prediction/progressive_targets.hpp>
#include <lifetest/schemes/progressive_first_failure.hpp>
#include <lifetest/schemes/progressive_interval.hpp>

#include "plain_quadrature.hpp"
#include "support/checks.hpp"

namespace progressive_prediction {

namespace lt = lifetest;
using support::mentions;
using support::message_of;
using support::near;

const lt::progressive_type2 fluid{{0.19, 0.78, 0.96, 1.31, 2.78, 4.85, 6.5, 7.35}, {0, 0, 3, 0, 3, 0, 0, 5}};
constexpr double time_on_test = 72.69;
const lt::any_distribution exponential = lt::exponential{1};
const lt::any_distribution weibull = lt::weibull{1, 1};

auto posterior_of(const lt::any_distribution& life, const lt::any_scheme& data, const auto&... priors) {
    return lt::posterior(life, data, lt::detail::set_of(priors...));
}

TEST_CASE("a removed unit's failure has the predictive law that plain quadrature gives") {
    const auto post = posterior_of(weibull, fluid);
    // Given the shape, the rate is Gamma(8, exposure).
    const auto exposure = [](double shape) {
        double sum = 0;
        for (const auto& [time, removed, sample] : fluid.removal_stages()) {
            sum += static_cast<double>(removed + 1) * std::pow(time, shape);
        }
        return sum;
    };
    const double product = std::accumulate(fluid.failures().begin(), fluid.failures().end(), 1.0, std::multiplies{});
    const oracle::grid_posterior plain{oracle::log_grid(-6, 2.5, 16), {{0, 1}}, [&](double shape, double) {
                                           return 6 * std::log(shape) + shape * std::log(product) -
                                                  8 * std::log(exposure(shape));
                                       }};
    const double middle = median(post.predictive(lt::removed_failure{3, 2}));
    CHECK_THAT(middle, near(8.67089393135));  // The same integral in 25-digit arithmetic.
    const auto second_of_three = [&](double shape, double) {
        const double further = (std::pow(middle, shape) - std::pow(0.96, shape)) / exposure(shape);
        return 3 * std::pow(1 + 2 * further, -8) - 2 * std::pow(1 + 3 * further, -8);
    };
    CHECK_THAT(plain.expect(second_of_three), near(0.5));
    CHECK_THAT(median(post.predictive(lt::removed_failure{8, 2})),
               near(median(post.predictive(lt::remaining_failure{10}))));
}

TEST_CASE("under an exponential law, removed units have closed-form predictors") {
    const lt::any_scheme data = fluid;
    const lt::classical_predictors classical{lt::fit(exponential, data), data};
    const lt::removed_failure second{3, 2};
    const double unbiased = 0.96 + time_on_test / 8 * (1.0 / 3 + 1.0 / 2);
    CHECK_THAT(classical.best_unbiased(second), near(unbiased));
    CHECK_THAT(classical.conditional_mean(second), near(unbiased));
    CHECK_THAT(classical.pivotal(lt::removed_failure{5, 1}).upper_bound(0.9),
               near(2.78 + time_on_test / 3 * (std::pow(0.1, -1.0 / 8) - 1)));
    // The joint likelihood is highest at the rate 9 / (time on test) and the exposure log(3 / 2).
    CHECK_THAT(classical.maximum_likelihood(second), near(0.96 + time_on_test / 9 * std::log(1.5), 1e-7));

    std::mt19937_64 engine{1};
    const auto draws = posterior_of(exponential, data).draws(20, engine);
    double lasts = 0;
    for (std::size_t i = 0; i < 20; ++i) {
        lasts += std::exp(-3 * draws.parameters(i).front() * (4 - 2.78)) / 20;
    }
    CHECK_THAT(survival(draws.predictive(lt::removed_failure{5, 1}), 4), near(lasts));
}

TEST_CASE("removed units keep their sample and their condition") {
    const lt::progressive_first_failure groups{{1, 2}, {1, 0}, 3};
    const auto both = posterior_of(exponential, lt::independent<lt::any_scheme>{fluid, groups});
    CHECK_THAT(mean(both.predictive(lt::removed_failure{1, 1, 1})), near(1 + (time_on_test + 12) / 9 / 5));
    CHECK_THAT(message_of<lt::invalid_input>([&] {
                   return both.predictive(lt::removed_failure{1, 1});
               }),
               mentions("must name one"));

    // Each level has a rate of its own, so the second is as if alone.
    const lt::covariate_data levels{{lt::covariate::factor("rig")}, {{{"a"}, groups}, {{"b"}, fluid}}};
    const auto post = lt::posterior(exponential, levels);
    CHECK_THAT(mean(post.predictive(lt::removed_failure{3, 1, 1})), near(0.96 + time_on_test / 7 / 3, 1e-6));

    const lt::progressive_interval inspected{{1, 2}, {2, 1}, {3, 1}};
    const auto known = posterior_of(exponential, inspected, lt::rate = lt::known{2});
    CHECK_THAT(mean(known.predictive(lt::removed_failure{1, 2})), near(1 + (1.0 / 3 + 1.0 / 2) / 2));
}

TEST_CASE("units that were not removed cannot be predicted") {
    const auto refusal = [](const lt::any_scheme& data, std::size_t stage, std::size_t rank) {
        return message_of<lt::invalid_input>([&] {
            return posterior_of(exponential, data).predictive(lt::removed_failure{stage, rank});
        });
    };
    CHECK(refusal(fluid, 9, 1) == "the stage of a removal is 9, but must lie between 1 and 8");
    CHECK(refusal(fluid, 3, 4) ==
          "failure 4 among the units removed at stage 3 cannot be predicted: the number removed there is 3");
    CHECK_THAT(refusal(fluid, 2, 1), mentions("the number removed there is 0"));
    CHECK_THAT(refusal(fluid, 0, 1), mentions("stage is 0"));
    CHECK_THAT(refusal(lt::type2_censored{{1, 2}, 5}, 2, 1), mentions("the data must be a progressive test"));
    CHECK(message_of<lt::invalid_input>([] {
              return lt::future_progressive_failure{3, {1, 1}};
          }) == "rank is 3, but must lie between 1 and 2");
    CHECK_THAT(message_of<lt::invalid_input>([] {
                   return lt::future_progressive_failure{1, {1, -1}};
               }),
               mentions("removals[1] is -1"));
}

std::vector<double> at_risk(const std::vector<int>& removals, std::size_t rank) {
    std::vector<double> rates{std::accumulate(removals.begin(), removals.end(), static_cast<double>(removals.size()))};
    while (rates.size() < rank) {
        rates.push_back(rates.back() - 1 - removals[rates.size() - 1]);
    }
    return rates;
}

/// Both tails of a sum of exponentials, in positive terms. A clock ticks at the first rate, and each tick ends the
/// current wait with the chance rate / first rate. The number of ticks has the log probability `log_none` of 0, and
/// each next probability is `ratio(ticks)` times the last.
lt::interval tails_by_ticks(const std::vector<double>& rates, long double log_none, const auto& ratio) {
    std::vector<double> waiting(rates.size() + 1);
    waiting.front() = 1;
    lt::interval sums;
    long double log_chance = log_none;
    for (double ticks = 0; ratio(ticks) > 1 || log_chance > -70; ++ticks) {
        const auto chance = static_cast<double>(std::exp(log_chance));
        sums.lower += chance * waiting.back();
        sums.upper += chance * std::accumulate(waiting.begin(), waiting.end() - 1, 0.0);
        for (std::size_t j = rates.size(); j-- > 0;) {
            const double moved = waiting[j] < 1e-200 ? 0 : waiting[j] * rates[j] / rates.front();
            waiting[j + 1] += moved;
            waiting[j] -= moved;
        }
        log_chance += std::log(static_cast<long double>(ratio(ticks)));
    }
    return sums;
}

TEST_CASE("a failure of a future progressive test has 8 digits in both tails") {
    std::vector<int> early(120);
    early.front() = 150;
    std::vector<int> uneven(150);
    for (std::size_t i = 0; i < uneven.size(); ++i) {
        uneven[i] = static_cast<int>(i * i % 5);
    }
    const auto known = posterior_of(exponential, fluid, lt::rate = lt::known{1});
    const auto conjugate = posterior_of(exponential, fluid);
    const auto general = posterior_of(oracle::opaque<lt::exponential>{lt::exponential{1}}, fluid);
    for (const auto& [rank, removals] : std::vector<std::pair<std::size_t, std::vector<int>>>{
             {2, {40, 0}}, {3, {0, 2, 1, 5}}, {120, early}, {100, uneven}, {150, uneven}}) {
        const lt::future_progressive_failure target{rank, removals};
        const std::vector<double> rates = at_risk(removals, rank);
        const lt::posterior_law given = known.predictive(target);
        const lt::posterior_law mixed = conjugate.predictive(target);
        for (const double share : {1e-10, 1e-4, 0.5, 1 - 1e-4, 1 - 1e-10}) {
            INFO("rank " << rank << ", share " << share);
            const double x = quantile(given, share);
            const double pace = rates.front() * x;
            const auto [below, above] = tails_by_ticks(rates, -pace, [pace](double n) { return pace / (n + 1); });
            CHECK_THAT(cdf(given, x), near(below));
            CHECK_THAT(survival(given, x), near(above));

            // Over the posterior Gamma(8, time on test), the ticks are negative binomial.
            const double y = quantile(mixed, std::min(share, 1 - 1e-4));
            const double odds = rates.front() * y / time_on_test;
            const auto [before, after] = tails_by_ticks(
                rates, -8 * std::log1p(odds), [odds](double n) { return (n + 8) / (n + 1) * odds / (1 + odds); });
            CHECK_THAT(cdf(mixed, y), near(before));
            CHECK_THAT(survival(mixed, y), near(after));
            CHECK_THAT(survival(general.predictive(target), y), near(after));
        }
        const double exposure =
            std::accumulate(rates.begin(), rates.end(), 0.0, [](double sum, double rate) { return sum + 1 / rate; });
        CHECK_THAT(mean(mixed), near(exposure * time_on_test / 7));
    }
}

TEST_CASE("equal removals make a future test one of minima, however many units it has") {
    const auto known = posterior_of(exponential, fluid, lt::rate = lt::known{1});
    for (const int removed : {0, 1, 100'000'000}) {
        for (const double rank : {1, 700, 2000}) {
            const lt::future_progressive_failure target{static_cast<std::size_t>(rank), std::vector(2000, removed)};
            const lt::posterior_law law = known.predictive(target);
            const auto spared = [&](double share) { return std::exp(-(removed + 1) * quantile(law, share)); };
            CHECK_THAT(boost::math::ibeta(2001 - rank, rank, spared(0.999)), near(0.001));
            CHECK_THAT(boost::math::ibetac(2001 - rank, rank, spared(0.001)), near(0.001));
        }
    }
}

TEST_CASE("a future progressive failure has the moments that its first and last rates allow") {
    // With these removals, failure 3 is that of three minima of two units each.
    const lt::future_progressive_failure last{3, {1, 1, 1}};
    const auto of_shape = [&](double shape) {
        return posterior_of(lt::loglogistic{1, 1}, fluid, lt::shape = lt::known{shape}, lt::scale = lt::known{1})
            .predictive(last);
    };
    CHECK_THROWS_AS(mean(of_shape(0.5)), lt::infinite_value);
    // The life is (e^W - 1)^(1 / shape), and W has the density 6 e^(-2 w) (1 - e^(-2 w))^2.
    const auto beta = [](double rate) { return boost::math::beta(1 / 0.6 + 1, rate - 1 / 0.6); };
    CHECK_THAT(mean(of_shape(0.6)), near(6 * (beta(2) - 2 * beta(4) + beta(6))));

    const lt::posterior_law law = posterior_of(exponential, fluid).predictive(last);
    CHECK_THROWS_AS(lt::bayes_estimate(law, lt::general_entropy{3}), lt::does_not_exist);
    const double inverse_power = 6 * std::tgamma(-1.5) * (std::pow(2, 1.5) - 2 * std::pow(4, 1.5) + std::pow(6, 1.5)) *
                                 std::tgamma(10.5) / std::tgamma(8) / std::pow(time_on_test, 2.5);
    CHECK_THAT(lt::bayes_estimate(law, lt::general_entropy{2.5}), near(std::pow(inverse_power, -1 / 2.5)));
    CHECK_THROWS_AS(mean(posterior_of(weibull, fluid).predictive(last)), lt::infinite_value);
}

TEST_CASE("a future progressive failure has classical predictors, and a law on the lattice") {
    // Its exposure has the density 10 / 3 (e^(-2 w) - e^(-5 w)), which is highest at log(5 / 2) / 3.
    const lt::future_progressive_failure second{2, {2, 1}};
    const lt::any_scheme data = fluid;
    const lt::classical_predictors classical{lt::fit(exponential, data), data};
    CHECK_THAT(classical.maximum_likelihood(second), near(time_on_test / 9 * std::log(2.5) / 3, 1e-7));
    CHECK_THAT(classical.best_unbiased(second), near(time_on_test / 8 * 0.7));
    const auto lasts = [](double x) {
        return (5 * std::pow(1 + 2 * x / time_on_test, -8) - 2 * std::pow(1 + 5 * x / time_on_test, -8)) / 3;
    };
    CHECK_THAT(lasts(classical.pivotal(second).upper_bound(0.9)), near(0.1));

    const lt::covariate_data levels{{lt::covariate::factor("rig")},
                                    {{{"a"}, fluid}, {{"b"}, lt::type2_censored{{1, 2, 3}, 4}}}};
    CHECK_THAT(survival(lt::posterior(exponential, levels).predictive(second), 6), near(lasts(6), 1e-6));
}

}  // namespace progressive_prediction
