#include <cmath>
#include <limits>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/inverse_gamma.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include "plain_quadrature.hpp"
#include "support/checks.hpp"
#include "support/log_moments.hpp"
#include "support/samples.hpp"

namespace posteriors {

namespace lt = lifetest;
using support::mentions;
using support::message_of;
using support::near;

constexpr double infinity = std::numeric_limits<double>::infinity();
const boost::math::gamma_distribution<> exact_rate{10, 1 / 6.18};

/// The same Gamma(10, 6.18) posterior by the shortcut, and from a user's own density.
std::vector<lt::posterior_distribution<lt::exponential>> fluid_posteriors() {
    return {lt::posterior<lt::exponential>(support::fluid_test(),
                                           lt::rate = lt::gamma_prior::from_mean_and_variance(0.5, 0.25)),
            lt::posterior<lt::exponential>(support::fluid_test(),
                                           lt::rate = lt::custom_prior{[](double x) { return -2 * x; }})};
}

TEST_CASE("a gamma posterior has its closed forms") {
    for (const auto& post : fluid_posteriors()) {
        const lt::posterior_law rate = post.marginal(lt::rate);
        CHECK_THAT(pdf(rate, 1.2), near(pdf(exact_rate, 1.2)));
        CHECK_THAT(cdf(complement(rate, 6)), near(cdf(complement(exact_rate, 6))));
        for (const double p : {1e-10, 0.025, 0.5}) {
            CHECK_THAT(quantile(rate, p), near(quantile(exact_rate, p)));
            CHECK_THAT(quantile(complement(rate, p)), near(quantile(complement(exact_rate, p))));
        }
        CHECK_THAT(variance(rate), near(variance(exact_rate)));
        CHECK_THAT(lt::at_least(rate, 0.9).lower, near(quantile(exact_rate, 0.1)));
        CHECK_THAT(lt::at_most(rate, 0.9).upper, near(quantile(exact_rate, 0.9)));
        CHECK(lt::at_least(rate, 0.9).upper == infinity);

        const lt::interval shortest = lt::hpd(rate, 0.9);
        CHECK_THAT(pdf(exact_rate, shortest.lower), near(pdf(exact_rate, shortest.upper)));
        CHECK_THAT(cdf(exact_rate, shortest.upper) - cdf(exact_rate, shortest.lower), near(0.9));

        CHECK_THAT(mean(post.marginal(lt::reliability{2})), near(std::pow(6.18 / 8.18, 10)));
        CHECK_THAT(quantile(post.marginal(lt::reliability{2}), 0.1), near(std::exp(-2 * quantile(exact_rate, 0.9))));
        CHECK_THAT(mean(post.marginal(lt::mean_life{})), near(6.18 / 9));
        CHECK_THAT(pdf(post.marginal(lt::mean_life{}), 0.7), near(pdf(boost::math::inverse_gamma{10, 6.18}, 0.7)));
        CHECK_THAT(median(post.marginal(lt::hazard_rate{3})), near(median(exact_rate)));
        CHECK_THAT(post.log_marginal_likelihood(), near(boost::math::lgamma(13.0) - std::log(6.0) + std::log(2.0) +
                                                        boost::math::lgamma(10.0) - 10 * std::log(6.18)));
    }
}

TEST_CASE("each loss has its closed form, up to the edge of existence and for a tiny parameter") {
    for (const auto& post : fluid_posteriors()) {
        const lt::posterior_law rate = post.marginal(lt::rate);
        for (const double v : {-6.17, -1.0, 1e-9, 0.5, 1e4}) {
            CHECK_THAT(lt::bayes_estimate(rate, lt::linex{v}), near(10 * std::log1p(v / 6.18) / v));
        }
        for (const double d : {-3.0, 0.5, 9.9}) {
            CHECK_THAT(lt::bayes_estimate(rate, lt::general_entropy{d}),
                       near(std::exp((boost::math::lgamma(10.0) - boost::math::lgamma(10 - d)) / d) / 6.18));
        }
        CHECK_THAT(lt::bayes_estimate(rate, lt::general_entropy{1e-10}),
                   near(std::exp(boost::math::digamma(10.0)) / 6.18));
        for (const double v : {-6.18, -7.0}) {
            CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::bayes_estimate(rate, lt::linex{v}); }),
                       mentions("LINEX"));
        }
        CHECK_THROWS_AS(lt::bayes_estimate(rate, lt::general_entropy{10}), lt::does_not_exist);

        const auto pinball = [](double estimate, double truth) {
            return (truth - estimate) * (truth > estimate ? 0.8 : -0.2);
        };
        CHECK_THAT(lt::bayes_estimate(rate, pinball), near(quantile(exact_rate, 0.8)));
        const auto relative = [](double estimate, double truth) { return std::pow(estimate / truth - 1, 2); };
        CHECK_THAT(lt::bayes_estimate(rate, relative), near(8 / 6.18));
        const auto own_linex = [](double estimate, double truth) { return lt::linex{0.5}(estimate, truth); };
        CHECK_THAT(lt::bayes_estimate(rate, own_linex), near(20 * std::log1p(0.5 / 6.18)));
    }
}

