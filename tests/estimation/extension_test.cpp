#include <array>
#include <cmath>

#include <boost/math/distributions/weibull.hpp>

#include "docs/gompertz.hpp"
#include "docs/one_shot_test.hpp"
#include "plain_quadrature.hpp"
#include "support/checks.hpp"
#include "support/samples.hpp"

namespace extension {

namespace lt = lifetest;
using support::near;

TEST_CASE("a user's distribution under a user's scheme gets fit, posterior and prediction") {
    const one_shot_test data{{{2, 20, 1}, {5, 20, 6}, {8, 20, 13}, {11, 20, 19}}};
    const auto log_likelihood = [&data](double rate, double growth) {
        double sum = 0;
        for (const auto& [age, fired, duds] : data.lots) {
            const double hazard = rate * std::expm1(growth * age) / growth;
            sum += duds * std::log(-std::expm1(-hazard)) - (fired - duds) * hazard;
        }
        return sum;
    };
    const gompertz best = lt::fit<gompertz>(data).distribution();
    const auto [rate, growth] = best.parameters();
    CHECK_THAT(log_likelihood(rate * 1.00001, growth), near(log_likelihood(rate * 0.99999, growth), 1e-13));
    CHECK_THAT(log_likelihood(rate, growth * 1.00001), near(log_likelihood(rate, growth * 0.99999), 1e-13));

    const auto post = lt::posterior<gompertz>(data, gompertz::growth = lt::gamma_prior{4, 12});
    const oracle::grid_posterior plain{
        oracle::log_grid(-16, 0, 32), oracle::log_grid(-9, 1, 30),
        [&](double a, double b) { return log_likelihood(a, b) - std::log(a) + 3 * std::log(b) - 12 * b; }};
    CHECK_THAT(mean(post.marginal(gompertz::growth)), near(plain.expect([](double, double b) { return b; })));
    CHECK_THAT(survival(post.predictive(lt::future_failure{1, 10}), 1),
               near(plain.expect([](double a, double b) { return std::exp(-10 * a * std::expm1(b) / b); })));
}

TEST_CASE("a Boost.Math distribution is fitted like our own") {
    using adapter = lt::boost_adapter<boost::math::weibull, 2>;
    const adapter model{{lt::parameter_spec{lt::shape}, lt::parameter_spec{lt::scale}}, {1, 1}};
    const auto test = support::turbocharger_test();
    CHECK_THAT(lt::fit(model, test).estimate(lt::shape), near(lt::fit<lt::weibull>(test).estimate(lt::shape)));
    CHECK_THAT(median(lt::posterior(model, test).predictive(lt::remaining_failure{30})),
               near(median(lt::posterior<lt::weibull>(test).predictive(lt::remaining_failure{30}))));
}

TEST_CASE("a scheme derived from a built-in one may give terms of another kind") {
    struct inspected_once : lt::type2_censored {
        using lt::type2_censored::type2_censored;
        [[nodiscard]] lt::likelihood likelihood() const {
            lt::likelihood_terms terms = lt::type2_censored::likelihood().terms();
            terms.cdfs.push_back({2, 1});
            return terms;
        }
    };
    // The posterior of the rate is rate e^(-4 rate) (1 - e^(-2 rate)).
    const auto post = lt::posterior<lt::exponential>(inspected_once{{1, 3}, 2});
    CHECK_THAT(mean(post.marginal(lt::rate)), near(2 * (1.0 / 64 - 1.0 / 216) / (1.0 / 16 - 1.0 / 36)));
}

}  // namespace extension
