#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <boost/math/distributions/beta.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include "multivariate/figures.hpp"
#include "support/log_moments.hpp"

namespace populations {

namespace lt = lifetest;
using support::mentions;
using support::message_of;
using support::near;

TEST_CASE("a defective law and a mixture are weighted sums of their parts") {
    const lt::weibull early{0.8, 2};
    const lt::weibull late{4, 30};
    const lt::defective some{early, 0.3};
    const lt::mixture both{early, late, 0.3};
    for (const double time : {1e-9, 1.0, 25.0, 400.0}) {
        CHECK_THAT(cdf(some, time), near(0.3 * cdf(early, time), 1e-13));
        CHECK_THAT(pdf(some, time), near(0.3 * pdf(early, time), 1e-13));
        CHECK_THAT(cdf(both, time), near(0.3 * cdf(early, time) + 0.7 * cdf(late, time), 1e-13));
        CHECK_THAT(survival(both, time), near(0.3 * survival(early, time) + 0.7 * survival(late, time), 1e-13));
    }
    CHECK_THAT(quantile(some, 0.15), near(median(early), 1e-13));
    CHECK_THAT(cdf(both, quantile(both, 0.31)), near(0.31, 1e-12));
    CHECK_THAT(mean(both), near(0.3 * mean(early) + 0.7 * mean(late)));
    CHECK_THROWS_AS(mean(some), lt::does_not_exist);
    CHECK_THAT(message_of<lt::invalid_input>([&] { return lt::defective{early, 1.2}; }), mentions("1.2"));
}

TEST_CASE("far in the tail, a mixture has the hazard of the population that lasts") {
    const lt::mixture life{lt::weibull{1.5, 100}, lt::weibull{6, 900}, 0.3};
    for (const double time : {1e4, 1e9, 1e30, 1e300}) {
        CHECK_THAT(hazard(life, time), near(0.015 * std::sqrt(time / 100), 1e-12));
    }
    CHECK_THAT(hazard(life, 300.0), near(pdf(life, 300.0) / survival(life, 300.0), 1e-12));
    CHECK_THAT(hazard(lt::mixture{life.second(), life.first(), 1}, 9e9), near(1e35 / 150, 1e-12));
}

TEST_CASE("once all that can fail have failed, the fraction is a binomial share") {
    const std::vector<double> times{1.2, 2.5, 3.1, 3.3, 4.8, 6.0, 7.7};
    const lt::any_scheme data = lt::type1_censored{times, 40, 1e12};
    const lt::any_distribution law = lt::weibull{1, 1};
    const lt::any_scheme failed = multivariate::complete(times);
    const lt::any_distribution model = lt::defective{law, 0.5};
    const auto fit = lt::fit(model, data);
    CHECK_THAT(fit.estimate(lt::fraction), near(7.0 / 40));
    CHECK_THAT(fit.standard_error(lt::fraction), near(std::sqrt(7.0 * 33 / 64'000), 1e-6));
    multivariate::check_interval(fit.confidence_interval(lt::shape),
                                 lt::fit(law, failed).confidence_interval(lt::shape));
    CHECK_THROWS_AS(fit.estimate(lt::life_quantile{0.5}), lt::does_not_exist);

    const auto shape = lt::shape = lt::lognormal_prior{0.7, 0.2};
    const auto posterior = lt::posterior(model, data, shape);
    const boost::math::beta_distribution<> share{8, 34};
    multivariate::check_quantiles(
        posterior.marginal(lt::fraction), [&share](double p) { return quantile(share, p); }, 1e-6);
    CHECK_THAT(median(posterior.marginal(lt::scale)),
               near(median(lt::posterior(law, failed, shape).marginal(lt::scale)), multivariate::six_digits));
    CHECK_THAT(cdf(posterior.predictive(lt::future_failure{1, 1}), 1e6), near(mean(share), multivariate::six_digits));
    CHECK_THROWS_AS(median(posterior.predictive(lt::future_failure{1, 1})), lt::does_not_exist);
    CHECK_THROWS_AS(mean(posterior.marginal(lt::life_quantile{0.1})), lt::does_not_exist);
}

TEST_CASE("with no survivors, the fraction is 1 and has only a lower bound") {
    const lt::any_scheme data = multivariate::complete({1.2, 2.5, 3.1, 3.3, 4.8});
    const auto fit = lt::fit(lt::any_distribution{lt::defective{lt::weibull{1, 1}, 0.5}}, data);
    CHECK(fit.estimate(lt::fraction) == 1);
    multivariate::check_interval(fit.confidence_interval(lt::fraction), {std::exp(-3.841458820694124 / 10), 1});
    CHECK_THROWS_AS(fit.standard_error(lt::fraction), lt::does_not_exist);
}

TEST_CASE("populations far apart are each fitted as if alone, and the shorter-lived is the first") {
    const std::vector<double> early{0.8, 1.0, 1.1, 1.3, 1.7};
    const std::vector<double> late{610, 700, 820, 905, 1000, 1150, 1400};
    std::vector<double> all = early;
    all.insert(all.end(), late.begin(), late.end());
    const lt::mixture model{lt::lognormal{9, 1}, lt::lognormal{0, 1}, 0.5};
    const lt::mixture<lt::lognormal> best = lt::fit(model, multivariate::complete(all)).distribution();
    CHECK_THAT(best.fraction(), near(5.0 / 12));
    CHECK_THAT(best.first().location(), near(support::log_moments{early}.mean, 1e-7));
    CHECK_THAT(best.second().scale(), near(std::sqrt(support::log_moments{late}.squares / 7), 1e-7));
}

TEST_CASE("a mixture is never a spike on a few failures") {
    const lt::any_distribution model = lt::mixture{lt::weibull{1, 1}, lt::weibull{1, 1}, 0.5};
    const lt::any_scheme with_outlier = multivariate::complete({1, 96, 100, 103, 108, 111, 115});
    CHECK_THAT(message_of<lt::does_not_exist>([&] {
                   return lt::fit(model, multivariate::complete({1, 2, 9}));
               }),
               mentions("no regular maximum"));
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::fit(model, with_outlier); }),
               mentions("no regular maximum"));
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::posterior(model, with_outlier); }),
               mentions("the scale:1 and the scale:2 a proper prior"));
}

