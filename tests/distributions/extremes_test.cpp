#include <cmath>
#include <limits>

#include "distributions/catalogue.hpp"
#include "support/checks.hpp"

namespace extremes_test {

using namespace lifetest;
using support::near;

template <life_distribution D>
void check_density_at_zero(const D& steep, const D& level, const D& flat, double height) {
    CHECK(pdf(steep, 0) == std::numeric_limits<double>::infinity());
    CHECK_THAT(pdf(level, 0), near(height, 1e-12));
    CHECK_THAT(hazard(level, 0), near(height, 1e-12));
    CHECK(pdf(flat, 0) == 0);
    CHECK(mode(steep) == 0);
    CHECK(mode(level) == 0);
}

TEST_CASE("the density at time 0 is its limit from above") {
    check_density_at_zero<weibull>({0.5, 4}, {1, 4}, {2, 4}, 0.25);
    check_density_at_zero<loglogistic>({0.5, 4}, {1, 4}, {2, 4}, 0.25);
    check_density_at_zero<lifetest::gamma>({0.5, 4}, {1, 4}, {2, 4}, 0.25);
    check_density_at_zero<kies>({3, 0.5}, {3, 1}, {3, 2}, 3);
    // The second failure of five starts as 20 F f, which is 20 shape x^(2 shape - 1).
    const auto second = [](double power) { return order_statistic{weibull{power, 1}, 2, 5}; };
    check_density_at_zero(second(0.25), second(0.5), second(0.75), 10);
}

TEST_CASE("a change of units only rescales") {
    const double unit = GENERATE(1e-150, 1e-9, 1e14, 1e150);
    CAPTURE(unit);
    const auto check = [unit](const auto& plain, const auto& scaled) {
        CHECK_THAT(cdf(scaled, 2 * unit), near(cdf(plain, 2), 1e-12));
        CHECK_THAT(hazard(scaled, 2 * unit) * unit, near(hazard(plain, 2), 1e-12));
        CHECK_THAT(quantile(scaled, 0.1) / unit, near(quantile(plain, 0.1), 1e-12));
        CHECK_THAT(mean(scaled) / unit, near(mean(plain), 1e-10));
        CHECK_THAT(variance(scaled) / unit / unit, near(variance(plain), 1e-10));
        CHECK_THAT(mode(scaled) / unit, near(mode(plain), 1e-8));
    };
    check(weibull{2.5, 3}, weibull{2.5, 3 * unit});
    check(lifetest::gamma{2.5, 3}, lifetest::gamma{2.5, 3 * unit});
    check(loglogistic{2.5, 3}, loglogistic{2.5, 3 * unit});
    check(lognormal{0, 0.5}, lognormal{std::log(unit), 0.5});
    check(kies{1, 2, {1, 5}}, kies{1, 2, {unit, 5 * unit}});
    check(residual{weibull{2.5, 3}, 1}, residual{weibull{2.5, 3 * unit}, unit});
    check(order_statistic{weibull{2.5, 3}, 2, 5}, order_statistic{weibull{2.5, 3 * unit}, 2, 5});
}

TEST_CASE("an exponential unit forgets any age") {
    const double age = GENERATE(0.0, 0.2, 1e3, 1e15);
    const residual left{exponential{2}, age};
    CAPTURE(age);
    for (const double wait : {1e-200, 1e-9, 0.5, 100.0}) {
        CHECK_THAT(cumulative_hazard(left, wait), near(2 * wait, 1e-12));
        CHECK_THAT(left.inverse_log_survival(-2 * wait), near(wait, 1e-12));
    }
    CHECK_THAT(mean(left), near(0.5, 1e-10));
    CHECK(mode(left) == 0);
}

TEST_CASE("a unit younger than the threshold first waits for it") {
    const residual left{left_truncated_exponential{2, 0.7}, 0.1};
    CHECK_THAT(left.support().lower, near(0.6, 1e-15));
    CHECK_THAT(pdf(left, left.support().lower), near(2, 1e-14));
    CHECK_THAT(survival(left, 1.6), near(std::exp(-2.0), 1e-14));
    CHECK_THAT(median(left), near(0.6 + std::log(2.0) / 2, 1e-14));
    CHECK_THAT(mean(left), near(1.1, 1e-10));
}

TEST_CASE("order statistics stay accurate in very large samples") {
    // Exponential spacings are independent, with means 1/n, 1/(n - 1), ...
    const std::size_t units = GENERATE(5000U, 1000000000U);
    const auto n = static_cast<double>(units);
    const weibull unit_exponential{1, 1};
    const order_statistic third{unit_exponential, 3, units};
    const double x = 2 / n;
    CHECK_THAT(pdf(third, x),
               near(n * (n - 1) * (n - 2) / 2 * std::pow(std::expm1(-x), 2) * std::exp(-(n - 2) * x), 1e-12));
    CHECK_THAT(mean(third), near(1 / n + 1 / (n - 1) + 1 / (n - 2), 1e-10));
    // By symmetry, the middle one of an odd number has the median of one unit.
    const order_statistic middle{unit_exponential, units / 2 + 1, units + 1};
    CHECK_THAT(cdf(middle, std::log(2.0)), near(0.5, 1e-10));
    const order_statistic last{unit_exponential, units, units};
    CHECK_THAT(last.inverse_log_survival(-1e200), near(1e200, 1e-12));
    CHECK_THAT(median(last), near(-std::log(-std::expm1(-std::log(2.0) / n)), 1e-12));
}

TEST_CASE("a mode is found however near it lies to an end of the support") {
    // With shape 1 the Kies density peaks at 1 - rate / 2.
    for (const double peak : {1e-3, 0.5, 0.999}) {
        CHECK_THAT(mode(kies{2 * (1 - peak), 1}), support::within(peak, 1e-10));
    }
    const double shape = 1.001;
    CHECK_THAT(mode(residual{weibull{shape, 1}, 0}), near(std::pow(1 - 1 / shape, 1 / shape), 1e-6));
}

TEST_CASE("adaptors know which moments exist") {
    const inverse_exponential heavy{1};
    CHECK_THROWS_AS(mean(order_statistic{heavy, 10, 10}), does_not_exist);
    CHECK_THROWS_AS(mean(minimum{heavy, 1}), does_not_exist);
    CHECK_THROWS_AS(variance(minimum{heavy, 2}), does_not_exist);
    CHECK_THAT(mean(minimum{heavy, 2}), near(2 * std::log(2.0), 1e-10));
    CHECK_THROWS_AS(mean(residual{heavy, 3}), does_not_exist);
    CHECK_THROWS_AS(mean(loglogistic{1, 1}), does_not_exist);
    CHECK_THROWS_AS(variance(loglogistic{2, 1}), does_not_exist);
}

TEST_CASE("the gamma law keeps its tails and their inverses at a huge shape") {
    struct tail {
        double shape;
        double time;
        double smaller;  // by mpmath's quadrature at 80 digits, confirmed by Temme's uniform expansion
    };
    const auto [a, x, smaller] =
        GENERATE(tail{2e4, 19'859, 0.15937865589829348}, tail{2e4, 20'424, 0.001443327375140852},
                 tail{1e12, 1e12 + 5e5, 0.30853745070965704}, tail{1e12, 1e12 - 6e6, 9.8651676196455505e-10},
                 tail{1e12, 1e12 + 2e7, 2.760976668498511e-89});
    const lifetest::gamma life{a, 1};
    CHECK_THAT(x < a ? cdf(life, x) : survival(life, x), near(smaller, 1e-12));
    CHECK_THAT(x < a ? life.inverse_log_cdf(std::log(smaller)) : life.inverse_log_survival(std::log(smaller)),
               near(x, 1e-14));
}

}  // namespace extremes_test
