#include <cmath>
#include <numeric>
#include <random>
#include <vector>

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include "plain_quadrature.hpp"
#include "support/checks.hpp"
#include "support/log_moments.hpp"
#include "support/samples.hpp"

namespace fitting {

namespace lt = lifetest;
using support::mentions;
using support::message_of;
using support::near;

const double half_chi_squared = quantile(boost::math::chi_squared{1}, 0.95) / 2;

TEST_CASE("the exponential fit has its closed forms") {
    const auto best = lt::fit<lt::exponential>(support::fluid_test());
    const double rate = 9 / 4.18;
    CHECK_THAT(best.estimate(lt::rate), near(rate, 1e-14));
    CHECK_THAT(best.log_likelihood(), near(boost::math::lgamma(13.0) - std::log(6.0) + 9 * std::log(rate) - 9, 1e-14));
    CHECK_THAT(best.standard_error(lt::rate), near(rate / 3));
    CHECK_THAT(best.standard_error(lt::mean_life{}), near(1 / rate / 3));
    CHECK_THAT(best.standard_error(lt::reliability{1}), near(std::exp(-rate) * rate / 3));
    CHECK_THAT(best.estimate([](const lt::exponential& life) { return variance(life); }), near(1 / rate / rate));

    const lt::interval range = best.confidence_interval(lt::rate);
    for (const double end : {range.lower, range.upper}) {
        CHECK_THAT(9 * std::log(rate / end) - 9 + 4.18 * end, near(half_chi_squared));
    }
    CHECK_THAT(best.confidence_interval(lt::reliability{1}).lower, near(std::exp(-range.upper)));
}

TEST_CASE("the lognormal fit to a complete sample has its closed forms, however large the sample") {
    for (const std::size_t size : {6U, 30'000U}) {
        std::mt19937_64 engine{size};
        const auto data = lt::type2_plan{size, size}.simulate(lt::lognormal{3, 0.7}, engine);
        const auto n = static_cast<double>(size);
        const auto [location, squares] = support::log_moments{data.failures()};
        const double scale = std::sqrt(squares / n);

        const auto best = lt::fit<lt::lognormal>(data);
        CHECK_THAT(best.estimate(lt::location), near(location));
        CHECK_THAT(best.estimate(lt::scale), near(scale));
        CHECK_THAT(best.standard_error(lt::location), near(scale / std::sqrt(n)));
        CHECK_THAT(best.standard_error(lt::scale), near(scale / std::sqrt(2 * n)));
        const double margin = scale * std::sqrt(std::expm1(2 * half_chi_squared / n));
        CHECK_THAT(best.confidence_interval(lt::location).upper, near(location + margin));
        CHECK_THAT(best.confidence_interval(lt::life_quantile{0.5}).lower, near(std::exp(location - margin)));
    }
}

TEST_CASE("a narrow interval is fitted as a failure in its middle") {
    std::vector<lt::observation> exact{lt::censored_at(9, 3)};
    std::vector<lt::observation> narrow = exact;
    for (const double time : {2.0, 3.0, 7.0}) {
        exact.push_back(lt::failed_at(time));
        narrow.push_back(lt::failed_between(time * (1 - 1e-9), time * (1 + 1e-9)));
    }
    for (const lt::any_distribution& model :
         std::vector<lt::any_distribution>{lt::weibull{1, 1}, lt::lognormal{0, 1}, lt::loglogistic{1, 1}}) {
        CHECK_THAT(lt::fit(model, lt::field_data{narrow}).estimate(lt::scale),
                   near(lt::fit(model, lt::field_data{exact}).estimate(lt::scale)));
    }
}

TEST_CASE("at the end of an interval, the fit with that value known is lower by the cutoff") {
    const lt::field_data data{support::mixed_rows()};
    const auto best = lt::fit<lt::weibull>(data);
    for (const lt::parameter tag : {lt::shape, lt::scale, lt::rate}) {
        const lt::interval range = best.confidence_interval(tag);
        for (const double end : {range.lower, range.upper}) {
            const auto held = lt::fit<lt::weibull>(data, tag = lt::known{end});
            CHECK(held.parameter_count() == 1);
            CHECK_THAT(best.log_likelihood() - held.log_likelihood(), near(half_chi_squared));
        }
    }
}

TEST_CASE("a location bounded by the data gets its exact interval") {
    const lt::type2_censored test{{10.5, 11, 12.5, 14, 17}, 8};
    const double exposure = 0.5 + 2 + 3.5 + 4 * 6.5;
    const auto best = lt::fit<lt::two_parameter_exponential>(test);
    CHECK(best.estimate(lt::location) == 10.5);
    CHECK_THAT(best.estimate(lt::scale), near(exposure / 5));
    CHECK_THAT(best.standard_error(lt::location), near(exposure / 5 / 8));
    // n (x_1 - location) / exposure has the survival function (1 + t)^-(r - 1).
    const lt::interval range = best.confidence_interval(lt::location);
    CHECK_THAT(range.lower, near(10.5 - exposure / 8 * (std::pow(0.05, -0.25) - 1)));
    CHECK(range.upper == 10.5);

    const lt::type2_censored early{{0.5, 1, 2.5, 4, 7}, 8};
    CHECK(lt::fit<lt::left_truncated_exponential>(early).confidence_interval(lt::location).lower == 0);
}

TEST_CASE("a model supplies its settings, and a known parameter stays") {
    const auto test = support::turbocharger_test();
    std::vector<double> stretched = test.failures();
    for (double& time : stretched) {
        time = 2 + 10 * time;
    }
    const auto wide = lt::fit(lt::kies{1, 1, {2, 12}}, lt::type2_censored{stretched, 40});
    CHECK_THAT(wide.estimate(lt::shape), near(1.3349069995));
    CHECK(wide.distribution().support().upper == 12);

    CHECK_THAT(lt::fit<lt::weibull>(support::fluid_test(), lt::shape = lt::known{1}).estimate(lt::scale),
               near(4.18 / 9));
    CHECK_THAT(lt::fit(lt::residual{lt::exponential{1}, 0.2}, support::fluid_test()).estimate(lt::rate),
               near(9 / 4.18));
    CHECK_THAT(lt::fit(lt::minimum{lt::exponential{1}, 4}, support::fluid_test()).estimate(lt::rate),
               near(9 / 4.18 / 4));
}

TEST_CASE("bad arguments to a fit are named") {
    const auto test = support::fluid_test();
    CHECK_THAT(message_of<lt::invalid_input>([&] { return lt::fit<lt::kies>(test).estimate(lt::scale); }),
               mentions("one of: rate, shape"));
    CHECK_THAT(message_of<lt::invalid_input>([&] { return lt::fit<lt::kies>(test, lt::shape = lt::known{-2}); }),
               mentions("shape is -2"));
    CHECK_THAT(message_of<lt::invalid_input>([&] { return lt::fit<lt::kies>(test).confidence_interval(lt::rate, 95); }),
               mentions("level is 95"));
    CHECK_THAT(message_of<lt::impossible_time>([] {
                   return lt::fit<lt::kies>(lt::type2_censored{{0.5, 1.5}});
               }),
               mentions("1.5, but must be below 1"));
    CHECK_THAT(message_of<lt::does_not_exist>(
                   [&] { return lt::fit<lt::inverse_exponential>(test).estimate(lt::mean_life{}); }),
               mentions("infinite"));
}

}  // namespace fitting
