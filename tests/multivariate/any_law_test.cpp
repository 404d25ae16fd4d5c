#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <exception>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <boost/math/distributions/weibull.hpp>
#include <boost/math/tools/minima.hpp>

#include <lifetest/lifetest.hpp>

#include "multivariate/figures.hpp"
#include "multivariate/own_laws.hpp"
#include "support/samples.hpp"

namespace any_law {

namespace lt = lifetest;
using multivariate::check_interval;
using own_laws::hidden;
using own_laws::typical_sample;
using support::mentions;
using support::near;

const lt::coefficient of_temp{"temp"};
const lt::life_quantile b10{0.1};

/// Nelson and Hahn (1972), with each time turned by `f`.
lt::covariate_data motors(const auto& f) {
    const auto test = [&f](std::vector<double> times, double end) {
        std::transform(times.begin(), times.end(), times.begin(), f);
        return lt::type1_censored{times, 10, f(end)};
    };
    const lt::covariate_data data{{lt::covariate::arrhenius("temp")},
                                  {{{150}, test({}, 8064)},
                                   {{170}, test({1764, 2772, 3444, 3542, 3780, 4860, 5196}, 5448)},
                                   {{190}, test({408, 408, 1344, 1344, 1440}, 1680)},
                                   {{220}, test({408, 408, 504, 504, 504}, 528)}}};
    return data.at({130});
}

lt::covariate_data motors_in(double unit = 1) {
    return motors([unit](double hours) { return hours * unit; });
}

std::string refusal(const auto& action) { return support::message_of<lt::invalid_input>(action); }

TEST_CASE("a regression is the same when the law's declarations are hidden, in any unit") {
    const double unit = GENERATE(1e-9, 1.0, 1e3);
    const lt::any_distribution adapted = lt::boost_adapter<boost::math::weibull, 2>{
        {lt::parameter_spec{lt::parameter{"k"}}, lt::parameter_spec{lt::parameter{"lambda"}}}, {1, 1}};
    const std::vector<std::array<lt::any_distribution, 2>> pairs{
        {lt::weibull{1, 1}, hidden(lt::weibull{1, 1})},     {lt::weibull{1, 1}, adapted},
        {lt::lognormal{1, 1}, hidden(lt::lognormal{1, 1})}, {lt::gamma{1, 1}, hidden(lt::gamma{1, 1})},
        {lt::exponential{1}, hidden(lt::exponential{1})},   {lt::weibull{1, 1}, lt::minimum{lt::weibull{1, 1}, 3}}};
    const lt::covariate_data data = motors_in(unit);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        CAPTURE(unit, i);
        const auto declared = lt::fit(pairs[i][0], data);
        const auto own = lt::fit(pairs[i][1], data);
        CHECK_THAT(own.log_likelihood(), near(declared.log_likelihood(), 1e-10));
        CHECK(own.parameter_count() == declared.parameter_count());
        CHECK_THAT(own.estimate(b10), near(declared.estimate(b10), 1e-7));
        CHECK_THAT(own.standard_error(of_temp), near(declared.standard_error(of_temp), 1e-6));
        check_interval(own.confidence_interval(b10), declared.confidence_interval(b10));
        for (const lt::quantity wanted : {lt::quantity{lt::mean_life{}}, lt::quantity{lt::hazard_rate{900 * unit}},
                                          lt::quantity{lt::reliability{900 * unit}}}) {
            CHECK_THAT(own.at({190}).estimate(wanted), near(declared.at({190}).estimate(wanted), 1e-7));
        }
        check_interval(own.at({190}).confidence_interval(b10), declared.at({190}).confidence_interval(b10));
        CHECK_THAT(median(own.at({190}).distribution()), near(median(declared.at({190}).distribution()), 1e-7));
    }
}

