// Functions that declare nothing. Each expected value follows from the closed-form posterior of a complete lognormal
// sample: the location is Student's t, and the square of the scale inverse gamma.

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include <boost/math/distributions/inverse_gamma.hpp>
#include <boost/math/distributions/students_t.hpp>

#include "plain_quadrature.hpp"
#include "support/checks.hpp"
#include "support/log_moments.hpp"

namespace general_path {

namespace lt = lifetest;
using support::mentions;
using support::message_of;
using support::near;

const lt::type2_censored sample{{1, 2, 3, 12, 25, 46, 56, 68}};
const support::log_moments logs{sample.failures()};
const double standard_error = std::sqrt(logs.squares / 56);

double location_below(double x) { return cdf(boost::math::students_t{7}, (x - logs.mean) / standard_error); }
double location_quantile(double p) { return logs.mean + standard_error * quantile(boost::math::students_t{7}, p); }
double scale_below(double x) { return cdf(boost::math::inverse_gamma{3.5, logs.squares / 2}, x * x); }

template <std::invocable<double, double> F>
lt::posterior_law law_of_function(F f) {
    return lt::posterior<lt::lognormal>(sample).marginal(
        [f](const lt::lognormal& life) { return f(life.location(), life.scale()); });
}

TEST_CASE("a window in either parameter counts, however wide the conditional around it") {
    const double mean_scale = std::sqrt(logs.squares / 2) * 2 / std::tgamma(3.5);
    for (const lt::interval window : {lt::interval{3.3, 4.5}, lt::interval{2.9, 2.93}}) {
        CHECK_THAT(mean(law_of_function([window](double m, double s) { return s + (window.contains(m) ? 1 : 0); })),
                   near(mean_scale + location_below(window.upper) - location_below(window.lower)));
        CHECK_THAT(mean(law_of_function([window](double m, double s) { return m + (window.contains(s) ? 1 : 0); })),
                   near(logs.mean + scale_below(window.upper) - scale_below(window.lower)));
        CHECK_THAT(
            survival(law_of_function([window](double m, double /*s*/) { return window.contains(m) ? 1.0 : 0.0; }), 0.5),
            near(location_below(window.upper) - location_below(window.lower)));
    }
}

TEST_CASE("a function with level stretches and jumps has atoms") {
    const lt::posterior_law floored = law_of_function([](double m, double /*s*/) { return std::max(m, 2.5); });
    CHECK_THAT(cdf(floored, 2.5), near(location_below(2.5)));
    CHECK_THAT(quantile(floored, 0.1), near(2.5));
    CHECK_THAT(lt::hpd(floored).lower, near(2.5));
    CHECK_THAT(lt::hpd(floored).upper, near(location_quantile(0.95)));

    const lt::posterior_law indicator = law_of_function([](double /*m*/, double s) { return s > 2 ? 1.0 : 0.0; });
    CHECK_THAT(mean(indicator), near(1 - scale_below(2)));
    CHECK(quantile(indicator, 0.1) == 0);
    CHECK_THAT(quantile(indicator, 0.9), near(1));
}

TEST_CASE("a small step against the trend, which leaves samples in order, is found") {
    const lt::posterior_law law = law_of_function([](double m, double /*s*/) { return m > 2.6 ? m - 1e-3 : m; });
    CHECK_THAT(cdf(law, 2.5995), near(location_below(2.5995) + location_below(2.6005) - location_below(2.6)));
}

TEST_CASE("the shortest interval of a function that turns starts at its pole") {
    const lt::interval shortest =
        lt::hpd(law_of_function([](double m, double /*s*/) { return std::pow(m - logs.mean, 2); }));
    CHECK_THAT(shortest.lower, support::within(0, 1e-15));
    CHECK_THAT(shortest.upper, near(std::pow(location_quantile(0.975) - logs.mean, 2)));
}

TEST_CASE("a likelihood-ratio interval takes in a window") {
    const auto best = lt::fit<lt::lognormal>(sample);
    const lt::interval range = best.confidence_interval([](const lt::lognormal& life) {
        return life.location() + (life.location() > 2.7 && life.location() < 2.8 ? 10 : 0);
    });
    CHECK_THAT(range.lower, near(best.confidence_interval(lt::location).lower));
    CHECK_THAT(range.upper, near(12.8));
}

TEST_CASE("a lognormal hazard rises and then falls with the scale") {
    // By independent quadrature and a search of the profile.
    const lt::type2_censored test{{1, 1, 2, 3, 12, 25, 46, 56, 68}, 12};
    const auto known = lt::location = lt::known{3};
    CHECK_THAT(median(lt::posterior<lt::lognormal>(test, known).marginal(lt::hazard_rate{3})), near(0.050519026631));
    CHECK_THAT(lt::fit<lt::lognormal>(test, known).confidence_interval(lt::hazard_rate{3}).upper, near(0.051633905289));
}

TEST_CASE("without declarations, a divergence is numerical evidence, however far out it starts") {
    // Gamma(1 + 1 / shape) outgrows exp(30 / shape) only where the shape is below 1e-13.
    const lt::custom_prior inverse_gamma{[](double shape) { return -32 * std::log(shape) - 30 / shape; }};
    const auto post = lt::posterior<lt::weibull>(sample, lt::shape = inverse_gamma, lt::scale = lt::known{40});
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return mean(post.marginal(lt::mean_life{})); }),
               mentions("numerical evidence"));

    const oracle::opaque<lt::weibull> hidden{lt::weibull{1, 1}};
    const lt::field_data equal{{lt::failed_at(7, 3)}};
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::fit(hidden, equal); }), mentions("numerical evidence"));
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::posterior(hidden, equal); }),
               mentions("numerical evidence"));
}

TEST_CASE("an interval keeps its one finite end") {
    const auto post = lt::posterior<lt::loglogistic>(sample);
    const lt::posterior_law life = post.marginal(lt::mean_life{});
    const double infinite = cdf(post.marginal(lt::shape), 1);
    REQUIRE(infinite > 0.05);
    const lt::interval range = lt::equal_tailed(life);
    CHECK_THAT(cdf(life, range.lower), near(0.025));
    CHECK(range.upper == std::numeric_limits<double>::infinity());
    CHECK_THROWS_AS(quantile(life, 0.975), lt::does_not_exist);
    CHECK_THROWS_AS(lt::hpd(life), lt::does_not_exist);
    // With a little more room outside than the infinite means take, there is a bounded interval.
    const double level = 1 - 1.5 * infinite;
    const lt::interval shortest = lt::hpd(life, level);
    CHECK_THAT(cdf(life, shortest.upper) - cdf(life, shortest.lower), near(level));
    CHECK_THAT(pdf(life, shortest.upper), near(pdf(life, shortest.lower)));
}

}  // namespace general_path