// Given which population each failure came from, the rates are gamma and the fraction is beta.
TEST_CASE("the posterior of an exponential mixture is the sum over all ways to share out the failures") {
    const std::vector<double> times{0.05, 0.11, 0.2, 0.32, 0.9, 2.6, 4.1, 5.5, 9.0, 14};
    constexpr double a = 2;
    constexpr double b = 1.5;
    double total = 0;
    double fraction = 0;
    double reliability = 0;
    for (unsigned subset = 0; subset < 1U << times.size(); ++subset) {
        std::array<double, 2> counts{};
        std::array<double, 2> sums{b, b};
        for (std::size_t i = 0; i < times.size(); ++i) {
            counts[(subset >> i) & 1U] += 1;
            sums[(subset >> i) & 1U] += times[i];
        }
        double weight = boost::math::beta(counts[0] + 1, counts[1] + 1);
        double survives = 0;
        for (const std::size_t k : {0U, 1U}) {
            weight *= std::pow(b, a) * std::tgamma(a + counts[k]) / (std::tgamma(a) * std::pow(sums[k], a + counts[k]));
            survives += (counts[k] + 1) / 12 * std::pow(1 + 2 / sums[k], -a - counts[k]);
        }
        // The chance that the first rate is the higher, as the order of the labels demands.
        const double in_order = boost::math::ibetac(a + counts[0], a + counts[1], sums[0] / (sums[0] + sums[1]));
        total += weight;
        fraction += 2 * weight * in_order * (counts[0] + 1) / 12;
        reliability += weight * survives;
    }
    const lt::any_distribution model = lt::mixture{lt::exponential{1}, lt::exponential{1}, 0.5};
    std::vector<lt::observation> rows(times.size());
    std::transform(times.begin(), times.end(), rows.begin(), [](double time) { return lt::failed_at(time); });
    const auto posterior = lt::posterior(model, lt::any_scheme{lt::field_data{rows}}, lt::rate = lt::gamma_prior{a, b});
    multivariate::check_mean(posterior.marginal(lt::fraction), fraction / total, multivariate::six_digits);
    multivariate::check_mean(posterior.marginal(lt::reliability{2}), reliability / total, multivariate::six_digits);
    CHECK_THAT(survival(posterior.predictive(lt::future_failure{1, 1}), 2),
               near(reliability / total, multivariate::six_digits));
    CHECK_THAT(posterior.log_marginal_likelihood(), support::within(std::log(total), multivariate::six_digits));
}