TEST_CASE("so are its posterior, predictions and draws") {
    const lt::covariate_data data = motors_in();
    const auto declared = lt::posterior(lt::any_distribution{lt::weibull{1, 1}}, data);
    const auto own = lt::posterior(hidden(lt::weibull{1, 1}), data);
    CHECK(own.parameter_names() == declared.parameter_names());
    const auto check = [&](const auto& figure) { CHECK_THAT(figure(own), near(figure(declared), 1e-6)); };
    check([](const auto& post) { return mean(post.marginal(lt::shape)); });
    check([](const auto& post) { return median(post.marginal(b10)); });
    check([](const auto& post) { return median(post.marginal(lt::acceleration_factor{{190}})); });
    check([](const auto& post) { return mean(post.at({190}).marginal(lt::reliability{900})); });
    check([](const auto& post) { return quantile(post.at({190}).predictive(lt::future_failure{2, 5}), 0.1); });
    check([](const auto& post) { return mean(post.predictive(lt::failures_within{300})); });
    check([](const auto& post) { return median(post.predictive(lt::next_failure{})); });
    check([](const auto& post) {
        return mean(post.at({190}).marginal([](const lt::any_distribution& life) { return cdf(life, 900); }));
    });

    std::mt19937_64 engine{1};
    const auto draws = own.at({190}).draws(2000, engine);
    const lt::posterior_law exact = declared.at({190}).marginal(b10);
    CHECK_THAT(cdf(exact, median(draws.marginal(b10))), support::within(0.5, 0.04));
    CHECK_THAT(mean(draws.predictive(lt::failures_within{300})),
               near(mean(declared.predictive(lt::failures_within{300})), 0.03));
    const std::vector<double> values = draws.parameters(7);
    const double stretch = std::exp(values[2] / 8.617333262e-5 * (1 / 463.15 - 1 / 403.15));
    CHECK_THAT(median(draws[7]), near(median(lt::weibull{values[0], values[1] * stretch})));
}

TEST_CASE("an infinite mean never becomes a number, though it may diverge only beyond the range of a double") {
    const auto both = [](const auto& life) { return std::array<lt::any_distribution, 2>{life, hidden(life)}; };
    const auto laws = GENERATE_COPY(both(lt::weibull{1, 1}), both(lt::lognormal{1, 1}), both(lt::loglogistic{1, 1}),
                                    both(lt::gamma{1, 1}));
    const lt::covariate_data data = motors_in().at({GENERATE(130.0, 190.0)});
    const auto declared = lt::posterior(laws[0], data);
    const auto own = lt::posterior(laws[1], data);
    const auto check_refused = [](const lt::posterior_law& unknown) {
        CHECK_THAT(support::message_of<std::exception>([&] { return mean(unknown); }),
                   mentions("does not exist") || mentions("could not be computed"));
    };
    for (const lt::quantity wanted :
         {lt::quantity{lt::mean_life{}}, lt::quantity{b10}, lt::quantity{lt::life_quantile{0.001}}}) {
        CHECK_THROWS_AS(mean(declared.marginal(wanted)), lt::does_not_exist);
        check_refused(own.marginal(wanted));
    }
    check_refused(own.predictive(lt::future_failure{1, 5}));
    CHECK_THAT(mean(own.marginal(lt::hazard_rate{500})), near(mean(declared.marginal(lt::hazard_rate{500})), 1e-6));
}

TEST_CASE("an infinite mean does not become a number where a formula goes wrong just before it is lost") {
    std::mt19937_64 engine{3};
    const auto simulated = [&engine](std::size_t units) {
        std::vector<lt::covariate_sample> samples;
        for (const double celsius : {150, 180, 210}) {
            const lt::weibull life{1.7, 900 * std::exp((170 - celsius) / 40)};
            samples.push_back({{celsius}, lt::type1_plan{units, 900}.simulate(life, engine)});
        }
        return lt::covariate_data{{lt::covariate::arrhenius("temp")}, samples}.at({180});
    };
    const auto check = [](const auto& life, const lt::covariate_data& data, const lt::quantity& wanted,
                          const lt::prior_set& priors) {
        CHECK_THROWS_AS(mean(lt::posterior(lt::any_distribution{life}, data, priors).marginal(wanted)),
                        lt::does_not_exist);
        const auto own = lt::posterior(lt::any_distribution{hidden(life)}, data, priors).marginal(wanted);
        CHECK_THAT(support::message_of<std::exception>([&] { return mean(own); }),
                   mentions("does not exist") || mentions("could not be computed"));
    };
    SECTION("few units") {
        for (const std::size_t units : {5U, 15U}) {
            check(lt::loglogistic{1, 1}, simulated(units), b10, {});
        }
    }
    SECTION("so many that the divergence starts far out") {
        const lt::covariate_data data = simulated(100);
        check(lt::weibull{1, 1}, data, lt::mean_life{}, lt::prior_set{}.add(lt::shape = lt::uniform_prior{0, 5}));
        check(lt::lognormal{1, 1}, data, lt::mean_life{}, {});
    }
}

