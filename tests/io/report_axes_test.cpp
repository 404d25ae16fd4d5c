#include <cmath>
#include <string>
#include <vector>

#include <lifetest/io/detail/report/trace_curve.hpp>

#include "support/checks.hpp"

namespace report_axes_test {

namespace drawing = lifetest::io::detail;

std::string labels(const drawing::plot_axis& axis) {
    std::string all;
    for (const drawing::axis_tick& tick : axis.ticks) {
        all += (all.empty() ? "" : " ") + tick.text;
    }
    return all;
}

TEST_CASE("plot ticks are round at every size", "[report]") {
    CHECK(labels(drawing::linear_axis("", {-0.13, 0.41})) == "−0.2 −0.1 0 0.1 0.2 0.3 0.4 0.5");
    CHECK(labels(drawing::linear_axis("", {0, 1.9e6})) == "0 500,000 1,000,000 1,500,000 2,000,000");
    CHECK(labels(drawing::linear_axis("", {0, 1.9e14})) == "0 5×10¹³ 1×10¹⁴ 1.5×10¹⁴ 2×10¹⁴");
    CHECK(labels(drawing::linear_axis("", {0, 1.9e-9})) == "0 5×10⁻¹⁰ 1×10⁻⁹ 1.5×10⁻⁹ 2×10⁻⁹");
    CHECK(labels(drawing::log_axis("", {1, 30})) == "1 10 5 2 20");
    CHECK(labels(drawing::log_axis("", {1e-9, 1e14})) == "10⁻⁵ 10⁰ 10⁵ 10¹⁰");
}

TEST_CASE("a plot axis copes with an empty or endless range", "[report]") {
    for (const lifetest::interval range : {lifetest::interval{0, 0}, {7, 7}, {1, 1 + 1e-15}, {0, HUGE_VAL}}) {
        for (const auto& axis : {drawing::linear_axis("", range), drawing::log_axis("", range)}) {
            CAPTURE(range.lower, range.upper, axis.logarithmic);
            REQUIRE(axis.ticks.size() >= 2);
            CHECK(axis.ticks.size() <= 12);
            CHECK(axis.ticks[0].text != axis.ticks[1].text);
            CHECK_THAT(axis.share_of(axis.value_at(0.25)), support::within(0.25, 1e-6));
        }
    }
}

TEST_CASE("a traced curve spends its points on a jump", "[report]") {
    const auto curve = drawing::trace_curve({"", {0, 1}}, 36, [](double x) { return x < 0.3 ? 1.0 : 0.0; });
    REQUIRE(curve.size() == 36);
    auto after = curve.begin();
    while (after->y == 1) {
        ++after;
    }
    CHECK(after->x - (after - 1)->x < 0.002);
}

}  // namespace report_axes_test
