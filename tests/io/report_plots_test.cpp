#include <cmath>
#include <cstddef>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/io/report.hpp>
#include <lifetest/prediction/failure_targets.hpp>
#include <lifetest/prediction/record_targets.hpp>
#include <lifetest/schemes/pooled.hpp>

#include "support/checks.hpp"

namespace report_plots_test {

namespace lt = lifetest;
namespace pen = lt::io::detail::pen;
using lt::io::report;
using lt::io::detail::plot_point;
using support::mentions;
using support::within;

/// Reads a plot as a person does: from the positions of two tick labels on each axis.
struct ruler {
    double first_pixel, first_value, second_pixel, second_value;

    [[nodiscard]] double at(double pixel) const {
        return first_value + (pixel - first_pixel) / (second_pixel - first_pixel) * (second_value - first_value);
    }
};

/// The height of a share on Weibull paper.
double paper(double share) { return std::log(-std::log1p(-share)); }

double label_pixel(const std::string& html, char axis, const std::string& label) {
    const std::size_t end = html.find((axis == 'x' ? "'middle'>" : "'end'>") + label + '<');
    REQUIRE(end != std::string::npos);
    const double baseline_drop = axis == 'x' ? 0 : 4.5;
    return std::stod(html.substr(html.rfind(std::string{' ', axis, '='}, end) + 4, 10)) - baseline_drop;
}

/// The points of the first path drawn with `style`.
std::vector<plot_point> drawn(const std::string& html, std::string_view style, const ruler& x, const ruler& y) {
    const std::size_t end = html.find(style);
    REQUIRE(end != std::string::npos);
    const std::size_t start = html.rfind("d='", end);
    std::istringstream commands{html.substr(start, end - start)};
    std::vector<plot_point> points;
    for (char next = 0; commands.get(next);) {
        if (plot_point at; (next == 'M' || next == 'L') && commands >> at.x >> at.y) {
            points.push_back({x.at(at.x), y.at(at.y)});
        }
    }
    REQUIRE(!points.empty());
    return points;
}

// The total time on test is 16. The rate's estimate is 3 / 16, and under the default prior it is gamma(3, 16).
lt::type2_censored three_of_five() { return {{1, 3, 4}, 5}; }

TEST_CASE("the survival plot draws the steps, the fit and the band in the user's units", "[report]") {
    const auto test = three_of_five();
    report page{"title", "Hours", 1000};
    page.add_survival_plot(test, {lt::fit<lt::exponential>(test), lt::posterior<lt::exponential>(test)}, 0.9);
    const std::string html = page.html();
    const ruler x{label_pixel(html, 'x', "0"), 0, label_pixel(html, 'x', "4,000"), 4};
    const ruler y{label_pixel(html, 'y', "0%"), 0, label_pixel(html, 'y', "100%"), 1};
    for (const auto& [time, share] : drawn(html, pen::model, x, y)) {
        CHECK_THAT(share, within(std::exp(-time * 3 / 16), 1e-3));
    }
    const auto band = drawn(html, pen::band, x, y);
    for (std::size_t i = 0; i < band.size(); ++i) {
        const double gamma_quantile = i < band.size() / 2 ? 6.29579 : 0.81769;
        CHECK_THAT(band[i].y, within(std::exp(-band[i].x * gamma_quantile / 16), 1e-3));
    }
    const auto steps = drawn(html, pen::data, x, y);
    REQUIRE(steps.size() == 7);
    CHECK_THAT(steps[4].x, within(3, 0.01));
    CHECK_THAT(steps[4].y, within(0.6, 1e-3));
}

TEST_CASE("the probability plot puts a failure at the middle of its step", "[report]") {
    const auto test = three_of_five();
    report page{"title"};
    page.add_probability_plot(test, lt::fit<lt::exponential>(test));
    const std::string html = page.html();
    const ruler x{label_pixel(html, 'x', "1"), 0, label_pixel(html, 'x', "2"), std::log(2)};
    const ruler y{label_pixel(html, 'y', "10%"), paper(0.1), label_pixel(html, 'y', "50%"), paper(0.5)};
    const auto points = drawn(html, pen::solid, x, y);
    REQUIRE(points.size() == 3);
    CHECK_THAT(points[1].x, within(std::log(3), 0.01));
    CHECK_THAT(points[1].y, within(paper(0.3), 0.01));
    for (const auto& [log_time, height] : drawn(html, pen::model, x, y)) {
        CHECK_THAT(height, within(log_time + std::log(3.0 / 16), 0.01));
    }
}

TEST_CASE("inspection data are plotted by Turnbull's estimate", "[report]") {
    const lt::field_data data{{lt::failed_before(1), lt::failed_between(1, 2, 4), lt::censored_at(2, 5)}};
    report page{"title"};
    page.add_probability_plot(data, {});
    const std::string html = page.html();
    const ruler x{label_pixel(html, 'x', "1"), 0, label_pixel(html, 'x', "2"), std::log(2)};
    const ruler y{label_pixel(html, 'y', "10%"), paper(0.1), label_pixel(html, 'y', "50%"), paper(0.5)};
    const auto points = drawn(html, pen::solid, x, y);
    REQUIRE(points.size() == 2);
    CHECK_THAT(points[0].y, within(paper(0.1), 0.01));
    CHECK_THAT(points[1].x, within(std::log(2), 0.01));
    CHECK_THAT(points[1].y, within(paper(0.5), 0.01));
    page.add_survival_plot(data, {});
    CHECK_THAT(page.html(), mentions(">Turnbull<"));
}

TEST_CASE("a rank regression is drawn on Weibull paper after its location", "[report]") {
    report page{"title"};
    page.add_probability_plot(lt::fit_by_ranks<lt::three_parameter_weibull>(
        lt::type2_censored{{101, 102, 104}}, lt::regression_direction::x_on_y, lt::location = lt::known{100}));
    const std::string html = page.html();
    const ruler x{label_pixel(html, 'x', "1"), 0, label_pixel(html, 'x', "2"), std::log(2)};
    const ruler y{label_pixel(html, 'y', "50%"), paper(0.5), label_pixel(html, 'y', "70%"), paper(0.7)};
    const plot_point last = drawn(html, pen::solid, x, y).back();
    CHECK_THAT(last.x, within(std::log(4), 0.01));
    CHECK_THAT(last.y, within(paper(2.68 / 3.36), 0.01));
    CHECK_THAT(html, mentions("Time less 100"));
}

TEST_CASE("a scatter plot draws each point where it is", "[report]") {
    report page{"title"};
    page.add_scatter_plot("across", "up", {{"one", {{0, 10}, {3, 15}, {8, 18}}}}, "A caption.");
    const std::string html = page.html();
    const ruler x{label_pixel(html, 'x', "0"), 0, label_pixel(html, 'x', "8"), 8};
    const ruler y{label_pixel(html, 'y', "10"), 10, label_pixel(html, 'y', "18"), 18};
    CHECK_THAT(drawn(html, pen::hollow, x, y).at(1).x, within(3, 0.01));
    CHECK_THAT(drawn(html, pen::hollow, x, y).at(1).y, within(15, 0.01));
    CHECK_THROWS_AS(page.add_scatter_plot("", "", {{"one", {{0, std::nan("")}}}}, ""), lt::invalid_input);
}

// The mean lives at the two loads are 16 / 3 and 1000, and B10 is 0.10536 of the mean.
TEST_CASE("the plot of life against stress draws the quantile out to the use condition", "[report]") {
    const lt::covariate_data data =
        lt::covariate_data{{lt::covariate::inverse_power("load")},
                           {{{100}, three_of_five()}, {{10}, lt::type2_censored{{500, 1500}, 2}}}}
            .at({5});
    report page{"title"};
    page.add_life_stress_plot(data, 0, lt::fit<lt::exponential>(data));
    const std::string html = page.html();
    const ruler x{label_pixel(html, 'x', "10"), 0, label_pixel(html, 'x', "100"), 1};
    const ruler y{label_pixel(html, 'y', "1"), 0, label_pixel(html, 'y', "100"), std::log(100)};
    const auto line = drawn(html, pen::model, x, y);
    CHECK(line.front().x <= std::log10(0.5));
    for (const auto& [place, log_life] : line) {
        CHECK_THAT(log_life, within(std::log(105.36) + place * std::log(16.0 / 3000), 0.02));
    }
    CHECK_THAT(drawn(html, pen::dashed, x, y).front().x, within(std::log10(0.5), 0.01));
    CHECK(drawn(html, pen::solid, x, y).size() == 5);
    CHECK_THAT(html, mentions("95% confidence band"));
}

TEST_CASE("the density plot normalises a proper prior and marks an improper one", "[report]") {
    const auto plot_with = [](const lt::prior_set& priors) {
        const lt::exponential model{1.0};
        report page{"title"};
        page.add_density_plot(lt::rate, lt::posterior(model, three_of_five(), priors), model, priors);
        return page.html();
    };
    const std::string html = plot_with(lt::prior_set{}.add(lt::rate = lt::gamma_prior{1, 4}));
    const ruler x{label_pixel(html, 'x', "0"), 0, label_pixel(html, 'x', "0.5"), 0.5};
    const ruler y{label_pixel(html, 'y', "0"), 0, label_pixel(html, 'y', "4"), 4};
    for (const auto& [value, density] : drawn(html, pen::model, x, y)) {
        CHECK_THAT(density, within(std::pow(20 * value, 3) * 20 * std::exp(-20 * value) / 6, 0.02));
    }
    const plot_point last = drawn(html, pen::dashed, x, y).back();
    CHECK_THAT(last.y, within(4 * std::exp(-4 * last.x), 0.01));
    CHECK_THAT(html, !mentions("height arbitrary"));
    CHECK_THAT(plot_with({}), mentions("Prior (height arbitrary)"));
    CHECK_THAT(plot_with(lt::prior_set{}.add(lt::rate = lt::known{2})),
               mentions("taken as known") && !mentions("<svg"));
}

TEST_CASE("the prediction plot continues the observed failures", "[report]") {
    const auto test = three_of_five();
    report page{"title"};
    page.add_prediction_plot(test, {{4, lt::posterior<lt::exponential>(test).predictive(lt::remaining_failure{4})}});
    const std::string html = page.html();
    const ruler x{label_pixel(html, 'x', "1"), 1, label_pixel(html, 'x', "4"), 4};
    const ruler y{label_pixel(html, 'y', "0"), 0, label_pixel(html, 'y', "20"), 20};
    const auto outlived_with = [](double chance) { return 4 + 8 * (1 / std::cbrt(chance) - 1); };
    CHECK_THAT(drawn(html, pen::solid, x, y).at(1).y, within(3, 0.02));
    const auto bar = drawn(html, pen::whisker, x, y);
    CHECK_THAT(bar.at(0).x, within(4, 0.01));
    CHECK_THAT(bar.at(0).y, within(outlived_with(0.975), 0.02));
    CHECK_THAT(bar.at(1).y, within(outlived_with(0.025), 0.02));
    CHECK_THAT(drawn(html, pen::hollow, x, y).at(0).y, within(outlived_with(0.5), 0.02));
}

TEST_CASE("plots show what they can and say what they cannot", "[report]") {
    const lt::upper_records records{{1, 2, 5}};
    const lt::pooled both{records, records};
    report page{"title"};
    SECTION("pooled samples with only a posterior") {
        page.add_survival_plot(both, lt::posterior<lt::exponential>(both));
        page.add_probability_plot(both, {});
        CHECK_THAT(page.html(), mentions("Posterior median") && mentions("No product-limit estimate is drawn: pooled"));
        CHECK_THAT(page.html(), mentions("There is no probability plot: pooled"));
    }
    SECTION("one sequence of records") {
        page.add_survival_plot(records, {});
        page.add_probability_plot(records, {});
        page.add_prediction_plot(records, {{4, lt::posterior<lt::exponential>(records).predictive(lt::next_record{})}});
        CHECK_THAT(page.html(), mentions("There is no survival plot") && mentions("Nelson-Aalen"));
        CHECK_THAT(page.html(), mentions("Record number"));
    }
    SECTION("records of a future sequence") {
        const auto result = lt::posterior<lt::exponential>(records);
        page.add_prediction_plot(lt::no_data{}, {{2, result.predictive(lt::future_record{2})}});
        CHECK_THAT(page.html(), mentions("Record number") && !mentions("Observed"));
    }
    SECTION("no failures") {
        const lt::field_data survivors{{lt::censored_at(5, 10)}};
        page.add_survival_plot(survivors, {});
        page.add_probability_plot(survivors, {});
        page.add_prediction_plot(survivors, {});
        CHECK_THAT(page.html(),
                   mentions(">Censored<") && mentions("no unit failed") && mentions("nothing was predicted"));
    }
}

TEST_CASE("plots stay small and finite for many rows at any scale", "[report]") {
    const double unit = GENERATE(1e-9, 1e14);
    std::vector<lt::observation> rows;
    for (int i = 1; i <= 50'000; ++i) {
        rows.push_back(i % 2 == 0 ? lt::failed_at(i * unit, 1'000'000) : lt::censored_at(i * unit, 1'000'000));
    }
    const lt::field_data data{rows};
    const auto best = lt::fit<lt::exponential>(data);
    const auto law = lt::posterior<lt::exponential>(data).predictive(lt::future_failure{1, 1});
    report page{"title"};
    page.add_survival_plot(data, best);
    page.add_probability_plot(data, best);
    page.add_prediction_plot(data, std::vector<lt::io::ranked_prediction>(1000, {25'000'000'001, law}));
    const std::string html = page.html();
    CHECK(html.size() < 100'000);
    CHECK_THAT(html, !mentions("There is no") && !mentions("nan") && !mentions("inf"));
    CHECK_THAT(html, mentions("Of the 1,000 predictions, 30 are drawn."));
    CHECK_THAT(html, mentions("too many to mark") && !mentions(">Censored<"));
}

}  // namespace report_plots_test
