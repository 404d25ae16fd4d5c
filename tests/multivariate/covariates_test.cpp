#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/special_functions/binomial.hpp>

#include <lifetest/study/study.hpp>

#include "multivariate/figures.hpp"
#include "support/samples.hpp"

namespace covariates {

namespace lt = lifetest;
using multivariate::check_interval;
using support::mentions;
using support::message_of;
using support::near;

const lt::any_distribution weibull = lt::weibull{1, 1};

/// Exponential lives under the default prior: the rate of each level is gamma, and they are independent.
struct level {
    std::string name;
    double failures;
    double exposure;
    unsigned survivors;

    /// The chance that these many of its survivors fail within the horizon.
    [[nodiscard]] double count_probability(unsigned count, double horizon) const {
        long double sum = 0;
        for (unsigned k = 0; k <= count; ++k) {
            sum += (k % 2 == 0 ? 1 : -1) * boost::math::binomial_coefficient<long double>(count, k) *
                   std::pow(1.0L + horizon * (survivors - count + k) / exposure, -failures);
        }
        return static_cast<double>(boost::math::binomial_coefficient<long double>(survivors, count) * sum);
    }
};

const level hot{"hot", 5, 47, 2};
const level cold{"cold", 3, 400, 5};

lt::covariate_data two_tests() {
    return {{lt::covariate::factor("site")},
            {{{"hot"}, lt::type2_censored{{1, 3, 5, 8, 10}, 7}}, {{"cold"}, lt::type1_censored{{20, 35, 45}, 8, 60}}}};
}

TEST_CASE("a factor gives each level the law that it has alone") {
    const auto posterior = lt::posterior<lt::exponential>(two_tests());
    for (const level& each : {hot, cold}) {
        const boost::math::gamma_distribution<> exact{each.failures, 1 / each.exposure};
        const lt::posterior_law rate = posterior.at({each.name}).marginal(lt::rate);
        multivariate::check_quantiles(
            rate, [&exact](double share) { return quantile(exact, share); }, 1e-7);
        CHECK_THAT(mean(rate), near(mean(exact)));
        CHECK_THAT(lt::fit<lt::exponential>(two_tests().at({each.name})).estimate(lt::rate), near(mean(exact)));
    }
    const double ratio = (hot.failures / hot.exposure) / (cold.failures / cold.exposure);
    const boost::math::fisher_f spread{2 * hot.failures, 2 * cold.failures};
    multivariate::check_quantiles(
        posterior.at({"cold"}).marginal(lt::acceleration_factor{{"hot"}}),
        [&](double share) { return ratio * quantile(spread, share); }, 1e-7);
    CHECK_THAT(lt::fit<lt::exponential>(two_tests()).estimate(lt::coefficient{"site", "cold"}), near(std::log(ratio)));
}

TEST_CASE("survivors are forecast under their own covariates, whatever the use condition") {
    constexpr double horizon = 12;
    const auto posterior = lt::posterior<lt::exponential>(two_tests().at({GENERATE("hot", "cold")}));
    const lt::posterior_law count = posterior.predictive(lt::failures_within{horizon});
    for (unsigned total = 0; total <= hot.survivors + cold.survivors; ++total) {
        double exact = 0;
        for (unsigned own = 0; own <= std::min(total, hot.survivors); ++own) {
            exact += total - own > cold.survivors
                         ? 0
                         : hot.count_probability(own, horizon) * cold.count_probability(total - own, horizon);
        }
        CHECK_THAT(pdf(count, total), support::within(exact, 1e-9));
    }
    CHECK_THAT(survival(posterior.predictive(lt::next_failure{}), horizon),
               near(hot.count_probability(0, horizon) * cold.count_probability(0, horizon), 1e-7));
    CHECK_THAT(survival(posterior.predictive(lt::remaining_failure{4, 1}), 60 + horizon),
               near(cold.count_probability(0, horizon), 1e-7));
}

TEST_CASE("the wait for the next failure has no harmonic mean") {
    const lt::covariate_data data{
        {lt::covariate::linear("load")},
        {{{1}, lt::type1_censored{{3, 7}, 6, 8}}, {{2}, lt::type1_censored{{1, 2, 5, 6}, 6, 8}}}};
    const lt::posterior_law wait = lt::posterior<lt::weibull>(data.at({1})).predictive(lt::next_failure{});
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return bayes_estimate(wait, lt::general_entropy{1}); }),
               mentions("as the wait falls to 0"));
}

TEST_CASE("the hazard at time 0 is unbounded only if the data allow a shape below 1") {
    const auto hazard = [](const std::vector<double>& mild, const std::vector<double>& harsh) {
        const lt::covariate_data data{{lt::covariate::linear("load")},
                                      {{{1}, multivariate::complete(mild)}, {{2}, multivariate::complete(harsh)}}};
        return lt::fit<lt::weibull>(data.at({1})).confidence_interval(lt::hazard_rate{0});
    };
    CHECK(hazard({8, 9, 11, 12}, {4, 5, 6, 7}).upper == 0);
    const lt::interval wide = hazard({2, 6, 11, 19}, {1, 3, 6, 12});
    CHECK(wide.lower == 0);
    CHECK(std::isinf(wide.upper));
}

