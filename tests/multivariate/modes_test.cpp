#include <cmath>
#include <cstddef>
#include <random>
#include <string>
#include <vector>

#include <boost/math/distributions/beta.hpp>
#include <boost/math/distributions/gamma.hpp>

#include "multivariate/figures.hpp"

namespace failure_modes {

namespace lt = lifetest;
using multivariate::check_interval;
using support::mentions;
using support::message_of;
using support::near;

constexpr double failures = 18;
constexpr double exposure = 171 + 4 * 20;

/// Failures at 1, 2, ... 18 that take the modes in turn, and four survivors.
lt::mode_data in_turn(std::size_t modes) {
    std::vector<lt::observation> rows{lt::censored_at(20, 4)};
    std::vector<std::string> labels{""};
    for (std::size_t i = 0; i < 18; ++i) {
        rows.push_back(lt::failed_at(static_cast<double>(i + 1)));
        labels.push_back(std::to_string(i % modes));
    }
    return {rows, labels};
}

TEST_CASE("competing risks multiply their survival functions") {
    const lt::competing_risks<lt::weibull> life{{{"wear", lt::weibull{3, 2}}, {"shock", lt::weibull{3, 4}}}};
    const lt::weibull same{3, std::pow(1.0 / 8 + 1.0 / 64, -1.0 / 3)};
    for (const double time : {1e-4, 1.5, 12.0}) {
        CHECK_THAT(cdf(life, time), near(cdf(same, time), 1e-12));
        CHECK_THAT(pdf(life, time), near(pdf(same, time), 1e-12));
    }
    CHECK_THAT(quantile(life, 0.1), near(quantile(same, 0.1), 1e-12));
    CHECK_THAT(mean(life), near(mean(same)));
    CHECK(life.of_mode("shock").scale() == 4);
}

// The rates are independent gamma variables with one scale. So their sum is gamma, and their shares are Dirichlet.
TEST_CASE("exponential modes have closed forms, however many there are") {
    const std::size_t modes = GENERATE(2U, 3U, 6U);
    CAPTURE(modes);
    const double own = failures / static_cast<double>(modes);
    const lt::mode_data data = in_turn(modes);
    const lt::mode_probability first{"0"};

    const auto fit = lt::fit<lt::competing_risks<lt::exponential>>(data);
    const auto whole = lt::fit<lt::exponential>(data);
    CHECK_THAT(fit.estimate(lt::parameter{"rate:1"}), near(own / exposure));
    CHECK_THAT(fit.estimate(first), near(own / failures));
    CHECK_THAT(fit.standard_error(first), near(std::sqrt(own * (failures - own) / std::pow(failures, 3)), 1e-6));
    CHECK_THAT(fit.log_likelihood(), near(whole.log_likelihood() + failures * std::log(own / failures)));
    check_interval(fit.confidence_interval(lt::reliability{5}), whole.confidence_interval(lt::reliability{5}));
    check_interval(fit.confidence_interval(lt::mean_life{}), whole.confidence_interval(lt::mean_life{}));

    const auto posterior = lt::posterior<lt::competing_risks<lt::exponential>>(data);
    const auto rate = [](double share) {
        return quantile(boost::math::gamma_distribution<>{failures, 1 / exposure}, share);
    };
    const double by_sums = modes <= 4 ? multivariate::six_digits : 1e-5;
    const double by_rules = modes <= 4 ? 1e-5 : 1e-2;
    multivariate::check_quantiles(
        posterior.marginal(lt::reliability{5}), [&](double share) { return std::exp(-5 * rate(1 - share)); }, by_sums);
    multivariate::check_quantiles(posterior.marginal(lt::hazard_rate{5}), rate, by_sums);
    multivariate::check_quantiles(
        posterior.marginal(lt::life_quantile{0.1}), [&](double share) { return -std::log(0.9) / rate(1 - share); },
        by_sums);
    multivariate::check_quantiles(
        posterior.marginal(first),
        [own](double share) {
            return quantile(boost::math::beta_distribution<>{own, failures - own}, share);
        },
        by_rules);
    multivariate::check_quantiles(
        posterior.predictive(lt::next_failure{}),
        [](double share) { return exposure / 4 * (std::pow(1 - share, -1 / failures) - 1); }, by_rules);
    CHECK(equal_tailed(posterior.marginal(lt::reliability{0})).lower == 1);
    multivariate::check_mean(posterior.marginal(first), own / failures, 1e-6);
    multivariate::check_mean(posterior.marginal(lt::reliability{5}), std::pow(1 + 5 / exposure, -failures), 1e-6);
    multivariate::check_mean(posterior.marginal(lt::mean_life{}), exposure / (failures - 1), by_rules);
    multivariate::check_mean(posterior.predictive(lt::failures_within{5}),
                             4 - 4 * std::pow(1 + 5 / exposure, -failures), by_rules);
}

TEST_CASE("each mode has the fit and the posterior of its own failures, with the others as survivors") {
    const lt::mode_data data = in_turn(2);
    std::vector<lt::observation> rows{lt::censored_at(20, 4)};
    for (int time = 1; time <= 18; ++time) {
        rows.push_back(time % 2 == 0 ? lt::failed_at(time) : lt::censored_at(time));
    }
    const lt::any_scheme alone = lt::field_data{rows};
    const lt::any_distribution law = lt::weibull{1, 1};
    const lt::competing_risks model{law, data.modes()};
    const lt::parameter shape{"shape:1"};
    check_interval(lt::fit(model, data).confidence_interval(shape), lt::fit(law, alone).confidence_interval(lt::shape));
    CHECK_THAT(median(lt::posterior(model, data, lt::shape = lt::gamma_prior{3, 1}).marginal(shape)),
               near(median(lt::posterior(law, alone, lt::shape = lt::gamma_prior{3, 1}).marginal(lt::shape))));
}

// The cumulative hazard of the mode with three failures ranges over thousands in its logarithm there.
TEST_CASE("the far tail of a whole unit's quantile is that of the draws") {
    std::vector rows{lt::censored_at(79)};
    for (const double time : {33, 43, 85, 51, 66, 69, 76}) {
        rows.push_back(lt::failed_at(time));
    }
    const lt::mode_data data{rows, {"", "crack", "crack", "crack", "leak", "leak", "leak", "leak"}};
    const auto posterior = lt::posterior<lt::competing_risks<lt::lognormal>>(data);
    const lt::posterior_law b10 = posterior.marginal(lt::life_quantile{0.1});
    std::mt19937_64 engine{5};
    constexpr std::size_t size = 40'000;
    const auto draws = posterior.draws(size, engine);
    for (const double time : {1.0, 1e-3, 3e-7, 1e-10}) {
        CAPTURE(time);
        double share = 0;
        for (std::size_t i = 0; i < size; ++i) {
            share += cdf(draws[i], time) > 0.1 ? 1.0 / size : 0;
        }
        CHECK_THAT(cdf(b10, time), support::within(share, 4 * std::sqrt(share / size)));
    }
}

TEST_CASE("a mode with too few failures is named, and modes that do not match the data are refused") {
    const std::vector rows{lt::failed_at(1), lt::failed_at(2), lt::failed_at(4), lt::failed_at(9)};
    const lt::mode_data data{rows, {"wear", "wear", "wear", "rust"}};
    const lt::any_distribution law = lt::weibull{1, 1};
    const lt::competing_risks model{law, data.modes()};
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::fit(model, data); }), mentions("in mode rust"));
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::posterior(model, data); }), mentions("in mode rust"));

    const auto refusal = [](const auto& action) { return message_of<lt::invalid_input>(action); };
    CHECK_THAT(refusal([&] { return lt::fit(lt::competing_risks{law, {"wear", "burn"}}, data); }), mentions("rust"));
    CHECK_THAT(refusal([&] {
                   return lt::mode_data{rows, {"wear", "", "wear", "rust"}};
               }),
               mentions("at 2 has no mode"));
    CHECK_THAT(refusal([&] { return lt::mode_data{{lt::failed_between(1, 2)}, {"wear"}}; }), mentions("exact"));
    CHECK_THAT(refusal([] {
                   return lt::mode_data{lt::type2_censored{{1, 2}, 5}, {{1, "wear"}, {3, "rust"}}};
               }),
               mentions("failures at 2"));
}

}  // namespace failure_modes