TEST_CASE("a user's function has a full marginal, monotone or not") {
    const auto post = fluid_posteriors().front();
    const lt::posterior_law gap =
        post.marginal([](const lt::exponential& life) { return std::pow(life.rate() - 1.5, 2); });
    CHECK_THAT(mean(gap), near(variance(exact_rate) + std::pow(mean(exact_rate) - 1.5, 2)));
    CHECK_THAT(cdf(gap, 0.01), near(cdf(exact_rate, 1.6) - cdf(exact_rate, 1.4)));
    CHECK_THAT(pdf(gap, 0.25), near(pdf(exact_rate, 1.0) + pdf(exact_rate, 2.0)));
    CHECK_THAT(mean(post.marginal([](const lt::exponential& life) { return std::pow(life.rate(), -3); })),
               near(std::pow(6.18, 3) / (9 * 8 * 7)));

    const auto kies = lt::posterior<lt::kies>(support::turbocharger_test());
    const lt::posterior_law twice = kies.marginal([](const lt::kies& life) { return 2 * life.shape(); });
    CHECK_THAT(lt::hpd(twice).upper, near(2 * lt::hpd(kies.marginal(lt::shape)).upper));
    CHECK_THAT(median(kies.marginal([](const lt::kies& life) { return survival(life, 0.8); })),
               near(median(kies.marginal(lt::reliability{0.8}))));
}