TEST_CASE("a known coefficient only rescales the times, under every scheme") {
    const auto schemes = [](double unit) {
        const auto times = [unit](std::vector<double> all) {
            std::for_each(all.begin(), all.end(), [unit](double& time) { time *= unit; });
            return all;
        };
        const lt::type2_censored first{times({0.11, 0.24, 0.3}), 7};
        const lt::type2_censored second{times({0.19, 0.35, 0.66}), 4};
        return std::vector<lt::any_scheme>{lt::field_data{support::mixed_rows(unit)},
                                           lt::progressive_type2{first.failures(), {2, 0, 3}},
                                           lt::lower_records{times({0.5, 0.3, 0.1})}, lt::pooled{first, second},
                                           lt::group_minima{lt::right_censored{{lt::failed_at(0.2 * unit)}}, 3}};
    };
    std::vector<lt::covariate_sample> samples;
    for (std::size_t i = 0; i < schemes(1).size(); ++i) {
        const double volts = 2 + static_cast<double>(i);
        samples.push_back({{volts}, schemes(std::pow(volts, -3))[i]});
    }
    const lt::covariate_data data = lt::covariate_data{{lt::covariate::inverse_power("volts")}, samples}.at({1});
    const lt::any_scheme at_use = lt::independent{schemes(1)};
    for (const lt::any_distribution& law : std::vector<lt::any_distribution>{
             weibull, lt::lognormal{0, 1}, lt::loglogistic{1, 1}, lt::gamma{1, 1}, lt::inverse_exponential{1}}) {
        const auto found = lt::fit(law, data, lt::coefficient{"volts"} = lt::known{-3});
        const auto plain = lt::fit(law, at_use);
        CHECK_THAT(found.estimate(lt::life_quantile{0.1}), near(plain.estimate(lt::life_quantile{0.1}), 1e-7));
        check_interval(found.confidence_interval(lt::scale), plain.confidence_interval(lt::scale));
    }
    check_interval(
        equal_tailed(lt::posterior(weibull, data, lt::coefficient{"volts"} = lt::known{-3}).marginal(lt::scale)),
        equal_tailed(lt::posterior(weibull, at_use).marginal(lt::scale)), 1e-7);
}

TEST_CASE("an Arrhenius coefficient is in electronvolts, for degrees Celsius") {
    const lt::covariate_data data{{lt::covariate::arrhenius("temp")},
                                  {{{100}, multivariate::complete({800.0})}, {{150}, multivariate::complete({50.0})}}};
    const auto fit = lt::fit<lt::exponential>(data.at({25}));
    const double energy = std::log(16) * 8.617333262e-5 / (1 / 373.15 - 1 / 423.15);
    CHECK_THAT(fit.estimate(lt::coefficient{"temp"}), near(energy));
    CHECK_THAT(fit.estimate(lt::acceleration_factor{{100}}),
               near(std::exp(energy / 8.617333262e-5 * (1 / 298.15 - 1 / 373.15))));
    CHECK(data.at({25}).extrapolated() == std::vector<std::size_t>{0});
    CHECK(data.at({120}).extrapolated().empty());
}

TEST_CASE("a level with no failures leaves the other figures, and has one bound") {
    const lt::any_scheme failed = lt::type2_censored{{1, 3, 5, 8, 10}, 7};
    const lt::covariate_data data{{lt::covariate::factor("site")},
                                  {{{"hot"}, failed}, {{"cold"}, lt::type1_censored{{}, 8, 60}}}};
    const lt::coefficient effect{"site", "cold"};
    const auto fit = lt::fit(weibull, data);
    CHECK_THAT(fit.estimate(lt::shape), near(lt::fit(weibull, failed).estimate(lt::shape)));
    check_interval(fit.confidence_interval(lt::scale), lt::fit(weibull, failed).confidence_interval(lt::scale));
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return fit.estimate(effect); }),
               mentions("no unit failed at site = cold"));
    CHECK(fit.warnings().size() == 1);

    // The likelihood of the cold rate is exp(-480 rate).
    const lt::interval life = lt::fit<lt::exponential>(data).at({"cold"}).confidence_interval(lt::mean_life{});
    CHECK_THAT(life.lower, near(480 / (3.841458820694124 / 2), 1e-6));
    CHECK(std::isinf(life.upper));

    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::posterior(weibull, data); }),
               mentions("no unit failed at site = cold"));
    CHECK(median(lt::posterior(weibull, data, effect = lt::normal_prior{0, 3}).marginal(effect)) > std::log(6));
}

