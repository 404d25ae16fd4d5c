#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "classical/fixtures.hpp"
#include "support/between.hpp"
#include "support/repeats.hpp"

namespace classical::turnbull {

lt::turnbull estimate(const std::vector<lt::observation>& rows) { return lt::turnbull{lt::field_data{rows}}; }

TEST_CASE("common inspections give the shares that were found, and nothing between them") {
    const lt::turnbull curve = estimate(
        {lt::failed_before(10, 2), lt::failed_between(10, 20, 3), lt::failed_between(30, 40), lt::censored_at(40, 4)});
    CHECK(curve.survival(0) == 1);
    CHECK_THAT(curve.survival(10), near(0.8));
    CHECK_THAT(curve.survival(25), near(0.5));
    CHECK_THAT(curve.survival(40), near(0.4));
    CHECK_THAT(curve.survival_range(15).lower, near(0.5));
    CHECK_THAT(curve.survival_range(15).upper, near(0.8));
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return curve.survival(15); }), mentions("anything from"));
    CHECK(curve.survival_range(41).lower == 0);
    REQUIRE(curve.steps().size() == 4);
    CHECK(curve.steps().back().times.lower == 40);
    CHECK_THAT(curve.steps().back().probability, near(0.4));
}

TEST_CASE("single inspections pool the shares that would fall") {
    // Found failed: 2 of 4, 1 of 6, 3 of 4.
    const lt::turnbull curve = estimate({lt::failed_before(1, 2), lt::censored_at(1, 2), lt::failed_before(2),
                                         lt::censored_at(2, 5), lt::failed_before(3, 3), lt::censored_at(3)});
    CHECK_THAT(curve.survival(1), near(0.7));
    CHECK_THAT(curve.survival(2), near(0.7));
    CHECK_THAT(curve.survival(3), near(0.25));
}

TEST_CASE("a cell that self-consistency would leave only slowly gets no mass") {
    // The likelihood p q (p + m) (m + q) is highest at m = 0, where its slope in m is 0 too.
    const lt::turnbull curve = estimate(
        {lt::failed_between(0, 1), lt::failed_between(0, 3), lt::failed_between(2, 5), lt::failed_between(4, 5)});
    REQUIRE(curve.steps().size() == 2);
    CHECK_THAT(curve.survival(2.5), near(0.5));
}

TEST_CASE("with exact times it is the product-limit estimate, also after late entry") {
    const lt::field_data data{{lt::failed_at(1, 2), lt::censored_at(1), lt::entered_at(2, lt::failed_at(2)),
                               lt::entered_at(1, lt::failed_at(4)), lt::failed_at(3),
                               lt::censored_at(3.5, 4'000'000'000), lt::entered_at(3, lt::censored_at(6, 2))}};
    const lt::product_limit peer{data};
    const lt::turnbull curve{data};
    for (const double time : {0.5, 1.0, 2.0, 3.0, 3.7, 4.0, 6.0}) {
        CHECK_THAT(curve.survival(time), near(peer.survival(time), 1e-12));
    }
    CHECK_THAT(curve.steps().front().probability, near(2 / 4'000'000'004.0));
}

/// The slope of the log-likelihood in a mass at one time, from the definition. At the maximum it is nowhere positive.
double slope_at(double time, const std::vector<lt::observation>& rows, const lt::turnbull& curve) {
    double slope = 0;
    for (const lt::observation& row : rows) {
        const auto holds = [&row](double x) {
            return row.status == lt::status::failed     ? x == row.time
                   : row.status == lt::status::censored ? x > row.time
                   : row.status == lt::status::left     ? x <= row.time && x > row.entry
                                                        : x > row.time && x <= row.time_upper;
        };
        double inside = 0;
        double watched = 0;
        for (const lt::turnbull::step& step : curve.steps()) {
            inside += holds(step.times.upper) ? step.probability : 0;
            watched += step.times.upper > row.entry ? step.probability : 0;
        }
        slope += row.count * ((holds(time) ? 1 / inside : 0) - (time > row.entry ? 1 / watched : 0));
    }
    return slope;
}

TEST_CASE("on random inspections, no mass at any time would raise the likelihood") {
    std::mt19937_64 engine{3};
    for (std::size_t run = 0; run < support::repeats(150); ++run) {
        // Some units outlive all others from new, so that late entry cannot end the curve early.
        std::vector<lt::observation> rows{lt::censored_at(45)};
        const auto whole = [&](double lower, double upper) {
            return std::floor(support::between(lower, upper, engine));
        };
        for (std::size_t i = 0; i < 3 + run % 60; ++i) {
            const double time = whole(1, 30);
            const auto count = static_cast<std::size_t>(run % 3 == 0 ? std::pow(10, whole(0, 5)) : 1);
            const std::vector kinds{lt::failed_between(time, time + whole(1, 12), count),
                                    lt::failed_before(time, count), lt::censored_at(time, count),
                                    lt::failed_at(time, count)};
            rows.push_back(lt::entered_at(run % 2 == 0 ? 0 : whole(0, time),
                                          kinds[static_cast<std::size_t>(whole(0, run % 5 < 2 ? 4 : 3))]));
        }
        const lt::turnbull curve = estimate(rows);
        const auto units = static_cast<double>(lt::field_data{rows}.units());
        double steepest = 0;
        for (double time = 0.5; time < 47; time += 0.5) {
            // Per unit of hazard, which is the mass over the share that is left.
            steepest = std::max(steepest, slope_at(time, rows, curve) * curve.survival_range(time).lower / units);
        }
        INFO("run " << run);
        CHECK(steepest < 1e-8);
    }
}

TEST_CASE("Turnbull's estimate refuses what it cannot allow for") {
    CHECK_THAT(message_of<lt::invalid_input>([] {
                   return lt::turnbull{lt::right_truncated{{lt::failed_before(2)}, 5}};
               }),
               mentions("right-truncated"));
    CHECK(estimate({lt::censored_at(3)}).survival(3) == 1);
    CHECK(estimate({lt::failed_before(3)}).survival(3) == 0);
}

}  // namespace classical::turnbull
