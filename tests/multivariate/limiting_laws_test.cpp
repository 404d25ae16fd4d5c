// Regions that reach a limiting law, a spike or an edge. The figures without a formula are from two profile searches
// that share no code with the library.

#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include "multivariate/figures.hpp"

namespace limiting_laws {

namespace lt = lifetest;
using multivariate::check_interval;
using multivariate::complete;
using support::mentions;

constexpr double seven_printed_digits = 2e-6;

const lt::any_distribution& threshold_law() {
    static const lt::any_distribution law = lt::three_parameter_weibull{1, 1, 1};
    return law;
}

const lt::any_scheme& threshold_sample() {
    static const lt::any_scheme data = complete({670.7, 728.5, 744.5, 832.8, 933.7, 941.4, 958.7, 1092, 1154, 1236,
                                                 1310,  1364,  1372,  1396,  1414,  1433,  1558,  1571, 1691, 1860});
    return data;
}

/// The Pareto laws that start at the first failure, which are the likeliest, for a test that is stopped at `end`.
struct pareto_test {
    std::vector<double> times;
    std::size_t survivors;
    double end;

    [[nodiscard]] lt::any_scheme data() const {
        std::vector<lt::observation> rows(survivors, lt::censored_at(end));
        for (const double time : times) {
            rows.push_back(lt::failed_at(time));
        }
        return lt::field_data{rows};
    }

