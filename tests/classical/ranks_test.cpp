#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <boost/math/statistics/linear_regression.hpp>

#include "classical/fixtures.hpp"

namespace classical::ranks {

constexpr auto x_on_y = lt::regression_direction::x_on_y;
constexpr auto y_on_x = lt::regression_direction::y_on_x;

auto regress(const lt::any_distribution& family, const lt::any_scheme& data, lt::regression_direction direction,
             const known_values& fixed = {}) {
    return lt::fit_by_ranks(family, data, direction, fixed);
}

TEST_CASE("a suspension shares its possible ranks among the later failures") {
    // Over the orders in which the suspended units might have failed, the mean ranks are 1, 9/4 and 33/8.
    const lt::field_data data{
        {lt::failed_at(10), lt::censored_at(10), lt::failed_at(30), lt::censored_at(40), lt::failed_at(50)}};
    const std::vector<lt::plotting_position> points = lt::plotting_positions(data);
    REQUIRE(points.size() == 3);
    CHECK(points[0].rank == 1);
    CHECK(points[1].rank == 2.25);
    CHECK(points[2].rank == 4.125);
    CHECK_THAT(points[2].share, near(3.825 / 5.4));
    const std::vector<lt::plotting_position> tied =
        lt::plotting_positions(lt::field_data{{lt::censored_at(1), lt::failed_at(2, 3)}}, 0);
    CHECK_THAT(tied.at(2).share, near(3.75 / 5));
}

TEST_CASE("times at a law's own plotting positions give it back, whichever parameters are known") {
    const std::vector<std::pair<lt::any_distribution, double>> laws{{lt::weibull{1.7, 80}, 0.3},
                                                                    {lt::lognormal{-2, 0.6}, 0.3},
                                                                    {lt::loglogistic{3, 5}, 0.3},
                                                                    {lt::kies{0.4, 1.5, {1, 9}}, 0.3},
                                                                    {lt::exponential{0.2}, 0.3},
                                                                    {lt::rayleigh{7}, 0.3},
                                                                    {lt::inverse_exponential{3}, 0.3},
                                                                    {lt::two_parameter_exponential{4, 2}, 0.3},
                                                                    {lt::left_truncated_exponential{4, 2}, 0.3},
                                                                    {lt::three_parameter_weibull{2, 100, 50}, 0.32}};
    for (const auto& [law, offset] : laws) {
        std::vector<double> times;
        for (int rank = 1; rank <= 6; ++rank) {
            times.push_back(quantile(law, (rank - offset) / (10 - 2 * offset)));
        }
        const std::vector<double> truth = law.parameters();
        std::vector<known_values> choices{{}};
        for (std::size_t i = 0; i < truth.size(); ++i) {
            choices.push_back({law.parameter_list()[i].tag = lt::known{truth[i]}});
        }
        if (const auto rate = lt::detail::access::rate(law)) {
            choices.push_back({lt::rate = lt::known{*rate}});
        }
        const lt::any_distribution family = lt::detail::member_at(law, std::vector<lt::detail::number>(3, 1.0));
        for (const known_values& fixed : choices) {
            const auto line = regress(family, lt::type2_censored{times, 9}, fixed.empty() ? x_on_y : y_on_x, fixed);
            INFO(truth.front() << ' ' << (fixed.empty() ? "" : fixed.front().name));
            CHECK_THAT(line.correlation(), near(1));
            for (std::size_t i = 0; i < truth.size(); ++i) {
                CHECK_THAT(line.distribution().parameters()[i], near(truth[i]));
            }
        }
    }
}

TEST_CASE("each direction is the least-squares line of its own variable") {
    const std::vector<double> times{12, 20, 21, 47, 60};
    std::vector<double> x;
    std::vector<double> y;
    for (const double time : times) {
        x.push_back(std::log(time));
        y.push_back(std::log((static_cast<double>(x.size()) - 0.3) / (5.7 - static_cast<double>(x.size()))));
    }
    using boost::math::statistics::simple_ordinary_least_squares;
    const auto [location, spread] = simple_ordinary_least_squares(y, x);
    const auto [intercept, slope] = simple_ordinary_least_squares(x, y);
    const auto across = regress(lt::loglogistic{1, 1}, lt::type2_censored{times}, x_on_y);
    const auto up = regress(lt::loglogistic{1, 1}, lt::type2_censored{times}, y_on_x);
    CHECK_THAT(evaluate(lt::shape, across.distribution()), near(1 / spread));
    CHECK_THAT(evaluate(lt::scale, across.distribution()), near(std::exp(location)));
    CHECK_THAT(evaluate(lt::shape, up.distribution()), near(slope));
    CHECK_THAT(evaluate(lt::scale, up.distribution()), near(std::exp(-intercept / slope)));
    CHECK_THAT(up.correlation(), near(std::sqrt(slope * spread)));
}

TEST_CASE("rank regression says what it cannot fit") {
    const lt::type2_censored one{{5}, 10};
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return regress(weibull, one, x_on_y); }),
               mentions("fewer than two"));
    const auto assumed = regress(weibull, one, x_on_y, {lt::shape = lt::known{2}});
    CHECK_THAT(cdf(assumed.distribution(), 5), near(0.7 / 10.4));
    CHECK_THROWS_AS(assumed.correlation(), lt::does_not_exist);
    CHECK_THROWS_AS(regress(exponential, lt::type1_censored{{}, 3, 1}, x_on_y), lt::does_not_exist);
    CHECK_THROWS_AS(regress(weibull, lt::type2_censored{{0, 1, 2}}, x_on_y), lt::impossible_time);
    CHECK_THROWS_AS(regress(lt::three_parameter_weibull{1, 1, 0}, lt::type2_censored{{1, 2, 3}}, x_on_y,
                            {lt::location = lt::known{1}}),
                    lt::impossible_time);
    const auto refusal = [](const lt::any_distribution& law, const lt::any_scheme& data) {
        return message_of<lt::invalid_input>([&] { return regress(law, data, x_on_y); });
    };
    CHECK_THAT(refusal(lt::gamma{1, 1}, one), mentions("no probability paper"));
    CHECK_THAT(refusal(weibull, lt::upper_records{{1, 2, 3}}), mentions("watched from new"));
    CHECK_THAT(refusal(weibull, lt::field_data{{lt::failed_between(1, 2)}}), mentions("interval-censored"));
    CHECK_THAT(refusal(weibull, lt::field_data{{lt::failed_at(1, 4'000'000'000)}}), mentions("at most 10000000"));
}

}  // namespace classical::ranks
