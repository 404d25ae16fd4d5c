#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "distributions/catalogue.hpp"
#include "distributions/comparison.hpp"
#include "support/checks.hpp"

namespace properties_test {

using namespace fixture;

big endless() { return std::numeric_limits<big>::infinity(); }

TEST_CASE("the support bounds every distribution") {
    for (const subject& life : subjects()) {
        INFO(life.name << " in " << life.type);
        const big lower{reference_for(life.name).lower};
        const big upper{reference_for(life.name).upper};
        CHECK(life(figure::lower) == lower);
        CHECK(life(figure::upper) == upper);
        CHECK(life(figure::quantile, 0) == lower);
        CHECK(life(figure::quantile, 1) == upper);
        CHECK(life(figure::upper_quantile, 0) == upper);
        CHECK(life(figure::upper_quantile, 1) == lower);
        CHECK(life(figure::pdf, lower - 1) == 0);
        CHECK((lower == -endless() || life(figure::hazard, lower - 1) == 0));
        CHECK(life(figure::pdf, lower) >= 0);
        for (const big& early : {big{-endless()}, big{lower - 1}, lower}) {
            CHECK(life(figure::cdf, early) == 0);
            CHECK(life(figure::survival, early) == 1);
            CHECK(life(figure::cumulative_hazard, early) == 0);
        }
        for (const big& late : {upper, big{upper + 1}, endless()}) {
            CHECK(life(figure::pdf, late) == 0);
            CHECK(life(figure::cdf, late) == 1);
            CHECK(life(figure::survival, late) == 0);
            CHECK(life(figure::cumulative_hazard, late) == endless());
        }
    }
}

TEST_CASE("a quantile lies where the distribution function crosses its probability") {
    for (const subject& life : subjects()) {
        for (const double probability : {0x1p-16, 0.0625, 0.5, 0.75, 1 - 0x1p-10}) {
            INFO(life.name << " in " << life.type << " at " << probability);
            const auto slack = [&](const big& time) { return big{abs(time) * rounding_tolerance(life, time)}; };
            const big time = life(figure::quantile, probability);
            const big upper_time = life(figure::upper_quantile, probability);
            const big rounding = 2 * life.epsilon * probability;
            CHECK(life(figure::cdf, time - slack(time) - life.least) <= probability + rounding);
            CHECK(life(figure::cdf, time + slack(time) + life.least) >= probability - rounding);
            CHECK(life(figure::survival, upper_time - slack(upper_time) - life.least) >= probability - rounding);
            CHECK(life(figure::survival, upper_time + slack(upper_time) + life.least) <= probability + rounding);
        }
    }
}

TEST_CASE("every distribution refuses a bad time or probability") {
    const big nan = std::numeric_limits<big>::quiet_NaN();
    for (const subject& life : subjects()) {
        INFO(life.name << " in " << life.type);
        const auto refusal = [&](figure wanted, const big& argument) {
            return support::message_of<lifetest::invalid_input>([&] { return life(wanted, argument); });
        };
        for (const figure wanted : {figure::pdf, figure::cdf, figure::survival, figure::upper_cdf, figure::log_pdf,
                                    figure::log_cdf, figure::log_survival, figure::cumulative_hazard}) {
            CHECK(refusal(wanted, nan) == "time is nan, but must be a number");
        }
        CHECK(refusal(figure::hazard, nan) == "time is nan, but must be finite");
        CHECK(refusal(figure::hazard, endless()) == "time is inf, but must be finite");
        for (const figure wanted : {figure::quantile, figure::upper_quantile}) {
            CHECK(refusal(wanted, 1.5) == "probability is 1.5, but must lie between 0 and 1");
            CHECK(refusal(wanted, -0.25) == "probability is -0.25, but must lie between 0 and 1");
            CHECK(refusal(wanted, nan) == "probability is nan, but must lie between 0 and 1");
        }
    }
}

/// sqrt(n) times the Kolmogorov-Smirnov distance from the uniform law. It exceeds 2.3 with probability 5e-5.
double distance_from_uniform(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    const auto size = static_cast<double>(values.size());
    double largest = 0;
    double below = 0;
    for (const double value : values) {
        largest = std::max({largest, value - below / size, (below + 1) / size - value});
        ++below;
    }
    return largest * std::sqrt(size);
}

TEST_CASE("samples follow their distribution") {
    std::mt19937_64 engine{1};
    for (const subject& life : subjects()) {
        INFO(life.name << " in " << life.type);
        std::vector<double> shares(life.type == "cpp_dec_float_50" ? 30 : 1000);
        for (double& share : shares) {
            share = life(figure::cdf, life.draw(engine)).convert_to<double>();
        }
        CHECK(distance_from_uniform(shares) < 2.3);
    }
}

TEMPLATE_TEST_CASE("any standard engine gives repeatable samples", "", std::minstd_rand, std::mt19937, std::ranlux24,
                   std::ranlux48, std::knuth_b) {
    const lifetest::weibull life{2, 3};
    TestType engine{7};
    TestType twin{7};
    CHECK(sample(life, engine) == sample(life, twin));
    std::vector<double> shares(20000);
    for (double& share : shares) {
        share = std::exp(-std::pow(sample(life, engine) / 3, 2));
    }
    CHECK(distance_from_uniform(shares) < 2.3);
}

}  // namespace properties_test
