#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/expint.hpp>

#include <lifetest/estimation/e_bayes.hpp>

#include "classical/fixtures.hpp"

namespace classical::e_bayes_estimates {

using lt::hyperprior;

// Under the prior Gamma(a, b), the rate of the fluid test is Gamma(r + a, time + b).
constexpr double r = 9;
constexpr double time = fluid_time_on_test;

lt::posterior_law law(double a, double b, const lt::any_scheme& data = support::fluid_test(),
                      const lt::quantity& wanted = lt::rate) {
    return posterior_of(exponential, data, lt::prior_set{}.add(lt::rate = lt::gamma_prior{a, b})).marginal(wanted);
}

double posterior_mean(double a, double b) { return mean(law(a, b)); }

TEST_CASE("E-Bayes estimates of an exponential rate have Han's closed forms") {
    const double c = GENERATE(0.5, 5.0, 1e4);
    const auto [u, v] = GENERATE(table<double, double>({{2, 3}, {0.5, 0.5}, {0.02, 40}}));
    const hyperprior a = hyperprior::beta(u, v);
    const double shape = r + u / (u + v);
    const double log = std::log1p(c / time);
    CHECK_THAT(lt::e_bayes({a, hyperprior::uniform(c)}, posterior_mean), near(shape * log / c));
    CHECK_THAT(lt::e_bayes({a, hyperprior::falling(c)}, posterior_mean),
               near(2 * shape * ((time + c) * log - c) / (c * c)));
    CHECK_THAT(lt::e_bayes({a, hyperprior::rising(c)}, posterior_mean), near(2 * shape * (c - time * log) / (c * c)));
}

TEST_CASE("any estimator has an E-Bayes mean, and so has its risk") {
    const double c = 3;
    const auto linex = [](double a, double b) { return lt::bayes_estimate(law(a, b), lt::linex{-2}); };
    const auto integral_of_log = [c](double from) { return (from + c) * std::log(from + c) - from * std::log(from); };
    CHECK_THAT(lt::e_bayes({lt::known{1}, hyperprior::uniform(c)}, linex),
               near((r + 1) * (integral_of_log(time) - integral_of_log(time - 2)) / (2 * c)));
    const auto risk = [](double a, double b) { return lt::posterior_risk(law(a, b)); };
    CHECK_THAT(lt::e_bayes({hyperprior::beta(1, 3), hyperprior::uniform(c)}, risk),
               near((r + 0.25) / (time * (time + c))));
    CHECK_THAT(lt::e_bayes({lt::known{1}, lt::known{2}}, posterior_mean), near((r + 1) / (time + 2)));
}

TEST_CASE("a test with no failure has E-Bayes estimates") {
    const lt::any_scheme none = lt::type1_censored{{}, 10, 5};
    CHECK_THAT(lt::e_bayes({hyperprior::uniform(1), hyperprior::uniform(5)},
                           [&](double a, double b) { return mean(law(a, b, none)); }),
               near(std::log1p(0.1) / 10));
    const double unit_median = boost::math::quadrature::gauss<double, 200>::integrate(
        [](double a) { return a < 0.01 ? 0 : boost::math::gamma_p_inv(a, 0.5); }, 0.0, 1.0);
    CHECK_THAT(lt::e_bayes({hyperprior::uniform(1), lt::known{2}},
                           [&](double a, double b) { return median(law(a, b, none)); }),
               near(unit_median / 52));
}

TEST_CASE("a hyperprior may be any proper density") {
    const lt::custom_prior steps{[](double x) { return x < 0.3 ? 0 : std::log(3.0); }, {0, 1}};
    CHECK_THAT(lt::e_bayes({steps, lt::known{1}}, posterior_mean), near((r + (0.045 + 3 * 0.455) / 2.4) / (time + 1)));
    CHECK_THAT(lt::e_bayes({lt::uniform_prior{1, 2}, lt::gamma_prior{1, 1}}, posterior_mean),
               near((r + 1.5) * std::exp(time) * boost::math::expint(1, time)));
    CHECK_THAT(message_of<lt::invalid_input>([] {
                   return hyperprior{lt::gamma_prior{0, 0}};
               }),
               mentions("integral of a hyperprior's density is inf"));
    CHECK_THROWS_AS(hyperprior::beta(0, 1), lt::invalid_input);
    CHECK_THROWS_AS(hyperprior::falling(-1), lt::invalid_input);
    CHECK_THROWS_AS(lt::e_bayes({lt::known{1}, lt::known{2}}, posterior_mean, 0), lt::invalid_input);
}

TEST_CASE("the hyperparameters of a Weibull law's two priors take few posteriors") {
    int calls = 0;
    const auto rate = [&calls](double a, double b, double c, double d) {
        ++calls;
        const auto priors =
            lt::prior_set{}.add(lt::rate = lt::gamma_prior{a, b}).add(lt::shape = lt::gamma_prior{c, d});
        return mean(posterior_of(weibull, support::turbocharger_test(), priors).marginal(lt::rate));
    };
    using rule = boost::math::quadrature::gauss<double, 7>;
    const auto given = [&](double a, double b) { return 6 * a * (1 - a) * 2 * (1 - b) * rate(a, b, a, b); };
    CHECK_THAT(
        lt::e_bayes({hyperprior::beta(2, 2), hyperprior::falling(1)},
                    [&](double a, double b) { return rate(a, b, a, b); }),
        near(rule::integrate([&](double a) { return rule::integrate([&](double b) { return given(a, b); }, 0.0, 1.0); },
                             0.0, 1.0)));
    calls = 0;
    lt::e_bayes({hyperprior::beta(2, 3), hyperprior::falling(1), hyperprior::beta(2, 3), hyperprior::rising(1)}, rate);
    CHECK(calls < 1000);
}

TEST_CASE("the E-Bayes integral is right in four variables, at a corner and at a pole") {
    const hyperprior flat = hyperprior::uniform(1);
    CHECK_THAT(lt::e_bayes({flat, flat, flat, flat},
                           [](double a, double b, double c, double d) { return std::exp(a + b + c + d); }),
               near(std::pow(std::numbers::e - 1, 4)));
    CHECK_THAT(lt::e_bayes({flat, flat}, [](double a, double b) { return 1 + std::pow((a - 0.5) * (b - 0.5), 2); }),
               near(1 + 1.0 / 144));
    CHECK_THAT(lt::e_bayes({flat}, [](double a) { return std::max(a, 0.998); }), near(0.998 + 0.002 * 0.001));
    CHECK_THAT(lt::e_bayes({flat}, [](double a) { return 1 / std::sqrt(a); }), near(2));
}

TEST_CASE("an E-Bayes estimate that cannot be had is refused") {
    const hyperprior flat = hyperprior::uniform(1);
    // The LINEX estimate needs b above 0.001.
    const auto linex = [](double a, double b) { return lt::bayes_estimate(law(a, b), lt::linex{-time - 0.001}); };
    CHECK_THAT(message_of<lt::does_not_exist>([&] {
                   return lt::e_bayes({flat, hyperprior::rising(2)}, linex);
               }),
               mentions("at the hyperparameters") && mentions("LINEX"));
    CHECK_THROWS_AS(lt::e_bayes({flat}, [](double a) { return 1 / a; }), lt::does_not_exist);
    const auto cut = [](double a) { return a > 1e-12 ? 1 / a : throw lt::does_not_exist{"too small"}; };
    CHECK_THROWS_AS(lt::e_bayes({flat}, cut), lt::not_converged);
    const auto noisy = [](double a) { return 1 + a + 1e-5 * std::sin(1e9 * a); };
    CHECK_THAT(message_of<lt::not_converged>([&] { return lt::e_bayes({flat}, noisy); }), mentions("larger tolerance"));
    CHECK_THAT(lt::e_bayes({flat}, noisy, 1e-3), near(1.5, 1e-3));
}

}  // namespace classical::e_bayes_estimates