    [[nodiscard]] double log_likelihood(double index) const {
        double sum = static_cast<double>(survivors) * index * std::log(times.front() / end);
        for (const double time : times) {
            sum += std::log(index / time) + index * std::log(times.front() / time);
        }
        return sum;
    }
};

TEST_CASE("an interval takes in the Pareto laws that bound the region") {
    const auto burr = lt::fit(lt::any_distribution{lt::burr{1, 1, 1}},
                              complete({275.3, 403, 531.5, 565.9, 943.7, 1193, 1219, 1439, 1497, 1627, 4139, 4970}));
    check_interval(burr.confidence_interval(lt::life_quantile{0.5}), {529.4104, 1873.324}, seven_printed_digits);
    check_interval(burr.confidence_interval(lt::reliability{680}), {0.3834678, 0.8953359}, seven_printed_digits);

    const pareto_test test{{376.3, 400.7, 490.7, 589.9, 782.9, 817.6, 831.7, 923.8}, 4, 979.6};
    const auto general = lt::fit(lt::any_distribution{lt::generalized_gamma{0, 1, 1}}, test.data());
    const double longest = general.confidence_interval(lt::life_quantile{0.5}).upper;
    CHECK_THAT(general.log_likelihood() - test.log_likelihood(1 / std::log2(longest / test.times.front())),
               support::near(3.841458820694124 / 2, 1e-6));
}

// The Pareto hazard is its index over the time.
TEST_CASE("a search that creeps along the sharp end of a limiting law still finds the end of an interval") {
    const pareto_test test{{300, 410, 430, 470, 540, 620, 630, 750, 870, 1100, 1600}, 1, 1600};
    const auto fit = lt::fit(lt::any_distribution{lt::burr{1, 1, 1}}, test.data());
    const double index = 700 * fit.confidence_interval(lt::hazard_rate{700}).lower;
    CHECK_THAT(fit.log_likelihood() - test.log_likelihood(index), support::near(3.841458820694124 / 2, 1e-5));
}

TEST_CASE("an estimate below the likelihood of a limiting law is called a local maximum") {
    const pareto_test test{{268.5, 292.9, 457.9, 538.8, 616, 649.3, 848.3, 849.7, 925.7, 1198}, 2, 1236};
    const auto fit = lt::fit(lt::any_distribution{lt::burr{1, 1, 1}}, test.data());
    REQUIRE(fit.log_likelihood() < test.log_likelihood(0.9));
    REQUIRE(fit.warnings().size() == 1);
    CHECK_THAT(fit.warnings().front(), mentions("local maximum") && mentions("Pareto"));
}

TEST_CASE("the region of a threshold closes before the spike, or else ends at its foot with a warning") {
    const auto fit = lt::fit(threshold_law(), threshold_sample());
    check_interval(fit.confidence_interval(lt::shape), {1.004713, 5.57101}, seven_printed_digits);
    check_interval(fit.confidence_interval(lt::scale), {454.3603, 1485.703}, seven_printed_digits);
    CHECK(fit.warnings().empty());

    const auto few = lt::fit(threshold_law(), complete({670.7, 728.5, 744.5, 832.8, 933.7, 941.4, 958.7, 1092}));
    CHECK(few.confidence_interval(lt::location).upper == 670.7);
    CHECK(few.confidence_interval(lt::shape).lower > 0);
    REQUIRE(few.warnings().size() == 1);
    CHECK_THAT(few.warnings().front(), mentions("spike"));
}

const lt::any_scheme& late_start() {
    static const lt::any_scheme data = lt::type2_censored{{848.21, 898.47, 1285.8, 1369.1, 1453.1, 1496.9, 1633.5}, 8};
    return data;
}

// The bounds are from a search over the shape and the logarithm of the gap, with the scale solved for.
TEST_CASE("a hazard before the first failure is bounded until a shape below 1 may start at its time") {
    const auto fit = lt::fit(threshold_law(), late_start());
    const auto upper = [&fit](double level) { return fit.confidence_interval(lt::hazard_rate{700}, level).upper; };
    CHECK_THAT(upper(0.9), support::near(0.0008343870449, 1e-7));
    CHECK_THAT(upper(0.95), support::near(0.001443194048, 1e-7));
    CHECK(upper(0.99) == std::numeric_limits<double>::infinity());
}

TEST_CASE("a threshold whose profile falls only gently from 0 is estimated as 0, with no standard error") {
    const auto fit = lt::fit(threshold_law(), late_start());
    CHECK(fit.estimate(lt::location) == 0);
    CHECK_THAT(fit.estimate(lt::shape), support::near(lt::fit<lt::weibull>(late_start()).estimate(lt::shape), 1e-7));
    CHECK_THROWS_AS(fit.standard_error(lt::location), lt::does_not_exist);
}

// With the scale beyond the end of the test, the law is a power law to rounding from a shape of about 200 on.
TEST_CASE("a plateau before a limiting law is no maximum") {
    const lt::any_scheme data = lt::type1_censored{{350, 390, 410, 500, 510, 530, 540, 570, 570, 570}, 20, 570};
    const auto attempt = [&data] { return lt::fit(lt::any_distribution{lt::exponentiated_weibull{1, 1, 1}}, data); };
    CHECK_THAT(support::message_of<lt::does_not_exist>(attempt), mentions("becomes a power law"));
}

TEST_CASE("intervals agree with each other, and nest across levels") {
    const auto fit = lt::fit(threshold_law(), threshold_sample());
    std::vector<lt::interval> inner;
    for (const double level : {0.5, 0.8, 0.9, 0.95, 0.99}) {
        CAPTURE(level);
        const std::vector<lt::interval> found{fit.confidence_interval(lt::location, level),
                                              fit.confidence_interval(lt::life_quantile{0.01}, level),
                                              fit.confidence_interval(lt::life_quantile{0.1}, level)};
        for (std::size_t k = 0; k < found.size(); ++k) {
            CHECK((k == 0 || found[k].lower > found[k - 1].lower));
            CHECK((inner.empty() || (found[k].lower <= inner[k].lower && found[k].upper >= inner[k].upper)));
        }
        inner = found;
    }
}

// Once all that can fail have done so, the profile of the fraction is binomial, and 12 of 20 allow one below a half.
TEST_CASE("a quantile that some laws of the region never reach has one finite end") {
    const auto fit =
        lt::fit(lt::any_distribution{lt::defective{lt::weibull{1, 1}, 0.5}},
                lt::any_scheme{lt::type1_censored{{18, 26, 30, 33, 37, 50, 54, 58, 64, 67, 71, 96}, 20, 1e4}});
    const lt::interval median = fit.confidence_interval(lt::life_quantile{0.5});
    REQUIRE(fit.confidence_interval(lt::fraction).lower < 0.5);
    CHECK(median.upper == std::numeric_limits<double>::infinity());
    // At the lower end, the reliability's own interval just reaches a half.
    CHECK_THAT(fit.confidence_interval(lt::reliability{median.lower}).lower, support::near(0.5, 1e-7));
}

}  // namespace limiting_laws
