// The same work at two sizes, or on one and two threads.

#include <cstddef>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/study/study.hpp>

#include "allocations.hpp"
#include "workloads.hpp"

namespace bench {
namespace {

std::size_t argument(const benchmark::State& state) { return static_cast<std::size_t>(state.range(0)); }

template <class Life>
answers estimates(std::vector<lt::observation> rows) {
    const auto values = lt::fit<Life>(lt::field_data{std::move(rows)}).distribution().parameters();
    return {values.begin(), values.end()};
}

template <class Life>
void fit_rows(benchmark::State& state) {
    const auto rows = simulated_rows(argument(state));
    answers found;
    for ([[maybe_unused]] auto round : state) {
        // A user moves the rows in. The copy is needed only to repeat the round.
        state.PauseTiming();
        auto copy = rows;
        state.ResumeTiming();
        found = estimates<Life>(std::move(copy));
    }
    publish(state, found);
    count_bytes(state, [&rows] { estimates<Life>(rows); });
}

void pooled_units(benchmark::State& state) {
    std::mt19937_64 engine{1};
    const lt::type2_plan plan{argument(state), argument(state) / 2};
    const auto first = plan.simulate(lt::inverse_exponential{2.0}, engine);
    const auto second = plan.simulate(lt::inverse_exponential{2.0}, engine);
    const auto work = [&] {
        const auto belief = lt::posterior<lt::inverse_exponential>(lt::pooled{first, second});
        answers found;
        add_mean_and_interval(found, belief.marginal(lt::scale));
        return found;
    };
    measure(state, work);
    count_bytes(state, work);
}

void study_threads(benchmark::State& state) {
    lt::study study{lt::kies{0.3, 1.3}, lt::type2_plan{40, 25}};
    study.add("shape", lt::shape,
              [](const lt::type2_censored& test) { return lt::fit<lt::kies>(test).estimate(lt::shape); });
    measure(state, [&] {
        const auto result = study.run({.replications = 50'000, .seed = 1, .threads = argument(state)});
        return answers{result.row("shape").mean.value().value};
    });
}

BENCHMARK(fit_rows<lt::weibull>)->Name("weibull_rows")->Arg(1'000'000)->Arg(10'000'000);
BENCHMARK(fit_rows<lt::lognormal>)->Name("lognormal_rows")->Arg(1'000'000);
BENCHMARK(pooled_units)->Arg(100)->Arg(1000);
BENCHMARK(study_threads)->Arg(1)->Arg(2)->UseRealTime();

}  // namespace
}  // namespace bench
