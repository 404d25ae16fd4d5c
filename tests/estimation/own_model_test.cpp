#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <random>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/students_t.hpp>

#include <lifetest/lifetest.hpp>

#include "support/checks.hpp"

namespace own_model {

namespace lt = lifetest;
using support::mentions;
using support::message_of;
using support::near;
using values = std::span<const double>;

/// Any log-likelihood, with no law of life.
struct bare_model {
    std::vector<lt::parameter_spec> specs;
    std::vector<double> start;
    std::function<double(values)> function;

    [[nodiscard]] auto parameter_list() const { return specs; }
    [[nodiscard]] auto parameters() const { return start; }
    [[nodiscard]] double log_likelihood(values at) const { return function(at); }
};

constexpr double failures = 9;
constexpr double exposure = 418;

double of_rate(values at) { return failures * std::log(at[0]) - exposure * at[0]; }

bare_model with_rate(const std::function<double(values)>& function) { return {{{lt::rate}}, {1}, function}; }

/// Twelve units, of which three still run at 68.
struct stopped_test {
    static auto parameter_list() { return std::array{lt::parameter_spec{lt::rate}}; }
    static auto parameters() { return std::array{1.0}; }
    static double log_likelihood(values at) { return of_rate(at); }
    static lt::exponential life(values at) { return lt::exponential{at[0]}; }
    static int sample_size() { return 12; }
    static std::vector<lt::sample_state> states() { return {{9, {{68, 3}}}}; }
};

TEST_CASE("a model of your own has the maximum and the information of its closed form") {
    const auto best = lt::fit(stopped_test{});
    CHECK_THAT(best.estimate(lt::rate), near(failures / exposure));
    CHECK_THAT(best.standard_error(lt::rate), near(std::sqrt(failures) / exposure, 1e-6));
    CHECK_THAT(best.estimate(lt::mean_life{}), near(exposure / failures));
    CHECK_THAT(best.estimate([](values at) { return 1 / at[0]; }), near(exposure / failures));
    CHECK_THAT(best.estimate([](const lt::exponential& life) { return mean(life); }), near(exposure / failures));
    CHECK_THAT(mean(best.distribution()), near(exposure / failures));
    CHECK_THAT(lt::bic(best), near(std::log(12) - 2 * failures * (std::log(failures / exposure) - 1)));
    const auto [lower, upper] = best.confidence_interval(lt::rate);
    constexpr double half_chi_square = 3.841458820694124 / 2;
    CHECK_THAT(best.log_likelihood() - of_rate(std::array{lower}), near(half_chi_square, 1e-7));
    CHECK_THAT(best.log_likelihood() - of_rate(std::array{upper}), near(half_chi_square, 1e-7));
}

TEST_CASE("its posterior takes priors, losses, targets and draws") {
    const auto post = lt::posterior(stopped_test{}, lt::rate = lt::gamma_prior{2, 30});
    const double shape = failures + 2;
    const double total = exposure + 30;
    const auto rate = post.marginal(lt::rate);
    CHECK_THAT(quantile(rate, 0.1), near(quantile(boost::math::gamma_distribution<>{shape, 1 / total}, 0.1)));
    CHECK_THAT(lt::bayes_estimate(rate, lt::linex{5}), near(shape / 5 * std::log1p(5 / total)));
    CHECK_THAT(post.log_marginal_likelihood(),
               near(2 * std::log(30) + std::log(std::tgamma(shape)) - shape * std::log(total)));

    // The first of n lives is Lomax.
    const auto median_of_first = [&](double units) { return total * (std::pow(2, 1 / shape) - 1) / units; };
    CHECK_THAT(median(post.predictive(lt::future_failure{1, 5})), near(median_of_first(5)));
    CHECK_THAT(median(post.predictive(lt::remaining_failure{10})), near(68 + median_of_first(3)));
    CHECK_THAT(mean(post.predictive(lt::future_average{4})), near(total / (shape - 1)));
    CHECK_THAT(mean(post.predictive(lt::failures_within{20})), near(3 * (1 - std::pow(total / (total + 20), shape))));

    std::mt19937_64 engine{24};
    const auto draws = post.draws(10'000, engine);
    CHECK_THAT(mean(draws.marginal(lt::rate)), near(shape / total, 4 / std::sqrt(shape * 10'000)));
    CHECK_THAT(draws.parameters(7).front(), near(1 / mean(draws[7])));
}

TEST_CASE("a real parameter may have any size") {
    const double unit = GENERATE(1e-6, 1.0, 1e6);
    const std::vector<double> x{3 * unit, 4 * unit, 8 * unit, 9 * unit, 11 * unit};
    const bare_model normal{{{lt::location, lt::parameter_range::real}, {lt::scale}}, {5 * unit, unit}, [x](values at) {
                                double sum = 0;
                                for (const double each : x) {
                                    sum -= std::log(at[1]) + std::pow((each - at[0]) / at[1], 2) / 2;
                                }
                                return sum;
                            }};
    CHECK_THAT(lt::fit(normal).estimate(lt::location), near(7 * unit));
    CHECK_THAT(lt::fit(normal).standard_error(lt::location), near(std::sqrt(46.0 / 25) * unit, 1e-6));
    CHECK_THAT(lt::fit(normal, lt::location = lt::known{0}).estimate(lt::scale), near(std::sqrt(291.0 / 5) * unit));
    CHECK_THAT(quantile(lt::posterior(normal).marginal(lt::location), 0.9),
               near((7 + std::sqrt(46.0 / 20) * quantile(boost::math::students_t{4}, 0.9)) * unit));
}

TEST_CASE("a likelihood that widens beyond a double at a small shape still has a posterior") {
    // A power-law process watched until 1200. Its shape is gamma afterwards, whatever its scale.
    const std::vector<double> times{310, 560, 720, 850, 910, 1040, 1090, 1170};
    const bare_model process{{{lt::shape}, {lt::scale}}, {1, 100}, [times](values at) {
                                 double sum = -std::pow(1200 / at[1], at[0]);
                                 for (const double time : times) {
                                     sum += std::log(at[0] / time) + at[0] * std::log(time / at[1]);
                                 }
                                 return sum;
                             }};
    double logs = 0;
    for (const double time : times) {
        logs += std::log(1200 / time);
    }
    CHECK_THAT(lt::fit(process).estimate(lt::shape), near(8 / logs));
    CHECK_THAT(median(lt::posterior(process, lt::shape = lt::gamma_prior{2, 1}).marginal(lt::shape)),
               near(median(boost::math::gamma_distribution<>{9, 1 / (1 + logs)})));
    // A prior that is flat in the scale outweighs the likelihood at any shape below 1 / 8.
    CHECK_THROWS_AS(lt::posterior(process, lt::scale = lt::uniform_prior{0, INFINITY}), lt::does_not_exist);
}

TEST_CASE("a model may have many parameters") {
    const std::size_t count = GENERATE(3U, 6U);
    bare_model rates{{}, std::vector(count, 1.0), [](values at) {
                         double sum = 0;
                         for (std::size_t i = 0; i < at.size(); ++i) {
                             sum += failures * std::log(at[i]) - exposure * static_cast<double>(i + 1) * at[i];
                         }
                         return sum;
                     }};
    while (rates.specs.size() < count) {
        rates.specs.push_back({lt::parameter{"rate " + std::to_string(rates.specs.size() + 1)}});
    }
    const lt::parameter third{"rate 3"};
    CHECK_THAT(lt::fit(rates).estimate(third), near(failures / (3 * exposure), 1e-7));
    const auto law = lt::posterior(rates).marginal(third);
    const double error = lt::numerical_error(law, [](const lt::posterior_law& x) { return mean(x); });
    CHECK(std::abs(mean(law) - failures / (3 * exposure)) <= error);
    CHECK(error < 1e-3 * mean(law));
}

TEST_CASE("a false model is refused with its fault") {
    const auto fault = [](const bare_model& model) {
        CHECK_THROWS_AS(lt::posterior(model), lt::invalid_input);
        return message_of<lt::invalid_input>([&] { return lt::fit(model); });
    };
    CHECK_THAT(fault(with_rate([](values) { return NAN; })), mentions("log_likelihood is NaN at rate = 1"));
    CHECK_THAT(fault(with_rate([](values) { return INFINITY; })), mentions("must be finite"));
    CHECK_THAT(fault(with_rate([](values) { return -INFINITY; })), mentions("must be finite"));
    CHECK_THAT(fault(with_rate([](values) -> double { throw std::runtime_error{"no file"}; })),
               mentions("throws at rate = 1: no file"));
    CHECK_THAT(fault(with_rate([](values) -> double { throw std::domain_error{"too small"}; })), mentions("too small"));
    CHECK_THAT(fault(with_rate([](values at) { return std::vector<double>{}.at(0) + at[0]; })), mentions("throws"));
    double calls = 0;
    CHECK_THAT(fault(with_rate([&calls](values at) { return of_rate(at) + 1e-3 * std::sin(++calls); })),
               mentions("must depend on the values alone"));
    CHECK_THAT(fault({{{lt::rate}}, {1, 2}, of_rate}), mentions("is 2, but must be that of its parameter_list(), 1"));
    CHECK_THAT(fault({{{lt::rate}}, {-1}, of_rate}), mentions("the start of the rate is -1"));
    CHECK_THAT(fault({{{lt::rate}, {lt::rate}}, {1, 1}, of_rate}), mentions("a name of its own"));
    CHECK_THAT(fault({{}, {}, of_rate}), mentions("the number of parameters of the model is 0"));
}

TEST_CASE("a model that fails where the posterior has weight gives no answer") {
    const auto holed = with_rate([](values at) { return at[0] > 0.012 && at[0] < 0.016 ? NAN : of_rate(at); });
    CHECK_THAT(message_of<lt::not_converged>([&] { return lt::posterior(holed); }), mentions("is NaN at rate = 0.01"));
    const auto cut = with_rate([](values at) { return at[0] < 0.03 ? NAN : of_rate(at); });
    CHECK_THAT(message_of<lt::not_converged>([&] { return lt::fit(cut); }), mentions("is NaN at rate = 0.0"));
    CHECK_THAT(message_of<lt::not_converged>([&] { return lt::posterior(cut); }), mentions("is NaN at rate = 0.0"));
}

TEST_CASE("a model with no maximum has no fit and no posterior") {
    const auto no_failures = with_rate([](values at) { return -exposure * at[0]; });
    CHECK_THROWS_AS(lt::fit(no_failures), lt::does_not_exist);
    CHECK_THROWS_AS(lt::posterior(no_failures), lt::does_not_exist);
    CHECK_THAT(mean(lt::posterior(no_failures, lt::rate = lt::gamma_prior{1, 2}).marginal(lt::rate)),
               near(1 / (exposure + 2)));
}

TEST_CASE("what needs an optional member names it") {
    const auto best = lt::fit(with_rate(of_rate));
    CHECK_THAT(message_of<lt::invalid_input>([&] { return best.estimate(lt::mean_life{}); }), mentions("life(values)"));
    CHECK_THAT(message_of<lt::invalid_input>([&] { return lt::bic(best); }), mentions("sample_size()"));
    CHECK_THAT(message_of<lt::invalid_input>([&] {
                   return lt::posterior(with_rate(of_rate)).predictive(lt::future_failure{1, 2});
               }),
               mentions("life(values)"));
}

}  // namespace own_model
