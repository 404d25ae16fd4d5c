// Complete lognormal lives are a normal linear model, in which everything has a closed form for any number of unknowns.

#include <bit>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/distributions/uniform.hpp>

#include "multivariate/figures.hpp"
#include "support/log_moments.hpp"

namespace normal_regression {

namespace lt = lifetest;
using support::near;

/// Columns of +1 and -1 that are orthogonal, so that least squares needs no matrix. The library is shown their running
/// sums, which are strongly correlated: the last coefficient is the same, and the first is a difference of two.
struct linear_model {
    static constexpr double use = 1.5;  ///< of each orthogonal column

    std::size_t size;
    std::vector<double> log_times{};
    std::vector<double> slopes{};  ///< by least squares, from the constant on
    double squares = 0;            ///< of the residuals

    linear_model(std::size_t rows, std::size_t covariates) : size{covariates} {
        std::mt19937_64 engine{rows + covariates};
        std::normal_distribution noise{0.0, 0.5};
        slopes.resize(size + 1);
        for (std::size_t i = 0; i < rows; ++i) {
            log_times.push_back(5 + 0.6 * sign(i, 1) + 0.4 * sign(i, size) + noise(engine));
            squares += log_times[i] * log_times[i];
            for (std::size_t j = 0; j <= size; ++j) {
                slopes[j] += sign(i, j) * log_times[i] / static_cast<double>(rows);
            }
        }
        for (const double slope : slopes) {
            squares -= n() * slope * slope;
        }
    }

    static double sign(std::size_t row, std::size_t column) { return std::popcount(row & column) % 2 == 0 ? 1 : -1; }
    [[nodiscard]] double n() const { return static_cast<double>(log_times.size()); }
    [[nodiscard]] double freedom() const { return n() - static_cast<double>(size + 1); }
    [[nodiscard]] lt::coefficient last() const { return lt::coefficient{"x" + std::to_string(size)}; }

    [[nodiscard]] double location() const {
        double sum = slopes[0];
        for (std::size_t j = 1; j <= size; ++j) {
            sum += use * slopes[j];
        }
        return sum;
    }
    /// The variance of `location()`, over that of one log life.
    [[nodiscard]] double leverage() const { return (1 + static_cast<double>(size) * use * use) / n(); }

    [[nodiscard]] double student(double centre, double variance, double share) const {
        return centre + std::sqrt(variance * squares / freedom()) * quantile(boost::math::students_t{freedom()}, share);
    }

