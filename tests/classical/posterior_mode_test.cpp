#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

#include <lifetest/estimation/posterior_mode.hpp>

#include "classical/gamma_models.hpp"

namespace classical::modes {

constexpr double time = fluid_time_on_test;
constexpr double unbounded = std::numeric_limits<double>::infinity();

/// The failures of the turbochargers as a complete sample, with the hazard rate exp(shape t).
struct growing_hazard {
    lt::type2_censored test = support::turbocharger_test();

    static constexpr auto parameter_list() {
        return std::array{lt::parameter_spec{lt::rate}, lt::parameter_spec{lt::shape}};
    }
    static std::array<double, 2> parameters() { return {1, 1}; }
    [[nodiscard]] double log_likelihood(std::span<const double> at) const {
        double sum = 0;
        for (const double t : test.failures()) {
            sum += std::log(at[0]) + at[1] * t - at[0] * (std::expm1(at[1] * t) / at[1]);
        }
        return sum;
    }
};

double rate_under(const lt::prior_set& prior, const lt::any_scheme& data = support::fluid_test()) {
    return lt::posterior_mode(posterior_of(exponential, data, prior), lt::rate);
}

TEST_CASE("the mode is that of the parameter, and not of its logarithm") {
    CHECK_THAT(rate_under({}), near(8 / time));
    const auto post = posterior_of(exponential, support::fluid_test(), priors(lt::rate = lt::gamma_prior{3, 2}));
    CHECK_THAT(lt::posterior_mode(post, lt::reliability{0.5}), near(std::exp(-0.5 * 11 / (time + 2))));
    CHECK_THAT(lt::posterior_mode(post, [](const lt::any_distribution& life) { return median(life); }),
               near(std::log(2.0) * (time + 2) / 11));
    CHECK_THAT(rate_under(priors(lt::rate = lt::gamma_prior{1.01, 1}), lt::type1_censored{{}, 10, 5}), near(0.01 / 51));
    CHECK(rate_under(priors(lt::rate = lt::known{2})) == 2);
}

TEST_CASE("the mode is in the scale or in the rate, whichever the prior names") {
    const lt::type2_censored test = support::fluid_test();
    CHECK_THAT(lt::posterior_mode(posterior_of(weibull, test, priors(lt::shape = lt::known{1})), lt::scale),
               near(time / 10));
    CHECK_THAT(
        lt::posterior_mode(
            posterior_of(weibull, test, priors(lt::shape = lt::known{1}, lt::rate = lt::gamma_prior{0, 0})), lt::scale),
        near(time / 8));
    const auto post =
        posterior_of(weibull, test, priors(lt::rate = lt::gamma_prior{2, 1}, lt::shape = lt::gamma_prior{3, 0.5}));
    const weibull_top expected{test, 1, 1, 2, 0.5};
    CHECK_THAT(lt::posterior_mode(post, lt::rate), near_wide(expected.rate));
    CHECK_THAT(lt::posterior_mode(post, lt::shape), near_wide(expected.shape));
}

TEST_CASE("a mode may lie at an end of the prior, near one, or at a corner") {
    CHECK(rate_under(priors(lt::rate = lt::uniform_prior{1, 2})) == 2);
    CHECK(rate_under(priors(lt::rate = lt::uniform_prior{0, 0.3})) == 0.3);
    CHECK(rate_under(priors(lt::rate = lt::uniform_prior{3, unbounded})) == 3);
    for (const double upper : {9 / time, 2.154, 2.2, 1e9}) {
        CHECK_THAT(rate_under(priors(lt::rate = lt::uniform_prior{1, upper})), near(9 / time));
    }
    const lt::custom_prior pointed{[](double x) { return -30 * std::abs(x - 1); }};
    const auto post =
        posterior_of(weibull, support::fluid_test(), priors(lt::rate = lt::gamma_prior{2, 1}, lt::shape = pointed));
    CHECK_THAT(lt::posterior_mode(post, lt::shape), near(1));
    CHECK_THAT(lt::posterior_mode(post, lt::rate), near(10 / (time + 1)));
}

TEST_CASE("a mode may lie at a threshold") {
    const auto post = posterior_of(shifted, support::fluid_test());
    CHECK(lt::posterior_mode(post, lt::location) == 0.01);
    CHECK_THAT(lt::posterior_mode(post, lt::scale), near((time - 12 * 0.01) / 10));
    const auto cut = posterior_of(lt::left_truncated_exponential{1, 0}, support::fluid_test(),
                                  priors(lt::conjugate_prior{1, 2, 3, 0.005}));
    CHECK(lt::posterior_mode(cut, lt::location) == 0.005);
    CHECK_THAT(lt::posterior_mode(cut, lt::rate), near(10 / (time - 12 * 0.005 + 2)));
}

TEST_CASE("a mode may lie where a threshold passes an inspection") {
    // With the location at 3, the numbers of whole intervals survived are geometric, and add up to 50.
    const lt::field_data rows{{lt::failed_between(3, 4), lt::failed_between(4, 5, 2), lt::failed_between(7, 8),
                               lt::failed_between(8, 9), lt::failed_between(9, 10), lt::censored_at(14, 3)}};
    const auto post = posterior_of(shifted, rows, priors(lt::scale = lt::uniform_prior{0, 100}));
    CHECK_THAT(lt::posterior_mode(post, lt::location), near(3));
    CHECK_THAT(lt::posterior_mode(post, lt::scale), near(1 / std::log(56.0 / 50)));
}

TEST_CASE("a corner that runs across the parameters gives no false mode") {
    const lt::joint_prior ordered{[](double shape, double scale) { return -20 * std::abs(shape - 2 * scale); }};
    const auto post = posterior_of(weibull, support::turbocharger_test(), priors(ordered));
    CHECK_THROWS_AS(lt::local_posterior_mode(post, lt::shape), lt::not_converged);
}

TEST_CASE("the higher of two peaks is the mode") {
    const lt::custom_prior two{
        [](double x) { return std::log(std::exp(-4 * (x - 1) * (x - 1)) + 1.5 * std::exp(-30 * (x - 4) * (x - 4))); }};
    CHECK_THAT(rate_under(priors(lt::rate = two), lt::no_data{}), near(4));
}

TEST_CASE("the mode takes any number of unknowns, and conditions") {
    CHECK_THAT(lt::posterior_mode(lt::posterior(three_rates{}), three_rates::ratio), near(5.0 / 2 * 8 / 50 * 700 / 13));
    // Under flat priors it is the maximum of the likelihood.
    const auto post = lt::posterior(lognormal, motors(), priors(lt::scale = lt::uniform_prior{0, unbounded}));
    const auto best = lt::fit(lognormal, motors());
    CHECK_THAT(lt::posterior_mode(post.at({170}), lt::life_quantile{0.1}),
               near(best.at({170}).estimate(lt::life_quantile{0.1})));
}

TEST_CASE("a density that is highest at an open end has no mode") {
    const lt::type1_censored none{{}, 10, 5};
    for (const double a : {0.5, 1.0}) {
        const auto post = posterior_of(exponential, none, priors(lt::rate = lt::gamma_prior{a, 1}));
        CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::posterior_mode(post, lt::rate); }),
                   mentions("as the rate falls to 0"));
        CHECK_THROWS_AS(lt::local_posterior_mode(post, lt::rate), lt::does_not_exist);
    }
    CHECK_THROWS_AS(rate_under(priors(lt::rate = lt::uniform_prior{1, 2}), lt::no_data{}), lt::not_converged);
}