TEST_CASE("a finite mean is given, though its function gains on the density over the first steps of a ridge") {
    constexpr double end = 0.74;
    constexpr double time = 0.7;
    const std::vector<std::pair<double, lt::type1_censored>> tests{
        {120, {{0.005873, 0.1389, 0.286, 0.6049}, 10, end}},
        {150, {{0.0512, 0.1371, 0.3408, 0.3638, 0.4565, 0.4887, 0.7051}, 10, end}},
        {180, {{0.02069, 0.03382, 0.1389, 0.1641, 0.24, 0.245, 0.3174, 0.5646, 0.6293, 0.738}, 10, end}}};
    std::vector<lt::covariate_sample> samples;
    samples.reserve(tests.size());
    for (const auto& [celsius, test] : tests) {
        samples.push_back({{celsius}, test});
    }
    const lt::covariate_data data{{lt::covariate::arrhenius("temp")}, samples};

    // The rate has a gamma law given the rest, which leaves a plain sum over the log shape and the activation energy.
    double total = 0;
    double hazard = 0;
    for (int i = -100; i <= 100; ++i) {
        for (int j = -300; j <= 300; ++j) {
            const double shape = std::exp(0.025 * i);
            double failures = 0;
            double exposure = 0;
            double log_density = -std::log(shape);
            for (const auto& [celsius, test] : tests) {
                const double speed = std::exp(0.01 * j / 8.617333262e-5 * (1 / 353.15 - 1 / (celsius + 273.15)));
                exposure += static_cast<double>(test.units() - test.failures().size()) * std::pow(speed * end, shape);
                for (const double each : test.failures()) {
                    ++failures;
                    exposure += std::pow(speed * each, shape);
                    log_density += std::log(shape) + shape * std::log(speed * each);
                }
            }
            const double weight = std::exp(log_density - failures * std::log(exposure));
            total += weight;
            hazard += weight * failures / exposure * shape * std::pow(time, shape - 1);
        }
    }
    CHECK_THAT(mean(lt::posterior<lt::weibull>(data.at({80})).marginal(lt::hazard_rate{time})),
               near(hazard / total, 1e-6));
}

TEST_CASE("hidden declarations change no bootstrap, classical predictor or test of a common shape") {
    const lt::covariate_data data = motors_in();
    const auto declared = lt::fit(lt::any_distribution{lt::weibull{1, 1}}, data);
    const auto own = lt::fit(hidden(lt::weibull{1, 1}), data);
    const auto limits = [&data](const auto& best) {
        return lt::bootstrap(best, data, b10, {39, 1}).percentile().two_sided(0.9);
    };
    check_interval(limits(own), limits(declared));
    const lt::classical_predictors ours{own, data};
    const lt::classical_predictors theirs{declared, data};
    CHECK_THAT(ours.conditional_median(lt::next_failure{}), near(theirs.conditional_median(lt::next_failure{}), 1e-7));
    CHECK_THAT(ours.maximum_likelihood(lt::future_failure{2, 5}),
               near(theirs.maximum_likelihood(lt::future_failure{2, 5}), 1e-6));

    const auto test = lt::common_shape_test(hidden(lt::weibull{1, 1}), data);
    CHECK_THAT(test.statistic, near(lt::common_shape_test<lt::weibull>(data).statistic, 1e-7));
    CHECK(test.degrees_of_freedom == 2);
    CHECK_THAT(refusal([&] { return lt::common_shape_test<own_laws::lindley>(data); }), mentions("two or more"));
    const lt::residual aged{lt::lognormal{1, 1}, 300};
    CHECK_THAT(refusal([&] { return lt::common_shape_test(aged, data); }), mentions("unit of time"));
}

