#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <random>
#include <vector>

#include <boost/math/distributions/normal.hpp>

#include <lifetest/lifetest.hpp>

#include "support/checks.hpp"

namespace truncated_above {

namespace lt = lifetest;
using support::mentions;
using support::near;

lt::right_truncated failures_by(const std::vector<double>& times, double limit) {
    std::vector<lt::observation> rows;
    rows.reserve(times.size());
    for (const double time : times) {
        rows.push_back(lt::failed_at(time));
    }
    return {rows, limit};
}

TEST_CASE("Each right-truncated row is divided by the chance of failing by its limit") {
    const auto cdf = [](double time) { return 1 - std::exp(-0.1 * time); };
    const lt::right_truncated data{
        {lt::failed_at(3, 2), lt::failed_between(1, 4), lt::failed_before(2), lt::censored_at(7)},
        {5, 9, 2.5, std::numeric_limits<double>::infinity()}};
    const double product =
        std::pow(0.1 * std::exp(-0.3) / cdf(5), 2) * (cdf(4) - cdf(1)) / cdf(9) * cdf(2) / cdf(2.5) * (1 - cdf(7));
    CHECK_THAT(lt::log_likelihood(lt::exponential{0.1}, data), near(std::log(product), 1e-13));
}

TEST_CASE("The exponential rate matches the mean of the truncated law, which must lie below half the limit") {
    const double rate = lt::fit<lt::exponential>(failures_by({1, 2, 4, 9}, 10)).estimate(lt::rate);
    CHECK_THAT(1 / rate - 10 / std::expm1(10 * rate), near(4, 1e-9));
    CHECK_THROWS_AS(lt::fit<lt::exponential>(failures_by({1, 5, 6, 9}, 10)), lt::does_not_exist);
}

TEST_CASE("Rounding on the way to the limiting power law does not pass for a maximum") {
    // Crowded towards the limit, where every Weibull, gamma and loglogistic density falls short of a power law's.
    const lt::right_truncated data = failures_by({4, 31, 44, 47, 48, 49, 49.5, 49.9}, 50);
    CHECK_THROWS_AS(lt::fit<lt::weibull>(data), lt::does_not_exist);
    CHECK_THROWS_AS(lt::fit<lt::gamma>(data), lt::does_not_exist);
    CHECK_THROWS_AS(lt::fit<lt::loglogistic>(data), lt::does_not_exist);
    CHECK_THROWS_AS(lt::posterior<lt::weibull>(data), lt::does_not_exist);
}

TEST_CASE("A lognormal's region that reaches the limiting power law has open ends, and its finite ones") {
    std::vector<lt::observation> rows;
    for (const double time : {1.18, 1.29, 0.794, 0.711, 0.463, 1.22, 0.258, 0.935, 1.47, 0.627, 0.0223, 0.246}) {
        rows.push_back(lt::failed_at(time));
    }
    const lt::right_truncated data{rows, {1.76, 3.79, 3.22, 2.6, 2.64, 4.11, 3.19, 3.86, 2.51, 1.63, 3.61, 3.67}};
    const auto fit = lt::fit<lt::lognormal>(data);
    const lt::interval found = fit.confidence_interval(lt::reliability{0.5});
    CHECK(found.upper == 1);
    double highest = -std::numeric_limits<double>::infinity();
    const double score = quantile(boost::math::normal{}, found.lower);
    for (int i = 0; i < 20'000; ++i) {
        const double scale = 0.5 + 1e-4 * i;
        highest = std::max(highest, lt::log_likelihood(lt::lognormal{std::log(0.5) + score * scale, scale}, data));
    }
    CHECK_THAT(fit.log_likelihood() - highest, near(3.841458820694124 / 2, 1e-7));
}

TEST_CASE("The fit recovers a law that the same failures, taken as complete, miss by far") {
    std::mt19937_64 engine{1};
    lt::right_truncated_plan plan;
    for (std::size_t i = 0; i < 4'000; ++i) {
        plan.limits.push_back(40 + static_cast<double>(i % 120));
    }
    const lt::right_truncated data = plan.simulate(lt::weibull{2, 100}, engine);
    const auto fitted = lt::fit<lt::weibull>(data);
    CHECK(std::abs(fitted.estimate(lt::scale) - 100) < 3 * fitted.standard_error(lt::scale));
    CHECK(fitted.standard_error(lt::scale) < 5);
    CHECK(lt::fit<lt::weibull>(lt::field_data{data.rows()}).estimate(lt::scale) < 70);
    CHECK(data.plan().limits == plan.limits);
}

TEST_CASE("A row that could not have been listed is refused") {
    const auto refusal = [](const lt::observation& row, const std::vector<double>& limits) {
        return support::message_of<lt::invalid_input>([&] { return lt::right_truncated{{row}, limits}.plan(); });
    };
    CHECK_THAT(refusal(lt::failed_between(1, 6), {5}), mentions("rows[0] failed by 6, but must not fail after"));
    CHECK_THAT(refusal(lt::censored_at(1), {5}), mentions("rows[0] is censored at 1"));
    CHECK_THAT(refusal(lt::entered_at(1, lt::failed_at(2)), {5}), mentions("must be watched from age 0"));
    CHECK_THAT(refusal(lt::failed_at(0), {0}), mentions("must be positive"));
    CHECK_THAT(refusal(lt::failed_at(1), {std::nan("")}), mentions("must be positive"));
    CHECK_THAT(refusal(lt::failed_at(1), {5, 6}), mentions("the number of limits is 2"));
    CHECK_THAT(refusal(lt::failed_before(1), {5}), mentions("to be simulated"));
}

}  // namespace truncated_above
