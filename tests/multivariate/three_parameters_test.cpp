#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "multivariate/figures.hpp"

namespace three_parameters {

namespace lt = lifetest;
using support::mentions;
using support::message_of;
using support::near;

/// A user's law, whose hazard is constant over each unit of time and from the last on.
template <std::size_t Steps>
class stepped : public lt::hazard_model<stepped<Steps>, double> {
public:
    template <std::convertible_to<double>... Rates>
    requires(sizeof...(Rates) == Steps) explicit stepped(Rates... rates) : rates_{rates...} {}

    static constexpr std::array names{"first", "second", "third", "fourth", "fifth"};
    static constexpr auto parameter_list() {
        return []<std::size_t... I>(std::index_sequence<I...>) {
            return std::array{lt::parameter_spec{lt::parameter{names[I]}}...};
        }
        (std::make_index_sequence<Steps>{});
    }
    [[nodiscard]] std::array<double, Steps> parameters() const { return rates_; }
    [[nodiscard]] lt::interval support() const { return {0, std::numeric_limits<double>::infinity()}; }

    static double time_in(std::size_t step, double x) {
        const double since = std::max(x - static_cast<double>(step), 0.0);
        return step + 1 < Steps ? std::min(since, 1.0) : since;
    }
    [[nodiscard]] double log_hazard(double x) const {
        return std::log(rates_[static_cast<std::size_t>(std::min<double>(x, Steps - 1))]);
    }
    [[nodiscard]] double log_cumulative_hazard(double x) const {
        double sum = 0;
        for (std::size_t i = 0; i < Steps; ++i) {
            sum += rates_[i] * time_in(i, x);
        }
        return std::log(sum);
    }
    [[nodiscard]] double inverse_log_cumulative_hazard(double log_cumulative) const {
        double left = std::exp(log_cumulative);
        std::size_t step = 0;
        for (; step + 1 < Steps && left > rates_[step]; ++step) {
            left -= rates_[step];
        }
        return static_cast<double>(step) + left / rates_[step];
    }

private:
    std::array<double, Steps> rates_;
};

/// Each rate is gamma, from the failures and the time at risk in its own step.
template <std::size_t Steps>
void check_stepped(const stepped<Steps>& law, double largest_error) {
    std::vector<double> times;
    std::array<double, Steps> failures{};
    std::array<double, Steps> exposures{};
    for (int i = 1; i <= 30; ++i) {
        times.push_back(0.19 * i);
        failures[std::min(static_cast<std::size_t>(times.back()), Steps - 1)] += 1;
        for (std::size_t step = 0; step < Steps; ++step) {
            exposures[step] += stepped<Steps>::time_in(step, times.back());
        }
    }
    const lt::any_scheme data = multivariate::complete(times);
    const lt::any_distribution model = law;
    const auto fit = lt::fit(model, data);
    const auto posterior = lt::posterior(model, data);
    double survives = 1;
    for (std::size_t step = 0; step < Steps; ++step) {
        const lt::parameter rate{stepped<Steps>::names[step]};
        CHECK_THAT(fit.estimate(rate), near(failures[step] / exposures[step], 1e-7));
        CHECK_THAT(fit.standard_error(rate), near(std::sqrt(failures[step]) / exposures[step], 1e-6));
        const boost::math::gamma_distribution<> exact{failures[step], 1 / exposures[step]};
        multivariate::check_quantiles(
            posterior.marginal(rate), [&exact](double share) { return quantile(exact, share); }, largest_error);
        survives *= std::pow(1 + stepped<Steps>::time_in(step, 4.5) / exposures[step], -failures[step]);
    }
    multivariate::check_mean(posterior.marginal(lt::reliability{4.5}), survives, largest_error);
}

TEST_CASE("a user's law may have any number of parameters") {
    check_stepped(stepped<3>{1.0, 1.0, 1.0}, 1e-6);
    check_stepped(stepped<5>{1.0, 1.0, 1.0, 1.0, 1.0}, 2e-3);
}

/// The quantiles of a law at evenly spaced shares, up to a last one.
lt::any_scheme typical_test(const lt::any_distribution& life, std::size_t failures, std::size_t units) {
    std::vector<double> times;
    while (times.size() < failures) {
        times.push_back(quantile(life, static_cast<double>(times.size() + 1) / static_cast<double>(units + 1)));
    }
    return lt::type2_censored{times, units};
}

// With the third parameter known, the other engine fits the law.
TEST_CASE("the estimate and the interval of a third parameter are those of its profile") {
    const lt::any_distribution life = GENERATE(
        values<lt::any_distribution>({lt::burr{2, 10, 0.7}, lt::exponentiated_weibull{1.2, 10, 2},
                                      lt::generalized_gamma{2, 0.6, -0.4}, lt::three_parameter_weibull{2.2, 10, 20}}));
    const lt::any_scheme data = typical_test(life, 170, 200);
    const lt::parameter third = life.parameter_list()[2].tag;
    INFO(life.parameters()[0]);
    const auto fit = lt::fit(life, data);
    const auto fall = [&](double value) {
        return fit.log_likelihood() - lt::fit(life, data, third = lt::known{value}).log_likelihood();
    };
    const double best = fit.estimate(third);
    const double step = 1e-3 * fit.standard_error(third);
    CHECK_THAT(fall(best), support::within(0, 1e-10));
    CHECK_THAT(fall(best - step) + fall(best + step), near(1e-6, 1e-4));
    CHECK_THAT(fall(best - step), near(fall(best + step), 1e-2));
    const lt::interval ends = fit.confidence_interval(third, 0.8);
    CHECK_THAT(2 * fall(ends.lower), near(1.642374415149818, 1e-6));
    CHECK_THAT(2 * fall(ends.upper), near(1.642374415149818, 1e-6));
}

double integral(const std::function<double(double)>& f, double lower, double upper) {
    return boost::math::quadrature::gauss_kronrod<double, 21>::integrate(f, lower, upper, 15, 1e-10);
}

// The marginal of the location is the integral, over the shape, of the likelihood with the scale integrated out.
TEST_CASE("the posterior of a Weibull threshold is that of plain quadrature") {
    const std::vector<double> times{23.1, 24.9, 25.6, 27.0, 27.4, 28.8, 29.5, 31.2, 32.0, 34.7};
    const auto density = [&times](double location) {
        const auto given = [&](double shape) {
            double logs = 0;
            double sum = 2 * std::pow((34.7 - location) / 12, shape);
            for (const double time : times) {
                logs += (shape - 1) * std::log((time - location) / 12);
                sum += std::pow((time - location) / 12, shape);
            }
            return std::exp(logs + 9 * std::log(shape) - 10 * std::log(sum));
        };
        return integral(given, 2, 8);
    };
    const lt::any_distribution model = lt::three_parameter_weibull{1, 1, 0};
    const auto posterior =
        lt::posterior(model, lt::any_scheme{lt::type2_censored{times, 12}}, lt::shape = lt::uniform_prior{2, 8});
    CHECK_THAT(cdf(posterior.marginal(lt::location), 18),
               near(integral(density, 0, 18) / integral(density, 0, 23.1), multivariate::six_digits));
}

TEST_CASE("a likelihood that runs off says where to") {
    const auto reason = [](const lt::any_distribution& model, const lt::any_scheme& data) {
        return message_of<lt::does_not_exist>([&] { return lt::fit(model, data); });
    };
    const lt::any_scheme short_tailed = typical_test(lt::kies{1, 1}, 40, 40);
    CHECK_THAT(reason(lt::burr{1, 1, 1}, short_tailed), mentions("becomes a Weibull law"));
    CHECK_THAT(
        reason(lt::three_parameter_weibull{1, 1, 0}, typical_test(lt::three_parameter_weibull{0.6, 5, 9}, 25, 30)),
        mentions("product of spacings"));
    const lt::any_distribution burr = lt::burr{1, 1, 1};
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return lt::posterior(burr, short_tailed); }),
               mentions("Give the power a proper prior"));
    const lt::any_distribution threshold = lt::three_parameter_weibull{1, 1, 0};
    CHECK_THAT(message_of<lt::does_not_exist>([&] {
                   return lt::posterior(threshold, multivariate::complete({5, 5, 7, 8, 11, 12}));
               }),
               mentions("2 units failed at the first time"));
}

