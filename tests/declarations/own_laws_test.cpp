// The ways to write a law and to declare its form, each against a built-in law or a closed form.

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/tools/minima.hpp>

#include <lifetest/literature.hpp>

#include "declarations/own_laws.hpp"
#include "estimation/plain_quadrature.hpp"
#include "support/catch.hpp"
#include "support/checks.hpp"

namespace own_laws_test {

namespace lt = lifetest;
using declarations::bearings;
using declarations::own_weibull;
using declarations::shape_and_scale;
using std::exp, std::expm1, std::log, std::pow;
using support::mentions;
using support::message_of;
using support::near;

inline constexpr lt::parameter alpha{"alpha"};
inline constexpr lt::parameter theta{"theta"};

/// Two laws that are the same, with their parameters in the same order.
void check_same_answers(const lt::any_distribution& own, const lt::any_distribution& ours, const lt::any_scheme& data,
                        double time) {
    const auto figures = [&](const lt::any_distribution& model) {
        lt::prior_set priors;
        for (std::size_t i = 0; i < model.parameters().size(); ++i) {
            priors.add(model.parameter_list()[i].tag = lt::gamma_prior{4, 4 / ours.parameters()[i]});
        }
        const auto best = lt::fit(model, data);
        const auto post = lt::posterior(model, data, priors);
        return std::array{best.log_likelihood(),
                          best.estimate(model.parameter_list().front().tag),
                          best.confidence_interval(lt::life_quantile{0.1}).lower,
                          post.log_marginal_likelihood(),
                          mean(post.marginal(model.parameter_list().back().tag)),
                          lt::hpd(post.marginal(lt::reliability{time})).lower,
                          median(post.marginal(lt::hazard_rate{time})),
                          median(post.marginal(lt::life_quantile{0.1})),
                          median(post.predictive(lt::future_failure{2, 3})),
                          median(post.predictive(lt::remaining_life{time}))};
    };
    const auto [found, expected] = std::array{figures(own), figures(ours)};
    for (std::size_t i = 0; i < found.size(); ++i) {
        INFO("figure " << i);
        CHECK_THAT(found[i], near(expected[i]));
    }
}

struct weibull_by_cdf : shape_and_scale, lt::cdf_model<weibull_by_cdf> {
    using two_parameters::two_parameters;
    [[nodiscard]] double cdf(double x) const { return 1 - exp(-pow(x / b, a)); }
    [[nodiscard]] double pdf(double x) const { return a / b * pow(x / b, a - 1) * exp(-pow(x / b, a)); }
};

struct gompertz_by_hazard : declarations::two_parameters<alpha, theta>, lt::hazard_model<gompertz_by_hazard> {
    using two_parameters::two_parameters;
    static constexpr lt::parameter proportional_hazard() { return theta; }
    [[nodiscard]] double hazard(double x) const { return b * exp(a * x); }
};

TEST_CASE("a law from its cdf and density, or from its hazard alone") {
    check_same_answers(weibull_by_cdf{2, 80}, lt::weibull{2, 80}, bearings(), 50);
    check_same_answers(gompertz_by_hazard{0.02, 0.005}, lt::gompertz{0.02, 0.005}, bearings(), 50);
    check_same_answers(declarations::own_chen{0.4, 0.005}, lt::chen{0.4, 0.005}, bearings(), 50);
    CHECK_THAT(quantile(weibull_by_cdf{2, 80}, 0.3), near(80 * std::sqrt(-log(0.7)), 1e-14));
    CHECK_THAT(cumulative_hazard(gompertz_by_hazard{0.5, 3}, 4), near(6 * expm1(2), 1e-14));
}

TEST_CASE("a proportional reversed hazard is conjugate for complete and left-censored data") {
    const lt::field_data data{{lt::failed_at(0.4), lt::failed_at(1.1), lt::failed_at(2.5), lt::failed_before(0.3, 2)}};
    const auto fall = [](double x) { return -log(-expm1(-x)); };
    const double exposure = 1 + fall(0.4) + fall(1.1) + fall(2.5) + 2 * fall(0.3);
    const auto law =
        lt::posterior<lt::generalized_exponential>(data, lt::shape = lt::gamma_prior{2, 1}, lt::rate = lt::known{1})
            .marginal(lt::shape);
    CHECK_THAT(quantile(law, 0.1), near(quantile(boost::math::gamma_distribution<>{5, 1 / exposure}, 0.1)));
    CHECK_THAT(bayes_estimate(law, lt::linex{1}), near(5 * std::log1p(1 / exposure)));
    const lt::generalized_exponential life{1.5, 1};
    check_same_answers(life, oracle::opaque<lt::generalized_exponential>{life}, data, 1);
}

/// H = (rate x)^shape, which is not proportional to the parameter that is called the rate.
struct weibull_by_rate : declarations::two_parameters<lt::shape, lt::rate>, lt::hazard_model<weibull_by_rate> {
    using two_parameters::two_parameters;
    [[nodiscard]] double rate_power() const { return a; }
    [[nodiscard]] double log_hazard(double x) const { return log(a / x) + log_cumulative_hazard(x); }
    [[nodiscard]] double log_cumulative_hazard(double x) const { return a * log(b * x); }
};

TEST_CASE("a power of a parameter that is itself called the rate") {
    CHECK_THAT(median(lt::posterior<weibull_by_rate>(bearings()).marginal(lt::rate)),
               near(1 / median(lt::posterior<lt::weibull>(bearings()).marginal(lt::scale))));
}

struct log_odds {
    static double value(double t) { return log(t / (1 - t)); }
    static double slope(double t) { return 1 / (t * (1 - t)); }
    static double inverse(double y) { return 1 / (1 + exp(-y)); }
    static lt::interval support() { return {0, 1}; }
};

struct own_logistic : lt::hazard_model<own_logistic> {
    static lt::interval support() { return lt::plain_time::support(); }
    static double log_hazard(double z) { return -lt::log_math::log1p_exp(-z); }
    static double log_cumulative_hazard(double z) { return lt::log_math::log_log1p_exp(z); }
    static double inverse_log_cumulative_hazard(double log_h) { return lt::log_math::log_expm1_exp(log_h); }
};

template <lt::tail_order Upper>
struct logistic_with_tails : own_logistic {
    static lt::tail_orders_of_variable tails() { return {lt::tail_order::like_logistic, Upper}; }
};

template <lt::life_distribution Z>
using on_log_time = lt::location_scale_law<lt::log_time, Z, lt::as_inverse_scale<alpha>, lt::as_exp_location<theta>>;

TEST_CASE("a location-scale law with our parts or a user's") {
    using extreme = lt::smallest_extreme_value_variable<>;
    using own_kies = lt::location_scale_law<log_odds, extreme, lt::as_rate<theta>, lt::as_inverse_scale<alpha>>;
    using declared = on_log_time<logistic_with_tails<lt::tail_order::like_logistic>>;
    const lt::field_data rows{{lt::failed_at(0.21), lt::failed_at(0.34, 2), lt::failed_between(0.4, 0.55),
                               lt::failed_before(0.3), lt::failed_at(0.62), lt::censored_at(0.7, 3)}};
    for (const lt::any_scheme& data : {lt::any_scheme{rows}, lt::any_scheme{lt::type2_censored{{0.2, 0.3, 0.5}, 6}}}) {
        check_same_answers(on_log_time<extreme>{2, 0.6}, lt::weibull{2, 0.6}, data, 0.4);
        check_same_answers(own_kies{1, 1.2}, lt::kies{1, 1.2}, data, 0.4);
        check_same_answers(on_log_time<own_logistic>{3, 0.5}, lt::loglogistic{3, 0.5}, data, 0.4);
        check_same_answers(declared{3, 0.5}, lt::loglogistic{3, 0.5}, data, 0.4);
    }
    // Declared tails give the reason, and not just evidence.
    CHECK_THAT(message_of<lt::does_not_exist>(
                   [&] { return mean(lt::posterior<declared>(rows).marginal(lt::life_quantile{0.1})); }),
               mentions("diverges as the alpha falls to 0"));
    CHECK_THAT(message_of<lt::invalid_input>(
                   [&] { return lt::fit<on_log_time<logistic_with_tails<lt::tail_order::like_normal>>>(rows); }),
               mentions("as its tails() declares"));
}

TEST_CASE("a complete normal sample predicts by Student's law, at any size of the times") {
    const double unit = GENERATE(1e-6, 1.0, 1e8);
    const lt::type2_censored data{{unit, 2 * unit, 4 * unit, 9 * unit}};
    const auto next = lt::posterior<lt::normal>(data).predictive(lt::future_failure{1, 1});
    const double spread = std::sqrt(38.0 / 3 * 1.25) * unit;
    CHECK_THAT(lt::fit<lt::normal>(data).estimate(lt::scale), near(std::sqrt(9.5) * unit));
    CHECK_THAT(quantile(next, 0.05), near(4 * unit + spread * quantile(boost::math::students_t{3}, 0.05)));
    CHECK_THAT(variance(next), near(3 * spread * spread));
    const auto fewer = lt::posterior<lt::normal>(lt::type2_censored{{unit, 2 * unit, 4 * unit}});
    CHECK_THROWS_AS(variance(fewer.predictive(lt::future_failure{1, 1})), lt::does_not_exist);
}

TEST_CASE("a divergence along a curved ridge is found") {
    const auto diverges = [](const lt::posterior_law& law) {
        return message_of<lt::does_not_exist>([&] { return mean(law); });
    };
    CHECK_THAT(diverges(lt::posterior<own_weibull>(bearings()).predictive(lt::remaining_failure{22})),
               mentions("as the shape falls"));
    CHECK_THAT(diverges(lt::posterior<lt::exponentiated_weibull>(bearings(), lt::shape = lt::known{1})
                            .predictive(lt::future_failure{1, 1})),
               mentions("by numerical evidence"));
}

TEST_CASE("where the general path cannot tell, it names the parameter, and its advice works") {
    std::vector<double> times;
    while (times.size() < 2000) {
        times.push_back(quantile(lt::weibull{2, 80}, (static_cast<double>(times.size()) + 0.5) / 2000));
    }
    const lt::type2_censored many{times};
    const auto next_mean = [](const auto& post) { return mean(post.predictive(lt::future_failure{1, 1})); };
    const std::string message =
        message_of<lt::not_converged>([&] { return next_mean(lt::posterior<own_weibull>(many)); });
    CHECK_THAT(message, mentions("as the shape falls. Give the shape a prior with a lower bound"));
    const auto bounded = lt::shape = lt::uniform_prior{0.1, lt::detail::infinity};
    CHECK_THAT(next_mean(lt::posterior<own_weibull>(many, bounded)),
               near(next_mean(lt::posterior<lt::weibull>(many, bounded))));
}

TEST_CASE("a tail index is heeded for order statistics and for the mean life") {
    const auto post = [](double least_shape) {
        return lt::posterior<lt::lomax>(bearings(), lt::shape = lt::uniform_prior{least_shape, 50},
                                        lt::scale = lt::known{400});
    };
    // The second of three has the tail index 2 shape, and the mean scale (1 / ((1 - 1 / 3s) (1 - 1 / 2s)) - 1).
    const auto own_target = [](const lt::lomax& life) { return lt::order_statistic{life, 2, 3}; };
    CHECK_THROWS_AS(mean(post(0.49).predictive(lt::future_failure{2, 3})), lt::does_not_exist);
    CHECK_THROWS_AS(mean(post(0.49).predictive(own_target)), lt::does_not_exist);
    CHECK_THROWS_AS(mean(post(0.99).marginal(lt::mean_life{})), lt::does_not_exist);
    const oracle::grid_posterior plain{oracle::log_grid(log(0.6), log(50), 20), {{0, 1}}, [](double s, double) {
                                           return lt::log_likelihood(lt::lomax{s, 400}, bearings());
                                       }};
    const double expected =
        plain.expect([](double s, double) { return 400 * (1 / ((1 - 1 / (3 * s)) * (1 - 1 / (2 * s))) - 1); });
    CHECK_THAT(mean(post(0.6).predictive(lt::future_failure{2, 3})), near(expected));
}

struct own_loglogistic : shape_and_scale, lt::cdf_model<own_loglogistic> {
    using two_parameters::two_parameters;
    [[nodiscard]] double survival(double x) const { return 1 / (1 + pow(x / b, a)); }
    [[nodiscard]] double cdf(double x) const { return 1 / (1 + pow(x / b, -a)); }
    [[nodiscard]] double pdf(double x) const { return a / x * cdf(x) * survival(x); }
};

TEST_CASE("the median of a mean life that is infinite for some shapes") {
    const lt::type2_censored spread{{2, 3.5, 5, 6, 8, 11, 14, 20, 28, 45}, 11};
    CHECK_THAT(median(lt::posterior<own_loglogistic>(spread).marginal(lt::mean_life{})),
               near(median(lt::posterior<lt::loglogistic>(spread).marginal(lt::mean_life{}))));
}

/// F = (1 - exp(-rate x))^shape, with no care for rounding.
struct textbook_law : declarations::two_parameters<lt::shape, lt::rate>, lt::cdf_model<textbook_law> {
    using two_parameters::two_parameters;
    [[nodiscard]] double cdf(double x) const { return pow(1 - exp(-b * x), a); }
    [[nodiscard]] double pdf(double x) const { return a * b * exp(-b * x) * pow(1 - exp(-b * x), a - 1); }
};

/// Its difference cancels where the shape is small, and then gives a likelihood that rises with the rate for ever.
struct textbook_gompertz : declarations::two_parameters<lt::shape, lt::rate>, lt::hazard_model<textbook_gompertz> {
    using two_parameters::two_parameters;
    [[nodiscard]] double hazard(double x) const { return b * exp(a * x); }
    [[nodiscard]] double cumulative_hazard(double x) const { return b / a * (exp(a * x) - 1); }
};

TEST_CASE("a formula that fails far out is no evidence, and spoils no figure") {
    const auto on_shape = lt::shape = lt::gamma_prior{1, 0.1};
    const auto on_rate = lt::rate = lt::gamma_prior{1, 1};
    // By independent two-dimensional quadrature.
    CHECK_THAT(mean(lt::posterior<textbook_law>(bearings(), on_shape, on_rate).marginal(lt::shape)), near(6.293925125));
    CHECK_THAT(mean(lt::posterior<lt::generalized_exponential>(bearings(), on_shape, on_rate)
                        .predictive(lt::remaining_failure{22})),
               near(131.8768654));
    CHECK_THAT(mean(lt::posterior<textbook_gompertz>(bearings(), on_shape, on_rate).marginal(lt::rate)),
               near(mean(lt::posterior<lt::gompertz>(bearings(), on_shape, on_rate).marginal(lt::rate))));
}

TEST_CASE("a vague prior has weight beyond the range of a double") {
    const double c = GENERATE(0.01, 0.001);
    const lt::type2_censored test{{3, 9, 20, 24, 41, 55, 68, 90}, 10};
    // The rate is integrated in closed form. Below a shape of e^-40 the law is exponential, and the prior a power.
    const auto exposure = [&](double shape) {
        double sum = c + 2 * expm1(shape * 90) / shape;
        for (const double x : test.failures()) {
            sum += expm1(shape * x) / shape;
        }
        return sum;
    };
    std::vector<oracle::grid_point> shapes = oracle::log_grid(-40, -1, 60);
    shapes.push_back({exp(-40), exp(-40) / c});
    const oracle::grid_posterior plain{shapes, {{0, 1}}, [&](double shape, double) {
                                           return (c - 1) * log(shape) + (310 - c) * shape -
                                                  (8 + c) * log(exposure(shape));
                                       }};
    const double expected = plain.expect([&](double shape, double) { return (8 + c) / exposure(shape); });
    const lt::gompertz life{1, 1};
    for (const lt::any_distribution& model :
         {lt::any_distribution{life}, lt::any_distribution{oracle::opaque<lt::gompertz>{life}}}) {
        const auto post =
            lt::posterior(model, test, lt::shape = lt::gamma_prior{c, c}, lt::rate = lt::gamma_prior{c, c});
        CHECK_THAT(mean(post.marginal(lt::rate)), near(expected));
        const auto last = post.predictive(lt::remaining_failure{10});
        const auto [lower, upper] = lt::hpd(last);
        CHECK_THAT(cdf(last, upper) - cdf(last, lower), near(0.95));
    }
}

TEST_CASE("a Jeffreys prior typed as a custom prior") {
    const auto log_root = [](double rate) { return log(2 / (rate * rate) - 1 / ((1 + rate) * (1 + rate))) / 2; };
    const oracle::grid_posterior plain{oracle::log_grid(-6, -2, 10), {{0, 1}}, [&](double rate, double) {
                                           return log_root(rate) + lt::log_likelihood(lt::lindley{rate}, bearings());
                                       }};
    const auto post = lt::posterior<lt::lindley>(bearings(), lt::rate = lt::custom_prior{log_root});
    CHECK_THAT(mean(post.marginal(lt::rate)), near(plain.expect([](double rate, double) { return rate; })));
    CHECK_THAT(mean(post.marginal(lt::mean_life{})),
               near(plain.expect([](double rate, double) { return (rate + 2) / (rate * (rate + 1)); })));
}

TEST_CASE("a quantity with a minimiser inside is as exact as the minimiser") {
    // t^2 / scale^2 + shape scale / t is least at this multiple of the scale.
    const auto exact = [](const lt::weibull& life) { return life.scale() * std::cbrt(life.shape() / 2); };
    const auto searched = [](const lt::weibull& life) {
        const auto cost = [&](double t) { return pow(t / life.scale(), 2) + life.shape() * life.scale() / t; };
        return boost::math::tools::brent_find_minima(cost, life.scale() / 100, life.scale() * 10, 26).first;
    };
    const auto post = lt::posterior<lt::weibull>(bearings(), lt::shape = lt::uniform_prior{0.5, 8});
    CHECK_THAT(quantile(post.marginal(searched), 0.975), near(quantile(post.marginal(exact), 0.975), 1e-7));
    CHECK_THAT(mean(post.marginal(searched)), near(mean(post.marginal(exact)), 1e-7));
}

}  // namespace own_laws_test