TEST_CASE("every kind of row is stretched, and what the data leave open is named") {
    std::vector<lt::observation> rows = support::mixed_rows();
    std::vector<std::string> site(rows.size(), "old");
    for (const lt::observation& row : support::mixed_rows(1.7)) {
        rows.push_back(row);
        site.emplace_back("new");
    }
    rows.push_back(lt::censored_at(0.4, 5));
    site.emplace_back("idle");
    const lt::covariate_data data{rows, {{lt::covariate::factor("site"), site}}};
    const auto declared = lt::fit(lt::any_distribution{lt::weibull{1, 1}}, data);
    const auto own = lt::fit(hidden(lt::weibull{1, 1}), data);
    CHECK_THAT(own.estimate(lt::coefficient{"site", "new"}), near(std::log(1.7), 1e-7));
    CHECK_THAT(own.estimate(lt::shape), near(declared.estimate(lt::shape), 1e-7));
    CHECK(own.warnings() == declared.warnings());
    CHECK_THAT(own.at({"idle"}).lower_bound(b10), near(declared.at({"idle"}).lower_bound(b10), 1e-6));
    CHECK_THAT(median(own.at({"new"}).distribution()), near(median(declared.at({"new"}).distribution()), 1e-7));
    CHECK_THROWS_AS(own.at({"idle"}).estimate(b10), lt::does_not_exist);
    CHECK_THAT(support::message_of<lt::does_not_exist>([&] {
                   return lt::posterior(hidden(lt::weibull{1, 1}), data);
               }),
               mentions("no unit failed at site = idle"));
}

TEST_CASE("a regression of a law that no parameter stretches agrees with direct maximisation") {
    const std::array samples{typical_sample(own_laws::lindley{0.8}, 12),
                             typical_sample(own_laws::lindley{0.8}, 9, 0.3)};
    const auto fall = [&](double rate, double shift) {
        double sum = 0;
        for (const std::size_t x : {0U, 1U}) {
            const double stretch = x == 0 ? 1 : std::exp(shift);
            for (const double time : samples[x]) {
                const double t = time / stretch;
                sum -= std::log(rate * rate * (1 + t) * std::exp(-rate * t) / (1 + rate) / stretch);
            }
        }
        return sum;
    };
    using boost::math::tools::brent_find_minima;
    const auto profile = [&](double rate) {
        return brent_find_minima([&](double shift) { return fall(rate, shift); }, -3.0, 1.0, 26);
    };
    const auto [rate, least] = brent_find_minima([&](double each) { return profile(each).second; }, 0.1, 3.0, 26);
    const lt::covariate_data data{
        {lt::covariate::linear("x")},
        {{{0}, multivariate::complete(samples[0])}, {{1}, multivariate::complete(samples[1])}}};
    const auto best = lt::fit<own_laws::lindley>(data);
    CHECK_THAT(best.log_likelihood(), near(std::lgamma(13) + std::lgamma(10) - least, 1e-12));
    CHECK_THAT(best.distribution().rate, near(rate, 1e-6));
    CHECK_THAT(best.estimate(lt::coefficient{"x"}), near(profile(rate).first, 1e-6));

    const oracle::grid_posterior exact{oracle::log_grid(-3, 2, 8), oracle::grid({-5, -3, -2, -1, 0, 1, 3}),
                                       [&](double a, double b) { return -fall(a, b) - std::log(a); }};
    const auto post = lt::posterior<own_laws::lindley>(data);
    CHECK_THAT(mean(post.marginal(lt::rate)), near(exact.expect([](double a, double) { return a; }), 1e-7));

    // No Lindley law is the life at another condition.
    CHECK_THAT(refusal([&] { return best.at({1}).distribution(); }), mentions("use condition"));
    CHECK_THAT(refusal([&] { return best.at({1}).estimate(lt::rate); }), mentions("use condition"));
    const auto own_rate = [](const own_laws::lindley& life) { return life.rate; };
    CHECK_THAT(refusal([&] { return best.at({1}).estimate(own_rate); }), mentions("use condition"));
    const auto itself = [](const own_laws::lindley& life) { return life; };
    CHECK_THAT(refusal([&] { return post.at({1}).predictive(itself); }), mentions("use condition"));
}

TEST_CASE("a Gompertz regression does not depend on the unit of time") {
    const double unit = GENERATE(1e-9, 1e3);
    const auto plain = lt::fit<own_laws::gompertz>(motors_in(1e-4));
    const auto other = lt::fit<own_laws::gompertz>(motors_in(unit));
    CHECK_THAT(other.estimate(b10) / unit, near(plain.estimate(b10) / 1e-4, 1e-7));
}

/// The normal law, declared as T = location + scale Z.
struct declared_normal : oracle::opaque<lt::boost_adapter<boost::math::normal, 2>> {
    explicit declared_normal(const std::array<double, 2>& values)
        : opaque{
              {{lt::parameter_spec{lt::location, lt::parameter_range::real}, lt::parameter_spec{lt::scale}}, values}} {}
    [[nodiscard]] static declared_normal with_parameters(const std::array<double, 2>& values) {
        return declared_normal{values};
    }
    [[nodiscard]] static lt::detail::life_structure declared_structure() {
        lt::detail::life_structure form = lt::detail::access::structure(lt::lognormal{0, 1});
        form.g.kind = lt::detail::time_transform::form::identity;
        return form;
    }
};