TEST_CASE("the lognormal posterior is Student's t in the location, for a small sample and a condensed one") {
    for (const std::size_t size : {2U, 5U, 20'000U}) {
        std::mt19937_64 engine{size};
        const auto data = lt::type2_plan{size, size}.simulate(lt::lognormal{3, 0.7}, engine);
        const auto n = static_cast<double>(size);
        const auto [centre, squares] = support::log_moments{data.failures()};
        const double t = quantile(boost::math::students_t{n - 1}, 0.95) * std::sqrt(squares / (n - 1));
        const auto post = lt::posterior<lt::lognormal>(data);
        INFO(size);
        CHECK_THAT(quantile(post.marginal(lt::location), 0.95), near(centre + t / std::sqrt(n)));
        CHECK_THAT(median(post.marginal(lt::scale)),
                   near(std::sqrt(median(boost::math::inverse_gamma{(n - 1) / 2, squares / 2}))));
        CHECK_THAT(quantile(post.predictive(lt::future_failure{1, 1}), 0.95),
                   near(std::exp(centre + t * std::sqrt(1 + 1 / n))));
        CHECK_THROWS_AS(mean(post.predictive(lt::future_failure{1, 1})), lt::does_not_exist);
    }
}

TEST_CASE("normal, lognormal and joint priors, and a known parameter") {
    const lt::type2_censored data{{std::exp(1.0), std::exp(2.0), std::exp(4.5)}};
    const auto post =
        lt::posterior<lt::lognormal>(data, lt::location = lt::normal_prior{0, 2}, lt::scale = lt::known{1});
    CHECK_THAT(quantile(post.marginal(lt::location), 0.1),
               near(quantile(boost::math::normal{7.5 / 3.25, 1 / std::sqrt(3.25)}, 0.1)));
    CHECK(lt::equal_tailed(post.marginal(lt::scale)).lower == 1);
    CHECK_THAT(post.prior_description().back(), mentions("scale: known to be 1"));
    CHECK(lt::describe_prior(lt::exponential{1}) ==
          std::vector<std::string>{"rate: flat in its logarithm (the default)"});

    const auto prior = lt::posterior<lt::weibull>(lt::no_data{}, lt::shape = lt::uniform_prior{1, 3},
                                                  lt::scale = lt::lognormal_prior{2, 0.5});
    CHECK_THAT(mean(prior.marginal(lt::scale)), near(std::exp(2.125)));
    CHECK_THAT(quantile(prior.marginal(lt::shape), 0.25), near(1.5));

    const lt::joint_prior joint{[](double rate, double shape) { return std::log(rate) - rate - shape; }};
    const auto kies = lt::posterior<lt::kies>(support::turbocharger_test(), joint);
    CHECK_THAT(mean(kies.marginal(lt::rate)), near(0.30999252235));
    const auto product = lt::posterior<lt::kies>(support::turbocharger_test(), lt::rate = lt::gamma_prior{2, 1},
                                                 lt::shape = lt::gamma_prior{1, 1});
    CHECK_THAT(kies.log_marginal_likelihood(), near(product.log_marginal_likelihood()));
}

TEST_CASE("a location has its closed-form posterior, and reliability an atom at 1") {
    const lt::type2_censored test{{10.5, 11, 12.5, 14, 17}, 8};
    const auto post = lt::posterior<lt::two_parameter_exponential>(test);
    const auto below = [](double location) { return std::pow(1 + 8 * (10.5 - location) / 32, -4); };
    const lt::posterior_law location = post.marginal(lt::location);
    CHECK_THAT(cdf(location, 9), near(below(9)));
    CHECK_THAT(mean(location), near(10.5 - 4.0 / 3));
    CHECK(lt::hpd(location).upper == 10.5);
    CHECK_THAT(below(lt::hpd(location).lower), near(0.05));
    CHECK_THAT(cdf(post.marginal(lt::reliability{9}), 1 - 1e-12), near(below(9)));
    CHECK(lt::equal_tailed(post.marginal(lt::reliability{9})).upper == 1);
    CHECK(lt::hpd(post.marginal(lt::reliability{9})).upper == 1);
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::bayes_estimate(location, lt::general_entropy{0.5}); }),
               mentions("negative"));

    const auto truncated = lt::posterior<lt::left_truncated_exponential>(test, lt::conjugate_prior::non_informative());
    CHECK_THAT(cdf(truncated.marginal(lt::location), 9), near((below(9) - below(0)) / (1 - below(0))));
    CHECK_THROWS_AS(lt::bayes_estimate(truncated.marginal(lt::location), lt::general_entropy{1}), lt::does_not_exist);
}

TEST_CASE("bad priors are named") {
    const auto test = support::fluid_test();
    const auto message = [&](const auto&... priors) {
        return message_of<lt::invalid_input>([&] { return lt::posterior<lt::weibull>(test, priors...); });
    };
    CHECK_THAT(message(lt::location = lt::gamma_prior{1, 1}), mentions("one of: shape, scale"));
    CHECK_THAT(message(lt::rate = lt::gamma_prior{1, 1}, lt::scale = lt::known{1}), mentions("two priors"));
    CHECK_THAT(message(lt::conjugate_prior{1, 1, 1, 1}), mentions("a rate and a location"));
    CHECK_THAT(message(lt::shape = lt::uniform_prior{-2, -1}), mentions("is -1"));
    CHECK_THAT(message_of<lt::invalid_input>([] { return lt::gamma_prior{-1, 1}; }), mentions("is -1"));
    CHECK_THAT(
        message_of<lt::does_not_exist>([&] { return lt::posterior<lt::weibull>(test).log_marginal_likelihood(); }),
        mentions("proper prior"));
}

TEST_CASE("a law outlives its posterior, and threads that share it get the same answer") {
    const auto make = [] {
        return lt::posterior<lt::weibull>(lt::field_data{support::mixed_rows()}).marginal(lt::life_quantile{0.1});
    };
    const lt::posterior_law shared = make();
    std::vector<double> answers(4);
    std::vector<std::thread> threads;
    threads.reserve(answers.size());
    for (double& answer : answers) {
        threads.emplace_back([&] { answer = lt::hpd(shared).upper; });
    }
    for (std::thread& each : threads) {
        each.join();
    }
    CHECK(answers == std::vector<double>(4, lt::hpd(make()).upper));
}

}  // namespace posteriors
