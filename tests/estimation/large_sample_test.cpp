#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

#include <boost/math/distributions/normal.hpp>

#include <lifetest/likelihood/condense_intervals.hpp>

#include "plain_quadrature.hpp"
#include "support/checks.hpp"

namespace large_sample {

namespace lt = lifetest;
using support::near;
using support::within;

/// Lives about 1,000. Each is known to 30 hours, or to an interval of its own length that may be as long as the life.
std::vector<lt::observation> inspected_rows(std::size_t count, bool is_periodic) {
    std::mt19937_64 engine{7};
    std::uniform_real_distribution share{0.0, 1.0};
    std::vector<lt::observation> rows;
    while (rows.size() < count) {
        const double life = lt::sample(lt::weibull{2, 1000}, engine);
        const double lower = is_periodic ? life - 30 * share(engine) : life * (1 - 0.4 * share(engine));
        const double upper = is_periodic ? lower + 30 : life * (1 + 0.5 * share(engine));
        rows.push_back(lower > 0 ? lt::failed_between(lower, upper) : lt::failed_before(upper));
    }
    return rows;
}

/// The posterior under 1 / (shape scale), by the trapezoid rule over nine standard errors of both logarithms.
template <lt::estimable_distribution D>
void check_against_whole_likelihood(const lt::field_data& data) {
    const auto best = lt::fit<D>(data);
    const double shape = best.estimate(lt::shape);
    const double scale = best.estimate(lt::scale);
    const auto around = [](double estimate, double error) {
        std::vector<oracle::grid_point> points;
        for (int i = -15; i <= 15; ++i) {
            points.push_back({estimate * std::exp(0.6 * i * error / estimate), 1});
        }
        return points;
    };
    const auto height = [&](double a, double b) { return lt::log_likelihood(D{a, b}, data); };
    const double top = height(shape, scale);
    CHECK_THAT(best.log_likelihood(), near(top, 1e-11));
    // Each slope, as a share of the curvature, is the distance to the top in the logarithm.
    const double step = 1e-5;
    const double up = std::exp(step);
    CHECK_THAT((height(shape * up, scale) - height(shape / up, scale)) / (2 * step) *
                   std::pow(best.standard_error(lt::shape) / shape, 2),
               within(0, 1e-9));
    CHECK_THAT((height(shape, scale * up) - height(shape, scale / up)) / (2 * step) *
                   std::pow(best.standard_error(lt::scale) / scale, 2),
               within(0, 1e-9));

    const oracle::grid_posterior plain{around(shape, best.standard_error(lt::shape)),
                                       around(scale, best.standard_error(lt::scale)),
                                       [&](double a, double b) { return height(a, b) - top; }};
    const auto post = lt::posterior<D>(data);
    const double mean_shape = plain.expect([](double a, double) { return a; });
    CHECK_THAT(mean(post.marginal(lt::shape)), near(mean_shape, 1e-10));
    CHECK_THAT(variance(post.marginal(lt::shape)),
               near(plain.expect([&](double a, double) { return std::pow(a - mean_shape, 2); })));
    CHECK_THAT(mean(post.marginal(lt::reliability{1500})), near(plain.expect([](double a, double b) {
                   return survival(D{a, b}, 1500);
               }),
                                                                1e-10));
}

TEST_CASE("thousands of different intervals give the answers of their whole likelihood") {
    const lt::field_data data{inspected_rows(3000, GENERATE(true, false))};
    check_against_whole_likelihood<lt::weibull>(data);
    check_against_whole_likelihood<lt::loglogistic>(data);
}

TEST_CASE("periodic inspections condense to a few hundred intervals, however many units there are") {
    const lt::likelihood whole = lt::field_data{inspected_rows(50'000, true)}.likelihood();
    const auto fewer = lt::detail::condense_intervals(whole.terms().intervals, lt::detail::axis{{0, INFINITY}}, 0.65);
    CHECK(fewer.size() < 300);
    const auto sum = [](const std::vector<lt::weighted_interval>& terms) {
        long double total = 0;
        for (const auto& [lower, upper, weight] : terms) {
            total += weight * std::log(std::exp(-std::pow(lower / 1e3L, 2)) - std::exp(-std::pow(upper / 1e3L, 2)));
        }
        return static_cast<double>(total);
    };
    CHECK_THAT(sum(fewer), near(sum(whole.terms().intervals), 1e-13));
}

TEST_CASE("many intervals that share a time still have no maximum, until one leaves it") {
    std::vector<lt::observation> rows;
    for (int i = 1; i <= 2000; ++i) {
        rows.push_back(lt::failed_between(100 - i / 100.0, 100 + (i % 97 + 1) / 10.0));
    }
    CHECK_THROWS_AS(lt::fit<lt::weibull>(lt::field_data{rows}), lt::does_not_exist);
    CHECK_THROWS_AS(lt::posterior<lt::weibull>(lt::field_data{rows}), lt::does_not_exist);
    rows.push_back(lt::failed_between(101, 105));
    const lt::field_data data{rows};
    const auto best = lt::fit<lt::weibull>(data);
    CHECK_THAT(best.log_likelihood(), near(lt::log_likelihood(best.distribution(), data), 1e-10));
    CHECK(lt::equal_tailed(lt::posterior<lt::weibull>(data).marginal(lt::shape), 0.95)
              .contains(best.estimate(lt::shape)));
}

TEST_CASE("a fit that starts from a thinned sample solves the score equations of the whole") {
    std::mt19937_64 engine{5};
    std::vector<lt::observation> rows =
        lt::random_censoring_plan{200'000, lt::exponential{0.0008}}.simulate(lt::weibull{1.5, 1000}, engine).rows();
    // Every 31st failure is then far from the others, and the start is a bad one.
    const bool is_periodic = GENERATE(false, true);
    for (std::size_t i = 0, failures = 0; is_periodic && i < rows.size(); ++i) {
        rows[i].time *= rows[i].status == lt::status::failed && failures++ % 31 == 0 ? 1e-4 : 1;
    }
    const auto check_scores = [&rows](double location, double scale, const auto& of_density, const auto& of_survival) {
        long double failures = 0;
        long double along = 0;
        long double across = 0;
        for (const lt::observation& row : rows) {
            const double z = (std::log(row.time) - location) / scale;
            const double slope = row.status == lt::status::failed ? of_density(z) : of_survival(z);
            failures += row.status == lt::status::failed ? 1 : 0;
            along += slope;
            across += slope * z;
        }
        CHECK_THAT(static_cast<double>(along / failures), within(0, 1e-10));
        CHECK_THAT(static_cast<double>(across / failures), near(-1, 1e-10));
    };
    const lt::field_data data{rows};
    const lt::weibull first = lt::fit<lt::weibull>(data).distribution();
    check_scores(
        std::log(first.scale()), 1 / first.shape(), [](double z) { return 1 - std::exp(z); },
        [](double z) { return -std::exp(z); });
    const lt::lognormal second = lt::fit<lt::lognormal>(data).distribution();
    check_scores(
        second.location(), second.scale(), [](double z) { return -z; },
        [](double z) { return -hazard(boost::math::normal{}, z); });
}

}  // namespace large_sample