// Towards the Pareto law the shape k grows as the power falls, and a gamma(a) prior on that leaves k a tail of k^-a.
TEST_CASE("the mean of a Burr shape is infinite unless the prior of the power vanishes at 0") {
    const lt::any_scheme data = typical_test(lt::burr{2.5, 700, 1.2}, 20, 24);
    const auto mean_shape = [&](double prior_shape) {
        const lt::any_distribution burr = lt::burr{1, 1, 1};
        return mean(
            lt::posterior(burr, data, lt::parameter{"power"} = lt::gamma_prior{prior_shape, 1}).marginal(lt::shape));
    };
    CHECK_THAT(message_of<lt::infinite_value>([&] { return mean_shape(1); }), mentions("becomes a Pareto law"));
    CHECK(std::isfinite(mean_shape(3)));
}

TEST_CASE("a law whose type is erased keeps its closed mean, next to where that is infinite") {
    const lt::generalized_gamma life{6, 1.5, -0.665};
    CHECK(mean(lt::any_distribution{life}) == mean(life));
}

// All spacings are then equal, which is the most that their product can be.
TEST_CASE("maximum product of spacings recovers any law from its evenly spaced quantiles") {
    const lt::any_distribution life =
        GENERATE(values<lt::any_distribution>({lt::three_parameter_weibull{0.6, 5, 9}, lt::weibull{2, 3},
                                               lt::two_parameter_exponential{2, 7}, lt::burr{2, 10, 0.7}}));
    const lt::any_distribution found = lt::fit_by_spacings(life, typical_test(life, GENERATE(20U, 30U), 30));
    for (std::size_t i = 0; i < life.parameters().size(); ++i) {
        CHECK_THAT(found.parameters()[i], near(life.parameters()[i], multivariate::six_digits));
    }
}

}  // namespace three_parameters
