#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <random>
#include <vector>

#include <boost/math/distributions/binomial.hpp>

#include "plain_quadrature.hpp"
#include "support/checks.hpp"

namespace forecast {

namespace lt = lifetest;
using support::near;
using support::within;

TEST_CASE("the count in a large exponential fleet is a gamma mixture of binomials") {
    const auto failures = GENERATE(3U, 400U);
    constexpr unsigned units = 250'000;
    const lt::field_data fleet{{lt::failed_at(500, failures), lt::censored_at(1000, units)}};
    const lt::posterior_law count = lt::posterior<lt::exponential>(fleet).predictive(lt::failures_within{4000});

    // The hazard over the horizon is gamma.
    const double shape = failures;
    const double rate = (500 * shape + 1000.0 * units) / 4000;
    const double reach = 14 / std::sqrt(shape);
    const double centre = std::log(shape / rate);
    const oracle::grid_posterior plain{
        oracle::log_grid(centre - 2 * reach, centre + reach, 150), {{0, 1}}, [&](double h, double) {
            return (shape - 1) * std::log(h * rate / shape) - (h * rate - shape);
        }};
    const auto given = [](double h) { return boost::math::binomial{units, -std::expm1(-h)}; };
    const auto at_most = [&](double k) {
        return k < 0 ? 0 : plain.expect([&](double h, double) { return cdf(given(h), k); });
    };
    for (const double probability : {1e-4, 0.3, 0.999}) {
        const double k = quantile(count, probability);
        CHECK(at_most(k) >= probability);
        CHECK(at_most(k - 1) < probability);
        CHECK_THAT(cdf(count, k), within(at_most(k), 1e-11));
        CHECK_THAT(pdf(count, k), within(plain.expect([&](double h, double) { return pdf(given(h), k); }), 1e-12));
    }
    const double expected = plain.expect([&](double h, double) { return mean(given(h)); });
    CHECK_THAT(mean(count), near(-std::expm1(-shape * std::log1p(1 / rate)) * units, 1e-10));
    CHECK_THAT(variance(count), near(plain.expect([&](double h, double) {
                   return variance(given(h)) + std::pow(mean(given(h)) - expected, 2);
               })));

    const auto [lower, upper] = lt::hpd(count, 0.9);
    const double held = at_most(upper) - at_most(lower - 1);
    CHECK(held >= 0.9);
    for (const double shift : {-1.0, 1.0}) {
        CHECK(at_most(upper + shift) - at_most(lower + shift - 1) < held);
    }
    CHECK(std::max(at_most(upper - 1) - at_most(lower - 1), at_most(upper) - at_most(lower)) < 0.9);
}

TEST_CASE("a count that is nearly all or nothing agrees with a direct convolution") {
    const lt::field_data fleet{{lt::failed_at(1012.9), lt::entered_at(79.8242, lt::failed_at(1018.6)),
                                lt::censored_at(1018.6, 200), lt::entered_at(624.988, lt::censored_at(1018.6, 5))}};
    const lt::posterior_law count = lt::posterior<lt::lognormal>(fleet).predictive(lt::failures_within{254.7});
    // SciPy's binomial law, summed over a fine grid of both parameters.
    CHECK_THAT(pdf(count, 0), within(0.01338445862328341, 1e-12));
    CHECK_THAT(cdf(count, 204), within(0.30762396379887424, 1e-12));
}

TEST_CASE("forecasts for survivors of many different ages agree with sums over them all") {
    std::mt19937_64 engine{11};
    const std::size_t survivors = GENERATE(60U, 900U);
    std::vector<lt::observation> rows;
    std::vector<double> ages;
    while (ages.size() < survivors) {
        const double life = lt::sample(lt::loglogistic{3, 1}, engine);
        const double age = std::uniform_real_distribution{0.01, 1.5}(engine);
        rows.push_back(life < age ? lt::failed_at(life) : lt::censored_at(ages.emplace_back(age)));
    }
    const lt::field_data data{rows};
    const auto best = lt::fit<lt::loglogistic>(data);
    const double reach = 9 / std::sqrt(static_cast<double>(rows.size() - survivors));
    const oracle::grid_posterior plain{
        oracle::log_grid(1.1 - 1.3 * reach, 1.1 + reach, 4), oracle::log_grid(-reach, 1.6 * reach, 9),
        [&](double a, double b) {
            return lt::log_likelihood(lt::loglogistic{a, b}, data) - best.log_likelihood() - std::log(a * b);
        }};
    const auto lasting = [&ages](double a, double b, double wait) {
        std::vector<double> chances(ages.size());
        std::transform(ages.begin(), ages.end(), chances.begin(),
                       [&](double age) { return (1 + std::pow(age / b, a)) / (1 + std::pow((age + wait) / b, a)); });
        return chances;
    };
    const auto at_most = [&](std::size_t most, double wait) {
        return plain.expect([&](double a, double b) {
            std::vector<double> masses(most + 1);
            masses[0] = 1;
            for (const double q : lasting(a, b, wait)) {
                for (std::size_t k = most + 1; k-- > 0;) {
                    masses[k] = q * masses[k] + (k > 0 ? (1 - q) * masses[k - 1] : 0);
                }
            }
            return std::reduce(masses.begin(), masses.end());
        });
    };
    const auto post = lt::posterior<lt::loglogistic>(data);
    const double wait = quantile(post.predictive(lt::next_failure{}), 0.9);
    CHECK_THAT(at_most(0, wait), near(0.1));
    const lt::posterior_law count = post.predictive(lt::failures_within{0.1});
    const double middle = median(count);
    CHECK_THAT(cdf(count, middle), near(at_most(static_cast<std::size_t>(middle), 0.1)));
}

TEST_CASE("a lognormal prediction has its moments where the weight is at a bound of the prior") {
    const std::vector<double> times{152, 310, 455, 520, 689, 803, 950, 1210};
    const auto n = static_cast<double>(times.size());
    std::vector<lt::observation> rows;
    double centre = 0;
    double squares = 0;
    for (const double time : times) {
        rows.push_back(lt::failed_at(time));
        centre += std::log(time) / n;
        squares += std::pow(std::log(time), 2);
    }
    squares -= n * centre * centre;
    // Given the scale s, the logarithm of a new life is normal with variance s^2 (1 + 1 / n).
    const oracle::grid_posterior plain{oracle::log_grid(std::log(0.5), std::log(5), 40),
                                       {{0, 1}},
                                       [&](double s, double) { return (1 - n) * std::log(s) - squares / (2 * s * s); }};
    const auto moment = [&](double k) {
        return plain.expect([&](double s, double) { return std::exp(k * centre + k * k * s * s * (1 + 1 / n) / 2); });
    };
    const lt::posterior_law life =
        lt::posterior<lt::lognormal>(lt::field_data{rows}, lt::scale = lt::uniform_prior{0.5, 5})
            .predictive(lt::future_failure{1, 1});
    CHECK_THAT(mean(life), near(moment(1), 1e-9));
    CHECK_THAT(variance(life), near(moment(2) - moment(1) * moment(1), 1e-9));
}

}  // namespace forecast
