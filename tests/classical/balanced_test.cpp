#include <algorithm>
#include <cmath>

#include <boost/math/distributions/gamma.hpp>

#include <lifetest/estimation/balanced_loss.hpp>

#include "classical/fixtures.hpp"

namespace classical::balanced_losses {

// The rate of the fluid test is Gamma(a, b).
constexpr double a = 9;
constexpr double b = fluid_time_on_test;

lt::posterior_law rate(const lt::prior_set& priors = {}) {
    return posterior_of(exponential, support::fluid_test(), priors).marginal(lt::rate);
}

TEST_CASE("balanced estimates have their closed forms") {
    const lt::posterior_law law = rate();
    const double w = GENERATE(0.0, 0.3, 0.95, 1.0);
    const double t = 1.4;
    const auto under = [&](const auto& loss) { return lt::bayes_estimate(law, lt::balanced{loss, w, t}); };
    const auto mixed = [w](double at_target, double expected) { return w * at_target + (1 - w) * expected; };
    CHECK_THAT(under(lt::squared_error{}), near(mixed(t, a / b)));
    for (const double v : {-3.0, 0.5, 40.0}) {
        CHECK_THAT(under(lt::linex{v}), near(-std::log(mixed(std::exp(-v * t), std::pow(1 + v / b, -a))) / v));
    }
    CHECK_THAT(under(lt::linex{1e-12}), near(mixed(t, a / b)));
    CHECK_THAT(under(lt::general_entropy{1}), near(1 / mixed(1 / t, b / (a - 1))));
    CHECK_THAT(under(lt::precautionary{}), near(std::sqrt(mixed(t * t, a * (a + 1) / (b * b)))));
    CHECK_THAT(under(lt::weighted_squared_error{}), near(1 / mixed(1 / t, b / (a - 1))));
    CHECK_THAT(under(lt::weighted_squared_error{2}),
               near(mixed(1 / t, b / (a - 1)) / mixed(1 / (t * t), b * b / ((a - 1) * (a - 2)))));
    CHECK_THAT(under([](double x, double truth) { return lt::linex{0.5}(x, truth); }), near(under(lt::linex{0.5})));
}

TEST_CASE("under balanced absolute error the estimate is the target, held between two quantiles") {
    const lt::posterior_law law = rate();
    const boost::math::gamma_distribution<> exact{a, 1 / b};
    const auto own = [](double x, double truth) { return std::abs(x - truth); };
    const double t = GENERATE(0.5, 1.9, 2.3, 9.0);
    const double expected = std::clamp(t, quantile(exact, 0.3 / 0.8), quantile(exact, 0.5 / 0.8));
    CHECK_THAT(lt::bayes_estimate(law, lt::balanced{lt::absolute_error{}, 0.2, t}), near(expected));
    CHECK_THAT(lt::bayes_estimate(law, lt::balanced{own, 0.2, t}), near(expected));
    CHECK(lt::bayes_estimate(law, lt::balanced{lt::absolute_error{}, 0.5, t}) == t);
    CHECK_THAT(lt::bayes_estimate(law, lt::balanced{own, 0.9, t}), near(t));
}

TEST_CASE("a target may lie where the posterior has no weight") {
    const lt::posterior_law law = rate(lt::prior_set{}.add(lt::rate = lt::uniform_prior{1, 2}));
    const auto own = [](double x, double truth) { return (x - truth) * (x - truth); };
    CHECK_THAT(lt::bayes_estimate(law, lt::balanced{own, 0.5, 7}), near(3.5 + mean(law) / 2));
    const lt::posterior_law certain = rate(lt::prior_set{}.add(lt::rate = lt::known{2}));
    CHECK_THAT(lt::bayes_estimate(certain, lt::balanced{own, 0.25, 6}), near(3));
    CHECK_THAT(lt::bayes_estimate(certain, lt::balanced{lt::squared_error{}, 0.25, 6}), near(3));
}

TEST_CASE("the risk under a balanced loss has both parts") {
    const lt::balanced loss{lt::squared_error{}, 0.3, 1.4};
    CHECK_THAT(loss(2, 5), near(0.3 * 0.36 + 0.7 * 9));
    CHECK_THAT(lt::posterior_risk(rate(), loss), near(0.7 * a / (b * b) + 0.3 * 0.7 * std::pow(a / b - 1.4, 2)));
    CHECK_THAT(lt::posterior_risk(rate(), loss, 2), near(0.3 * 0.36 + 0.7 * (a / (b * b) + std::pow(a / b - 2, 2))));
}

TEST_CASE("a balanced estimate exists only if the plain one does, or the weight is 1") {
    const lt::posterior_law law = rate();
    CHECK_THROWS_AS(lt::bayes_estimate(law, lt::balanced{lt::linex{-5}, 0.99, 2}), lt::does_not_exist);
    CHECK_THROWS_AS(lt::posterior_risk(law, lt::balanced{lt::linex{-5}, 0.99, 2}, 2), lt::does_not_exist);
    CHECK_THROWS_AS(lt::bayes_estimate(law, lt::balanced{lt::general_entropy{9}, 0.5, 2}), lt::does_not_exist);
    CHECK(lt::bayes_estimate(law, lt::balanced{lt::linex{-5}, 1, 2}) == 2);
    CHECK(lt::posterior_risk(law, lt::balanced{lt::linex{-5}, 1, 2}) == 0);
    const lt::posterior_law location = posterior_of(shifted, support::fluid_test()).marginal(lt::location);
    CHECK_THROWS_AS(lt::bayes_estimate(location, lt::balanced{lt::precautionary{}, 0.5, 1}), lt::does_not_exist);
}

TEST_CASE("a balanced loss checks its weight and its target") {
    CHECK_THAT(message_of<lt::invalid_input>([] {
                   return lt::balanced{lt::linex{1}, 1.5, 2};
               }),
               mentions("weight of a balanced loss is 1.5"));
    CHECK_THROWS_AS((lt::balanced{lt::linex{1}, 0.5, std::nan("")}), lt::invalid_input);
    CHECK_THROWS_AS((lt::balanced{lt::general_entropy{1}, 0.5, -2}), lt::invalid_input);
}

}  // namespace classical::balanced_losses
