#include <cmath>
#include <cstdint>
#include <vector>

#include <boost/math/distributions/gamma.hpp>

#include "classical/fixtures.hpp"

namespace classical::bootstrap {

lt::bootstrap_result run(const lt::any_distribution& family, const lt::any_scheme& data, const lt::quantity& wanted,
                         const lt::bootstrap_options& options) {
    return lt::bootstrap(fit_to(family, data), data, wanted, options);
}

double gamma_share(double shape, double x) { return cdf(boost::math::gamma_distribution<>{shape}, x); }

TEST_CASE("for an exponential test, the bootstrap has the quantiles of the gamma pivot") {
    // rate T is Gamma(9). The bootstrap-t is therefore exact, and the percentiles are those of 9 estimate / Gamma(9).
    constexpr int runs = 9999;
    const lt::bootstrap_result found = run(exponential, support::fluid_test(), lt::rate, {runs, 1});
    CHECK(found.used() == runs);
    const auto pivot = [](double rate) { return gamma_share(9, rate * fluid_time_on_test); };
    CHECK_THAT(pivot(found.bootstrap_t().lower_bound(0.9)), is_share(0.1, runs));
    CHECK_THAT(pivot(found.bootstrap_t().two_sided(0.9).upper), is_share(0.95, runs));
    CHECK_THAT(gamma_share(9, 81 / fluid_time_on_test / found.percentile().lower_bound(0.9)), is_share(0.9, runs));
    CHECK_THAT(gamma_share(9, 81 / fluid_time_on_test / found.percentile().upper_bound(0.8)), is_share(0.2, runs));
}

TEST_CASE("the bootstrap-t covers a Weibull B10 life at its level, where the percentiles fall short") {
    // Under Type-II censoring its statistic is a pivot, so any number of replications is exact.
    constexpr int runs = 1000;
    const lt::weibull truth{2, 100};
    const std::vector<double> covered = shares(runs, [&](std::mt19937_64& engine) {
        const auto found =
            run(weibull, lt::type2_plan{15, 6}.simulate(truth, engine), lt::life_quantile{0.1}, {9, engine()});
        const double b10 = quantile(truth, 0.1);
        return std::vector<bool>{found.bootstrap_t().lower_bound(0.9) < b10, found.percentile().lower_bound(0.9) < b10};
    });
    CHECK_THAT(covered[0], is_share(0.9, runs));
    CHECK(covered[1] < 0.85);
}

TEST_CASE("a seed fixes the bootstrap, and several quantities share its replications") {
    const lt::any_scheme test = support::turbocharger_test();
    const auto bound = [&](std::uint64_t seed) {
        return run(weibull, test, lt::scale, {39, seed}).percentile().lower_bound();
    };
    CHECK(bound(1) == bound(1));
    CHECK(bound(1) != bound(2));
    std::uint64_t reported = 0;
    const auto both =
        lt::bootstrap(fit_to(weibull, test), test, std::vector<lt::quantity>{lt::shape, lt::scale}, {39, 1},
                      [&reported](std::uint64_t done, std::uint64_t /*total*/) { reported = done; });
    CHECK(both[1].percentile().lower_bound() == bound(1));
    CHECK(reported == 39);
    CHECK_THAT(message_of<lt::invalid_input>([&] { return both[0].percentile().two_sided(0.99); }),
               mentions("at least 199"));
    CHECK_THAT(message_of<lt::invalid_input>([&] {
                   return lt::bootstrap(fit_to(weibull, test), lt::any_scheme{support::fluid_test()},
                                        lt::quantity{lt::scale});
               }),
               mentions("a fit to these data"));
}

TEST_CASE("the bootstrap runs the test's own scheme, and counts the replications with no fit") {
    constexpr int runs = 2000;
    const lt::bootstrap_result found = run(exponential, lt::type1_censored{{5}, 4, 10}, lt::rate, {runs, 1});
    CHECK(found.used() + found.nonexistent() == runs);
    CHECK_THAT(static_cast<double>(found.nonexistent()) / runs, is_share(std::exp(-40.0 / 35), runs));
}

TEST_CASE("with covariates, each condition is run again") {
    constexpr int runs = 1999;
    const lt::covariate_data data = two_suppliers();
    const auto found = lt::bootstrap(lt::fit(exponential, data).at({"new"}), data, lt::quantity{lt::rate}, {runs, 1});
    CHECK_THAT(gamma_share(4, 60 * found.bootstrap_t().upper_bound(0.9)), is_share(0.9, runs));

    const lt::covariate_data lone{{lt::failed_at(1), lt::failed_at(3), lt::censored_at(4), lt::failed_at(2)},
                                  {{lt::covariate::linear("load"), std::vector<double>{1, 2, 3, 4}}}};
    CHECK_THAT(message_of<lt::invalid_input>(
                   [&] { return lt::bootstrap(lt::fit(exponential, lone), lone, lt::quantity{lt::rate}); }),
               mentions("alone at its condition"));
}

TEST_CASE("a location at the first failure has a bootstrap-t, but no percentiles") {
    constexpr int runs = 1999;
    const lt::bootstrap_result found = run(shifted, support::fluid_test(), lt::location, {runs, 1});
    CHECK_THROWS_AS(found.percentile(), lt::does_not_exist);
    const double gap = 12 * (0.01 - found.bootstrap_t().lower_bound(0.9)) / (fluid_time_on_test - 0.12);
    CHECK_THAT(std::pow(1 + gap, -8), is_share(0.1, runs));
}

TEST_CASE("an infinite estimate keeps its rank among the replications") {
    const lt::bootstrap_result found =
        run(lt::loglogistic{1, 1}, lt::type2_censored{{1, 3, 5, 12, 20, 70}}, lt::mean_life{}, {199, 1});
    CHECK(std::isinf(found.percentile().upper_bound()));
    CHECK(found.percentile().lower_bound() > 1);
    CHECK_THAT(message_of<lt::does_not_exist>([&] { return found.bootstrap_t().lower_bound(); }),
               mentions("give no value"));
}

}  // namespace classical::bootstrap
