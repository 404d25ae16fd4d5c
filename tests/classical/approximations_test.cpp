#include <array>
#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

#include <lifetest/estimation/approximate_estimates.hpp>
#include <lifetest/estimation/balanced_loss.hpp>

#include "classical/gamma_models.hpp"

namespace classical::approximations {

/// Laplace's approximation to the log of the integral of x^power e^(-rate x), less a constant.
long double laplace(long double power, long double rate) {
    return (power + 0.5L) * std::log(power) - power - (power + 1) * std::log(rate);
}

TEST_CASE("the approximations for an exponential rate have their closed forms") {
    constexpr double r = 9;
    constexpr double a = 2;
    const double unit = GENERATE(1.0, 1e5);
    const double time = fluid_time_on_test * unit;
    const double b = unit;
    const lt::type2_censored test{std::vector<double>(9, time / 9)};
    const auto post = posterior_of(exponential, test, priors(lt::rate = lt::gamma_prior{a, b}));
    const double ml = r / time;

    const auto lindley = [&](const auto& loss) { return lt::lindley_estimate(post, lt::rate, loss); };
    const auto power = [&](double k) { return std::pow(ml, k) * (1 + k * (a - b * ml + (k - 1) / 2) / r); };
    CHECK_THAT(lt::lindley_estimate(post, lt::rate), near(power(1)));
    CHECK_THAT(lt::lindley_estimate(post, lt::mean_life{}), near(power(-1)));
    CHECK_THAT(lindley(lt::linex{0.5}), near(ml - 2 * std::log1p(ml * (ml / 8 - (a - b * ml) / 2) / r)));
    CHECK_THAT(lindley(lt::general_entropy{2}), near(1 / std::sqrt(power(-2))));
    CHECK_THAT(lindley(lt::precautionary{}), near(std::sqrt(power(2))));
    CHECK_THAT(lindley(lt::weighted_squared_error{2}), near(power(-1) / power(-2)));
    CHECK_THAT(lindley(lt::balanced{lt::general_entropy{1}, 0.3, ml}), near(1 / (0.3 / ml + 0.7 * power(-1))));

    const auto tierney = [&](const auto& loss) { return lt::tierney_kadane_estimate(post, lt::rate, loss); };
    const auto moment = [&](double k) {
        return std::exp(laplace(r + a - 1 + k, time + b) - laplace(r + a - 1, time + b));
    };
    CHECK_THAT(lt::tierney_kadane_estimate(post, lt::rate), near_wide(moment(1)));
    CHECK_THAT(lt::tierney_kadane_estimate(post, lt::reliability{unit}), near(std::pow(1 + unit / (time + b), -r - a)));
    for (const double v : {-2.0, 1e-9, 0.003, 0.004, 1.0}) {
        CHECK_THAT(tierney(lt::linex{v}), near((r + a) * std::log1p(v / (time + b)) / v));
    }
    CHECK_THAT(tierney(lt::general_entropy{2}), near_wide(1 / std::sqrt(moment(-2))));
    CHECK_THAT(tierney(lt::general_entropy{1e-4}), near_wide(std::pow(moment(-1e-4), -1e4L)));
    CHECK_THAT(tierney(lt::precautionary{}), near_wide(std::sqrt(moment(2))));
    CHECK_THAT(tierney(lt::weighted_squared_error{}), near_wide(1 / moment(-1)));
    CHECK_THAT(tierney(lt::balanced{lt::squared_error{}, 0.3, ml}), near_wide(0.3 * ml + 0.7 * moment(1)));
}

TEST_CASE("the approximations for a Weibull law agree with derivatives by hand") {
    const auto [units, failures, scale] = GENERATE(
        table<std::size_t, std::size_t, double>({{10, 6, 1}, {40, 25, 0.7}, {100, 80, 50}, {5000, 3000, 1000}}));
    std::mt19937_64 engine{3};
    const lt::type2_censored test = lt::type2_plan{units, failures}.simulate(lt::weibull{1.5, scale}, engine);
    constexpr double a = 2, b = 1, c = 3, d = 2;
    const auto post =
        posterior_of(weibull, test, priors(lt::rate = lt::gamma_prior{a, b}, lt::shape = lt::gamma_prior{c, d}));

    // Lindley's formula as papers print it, in (rate, shape).
    const weibull_top ml{test, 0, 0, 0, 0};
    const auto r = static_cast<long double>(failures);
    const std::array prior_slope{(a - 1) / ml.rate - b, (c - 1) / ml.shape - d};
    // By how many of the three derivatives are in the shape.
    const std::array third{2 * r / std::pow(ml.rate, 3), 0.0L, -ml.sums[2],
                           2 * r / std::pow(ml.shape, 3) - ml.rate * ml.sums[3]};
    const auto lindley = [&](long double u, std::array<long double, 2> first, std::array<long double, 3> second) {
        for (std::size_t i = 0; i < 2; ++i) {
            for (std::size_t j = 0; j < 2; ++j) {
                u += (second[i + j] / 2 + first[i] * prior_slope[j]) * ml.inverse[i][j];
                for (std::size_t k = 0; k < 2; ++k) {
                    u += third[i + j + k] * ml.inverse[i][j] *
                         (ml.inverse[k][0] * first[0] + ml.inverse[k][1] * first[1]) / 2;
                }
            }
        }
        return u;
    };
    CHECK_THAT(lt::lindley_estimate(post, lt::rate), near_wide(lindley(ml.rate, {1, 0}, {})));
    CHECK_THAT(lt::lindley_estimate(post, lt::shape, lt::linex{2}),
               near_wide(ml.shape - std::log(lindley(1, {0, -2}, {0, 0, 4})) / 2));
    const long double log_t = std::log(static_cast<long double>(scale));
    const long double h = ml.rate * std::exp(ml.shape * log_t);
    const long double s = std::exp(-h);
    const long double bend = s * h * (h - 1) * log_t;
    CHECK_THAT(lt::lindley_estimate(post, lt::reliability{scale}),
               near_wide(lindley(s, {-s * h / ml.rate, -s * h * log_t},
                                 {s * h * h / (ml.rate * ml.rate), bend / ml.rate, bend * log_t})));

    const weibull_top mode{test, a - 1, b, c - 1, d};
    const auto ratio = [&](const weibull_top& top) {
        return std::exp(top.height - mode.height) * std::sqrt(mode.determinant / top.determinant);
    };
    CHECK_THAT(lt::tierney_kadane_estimate(post, lt::rate), near_wide(ratio({test, a, b, c - 1, d})));
    CHECK_THAT(lt::tierney_kadane_estimate(post, lt::shape, lt::general_entropy{1}),
               near_wide(1 / ratio({test, a - 1, b, c - 2, d})));
    CHECK_THAT(lt::tierney_kadane_estimate(post, lt::shape, lt::linex{0.5}),
               near_wide(-2 * std::log(ratio({test, a - 1, b, c - 1, d + 0.5}))));
}

TEST_CASE("the approximations take a user's model with three unknowns") {
    const auto post = lt::posterior(three_rates{});
    CHECK_THAT(lt::lindley_estimate(post, three_rates::ratio), near(6.0 / 2 * 9 / 50 * 700 / 14 * (1 + 1.0 / 14)));
    CHECK_THAT(lt::tierney_kadane_estimate(post, three_rates::ratio),
               near_wide(std::exp(laplace(6, 2) - laplace(5, 2) + laplace(9, 50) - laplace(8, 50) + laplace(12, 700) -
                                  laplace(13, 700))));
}

TEST_CASE("Lindley's approximation takes covariates") {
    // Under the default prior, the rate of the new supplier is Gamma(4, 60).
    const auto post = lt::posterior(exponential, two_suppliers()).at({"new"});
    CHECK_THAT(lt::lindley_estimate(post, lt::mean_life{}), near(60.0 / 4 * (1 + 1.0 / 4)));
}

TEST_CASE("the approximations refuse where they are undefined") {
    const lt::type2_censored test = support::fluid_test();
    const auto lindley = [](const auto& post, const lt::quantity& wanted, const auto& loss) {
        return message_of<lt::does_not_exist>([&] { return lt::lindley_estimate(post, wanted, loss); });
    };
    const auto tierney = [](const auto& post, const lt::quantity& wanted, const auto& loss) {
        return message_of<lt::does_not_exist>([&] { return lt::tierney_kadane_estimate(post, wanted, loss); });
    };
    const lt::squared_error plain;
    CHECK_THAT(lindley(posterior_of(shifted, test), lt::scale, plain), mentions("the location is a threshold"));
    CHECK_THAT(tierney(posterior_of(shifted, test), lt::scale, plain), mentions("the location is a threshold"));

    const auto none =
        posterior_of(exponential, lt::type1_censored{{}, 10, 5}, priors(lt::rate = lt::gamma_prior{1, 1}));
    CHECK_THAT(lindley(none, lt::rate, plain), mentions("the likelihood has no maximum"));
    CHECK_THAT(tierney(none, lt::rate, plain), mentions("the posterior density has no maximum"));

    const auto cut = posterior_of(exponential, test, priors(lt::rate = lt::uniform_prior{1, 2}));
    CHECK_THAT(lindley(cut, lt::rate, plain), mentions("the prior is 0 at the maximum"));
    CHECK_THAT(tierney(cut, lt::rate, plain), mentions("highest at an end of the range of the rate"));

    const auto strong = posterior_of(exponential, test, priors(lt::rate = lt::gamma_prior{1, 20}));
    CHECK_THAT(lindley(strong, lt::rate, lt::precautionary{}), mentions("x^2 an expectation that is not positive"));
    CHECK_THAT(lindley(strong, lt::rate, lt::linex{-1}), mentions("exp(1 x) an expectation that is not positive"));
    CHECK_THAT(tierney(strong, lt::rate, lt::linex{-30}), mentions("times exp(30 x) has no maximum"));

    const auto negative = posterior_of(lognormal, test);
    CHECK_THAT(lindley(negative, lt::location, lt::general_entropy{1}), mentions("needs a positive quantity"));
    CHECK_THAT(tierney(negative, lt::location, plain), mentions("needs a positive quantity"));
    CHECK_THAT(tierney(posterior_of(lognormal, lt::type2_censored{{0.5, 1, 2, 3, 5}}), lt::location, plain),
               mentions("four standard deviations"));
}

TEST_CASE("a bound of the prior near the maximum leaves the approximations as they are") {
    const auto post = posterior_of(exponential, support::fluid_test(), priors(lt::rate = lt::uniform_prior{2.1, 2.5}));
    CHECK_THAT(lt::lindley_estimate(post, lt::rate), near(10 / fluid_time_on_test));
    CHECK_THAT(lt::tierney_kadane_estimate(post, lt::rate),
               near_wide(std::exp(laplace(10, fluid_time_on_test) - laplace(9, fluid_time_on_test))));
}

}  // namespace classical::approximations
