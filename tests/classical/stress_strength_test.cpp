#include <cmath>
#include <random>
#include <vector>

#include <boost/math/distributions/beta.hpp>
#include <boost/math/distributions/normal.hpp>

#include "classical/fixtures.hpp"

namespace classical::stress_strength {

TEST_CASE("the reliability of known laws has its closed forms, also far in the tails") {
    CHECK_THAT(lt::stress_strength(lt::exponential{1}, lt::exponential{3}), near(0.75));
    CHECK_THAT(lt::stress_strength(lt::weibull{3, 2}, lt::weibull{3, 1}), near(8.0 / 9));
    CHECK_THAT(lt::stress_strength(lt::two_parameter_exponential{2, 3}, lt::exponential{1}),
               near(1 - std::exp(-3.0) / 3));
    CHECK_THAT(lt::stress_strength(lt::defective{exponential, 0.4}, exponential), near(0.8));
    for (const double spread : {1e-4, 0.3, 5.0}) {
        for (const double margin : {-7.0, -0.5, 2.0}) {
            const lt::lognormal strength{margin * std::hypot(spread, 0.4), spread};
            CHECK_THAT(lt::stress_strength(strength, lt::lognormal{0, 0.4}), near(cdf(boost::math::normal{}, margin)));
        }
    }
}

// The times on test are 60 with four failures, and 16 with three.
const lt::any_scheme strengths = lt::type2_censored{{2, 4, 6, 12}, 7};
const lt::any_scheme stresses = lt::type2_censored{{1, 3, 4}, 5};

TEST_CASE("for two exponential fits, the log odds are a difference of log rates") {
    const auto found = lt::stress_strength(fit_to(exponential, strengths), fit_to(exponential, stresses));
    const double odds = (3.0 / 16) / (4.0 / 60);
    const double error = std::sqrt(1.0 / 3 + 1.0 / 4);
    CHECK_THAT(found.estimate(), near(odds / (1 + odds)));
    CHECK_THAT(found.standard_error(), near(error * odds / std::pow(1 + odds, 2), 1e-7));
    const double least = odds * std::exp(-error * quantile(boost::math::normal{}, 0.9));
    CHECK_THAT(found.wald().lower_bound(0.9), near(least / (1 + least), 1e-7));
}

TEST_CASE("the Wald interval of two different laws covers in large samples") {
    constexpr int runs = 300;
    const lt::any_distribution strength = lt::weibull{4, 3};
    const lt::any_distribution stress = lt::lognormal{0.3, 0.4};
    const double truth = lt::stress_strength(strength, stress);
    const std::vector<double> covered = shares(runs, [&](std::mt19937_64& engine) {
        const ml_fit first = fit_to(weibull, lt::type2_plan{100, 70}.simulate(strength, engine));
        const ml_fit second = fit_to(lognormal, lt::type2_plan{80, 80}.simulate(stress, engine));
        return std::vector<bool>{lt::stress_strength(first, second).wald().two_sided(0.8).contains(truth)};
    });
    CHECK_THAT(covered[0], is_share(0.8, runs));
}

/// With gamma rates, the stress's share of their two gamma variables is beta.
double exact_quantile(double p, double stress_shape, double stress_time, double strength_shape, double strength_time) {
    const double share = quantile(boost::math::beta_distribution<>{stress_shape, strength_shape}, p);
    return share / stress_time / (share / stress_time + (1 - share) / strength_time);
}

TEST_CASE("the posterior law of two exponentials is a transformed beta") {
    const lt::posterior_law law =
        lt::stress_strength(posterior_of(exponential, strengths), posterior_of(exponential, stresses));
    CHECK(law.name() == "the stress-strength reliability");
    CHECK_THAT(median(law), near(exact_quantile(0.5, 3, 16, 4, 60)));
    CHECK_THAT(lt::at_least(law, 0.95).lower, near(exact_quantile(0.05, 3, 16, 4, 60)));
}

TEST_CASE("a prior on a conjugate rate carries over") {
    // With one known shape, Weibull lives are exponential in their squares: the times on test are 632 and 58.
    const auto priors = lt::prior_set{}.add(lt::shape = lt::known{2}).add(lt::rate = lt::gamma_prior{2, 10});
    const lt::posterior_law law =
        lt::stress_strength(posterior_of(weibull, strengths, priors), posterior_of(weibull, stresses, priors));
    CHECK_THAT(quantile(law, 0.1), near(exact_quantile(0.1, 5, 68, 6, 642)));
}

TEST_CASE("with four unknowns, the law agrees with pairs of draws") {
    constexpr std::size_t count = 2000;
    std::mt19937_64 engine{11};
    const auto priors = lt::prior_set{}.add(lt::shape = lt::gamma_prior{6, 2}).add(lt::rate = lt::gamma_prior{2, 4});
    const auto strength = posterior_of(weibull, lt::type2_plan{20, 15}.simulate(lt::weibull{3, 1.5}, engine), priors);
    const auto stress = posterior_of(lognormal, lt::type2_plan{20, 20}.simulate(lt::lognormal{0, 0.4}, engine));
    const lt::posterior_law law = lt::stress_strength(strength, stress);
    const auto of_strength = strength.draws(count, engine);
    const lt::posterior_law drawn = lt::stress_strength(of_strength, stress.draws(count, engine));
    CHECK_THAT(mean(law), within(mean(drawn), 4 * std::sqrt(variance(drawn) / count)));
    CHECK_THAT(cdf(drawn, quantile(law, 0.1)), is_share(0.1, count));
    CHECK_THROWS_AS(lt::stress_strength(of_strength, stress.draws(3, engine)), lt::invalid_input);
    CHECK_THAT(message_of<lt::invalid_input>(
                   [&] { return lt::stress_strength(lt::posterior(exponential, two_suppliers()), stress); }),
               mentions("pass draws"));
}

}  // namespace classical::stress_strength