TEST_CASE("a density with no bound far from its mass has only a local mode") {
    const lt::type2_censored test = support::turbocharger_test();
    const auto refusal = [](const auto& post) {
        return message_of<lt::does_not_exist>([&] { return lt::posterior_mode(post, lt::shape); });
    };
    // The likelihood has a limit as the shape falls to 0, so the prior decides.
    const auto growing = [](double a) {
        return lt::posterior(growing_hazard{}, lt::rate = lt::gamma_prior{2, 1}, lt::shape = lt::gamma_prior{a, 1});
    };
    CHECK_THAT(refusal(growing(0.9)), mentions("no bound as the shape falls to 0") && mentions("local_posterior_mode"));
    CHECK(lt::posterior_mode(growing(1), lt::rate) == lt::local_posterior_mode(growing(1), lt::rate));
    const auto delayed = posterior_of(lt::three_parameter_weibull{1, 1, 0}, test,
                                      priors(lt::scale = lt::gamma_prior{2, 1}, lt::shape = lt::gamma_prior{2, 1}));
    CHECK_THAT(refusal(delayed), mentions("no bound where the location is 0.16"));

    // Under 1 / (shape scale), both partial derivatives vanish at the local mode.
    const auto post = posterior_of(weibull, test);
    CHECK_THAT(refusal(post), mentions("has no bound"));
    const double shape = lt::local_posterior_mode(post, lt::shape);
    const double scale = lt::local_posterior_mode(post, lt::scale);
    std::array<double, 3> sums{};
    for (std::size_t i = 0; i < 40; ++i) {
        const double z = std::log((i < 25 ? test.failures()[i] : test.end_time()) / scale);
        sums = {sums[0] + std::exp(shape * z), sums[1] + z * std::exp(shape * z), sums[2] + (i < 25 ? z : 0)};
    }
    CHECK_THAT(sums[0], near(25 + 1 / shape));
    CHECK_THAT(sums[1] - sums[2], near(24 / shape));
}

}  // namespace classical::modes
