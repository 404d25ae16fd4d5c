#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/special_functions/trigamma.hpp>

#include <lifetest/lifetest.hpp>
#include <lifetest/models/jeffreys_prior.hpp>

#include "multivariate/figures.hpp"
#include "multivariate/own_laws.hpp"
#include "support/samples.hpp"

namespace joint_priors {

namespace lt = lifetest;
using any = lt::any_distribution;
using own_laws::hidden;
using own_laws::typical_sample;
using support::mentions;
using support::near;

std::string refusal(const auto& action) { return support::message_of<lt::invalid_input>(action); }

lt::covariate_data two_levels() {
    return {{lt::covariate::linear("x")},
            {{{0}, lt::type2_censored{typical_sample(lt::weibull{2, 1}, 8), 10}},
             {{1}, lt::type2_censored{typical_sample(lt::weibull{2, 0.4}, 8), 10}}}};
}

/// Poisson counts of 3, 5 and 8, each with a mean of its own.
struct three_counts {
    static auto parameter_list() {
        return std::array{lt::parameter_spec{lt::parameter{"a"}}, lt::parameter_spec{lt::parameter{"b"}},
                          lt::parameter_spec{lt::parameter{"c"}}};
    }
    static std::array<double, 3> parameters() { return {1, 1, 1}; }
    static double log_likelihood(std::span<const double> x) {
        return 3 * std::log(x[0]) + 5 * std::log(x[1]) + 8 * std::log(x[2]) - x[0] - x[1] - x[2];
    }
};

TEST_CASE("a joint prior takes any number of unknowns") {
    const lt::any_scheme fluid = support::fluid_test();
    const lt::joint_prior one{[](double rate) { return std::log(rate) - 2 * rate; }};
    CHECK_THAT(mean(lt::posterior(any{lt::exponential{1}}, fluid, one).marginal(lt::rate)), near(11 / 6.18));

    // The sum is then Gamma(19 + 2, 2), and the shares are Dirichlet(4, 6, 9).
    const lt::parameter b{"b"};
    const auto of_sum = [](double sum) { return 2 * std::log(sum) - sum; };
    const lt::joint_prior three{[=](double x, double y, double z) { return of_sum(x + y + z); }};
    const lt::joint_prior all{
        [=](std::span<const double> x) { return of_sum(x[0] + x[1] + x.back() * (x.size() > 2)); }};
    CHECK_THAT(mean(lt::posterior(three_counts{}, three).marginal(b)), near(10.5 * 6 / 19, 1e-6));
    CHECK_THAT(mean(lt::posterior(three_counts{}, all).marginal(b)), near(10.5 * 6 / 19, 1e-6));
    CHECK_THAT(mean(lt::posterior(three_counts{}, all, lt::parameter{"a"} = lt::known{1}).marginal(b)),
               near(8.5 * 6 / 15));

    const any weibull = lt::weibull{1, 1};
    const lt::joint_prior with_coefficient{
        [](auto shape, auto scale, auto effect) { return -shape - std::log(scale) - effect * effect / 2; }};
    const auto apart = lt::posterior(weibull, two_levels(), lt::shape = lt::gamma_prior{1, 1},
                                     lt::coefficient{"x"} = lt::normal_prior{0, 1});
    CHECK_THAT(mean(lt::posterior(weibull, two_levels(), with_coefficient).marginal(lt::coefficient{"x"})),
               near(mean(apart.marginal(lt::coefficient{"x"})), 1e-6));

    CHECK_THAT(refusal([&] { return lt::posterior(weibull, fluid, three); }), mentions("is 2, but must be 3"));
    CHECK_THAT(refusal([&] { return lt::posterior(three_counts{}, one); }), mentions("is 3, but must be 1"));
    CHECK_THAT(refusal([&] { return lt::posterior(any{lt::exponential{1}}, fluid, all, lt::rate = lt::known{1}); }),
               mentions("is 0"));
    CHECK(lt::joint_prior{[](auto... x) { return (x + ...); }}.log_density(1, 2) == 3);
}

TEST_CASE("a prior on a Weibull's rate works beside covariates and an unknown shape") {
    // A flat coefficient leaves the other level's scale free, and each rate can then be integrated out.
    const std::array samples{typical_sample(lt::weibull{2, 300}, 8), typical_sample(lt::weibull{2, 100}, 6)};
    const lt::covariate_data data{
        {lt::covariate::linear("x")},
        {{{0}, multivariate::complete(samples[0])}, {{1}, multivariate::complete(samples[1])}}};
    double total = 0;
    double shapes = 0;
    for (const auto& [k, weight] : oracle::log_grid(-4, 3, 14)) {
        std::array<double, 2> exposures{1000, 0};
        double log_density = (14 - 2) * std::log(k);
        for (const std::size_t x : {0U, 1U}) {
            for (const double time : samples[x]) {
                exposures[x] += std::pow(time, k);
                log_density += k * std::log(time);
            }
        }
        const double mass = weight * std::exp(log_density - 8.5 * std::log(exposures[0]) - 6 * std::log(exposures[1]));
        total += mass;
        shapes += mass * k;
    }
    const auto post = lt::posterior(any{lt::weibull{1, 1}}, data, lt::rate = lt::gamma_prior{0.5, 1000});
    CHECK_THAT(mean(post.marginal(lt::shape)), near(shapes / total, 1e-6));
}

constexpr lt::jeffreys_prior jeffreys;

/// The mean of the first parameter, under the Jeffreys prior and by plain quadrature with its known form.
void check_jeffreys(const auto& law, const lt::any_scheme& data, const oracle::grid_posterior::function& log_prior,
                    const std::vector<oracle::grid_point>& first, const std::vector<oracle::grid_point>& second) {
    using D = std::remove_cvref_t<decltype(law)>;
    const oracle::grid_posterior exact{first, second, [&](double a, double b) {
                                           return log_prior(a, b) + lt::log_likelihood(D{a, b}, data);
                                       }};
    const double expected = exact.expect([](double a, double /*b*/) { return a; });
    const lt::parameter tag = law.parameter_list().front().tag;
    CHECK_THAT(mean(lt::posterior(any{law}, data, jeffreys).marginal(tag)), near(expected));
    CHECK_THAT(mean(lt::posterior(hidden(law), data, jeffreys).marginal(tag)), near(expected));
}

TEST_CASE("the Jeffreys prior has its known forms, whether or not the law is declared") {
    const lt::any_scheme data = lt::type2_censored{typical_sample(lt::weibull{2, 1}, 20), 23};
    const auto positive = oracle::log_grid(-5, 4, 18);
    const auto real = oracle::grid({-6, -3, -2, -1, -0.5, 0, 0.5, 1, 2, 3, 6});
    check_jeffreys(
        lt::weibull{1, 1}, data, [](double, double scale) { return -std::log(scale); }, positive, positive);
    check_jeffreys(
        lt::lognormal{1, 1}, data, [](double, double s) { return -2 * std::log(s); }, real, positive);
    const auto of_gamma = [](double shape, double scale) {
        return std::log(shape * boost::math::trigamma(shape) - 1) / 2 - std::log(scale);
    };
    check_jeffreys(lt::gamma{1, 1}, data, of_gamma, positive, positive);
    const auto of_kies = [](double rate, double shape) { return -std::log(rate * shape); };
    check_jeffreys(lt::kies{1, 1}, support::turbocharger_test(), of_kies, positive, positive);
}

TEST_CASE("it is over the parameters that are not known") {
    const lt::any_scheme fluid = support::fluid_test();
    for (const any& law : {any{lt::exponential{1}}, hidden(lt::exponential{1})}) {
        CHECK_THAT(quantile(lt::posterior(law, fluid, jeffreys).marginal(lt::rate), 0.05),
                   near(quantile(boost::math::gamma_distribution<>{9, 1 / 4.18}, 0.05)));
    }
    const auto check = [&fluid](const auto& law, const lt::parameter_binding<lt::known>& fixed, const auto& exact) {
        const double expected = mean(lt::posterior(any{law}, fluid, fixed, exact).marginal(lt::reliability{0.3}));
        for (const any& each : {any{law}, hidden(law)}) {
            CHECK_THAT(mean(lt::posterior(each, fluid, lt::prior_set{}.add(jeffreys).add(fixed))
                                .marginal(lt::reliability{0.3})),
                       near(expected));
        }
    };
    check(lt::weibull{1, 1}, lt::scale = lt::known{0.5}, lt::shape = lt::gamma_prior{0, 0});
    check(lt::lognormal{1, 1}, lt::scale = lt::known{2}, lt::location = lt::uniform_prior{-1e3, 1e3});
    check(lt::two_parameter_exponential{1, 0}, lt::location = lt::known{0}, lt::scale = lt::gamma_prior{0, 0});
    check(lt::gamma{1, 1}, lt::scale = lt::known{1},
          lt::shape = lt::custom_prior{[](double k) { return std::log(boost::math::trigamma(k)) / 2; }, {1e-3, 1e3}});
}

/// The logarithm of the ratio of the prior's densities at two points.
double log_ratio(const any& law, const std::vector<double>& one, const std::vector<double>& other) {
    const lt::detail::family& family = *lt::detail::family_in(law);
    const lt::detail::matched_priors<> priors{family, family.facts().specs, lt::prior_set{}.add(jeffreys)};
    const auto log_density = [&priors](const std::vector<double>& values) {
        const std::vector<lt::detail::number> at(values.begin(), values.end());
        double sum = priors.log_coupling(at);
        for (std::size_t i = 0; i < at.size(); ++i) {
            sum += priors.entry(i).log_density(at[i]);
        }
        return sum;
    };
    return log_density(one) - log_density(other);
}

TEST_CASE("far out, its numerical form is right or unknown") {
    const auto lomax = [](double a, double scale) { return -std::log(scale * (a + 1) * std::sqrt(a * (a + 2))); };
    const any law = own_laws::lomax{1, 1};
    for (const double scale : {1e-200, 1e-6, 3.0, 1e6, 1e200}) {
        for (double log_shape = -14; log_shape < 40; log_shape += 1.3) {
            const double a = std::exp(log_shape);
            const double error = log_ratio(law, {a, scale}, {1, 1}) - lomax(a, scale) + lomax(1, 1);
            const bool is_usual = a > 0.1 && a < 100 && std::abs(std::log(scale)) < 20;
            CAPTURE(a, scale, error);
            CHECK((is_usual ? std::abs(error) < 1e-9 : !(std::abs(error) > 1e-6)));
        }
    }
    // With a third parameter, what is declared leaves a function of that alone.
    const lt::burr burr{1, 1, 1};
    CHECK_THAT(log_ratio(burr, {2, 30, 0.7}, {1, 1, 3}), near(log_ratio(hidden(burr), {2, 30, 0.7}, {1, 1, 3})));
}

TEST_CASE("it gives the posteriors of the Lomax and Lindley laws") {
    const lt::any_scheme heavy = multivariate::complete(typical_sample(own_laws::lomax{1.2, 1}, 60));
    const oracle::grid_posterior exact{oracle::log_grid(-3, 12, 30), oracle::log_grid(-5, 15, 40),
                                       [&](double a, double b) {
                                           return 100 + lt::log_likelihood(own_laws::lomax{a, b}, heavy) -
                                                  std::log(b * (a + 1) * std::sqrt(a * (a + 2)));
                                       }};
    CHECK_THAT(mean(lt::posterior(any{own_laws::lomax{1, 1}}, heavy, jeffreys).marginal(lt::reliability{2})),
               near(exact.expect([](double a, double b) { return std::pow(1 + 2 / b, -a); })));

    const lt::any_scheme few = multivariate::complete(typical_sample(own_laws::lindley{0.3}, 4));
    const oracle::grid_posterior of_rate{
        oracle::log_grid(-9, 2, 11), {{1, 1}}, [&](double rate, double) {
            const double information = 2 / (rate * rate) - 1 / ((1 + rate) * (1 + rate));
            return lt::log_likelihood(own_laws::lindley{rate}, few) + std::log(information) / 2;
        }};
    CHECK_THAT(mean(lt::posterior(any{own_laws::lindley{1}}, few, jeffreys).marginal(lt::rate)),
               near(of_rate.expect([](double rate, double) { return rate; })));
}

TEST_CASE("it leaves the coefficients their own priors, and its verdicts are exact for a declared law") {
    const any weibull = lt::weibull{1, 1};
    const auto effect = lt::coefficient{"x"} = lt::normal_prior{0, 1};
    const double expected =
        mean(lt::posterior(weibull, two_levels(), lt::shape = lt::gamma_prior{1, 0}, effect).marginal(lt::shape));
    for (const any& law : {weibull, hidden(lt::weibull{1, 1})}) {
        CHECK_THAT(mean(lt::posterior(law, two_levels(), jeffreys, effect).marginal(lt::shape)), near(expected, 1e-6));
    }
    const std::string reason = support::message_of<lt::does_not_exist>([&] {
        return lt::posterior(weibull, multivariate::complete({2, 2}), jeffreys);
    });
    CHECK_THAT(reason, mentions("improper") && !mentions("numerical evidence"));
}

TEST_CASE("no figure is given where its posterior runs on towards a law with a sharp end") {
    const lt::any_scheme data = lt::type2_censored{typical_sample(lt::weibull{2, 300}, 15), 17};
    CHECK_THROWS_AS(lt::posterior(any{lt::generalized_gamma{1, 1, 1}}, data, jeffreys), lt::does_not_exist);
    CHECK_THROWS_AS(lt::posterior(any{lt::exponentiated_weibull{1, 1, 1}}, data, jeffreys), lt::not_converged);
}

TEST_CASE("it is refused where one life has no regular information") {
    const lt::any_scheme fluid = support::fluid_test();
    const auto of = [&fluid](const any& law, const auto&... others) {
        return refusal([&] { return lt::posterior(law, fluid, jeffreys, others...); });
    };
    CHECK_THAT(of(lt::two_parameter_exponential{1, 0}), mentions("the location must then be known"));
    CHECK_THAT(of(lt::defective{lt::weibull{1, 1}, 0.5}), mentions("must be a single one"));
    CHECK_THAT(of(lt::weibull{1, 1}, lt::shape = lt::gamma_prior{1, 1}), mentions("a prior of its own"));
    CHECK_THAT(refusal([] { return lt::posterior(three_counts{}, jeffreys); }), mentions("life(values)"));
}

}  // namespace joint_priors