// The density is highest where the two rates are equal, which is the edge of the order of the labels.
TEST_CASE("a mixture under bounded priors is the sum over all ways to share out the failures") {
    const std::vector<double> times{0.3, 0.5, 0.6, 0.8, 0.9, 1.1, 1.4, 1.9, 2.4};
    constexpr lt::interval rates{0.125, 8};
    const auto evidence = [&](double count, double exposure) {
        using boost::math::tgamma_lower;
        return count == 0 ? 1
                          : (tgamma_lower(count + 1, rates.upper * exposure) -
                             tgamma_lower(count + 1, rates.lower * exposure)) /
                                std::pow(exposure, count + 1) / rates.length();
    };
    double total = 0;
    for (unsigned subset = 0; subset < 1U << times.size(); ++subset) {
        std::array<double, 2> counts{};
        std::array<double, 2> sums{};
        for (std::size_t i = 0; i < times.size(); ++i) {
            counts[(subset >> i) & 1U] += 1;
            sums[(subset >> i) & 1U] += times[i];
        }
        total += boost::math::beta(counts[0] + 1, counts[1] + 1) * evidence(counts[0], sums[0]) *
                 evidence(counts[1], sums[1]);
    }
    std::vector<lt::observation> rows(times.size());
    std::transform(times.begin(), times.end(), rows.begin(), [](double time) { return lt::failed_at(time); });
    const auto posterior =
        lt::posterior(lt::any_distribution{lt::mixture{lt::exponential{1}, lt::exponential{1}, 0.5}},
                      lt::any_scheme{lt::field_data{rows}}, lt::rate = lt::uniform_prior{rates.lower, rates.upper});
    CHECK_THAT(posterior.log_marginal_likelihood(), support::within(std::log(total), multivariate::six_digits));
}

TEST_CASE("a population's parameter lacks the moments that its prior lacks, where the order allows") {
    const auto posterior = lt::posterior(lt::any_distribution{lt::mixture{lt::exponential{1}, lt::exponential{1}, 0.5}},
                                         lt::any_scheme{lt::type1_censored{{0.1, 0.2, 0.3, 0.9, 2.6, 4.1, 9}, 7, 10}},
                                         lt::rate = lt::gamma_prior{1, 1});
    const auto harmonic_mean = [&](const char* name) {
        return bayes_estimate(posterior.marginal(lt::parameter{name}), lt::general_entropy{1});
    };
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return harmonic_mean("rate:2"); }), mentions("under its prior"));
    CHECK_THAT(message_of<lt::infinite_value>([&] {
                   return mean(posterior.predictive(lt::future_failure{1, 3}));
               }),
               mentions("under its prior"));
    CHECK(harmonic_mean("rate:1") < mean(posterior.marginal(lt::parameter{"rate:1"})));
}

// A Metropolis chain of 16 million steps, free of any order and sorted by the medians afterwards, gives 0.0906 +-
// 0.0002 and 0.4262 +- 0.0011. A little of the mass has the broad population as the second, and importance sampling
// must be led to it.
TEST_CASE("a mixture's posterior includes the mode with the medians the other way round") {
    std::vector<lt::observation> rows;
    for (const double time : {0.0882, 0.103, 0.114, 0.125, 0.157, 0.195, 0.242, 0.262, 0.503, 0.631, 0.725,
                              0.733,  0.8,   0.82,  0.846, 0.861, 0.932, 0.988, 1.17,  1.17,  1.18,  1.19,
                              1.24,   1.26,  1.28,  1.29,  1.34,  1.44,  1.49,  1.49,  1.53,  1.69,  1.83}) {
        rows.push_back(lt::failed_at(time));
    }
    for (const double time : {0.335, 0.36, 0.428, 0.512, 0.595, 0.618, 0.676, 0.705, 0.752, 0.956, 1.0, 1.04, 1.09,
                              1.23, 1.38, 1.49, 1.59}) {
        rows.push_back(lt::censored_at(time));
    }
    const lt::any_distribution model = lt::mixture{lt::loglogistic{1, 1}, lt::loglogistic{1, 1}, 0.5};
    const auto posterior =
        lt::posterior(model, lt::any_scheme{lt::field_data{rows}}, lt::shape = lt::lognormal_prior{0.7, 0.7},
                      lt::scale = lt::lognormal_prior{-0.3, 1.2});
    multivariate::check_interval(equal_tailed(posterior.marginal(lt::fraction)), {0.0906, 0.4262}, 0.01);
}

}  // namespace populations
