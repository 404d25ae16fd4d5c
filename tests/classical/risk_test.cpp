#include <cmath>

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/special_functions/digamma.hpp>

#include "classical/fixtures.hpp"

namespace classical::risk {

// The rate of the fluid test is Gamma(a, b).
constexpr double a = 9;
constexpr double b = fluid_time_on_test;

lt::posterior_law rate() { return posterior_of(exponential, support::fluid_test()).marginal(lt::rate); }

TEST_CASE("the precautionary and weighted estimates are ratios of moments") {
    CHECK_THAT(lt::bayes_estimate(rate(), lt::precautionary{}), near(std::sqrt(a * (a + 1)) / b));
    CHECK_THAT(lt::bayes_estimate(rate(), lt::weighted_squared_error{}), near((a - 1) / b));
    CHECK_THAT(lt::bayes_estimate(rate(), lt::weighted_squared_error{2}), near((a - 2) / b));
    CHECK_THAT(lt::bayes_estimate(rate(), lt::weighted_squared_error{-0.5}), near((a + 0.5) / b));
    CHECK_THROWS_AS(lt::bayes_estimate(rate(), lt::weighted_squared_error{9}), lt::does_not_exist);
    const lt::posterior_law location = posterior_of(shifted, support::fluid_test()).marginal(lt::location);
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::bayes_estimate(location, lt::precautionary{}); }),
               mentions("can be negative"));
    CHECK(lt::precautionary{}(2, 5) == 4.5);
    CHECK(lt::weighted_squared_error{2}(1, 2) == 0.25);
}

TEST_CASE("the posterior risk of each estimate has its closed form") {
    const lt::posterior_law law = rate();
    const double middle = median(boost::math::gamma_distribution<>{a, 1 / b});
    CHECK_THAT(lt::posterior_risk(law), near(a / (b * b)));
    CHECK_THAT(lt::posterior_risk(law, lt::absolute_error{}),
               near(a / b * (1 - 2 * cdf(boost::math::gamma_distribution<>{a + 1, 1 / b}, middle))));
    CHECK_THAT(lt::posterior_risk(law, lt::linex{-1.5}), near(a * (-1.5 / b - std::log1p(-1.5 / b))));
    CHECK_THAT(lt::posterior_risk(law, lt::linex{1e-9}), near(a / (b * b) * 1e-18 / 2));
    CHECK_THAT(lt::posterior_risk(law, lt::general_entropy{1}), near(boost::math::digamma(a) - std::log(a - 1)));
    CHECK_THAT(lt::posterior_risk(law, lt::precautionary{}), near(2 * (std::sqrt(a * (a + 1)) - a) / b));
    CHECK_THAT(lt::posterior_risk(law, lt::weighted_squared_error{}), near(1 / b));
    CHECK_THAT(lt::posterior_risk(law, lt::weighted_squared_error{2}), near(1 / (a - 1)));
    CHECK_THAT(lt::posterior_risk(law, lt::squared_error{}, 2), near(a / (b * b) + std::pow(a / b - 2, 2)));
    CHECK_THAT(lt::posterior_risk(law, [](double estimate, double truth) { return 3 * std::pow(estimate - truth, 2); }),
               near(3 * a / (b * b)));
}

TEST_CASE("a risk may not exist where its estimate does") {
    // The mean life of two failures has a mean, but no variance.
    const lt::posterior_law life = posterior_of(exponential, lt::type2_censored{{1, 3}}).marginal(lt::mean_life{});
    CHECK_THAT(mean(life), near(4));
    CHECK_THROWS_AS(lt::posterior_risk(life), lt::does_not_exist);
    // With one it has no mean, but its logarithm has.
    const lt::posterior_law single = posterior_of(exponential, lt::type2_censored{{4.0}}).marginal(lt::mean_life{});
    CHECK_THROWS_AS(lt::posterior_risk(single, lt::linex{1}), lt::does_not_exist);
    CHECK_THROWS_AS(lt::posterior_risk(single, lt::absolute_error{}), lt::does_not_exist);
    CHECK_THAT(lt::posterior_risk(single, lt::general_entropy{1}), near(-boost::math::digamma(1.0)));
}

}  // namespace classical::risk