TEST_CASE("on the whole line a covariate adds to the life, so a normal law of log times is the lognormal") {
    const double unit = GENERATE(1e-6, 1.0, 1e6);
    const bool is_declared = GENERATE(false, true);
    CAPTURE(unit, is_declared);
    const lt::any_distribution normal = is_declared ? declared_normal{{0, 1}} : own_laws::boost_normal();
    const lt::any_distribution lognormal = lt::lognormal{0, 1};
    const lt::covariate_data logs = motors([unit](double hours) { return unit * std::log(hours); });
    const auto best = lt::fit(normal, logs);
    const auto exact = lt::fit(lognormal, motors_in());
    CHECK_THAT(best.estimate(of_temp), near(unit * exact.estimate(of_temp), 1e-7));
    CHECK_THAT(best.standard_error(lt::scale), near(unit * exact.standard_error(lt::scale), 1e-6));
    CHECK_THAT(best.at({190}).lower_bound(b10), near(unit * std::log(exact.at({190}).lower_bound(b10)), 1e-6));
    CHECK_THAT(lt::common_shape_test(normal, logs).statistic,
               near(lt::common_shape_test(lognormal, motors_in()).statistic, 1e-6));
    CHECK_THAT(refusal([&] { return best.estimate(lt::acceleration_factor{{190}}); }), mentions("adds to the life"));
    if (is_declared) {
        CHECK_THAT(best.at({190}).estimate(lt::location), near(unit * exact.at({190}).estimate(lt::location)));
    }
    const auto post = lt::posterior(normal, logs).at({190});
    const auto exact_post = lt::posterior(lognormal, motors_in()).at({190});
    CHECK_THAT(mean(post.marginal(of_temp)), near(unit * mean(exact_post.marginal(of_temp)), 1e-6));
    CHECK_THAT(median(post.predictive(lt::future_failure{1, 3})),
               near(unit * std::log(median(exact_post.predictive(lt::future_failure{1, 3}))), 1e-6));
}

TEST_CASE("covariates may not move an end of the support") {
    const lt::covariate_data data = motors_in();
    const lt::any_distribution delayed = lt::three_parameter_weibull{1, 1, 1};
    CHECK_THAT(refusal([&] { return lt::fit(delayed, data); }), mentions("threshold"));
    CHECK_THAT(refusal([&] { return lt::fit(delayed, data, lt::location = lt::known{100}); }), mentions("subtract"));
    CHECK_THAT(refusal([&] {
                   return lt::fit(lt::any_distribution{lt::two_parameter_exponential{1, 1}}, data);
               }),
               mentions("threshold"));
    CHECK_THAT(lt::fit(delayed, data, lt::location = lt::known{0}).at({190}).estimate(b10),
               near(lt::fit(lt::any_distribution{lt::weibull{1, 1}}, data).at({190}).estimate(b10), 1e-7));
}

lt::any_scheme two_populations(const lt::any_distribution& early, const lt::any_distribution& late, double unit) {
    std::vector<double> times = typical_sample(early, 25, unit);
    const std::vector<double> others = typical_sample(late, 45, unit);
    times.insert(times.end(), others.begin(), others.end());
    std::sort(times.begin(), times.end());
    times.resize(66);
    return lt::type2_censored{times, 70};
}

using any_mixture = lt::mixture<lt::any_distribution>;
using any_defective = lt::defective<lt::any_distribution>;