TEST_CASE("collinear covariates are named, and what they determine together is given") {
    std::vector<lt::observation> rows;
    for (const double time : {9, 12, 20, 4, 7, 8, 1, 2, 4}) {
        rows.push_back(lt::failed_at(time));
    }
    const lt::covariate_column celsius{lt::covariate::linear("c"), std::vector<double>{0, 0, 0, 5, 5, 5, 10, 10, 10}};
    const lt::covariate_column fahrenheit{lt::covariate::linear("f"),
                                          std::vector<double>{32, 32, 32, 41, 41, 41, 50, 50, 50}};
    const lt::covariate_data data{rows, {celsius, fahrenheit}};
    const auto both = lt::fit(weibull, data);
    const auto one = lt::fit(weibull, lt::covariate_data{rows, {celsius}});
    CHECK(both.parameter_count() == 3);
    CHECK_THAT(both.at({20, 68}).estimate(lt::scale), near(one.at({20}).estimate(lt::scale)));
    check_interval(both.confidence_interval(lt::scale), one.confidence_interval(lt::scale));
    const auto reason = mentions(R"("c" and "f" are collinear)");
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return both.at({20, 70}).estimate(lt::scale); }), reason);
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return both.estimate(lt::coefficient{"c"}); }), reason);
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::posterior(weibull, data); }), reason);
}

TEST_CASE("too few failures for the coefficients are refused") {
    const lt::covariate_data data{{lt::covariate::linear("x")},
                                  {{{1}, multivariate::complete({800.0})}, {{2}, multivariate::complete({50.0})}}};
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::fit(weibull, data); }),
               mentions("no more failures than coefficients"));
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::posterior(weibull, data); }),
               mentions("2 failures with known times or intervals are too few"));
}

// Each estimated rate is 6 rate / Gamma(6), so its mean is 6 / 5 of the truth.
TEST_CASE("a study can simulate and analyse an accelerated test") {
    const auto two_levels = [](const lt::exponential& at_use, lt::study_engine& engine) {
        const lt::type2_plan plan{10, 6};
        return lt::covariate_data{
            {lt::covariate::linear("load")},
            {{{0}, plan.simulate(at_use, engine)}, {{1}, plan.simulate(lt::exponential{8 * at_use.rate()}, engine)}}};
    };
    lt::study study{lt::exponential{2}, two_levels};
    study.add("ML", lt::rate,
              [](const lt::covariate_data& data) { return lt::fit<lt::exponential>(data).estimate(lt::rate); });
    const lt::study_row found = study.run({.replications = 2000, .seed = 1}).row("ML");
    const lt::study_measure bias = found.bias.value_or(lt::study_measure{});
    CHECK(found.used == 2000);
    CHECK_THAT(bias.value, support::within(2.0 / 5, 4 * bias.standard_error));
}

TEST_CASE("a column that splits the lives into groups is found") {
    std::vector<lt::observation> rows;
    std::vector<std::string> lots;
    std::vector<std::string> shifts;
    for (int i = 0; i < 24; ++i) {
        rows.push_back(lt::failed_at((i % 2 == 0 ? 1 : 3) * std::floor(10 + i / 4.0)));
        lots.emplace_back(i % 2 == 0 ? "old" : "new");
        shifts.emplace_back(i % 4 < 2 ? "day" : "night");
    }
    const lt::group_effect_result by_lot = lt::group_effect(rows, lots);
    CHECK_THAT(by_lot.life_ratio, near(3));
    CHECK(by_lot.p_value < 1e-10);
    CHECK_THAT(lt::group_effect(rows, shifts).statistic, support::within(0, 1e-9));
}

TEST_CASE("bad covariates are refused with the value and the rule") {
    const auto refusal = [](const auto& action) { return message_of<lt::invalid_input>(action); };
    const std::vector rows{lt::failed_at(1), lt::failed_at(2)};
    const auto with = [&](const lt::covariate& what, const std::vector<double>& values) {
        return refusal([&] { return lt::covariate_data{rows, {{what, values}}}; });
    };
    CHECK_THAT(with(lt::covariate::arrhenius("t"), {20, -300}), mentions("-300"));
    CHECK_THAT(with(lt::covariate::inverse_power("v"), {0, 3}), mentions("is 0"));
    CHECK_THAT(with(lt::covariate::linear("x"), {1, std::nan("")}), mentions("finite"));
    CHECK_THAT(with(lt::covariate::linear("x"), {1}), mentions("that of the rows, 2"));
    CHECK_THAT(refusal([] { return two_tests().at({"warm"}); }), mentions("warm"));
    CHECK_THAT(refusal([] { return two_tests().at({"hot", 3}); }), mentions("is 2"));
    CHECK_THAT(refusal([] {
                   return lt::fit(lt::any_distribution{lt::kies{1, 1, {0, 99}}}, two_tests());
               }),
               mentions("it has an upper end"));
    CHECK_THAT(refusal([] {
                   return lt::fit(weibull, two_tests()).estimate(lt::coefficient{"sight", "cold"});
               }),
               mentions("coefficient:site=cold"));
    CHECK_THAT(refusal([] { return lt::fit(weibull, lt::any_scheme{support::fluid_test()}).at({1}); }),
               mentions("must have covariates"));
}

}  // namespace covariates