    [[nodiscard]] lt::covariate_data data() const {
        std::vector<lt::observation> rows;
        for (const double log_time : log_times) {
            rows.push_back(lt::failed_at(std::exp(log_time)));
        }
        std::vector<lt::covariate_column> columns;
        std::vector<double> sums(rows.size());
        lt::condition at;
        for (std::size_t j = 1; j <= size; ++j) {
            for (std::size_t i = 0; i < sums.size(); ++i) {
                sums[i] += sign(i, j);
            }
            columns.emplace_back(lt::covariate::linear("x" + std::to_string(j)), sums);
            at.emplace_back(use * static_cast<double>(j));
        }
        return lt::covariate_data{rows, columns}.at(at);
    }
};

TEST_CASE("maximum likelihood is least squares, for up to 100 unknowns") {
    // The last has so many rows that the search starts from a sample of them.
    const auto model =
        GENERATE(linear_model{256, 1}, linear_model{256, 8}, linear_model{256, 98}, linear_model{65536, 3});
    CAPTURE(model.size);
    const auto fit = lt::fit<lt::lognormal>(model.data());
    const double deviation = std::sqrt(model.squares / model.n());
    CHECK(fit.parameter_count() == model.size + 2);
    CHECK_THAT(fit.estimate(lt::scale), near(deviation));
    CHECK_THAT(fit.estimate(lt::location), near(model.location()));
    CHECK_THAT(fit.estimate(model.last()), near(model.slopes.back()));
    CHECK_THAT(fit.standard_error(lt::location), near(deviation * std::sqrt(model.leverage()), 1e-7));
    CHECK_THAT(fit.standard_error(lt::scale), near(deviation / std::sqrt(2 * model.n()), 1e-7));

    // The profile falls by n log(1 + excess / squares) / 2.
    const double excess = model.squares * std::expm1(quantile(boost::math::chi_squared{1}, 0.95) / model.n());
    const auto around = [excess](double centre, double variance) {
        return lt::interval{centre - std::sqrt(excess * variance), centre + std::sqrt(excess * variance)};
    };
    multivariate::check_interval(fit.confidence_interval(model.last()), around(model.slopes.back(), 1 / model.n()),
                                 1e-8);
    multivariate::check_interval(fit.confidence_interval(lt::location), around(model.location(), model.leverage()),
                                 1e-8);
}

TEST_CASE("the posterior is Student's, within the stated error, for up to 30 unknowns") {
    struct setting {
        std::size_t rows;
        std::size_t covariates;
        double largest_error;
    };
    const setting given = GENERATE(setting{16, 1, 1e-6}, setting{16, 2, 1e-6}, setting{32, 3, 1e-3},
                                   setting{16, 4, 5e-3}, setting{32, 5, 2e-3}, setting{64, 6, 2e-3},
                                   setting{64, 8, 2e-3}, setting{64, 14, 5e-3}, setting{128, 28, 1e-2});
    CAPTURE(given.covariates);
    const linear_model model{given.rows, given.covariates};
    const auto posterior = lt::posterior<lt::lognormal>(model.data());
    const auto last = [&](double share) { return model.student(model.slopes.back(), 1 / model.n(), share); };
    const auto location = [&](double share) { return model.student(model.location(), model.leverage(), share); };
    const auto scale = [&](double share) {
        return std::sqrt(model.squares / quantile(boost::math::chi_squared{model.freedom()}, 1 - share));
    };
    const auto life = [&](double share) {
        return std::exp(model.student(model.location(), 1 + model.leverage(), share));
    };
    multivariate::check_quantiles(posterior.marginal(model.last()), last, given.largest_error);
    multivariate::check_quantiles(posterior.marginal(lt::location), location, given.largest_error);
    multivariate::check_quantiles(posterior.marginal(lt::scale), scale, given.largest_error);
    multivariate::check_quantiles(posterior.predictive(lt::future_failure{1, 1}), life, 5 * given.largest_error);
    multivariate::check_hpd(posterior.marginal(model.last()), last);
    multivariate::check_hpd(posterior.marginal(lt::location), location);
    multivariate::check_hpd(posterior.marginal(lt::scale), scale);
    multivariate::check_hpd(posterior.predictive(lt::future_failure{1, 1}), life);
    multivariate::check_mean(posterior.marginal(model.last()), model.slopes.back(), given.largest_error);
    multivariate::check_mean(posterior.marginal(lt::reliability{life(0.2)}), 0.8, given.largest_error);
    CHECK_THROWS_AS(mean(posterior.marginal(lt::life_quantile{0.1})), lt::does_not_exist);
}

TEST_CASE("draws follow the posterior at the condition asked for") {
    const linear_model model{16, GENERATE(1U, 5U)};
    CAPTURE(model.size);
    std::mt19937_64 engine{3};
    const auto draws =
        lt::posterior<lt::lognormal>(model.data()).at(lt::condition(model.size, 0)).draws(20'000, engine);
    std::vector<double> of_scale;
    std::vector<double> of_location;
    for (std::size_t i = 0; i < draws.size(); ++i) {
        const auto [location, scale] = draws[i].parameters();
        of_scale.push_back(cdf(boost::math::chi_squared{model.freedom()}, model.squares / (scale * scale)));
        of_location.push_back(std::erfc((location - model.slopes[0]) * std::sqrt(model.n() / 2) / scale) / 2);
    }
    const lt::boost_adapter uniform{boost::math::uniform{}};
    CHECK(lt::kolmogorov_smirnov(of_scale, uniform).p_value > 1e-3);
    CHECK(lt::kolmogorov_smirnov(of_location, uniform).p_value > 1e-3);
    CHECK_THAT(quantile(draws.marginal(model.last()), 0.9),
               near(model.student(model.slopes.back(), 1 / model.n(), 0.9), 0.02));
}

TEST_CASE("with a known scale and normal priors, the marginal likelihood is a normal density") {
    constexpr double scale = 0.5;
    constexpr double prior_deviation = 3;
    const linear_model model{16, GENERATE(2U, 7U)};
    std::vector<lt::observation> rows;
    std::vector<std::vector<double>> signs(model.size);
    double exact =
        -model.squares / (2 * scale * scale) - model.n() * std::log(2 * std::numbers::pi * scale * scale) / 2;
    for (const double log_time : model.log_times) {
        for (std::size_t j = 0; j < model.size; ++j) {
            signs[j].push_back(linear_model::sign(rows.size(), j + 1));
        }
        rows.push_back(lt::failed_at(std::exp(log_time)));
        exact -= log_time;
    }
    std::vector<lt::covariate_column> columns;
    columns.reserve(signs.size());
    for (const std::vector<double>& each : signs) {
        columns.emplace_back(lt::covariate::linear("x" + std::to_string(columns.size())), each);
    }
    const double own = scale * scale / model.n();
    for (const double slope : model.slopes) {
        const double variance = own + prior_deviation * prior_deviation;
        exact += std::log(own / variance) / 2 - slope * slope / (2 * variance);
    }
    const lt::normal_prior prior{0, prior_deviation};
    const auto posterior = lt::posterior<lt::lognormal>(
        lt::covariate_data{rows, columns}.at(lt::condition(model.size, 0)), lt::scale = lt::known{scale},
        lt::location = prior, lt::parameter{"coefficient"} = prior);
    CHECK_THAT(posterior.log_marginal_likelihood(), support::within(exact, lt::numerical_error(posterior)));
    CHECK(lt::numerical_error(posterior) < (model.size < 4 ? 1e-6 : 1e-3));
}

TEST_CASE("the test of a common scale is Bartlett's statistic without his correction") {
    const std::vector<std::vector<double>> levels{{3, 5, 6, 9, 11}, {1, 9, 30, 140}, {20, 22, 27, 31, 33, 40}};
    std::vector<lt::covariate_sample> samples{{{9}, lt::type1_censored{{}, 4, 50}}};
    double statistic = 0;
    double pooled = 0;
    for (const std::vector<double>& times : levels) {
        samples.push_back({{samples.size()}, multivariate::complete(times)});
        const double squares = support::log_moments{times}.squares;
        statistic -= static_cast<double>(times.size()) * std::log(squares / static_cast<double>(times.size()));
        pooled += squares;
    }
    statistic += 15 * std::log(pooled / 15);
    const auto found = lt::common_shape_test<lt::lognormal>({{lt::covariate::linear("x")}, samples});
    CHECK_THAT(found.statistic, near(statistic));
    CHECK(found.degrees_of_freedom == 2);
    CHECK_THAT(found.p_value, near(std::exp(-statistic / 2), 1e-7));

    samples.erase(samples.begin() + 2, samples.end());
    CHECK_THROWS_AS(lt::common_shape_test<lt::lognormal>({{lt::covariate::linear("x")}, samples}), lt::does_not_exist);
}

TEST_CASE("hundreds of levels with the same data have a common scale with p = 1") {
    std::vector<lt::covariate_sample> samples;
    while (samples.size() < 400) {
        samples.push_back({{samples.size()}, multivariate::complete({3, 5, 6, 9, 11})});
    }
    const auto found = lt::common_shape_test<lt::lognormal>({{lt::covariate::linear("x")}, samples});
    CHECK(found.degrees_of_freedom == 399);
    CHECK(found.p_value == 1);
}

}  // namespace normal_regression
