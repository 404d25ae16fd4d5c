#include <cmath>
#include <vector>

#include "plain_quadrature.hpp"
#include "support/checks.hpp"
#include "support/samples.hpp"

namespace awkward {

namespace lt = lifetest;
using lt::censored_at;
using lt::failed_at;
using support::mentions;
using support::message_of;
using support::near;

/// The Weibull score equations, written out for failures and right-censored rows with late entry.
void check_weibull_scores(const std::vector<lt::observation>& rows) {
    const lt::weibull life = lt::fit<lt::weibull>(lt::field_data{rows}).distribution();
    double failures = 0;
    double hazard = 0;
    double slope = 0;
    for (const lt::observation& row : rows) {
        const double z = life.shape() * std::log(row.time / life.scale());
        const double z_entry = row.entry > 0 ? life.shape() * std::log(row.entry / life.scale()) : -800;
        const double failed = row.status == lt::status::failed ? row.count : 0;
        failures += failed;
        hazard += row.count * (std::exp(z) - std::exp(z_entry));
        slope += row.count * (z * std::exp(z) - z_entry * std::exp(z_entry)) - failed * z;
    }
    CHECK_THAT(hazard, near(failures));
    CHECK_THAT(slope, near(failures));
}

TEST_CASE("awkward samples solve the score equations") {
    SECTION("99.7% censored") {
        check_weibull_scores({failed_at(10), failed_at(25), failed_at(31), censored_at(35, 997)});
    }
    SECTION("one failure") { check_weibull_scores({failed_at(3), censored_at(5, 4)}); }
    SECTION("failures tied with censorings") {
        check_weibull_scores({failed_at(2), failed_at(20, 10), censored_at(20, 75)});
    }
    SECTION("late entry with censoring") {
        check_weibull_scores({failed_at(2), lt::entered_at(3, failed_at(6)), lt::entered_at(1, failed_at(4)),
                              lt::entered_at(2, censored_at(7, 3))});
    }
    SECTION("a scale of 1e14 and more") {
        const std::vector rows{failed_at(1), failed_at(300), failed_at(2e4), censored_at(1e5, 4000)};
        check_weibull_scores(rows);
        CHECK(lt::fit<lt::weibull>(lt::field_data{rows}).estimate(lt::scale) > 1e14);
    }
    SECTION("a shape in the thousands") {
        check_weibull_scores({failed_at(1000.1), failed_at(1000.3), failed_at(1000.4), censored_at(10)});
    }
}

const std::vector<lt::any_distribution>& two_parameter_models() {
    static const std::vector<lt::any_distribution> models{lt::weibull{1, 1}, lt::lognormal{0, 1}, lt::loglogistic{1, 1},
                                                          lt::gamma{1, 1}};
    return models;
}

TEST_CASE("data that cannot settle two parameters give a reason, not a number") {
    const std::vector<std::vector<lt::observation>> cases{{censored_at(1), censored_at(2)},
                                                          {censored_at(410), censored_at(880), failed_at(900)},
                                                          {censored_at(0.5, 4), failed_at(0.9)},
                                                          {failed_at(7, 5)},
                                                          {lt::failed_before(5, 3), censored_at(5, 4)},
                                                          {lt::failed_between(2, 3, 4)}};
    for (std::size_t i = 0; i < cases.size(); ++i) {
        for (std::size_t j = 0; j < two_parameter_models().size(); ++j) {
            INFO("case " << i << ", model " << j);
            const lt::field_data data{cases[i]};
            CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::fit(two_parameter_models()[j], data); }),
                       mentions("maximum"));
            CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::posterior(two_parameter_models()[j], data); }),
                       mentions("improper"));
        }
    }
}

TEST_CASE("with no failure, a proper prior still gives bounds") {
    const lt::type1_censored test{{}, 10, 50};
    const auto post = lt::posterior<lt::exponential>(test, lt::rate = lt::gamma_prior{1, 0});
    CHECK_THAT(lt::at_most(post.marginal(lt::rate), 0.9).upper, near(std::log(10.0) / 500));
    CHECK(lt::hpd(post.marginal(lt::rate)).lower == 0);
}