TEST_CASE("mixtures, defective laws and failure modes are the same when the declarations are hidden") {
    const double unit = GENERATE(1e-6, 1.0, 1e6);
    const std::vector<std::array<lt::any_distribution, 2>> pairs{{lt::weibull{1, 1}, hidden(lt::weibull{1, 1})},
                                                                 {lt::lognormal{1, 1}, hidden(lt::lognormal{1, 1})},
                                                                 {lt::rayleigh{1}, hidden(lt::rayleigh{1})}};
    const lt::any_scheme mixed = two_populations(lt::weibull{2, 1}, lt::weibull{4, 6}, unit);
    const lt::any_scheme few = lt::type1_censored{typical_sample(lt::weibull{2, 1}, 20, unit), 60, 4 * unit};
    std::vector<lt::observation> rows;
    std::vector<std::string> labels;
    for (const double time : typical_sample(lt::weibull{2, 1}, 24, unit)) {
        labels.emplace_back(rows.size() % 3 == 0 || rows.size() > 18 ? "wear" : "shock");
        rows.push_back(lt::failed_at(time));
    }
    const lt::mode_data modes{rows, labels};
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        CAPTURE(unit, i);
        const auto check = [&](const auto& fitted, const lt::model_quantity& wanted) {
            const auto declared = fitted(pairs[i][0]);
            const auto own = fitted(pairs[i][1]);
            CHECK_THAT(own.log_likelihood(), near(declared.log_likelihood(), 1e-10));
            CHECK_THAT(own.estimate(wanted), near(declared.estimate(wanted), 1e-7));
            check_interval(own.confidence_interval(b10), declared.confidence_interval(b10));
        };
        using any = lt::any_distribution;
        check([&](const any& law) { return lt::fit(any{any_mixture{law, law, 0.5}}, mixed); }, lt::fraction);
        check([&](const any& law) { return lt::fit(any{any_defective{law, 0.5}}, few); }, lt::fraction);
        check(
            [&](const any& law) {
                return lt::fit(any{lt::competing_risks<any>{law, modes.modes()}}, modes);
            },
            lt::mode_probability{"wear"});
    }
}

TEST_CASE("so are their posteriors, and a defective regression") {
    using any = lt::any_distribution;
    const auto check = [](const auto& law, const auto& figure) {
        CHECK_THAT(figure(hidden(law)), near(figure(any{law}), 2e-6));
    };
    const auto vague = lt::scale = lt::lognormal_prior{1, 1};
    check(lt::rayleigh{1}, [&](const any& law) {
        const lt::any_scheme data = two_populations(lt::rayleigh{1}, lt::rayleigh{8}, 1);
        return mean(lt::posterior(any{any_mixture{law, law, 0.5}}, data, vague).marginal(lt::fraction));
    });
    check(lt::weibull{1, 1}, [&](const any& law) {
        const lt::any_scheme data = lt::type1_censored{typical_sample(lt::weibull{2, 1}, 20), 60, 4};
        const auto post = lt::posterior(any{any_defective{law, 0.5}}, data, vague, lt::shape = lt::gamma_prior{4, 2});
        return median(post.marginal(lt::reliability{1}));
    });
    check(lt::exponential{1}, [&](const any& law) {
        const lt::mode_data data{{lt::failed_at(1, 4), lt::failed_at(2, 3), lt::failed_at(3, 2)}, {"a", "b", "a"}};
        return median(lt::posterior(any{lt::competing_risks<any>{law, data.modes()}}, data).marginal(b10));
    });
    check(lt::weibull{1, 1}, [&](const any& law) {
        const lt::covariate_data data{{lt::covariate::linear("x")},
                                      {{{0}, lt::type1_censored{typical_sample(lt::weibull{2, 1}, 12), 40, 4}},
                                       {{1}, lt::type1_censored{typical_sample(lt::weibull{2, 0.4}, 15), 40, 4}}}};
        const auto best = lt::fit(any{any_defective{law, 0.5}}, data).at({2});
        return best.upper_bound(b10) * best.estimate(lt::fraction);
    });
}

TEST_CASE("mixtures of other laws are found in any unit, with the shorter median first") {
    using any = lt::any_distribution;
    const double unit = GENERATE(1e-6, 1e6);
    const std::vector<std::array<any, 3>> cases{
        {own_laws::gompertz{1, 1}, own_laws::gompertz{0.3, 2}, own_laws::gompertz{1e-3, 1}},
        {own_laws::boost_normal(), lt::weibull{4, 2}, lt::weibull{9, 6}}};
    for (const auto& [law, early, late] : cases) {
        const any model = any_mixture{law, law, 0.5};
        const auto plain = lt::fit(model, two_populations(early, late, 1));
        const auto other = lt::fit(model, two_populations(early, late, unit));
        CHECK_THAT(plain.estimate(lt::fraction), support::within(25.0 / 70, 0.02));
        CHECK_THAT(other.estimate(lt::fraction), near(plain.estimate(lt::fraction), 1e-7));
        CHECK_THAT(other.lower_bound(b10), near(unit * plain.lower_bound(b10), 1e-6));
    }
}

}  // namespace any_law
