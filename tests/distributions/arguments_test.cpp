#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "distributions/catalogue.hpp"
#include "support/checks.hpp"

namespace arguments_test {

using namespace lifetest;
using support::near;

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

template <life_distribution D, class... Arguments>
std::string refusal(const Arguments&... arguments) {
    return support::message_of<invalid_input>([&] { return D(arguments...); });
}

TEST_CASE("a rate, shape or scale must be positive and finite") {
    const auto [bad, text] =
        GENERATE(table<double, std::string>({{0, "0"}, {-1.5, "-1.5"}, {endless, "inf"}, {not_a_number, "nan"}}));
    const std::string rest = " is " + text + ", but must be positive and finite";
    CHECK(refusal<exponential>(bad) == "rate" + rest);
    CHECK(refusal<left_truncated_exponential>(bad, 1) == "rate" + rest);
    CHECK(refusal<two_parameter_exponential>(bad, 1) == "scale" + rest);
    CHECK(refusal<inverse_exponential>(bad) == "scale" + rest);
    CHECK(refusal<kies>(bad, 1) == "rate" + rest);
    CHECK(refusal<kies>(1, bad) == "shape" + rest);
    CHECK(refusal<weibull>(bad, 1) == "shape" + rest);
    CHECK(refusal<weibull>(1, bad) == "scale" + rest);
    CHECK(refusal<rayleigh>(bad) == "scale" + rest);
    CHECK(refusal<lognormal>(1, bad) == "scale" + rest);
    CHECK(refusal<loglogistic>(bad, 1) == "shape" + rest);
    CHECK(refusal<loglogistic>(1, bad) == "scale" + rest);
    CHECK(refusal<lifetest::gamma>(bad, 1) == "shape" + rest);
    CHECK(refusal<lifetest::gamma>(1, bad) == "scale" + rest);
    CHECK(refusal<three_parameter_weibull>(bad, 1, 1) == "shape" + rest);
    CHECK(refusal<three_parameter_weibull>(1, bad, 1) == "scale" + rest);
}

TEST_CASE("locations and bounds are checked") {
    CHECK(refusal<left_truncated_exponential>(1, -2) == "location is -2, but must be finite and not negative");
    CHECK(refusal<two_parameter_exponential>(1, -endless) == "location is -inf, but must be finite");
    CHECK(refusal<lognormal>(not_a_number, 1) == "location is nan, but must be finite");
    CHECK(refusal<three_parameter_weibull>(1, 1, endless) == "location is inf, but must be finite");
    CHECK(refusal<kies>(1, 1, interval{3, 3}) == "upper bound is 3, but must exceed the lower bound, 3");
    CHECK(refusal<kies>(1, 1, interval{0, endless}) == "upper bound is inf, but must be finite");
    CHECK(refusal<kies>(1, 1, interval{not_a_number, 1}) == "lower bound is nan, but must be finite");
}

TEST_CASE("the settings of an adaptor are checked") {
    const weibull life{2, 3};
    CHECK(refusal<residual<weibull>>(life, -1) == "age is -1, but must be finite and not negative");
    CHECK(refusal<residual<kies>>(kies{1, 2}, 1) == "age is 1, but must be below the end of the support, 1");
    CHECK(refusal<minimum<weibull>>(life, 0U) == "units is 0, but must lie between 1 and 1000000000000");
    CHECK_THAT(refusal<minimum<weibull>>(life, static_cast<std::size_t>(-3)), support::mentions("units is -3,"));
    CHECK(refusal<order_statistic<weibull>>(life, 0U, 5U) == "rank is 0, but must lie between 1 and 5");
    CHECK(refusal<order_statistic<weibull>>(life, 6U, 5U) == "rank is 6, but must lie between 1 and 5");
}

/// The names lead to the constructor's arguments, and rebuilding from them gives the same law.
template <parametric_distribution D>
void check_parameters(const D& life, const std::vector<parameter>& names, const std::vector<double>& values) {
    REQUIRE(life.parameter_list().size() == names.size());
    detail::wide_parameters<D> copies;
    for (std::size_t i = 0; i < names.size(); ++i) {
        CHECK(life.parameter_list()[i].tag == names[i]);
        CHECK(evaluate(names[i], life) == values[i]);
        copies[i] = values[i];
    }
    CHECK(median(detail::rebuild(life, copies)) == median(life));
}

TEST_CASE("parameters are named in the constructor's order") {
    check_parameters(exponential{2}, {rate}, {2});
    check_parameters(left_truncated_exponential{2, 3}, {rate, location}, {2, 3});
    check_parameters(two_parameter_exponential{2, -3}, {scale, location}, {2, -3});
    check_parameters(inverse_exponential{2}, {scale}, {2});
    check_parameters(kies{2, 3, {4, 9}}, {rate, shape}, {2, 3});
    check_parameters(weibull{2, 3}, {shape, scale}, {2, 3});
    check_parameters(rayleigh{2}, {scale}, {2});
    check_parameters(lognormal{-2, 3}, {location, scale}, {-2, 3});
    check_parameters(loglogistic{2, 3}, {shape, scale}, {2, 3});
    check_parameters(lifetest::gamma{2, 3}, {shape, scale}, {2, 3});
    check_parameters(residual{weibull{2, 3}, 4}, {shape, scale}, {2, 3});
    check_parameters(minimum{inverse_exponential{2}, 4}, {scale}, {2});
    using adapted = boost_adapter<boost::math::weibull, 2>;
    check_parameters(adapted{weibull::parameter_list(), {2, 3}}, {shape, scale}, {2, 3});
}

TEST_CASE("a using-declaration hides the C library's function gamma") {
    using namespace lifetest;
    using lifetest::gamma;
    const gamma life{2, 3};
    CHECK(mean(life) == 6);
}

TEST_CASE("evaluate gives each derived quantity") {
    const weibull life{2, 4};
    CHECK_THAT(evaluate(rate, life), near(1.0 / 16, 1e-14));
    CHECK_THAT(evaluate(reliability{2}, life), near(std::exp(-0.25), 1e-14));
    CHECK_THAT(evaluate(hazard_rate{2}, life), near(0.25, 1e-14));
    CHECK_THAT(evaluate(life_quantile{0.1}, life), near(4 * std::sqrt(-std::log(0.9)), 1e-14));
    CHECK_THAT(evaluate(mean_life{}, life), near(2 * std::sqrt(std::acos(-1.0)), 1e-14));
    CHECK_THAT(evaluate(rate, rayleigh{4}), near(1.0 / 16, 1e-14));
    CHECK_THAT(evaluate(rate, two_parameter_exponential{4, 1}), near(0.25, 1e-14));
    CHECK(support::message_of<invalid_input>([&] { return evaluate(location, life); }) ==
          "parameter is \"location\", but must be one of: shape, scale");
}

}  // namespace arguments_test
