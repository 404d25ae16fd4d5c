#include <cmath>
#include <string>
#include <vector>

#include <boost/math/distributions/normal.hpp>

#include "classical/fixtures.hpp"
#include "support/log_moments.hpp"

namespace classical::limits {

double normal_quantile(double p) { return quantile(boost::math::normal{}, p); }

TEST_CASE("a likelihood-ratio bound lies where the signed root is the normal quantile") {
    const auto root = [](double rate, double failures, double time) {
        const double ratio = rate * time / failures;
        return std::copysign(std::sqrt(2 * failures * (ratio - 1 - std::log(ratio))), ratio - 1);
    };
    const ml_fit nested = fit_to(exponential, support::fluid_test());
    const ml_fit regression = lt::fit(exponential, two_suppliers());
    for (const double level : {0.999, 0.9, 0.6, 0.501, 0.5, 0.2}) {
        INFO(level);
        const double z = normal_quantile(level);
        CHECK_THAT(root(nested.lower_bound(lt::rate, level), 9, fluid_time_on_test), within(-z, 1e-7));
        CHECK_THAT(root(nested.upper_bound(lt::rate, level), 9, fluid_time_on_test), within(z, 1e-7));
        CHECK_THAT(root(1 / nested.lower_bound(lt::mean_life{}, level), 9, fluid_time_on_test), within(z, 1e-7));
        CHECK_THAT(root(regression.lower_bound(lt::rate, level), 3, 16), within(-z, 1e-6));
        CHECK_THAT(root(regression.at({"new"}).upper_bound(lt::rate, level), 4, 60), within(z, 1e-6));
    }
    CHECK_THAT(message_of<lt::invalid_input>([&] { return nested.lower_bound(lt::rate, 1); }), mentions("level is 1"));
}

TEST_CASE("with two unknowns, the bound of a lognormal's location follows from Student's statistic") {
    const std::vector<double> times{3, 5, 8, 9, 14, 30};
    const support::log_moments logs{times};
    const ml_fit fitted = fit_to(lognormal, lt::type2_censored{times});
    for (const double level : {0.9, 0.5, 0.3}) {
        const double z = normal_quantile(level);
        const double half = std::copysign(std::sqrt(logs.squares / 6 * std::expm1(z * z / 6)), z);
        CHECK_THAT(fitted.lower_bound(lt::location, level), near(logs.mean - half, 1e-7));
        CHECK_THAT(fitted.upper_bound(lt::life_quantile{0.5}, level), near(std::exp(logs.mean + half), 1e-7));
    }
}

TEST_CASE("the lower bound of a location at the first failure is exact") {
    // 12 (x_1 - location) / T is an exponential over a Gamma(8) variable.
    const ml_fit fitted = fit_to(shifted, support::fluid_test());
    const double time_on_test = fluid_time_on_test - 12 * 0.01;
    CHECK_THAT(fitted.lower_bound(lt::location, 0.9), near(0.01 - time_on_test / 12 * (std::pow(0.1, -1.0 / 8) - 1)));
    CHECK(fitted.upper_bound(lt::location, 0.9) == 0.01);
}

TEST_CASE("Wald limits are on the log scale, the logit scale or none") {
    const ml_fit fitted = fit_to(exponential, support::fluid_test());
    const double rate = 9 / fluid_time_on_test;
    const double z = normal_quantile(0.95);
    CHECK_THAT(fitted.wald(lt::rate).two_sided(0.9).upper, near(rate * std::exp(z / 3)));
    CHECK_THAT(fitted.wald(lt::rate).lower_bound(0.95), near(rate * std::exp(-z / 3)));
    CHECK_THAT(fitted.wald(lt::life_quantile{0.5}).upper_bound(0.95), near(std::log(2) / rate * std::exp(z / 3)));
    for (const double time : {0.3, 10.0, 1e-7}) {
        const double failed = -std::expm1(-rate * time);
        const double odds = std::exp(-rate * time) / failed * std::exp(-z * rate * time / (3 * failed));
        CHECK_THAT(fitted.wald(lt::reliability{time}).lower_bound(0.95), near(odds / (1 + odds)));
        CHECK_THAT(1 - fitted.wald(lt::reliability{time}).lower_bound(0.95), near(1 / (1 + odds)));
    }

    const std::vector<double> times{0.1, 0.2, 0.5, 0.9, 4};
    const support::log_moments logs{times};
    CHECK_THAT(fit_to(lognormal, lt::type2_censored{times}).wald(lt::location).lower_bound(0.95),
               near(logs.mean - z * std::sqrt(logs.squares) / 5));
}

TEST_CASE("the fraction of a defective law gets its Wald limits as a probability") {
    // All that can fail have, so the fraction is binomial.
    const lt::field_data data{{lt::failed_at(1), lt::failed_at(2), lt::failed_at(3), lt::censored_at(500, 7)}};
    const ml_fit fitted = fit_to(lt::defective{exponential, 0.5}, data);
    const double odds = 3.0 / 7 * std::exp(normal_quantile(0.95) * std::sqrt(1.0 / 3 + 1.0 / 7));
    CHECK_THAT(fitted.wald(lt::fraction).upper_bound(0.95), near(odds / (1 + odds), 1e-6));
}

TEST_CASE("Wald limits are refused where the error is not normal") {
    const ml_fit fitted = fit_to(shifted, support::fluid_test());
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return fitted.wald(lt::location); }), mentions("first failure"));
    CHECK_THROWS_AS(fitted.wald(lt::life_quantile{0.1}), lt::does_not_exist);
    CHECK_THROWS_AS(fitted.covariance_matrix(), lt::does_not_exist);
    CHECK(fitted.wald(lt::scale).two_sided().contains(fitted.estimate(lt::scale)));

    const ml_fit assumed = fit_to(shifted, support::fluid_test(), {lt::location = lt::known{0}});
    CHECK(assumed.wald(lt::location).two_sided().upper == 0);
    CHECK(assumed.covariance_matrix().names == std::vector<std::string>{"scale"});
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return assumed.wald(lt::reliability{0}); }),
               mentions("end of its range"));
}

TEST_CASE("the covariance matrix of a regression is survreg's") {
    // R's is for the log scale at 130 degrees, the coefficient and minus the log shape.
    const std::vector<std::vector<double>> peer{{0.04413531361468, 0.01582854120451, 0.00200080414447},
                                                {0.01582854120451, 0.0602488437221, 0.01374190857386},
                                                {0.00200080414447, 0.01374190857386, 0.00359974122041}};
    const std::vector<double> slopes{-1 / 0.325444291363, std::exp(10.766751254542), 1};
    const lt::parameter_covariance found = lt::fit(weibull, motors()).covariance_matrix();
    REQUIRE(found.names == std::vector<std::string>{"shape", "scale", "coefficient:temp"});
    for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t j = 0; j < 3; ++j) {
            CHECK_THAT(found.values[i][j], near(peer[i][j] * slopes[i] * slopes[j], 1e-7));
        }
    }
}

TEST_CASE("any two quantities have a covariance") {
    const std::vector<double> times{3, 5, 8, 9, 14, 30};
    const double variance = support::log_moments{times}.squares / 6;
    const ml_fit fitted = fit_to(lognormal, lt::type2_censored{times});
    const lt::life_quantile b10{0.1};
    CHECK_THAT(fitted.covariance(lt::location, lt::scale), within(0, 1e-9));
    CHECK_THAT(fitted.covariance(b10, lt::scale),
               near(fitted.estimate(b10) * normal_quantile(0.1) * variance / 12, 1e-7));
}

}  // namespace classical::limits
