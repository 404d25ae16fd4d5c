#include <cmath>
#include <concepts>
#include <cstddef>
#include <random>
#include <string>
#include <vector>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/io/draws.hpp>
#include <lifetest/io/report.hpp>

#include "support/checks.hpp"
#include "support/csv_rows.hpp"

namespace report_curves_test {

namespace lt = lifetest;
using support::csv_rows;
using support::near;

// The total time on test is 16. The rate's estimate is 3 / 16, and under the default prior it is gamma(3, 16).
lt::type2_censored three_of_five() { return {{1, 3, 4}, 5}; }

// The 0.05 and 0.95 quantiles of gamma(3, 1).
constexpr double low = 0.8176914472;
constexpr double high = 6.2957936219;
constexpr double drawn_digits = 1e-3;

/// Checks each row of a series, of which there must be several.
template <std::invocable<double, const std::vector<std::string>&> Check>
void for_series(const lt::io::report& page, const std::string& name, const Check& check) {
    std::size_t count = 0;
    for (const std::vector<std::string>& row : csv_rows(page.curves_csv())) {
        REQUIRE(row.size() == 9);
        if (row[2].find(name) != std::string::npos) {
            check(std::stod(row[4]), row);
            ++count;
        }
    }
    CHECK(count > 2);
}

TEST_CASE("the hazard plot's curves are in the user's units", "[report]") {
    const auto test = three_of_five();
    lt::io::report page{"title", "Hours, in all", 1000};
    page.add_hazard_plot(test, {lt::fit<lt::exponential>(test), lt::posterior<lt::exponential>(test)}, 0.9);
    CHECK(page.curves_csv().starts_with("plot,title,series,x_label,x,y_label,y,lower,upper\n1,Hazard,"));
    for_series(page, "likelihood", [](double time, const auto& row) {
        CHECK(row[3] == "Hours, in all");
        CHECK((time >= 999.999 && time <= 4000.001));
        CHECK_THAT(std::stod(row[6]), near(3.0 / 16'000));
    });
    for_series(page, "band", [](double /*time*/, const auto& row) {
        CHECK_THAT(std::stod(row[7]), near(low / 16'000, drawn_digits));
        CHECK_THAT(std::stod(row[8]), near(high / 16'000, drawn_digits));
    });
}

TEST_CASE("the probability plot's band holds the share that has failed", "[report]") {
    const auto test = three_of_five();
    lt::io::report page{"title"};
    page.add_probability_plot(test, {lt::fit<lt::exponential>(test), lt::posterior<lt::exponential>(test)}, 0.9);
    for_series(page, "band", [](double time, const auto& row) {
        CHECK_THAT(std::stod(row[7]), near(-std::expm1(-time * low / 16), drawn_digits));
        CHECK_THAT(std::stod(row[8]), near(-std::expm1(-time * high / 16), drawn_digits));
    });
}

TEST_CASE("the forecast plot has the expected count and its band", "[report]") {
    lt::io::report page{"title", "Hours", 10};
    page.add_forecast_plot(lt::posterior<lt::exponential>(three_of_five()), 12, 0.8);
    // One of the two survivors outlives t with the chance (16 / (16 + t))^3, and both with (16 / (16 + 2 t))^3.
    const auto outlive = [](double time) { return std::pow(160 / (160 + time), 3); };
    for_series(page, "Expected", [&](double time, const auto& row) {
        CHECK_THAT(std::stod(row[6]), support::within(2 * (1 - outlive(time)), 1e-6));
    });
    for_series(page, "band", [&](double time, const auto& row) {
        const double none = outlive(2 * time);
        const double at_most_one = 2 * outlive(time) - none;
        CHECK(std::stod(row[7]) == (none >= 0.1 ? 0 : at_most_one >= 0.1 ? 1 : 2));
        CHECK(std::stod(row[8]) == (none >= 0.9 ? 0 : at_most_one >= 0.9 ? 1 : 2));
    });
}

TEST_CASE("a plot that does not exist has no curves", "[report]") {
    lt::io::report page{"title"};
    page.add_hazard_plot(three_of_five(), {});
    CHECK_THAT(page.html(), support::mentions("There is no hazard plot"));
    CHECK(csv_rows(page.curves_csv()).size() == 1);
    CHECK_THROWS_AS(page.add_hazard_plot(lt::interval{2, 1}, {}), lt::invalid_input);
}

TEST_CASE("the columns of posterior draws are the parameters and coefficients that head them") {
    // The rates at x = 0 and x = 2 are gamma(3, 16) and gamma(4, 2), and the coefficient is half their log ratio.
    const lt::covariate_data data{{lt::covariate::linear("x")},
                                  {{{0}, three_of_five()}, {{2}, lt::type2_censored{{0.2, 0.4, 0.6, 0.8}, 4}}}};
    std::mt19937_64 engine{1};
    const auto rows = csv_rows(lt::io::draws_csv(lt::posterior<lt::exponential>(data.at({2})).draws(20'000, engine)));
    REQUIRE(rows.size() == 20'001);
    CHECK(rows[0] == std::vector<std::string>{"rate", "coefficient:x"});
    double rate = 0;
    double other_rate = 0;
    for (std::size_t i = 1; i < rows.size(); ++i) {
        rate += std::stod(rows[i][0]) / 20'000;
        other_rate += std::stod(rows[i][0]) * std::exp(2 * std::stod(rows[i][1])) / 20'000;
    }
    CHECK_THAT(rate, near(4.0 / 2, 0.02));  // five standard errors
    CHECK_THAT(other_rate, near(3.0 / 16, 0.02));
}

}  // namespace report_curves_test