TEST_CASE("time 0") {
    const lt::type2_censored test{{0, 1, 3}};
    CHECK_THAT(lt::fit<lt::exponential>(test).estimate(lt::rate), near(0.75));
    CHECK(lt::fit<lt::left_truncated_exponential>(test).estimate(lt::location) == 0);
    CHECK_THAT(lt::fit<lt::weibull>(test, lt::shape = lt::known{1}).estimate(lt::scale), near(4.0 / 3));
    for (const lt::any_distribution& model : two_parameter_models()) {
        CHECK_THAT(message_of<lt::impossible_time>([&] { return lt::fit(model, test); }), mentions("left-censored"));
        const auto from_zero =
            lt::fit(model, lt::field_data{{lt::failed_between(0, 2), failed_at(3), failed_at(5), censored_at(0)}});
        const auto left = lt::fit(model, lt::field_data{{lt::failed_before(2), failed_at(3), failed_at(5)}});
        CHECK_THAT(from_zero.estimate(lt::scale), near(left.estimate(lt::scale)));
    }
    CHECK_THAT(message_of<lt::invalid_input>([] { return lt::field_data{{failed_at(-1)}}; }), mentions("is -1"));
}

TEST_CASE("a change of units only rescales the answers") {
    std::vector<lt::any_distribution> models = two_parameter_models();
    models.insert(models.end(), {lt::exponential{1}, lt::rayleigh{1}, lt::inverse_exponential{1},
                                 lt::two_parameter_exponential{1, 0}});
    for (std::size_t j = 0; j < models.size(); ++j) {
        const auto figures = [&](double unit) {
            const lt::field_data data{support::mixed_rows(unit)};
            const auto best = lt::fit(models[j], data);
            const auto post = lt::posterior(models[j], data);
            const lt::life_quantile half{0.5};
            return std::vector{best.estimate(half) / unit, best.confidence_interval(half).upper / unit,
                               median(post.marginal(half)) / unit, mean(post.marginal(lt::reliability{0.4 * unit})),
                               cdf(post.predictive(lt::remaining_life{0.5 * unit}), 0.2 * unit)};
        };
        const std::vector<double> plain = figures(1);
        for (const double unit : {1e12, 1e-9}) {
            const std::vector<double> scaled = figures(unit);
            for (std::size_t i = 0; i < plain.size(); ++i) {
                INFO("model " << j << ", unit " << unit << ", figure " << i);
                CHECK_THAT(scaled[i], near(plain[i]));
            }
        }
    }
}

TEST_CASE("tails that underflow keep their weight") {
    // S(1e6) is e^-4000 or so at the estimate.
    const lt::field_data data{{failed_at(1, 4000), lt::failed_between(1e6, 1e6 + 1e5)}};
    const double rate = lt::fit<lt::exponential>(data).estimate(lt::rate);
    CHECK_THAT(4000 / rate - 4000 - 1e6 + 1e5 / std::expm1(1e5 * rate), support::within(0, 1e-2));
    const auto post = lt::posterior<lt::exponential>(support::fluid_test(), lt::rate = lt::gamma_prior{1, 2});
    CHECK_THAT(mean(post.marginal(lt::reliability{1e9})), near(std::pow(6.18 / (6.18 + 1e9), 10)));
}

TEST_CASE("bounds on a reliability stay between 0 and 1 where a Wald interval would not") {
    const lt::field_data data{{failed_at(3), failed_at(8), censored_at(9, 4)}};
    const auto best = lt::fit<lt::weibull>(data);
    for (const double time : {0.5, 40.0}) {
        const lt::reliability wanted{time};
        const double estimate = best.estimate(wanted);
        CHECK(std::min(estimate, 1 - estimate) < 1.96 * best.standard_error(wanted));
        for (const lt::interval& range :
             {best.confidence_interval(wanted), lt::hpd(lt::posterior<lt::weibull>(data).marginal(wanted))}) {
            CHECK(range.lower >= 0);
            CHECK(range.contains(estimate));
            CHECK(range.upper <= 1);
        }
    }
}

TEST_CASE("a maximum at a corner has an estimate but no standard error") {
    // The likelihood rises until the threshold reaches the start of the first interval, and then falls.
    const lt::field_data data{{lt::failed_between(7.50712, 8.8319), lt::failed_between(8.25716, 9.7143),
                               lt::failed_between(8.6972, 10.232), lt::failed_between(8.7499, 10.294),
                               censored_at(10.232, 5), censored_at(10.294, 5)}};
    const auto best = lt::fit<lt::two_parameter_exponential>(data);
    CHECK_THAT(best.estimate(lt::location), near(8.25716));
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return best.standard_error(lt::location); }), mentions("corner"));
}

TEST_CASE("a shortest interval that is long beyond all measure starts at the end of the range") {
    const lt::field_data data{{failed_at(420), failed_at(810), censored_at(1000, 18)}};
    const lt::posterior_law life = lt::posterior<lt::weibull>(data).marginal(lt::mean_life{});
    const lt::interval shortest = lt::hpd(life, 0.95);
    CHECK(shortest.lower == 0);
    CHECK(shortest.upper > 1e20);
    CHECK_THAT(cdf(life, shortest.upper), near(0.95));
}

}  // namespace awkward
