// A user's law beside a built-in one, on 20 of 23 ball bearings.

#include <cmath>

#include <benchmark/benchmark.h>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/minima.hpp>

#include "../declarations/own_laws.hpp"
#include "workloads.hpp"

namespace bench {
namespace {

using declarations::bearings;
using declarations::own_weibull;

using located_weibull = lt::location_scale_law<lt::log_time, lt::smallest_extreme_value_variable<>,
                                               lt::as_inverse_scale<lt::shape>, lt::as_exp_location<lt::scale>>;

struct proportional_weibull : own_weibull {
    using own_weibull::own_weibull;
    [[nodiscard]] double rate_power() const { return -a; }
    [[nodiscard]] double mean() const { return b * std::tgamma(1 + 1 / a); }
};

/// Each includes making the posterior.
template <lt::estimable_distribution Life>
void own_posterior(benchmark::State& state) {
    measure(state, [] { return answers{mean(lt::posterior<Life>(bearings()).marginal(lt::shape))}; });
}

template <lt::estimable_distribution Life>
void own_reliability(benchmark::State& state) {
    measure(state,
            [] { return answers{lt::hpd(lt::posterior<Life>(bearings()).marginal(lt::reliability{50})).lower}; });
}

template <lt::estimable_distribution Life>
void own_mean_life(benchmark::State& state) {
    measure(state, [] { return answers{median(lt::posterior<Life>(bearings()).marginal(lt::mean_life{}))}; });
}

void chen_prediction(benchmark::State& state) {
    measure(state, [] {
        const auto post = lt::posterior<declarations::own_chen>(bearings(), lt::shape = lt::uniform_prior{0.1, 5});
        return answers{mean(post.predictive(lt::remaining_failure{22}))};
    });
}

/// The age of replacement with the least cost for each unit of time, if a failure costs five replacements.
void best_replacement(benchmark::State& state) {
    const auto best_age = [](const lt::weibull& life) {
        const auto cost_rate = [&](double age) {
            const auto survives = [&](double x) { return survival(life, x); };
            return (5 - 4 * survives(age)) / boost::math::quadrature::gauss<double, 20>::integrate(survives, 0.0, age);
        };
        return boost::math::tools::brent_find_minima(cost_rate, 1.0, 1.3 * median(life), 26).first;
    };
    measure(state, [&] { return answers{median(lt::posterior<lt::weibull>(bearings()).marginal(best_age))}; });
}

BENCHMARK(own_posterior<lt::weibull>);
BENCHMARK(own_posterior<located_weibull>);
BENCHMARK(own_posterior<proportional_weibull>);
BENCHMARK(own_posterior<own_weibull>);
BENCHMARK(own_reliability<lt::weibull>);
BENCHMARK(own_reliability<located_weibull>);
BENCHMARK(own_reliability<proportional_weibull>);
BENCHMARK(own_reliability<own_weibull>);
BENCHMARK(own_mean_life<lt::weibull>);
BENCHMARK(own_mean_life<located_weibull>);
BENCHMARK(own_mean_life<proportional_weibull>);
BENCHMARK(own_mean_life<own_weibull>);
BENCHMARK(chen_prediction);
BENCHMARK(best_replacement);

}  // namespace
}  // namespace bench
