// Lives with covariates. Each round starts from bare numbers, so validation is timed too.

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "allocations.hpp"
#include "workloads.hpp"

namespace bench {
namespace {

lt::io::data_table motors_table() {
    return lt::io::read_data_file(std::string{LIFETEST_DATA_DIR} + "/motors.csv", {.covariates = {{"temp"}}});
}

lt::covariate_data motors_in_use(const lt::io::data_table& table) {
    return lt::covariate_data{table.rows, {{lt::covariate::arrhenius("temp"), table.covariates[0].numbers}}}.at({130});
}

answers regression_estimates(const lt::covariate_data& data) {
    const auto best = lt::fit<lt::weibull>(data);
    const lt::weibull life = best.distribution();
    answers found{life.shape(), life.scale()};
    for (const lt::covariate& each : data.covariates()) {
        found.push_back(best.estimate(lt::coefficient{each.name}));
    }
    return found;
}

void motors_fit(benchmark::State& state) {
    measure(state, [table = motors_table()] { return regression_estimates(motors_in_use(table)); });
}

void motors_posterior(benchmark::State& state) {
    measure(state, [table = motors_table()] {
        const auto belief = lt::posterior<lt::weibull>(motors_in_use(table));
        return medians_and_intervals(
            {belief.marginal(lt::life_quantile{0.1}), belief.marginal(lt::coefficient{"temp"})});
    });
}

answers estimates_from(regression_rows table) {
    std::vector<lt::covariate_column> columns;
    for (std::vector<double>& values : table.columns) {
        columns.emplace_back(lt::covariate::linear('x' + std::to_string(columns.size())), std::move(values));
    }
    const lt::condition origin(columns.size(), 0);
    return regression_estimates(lt::covariate_data{std::move(table.rows), std::move(columns)}.at(origin));
}

void covariate_rows(benchmark::State& state) {
    const regression_rows table = simulated_regression(static_cast<std::size_t>(state.range(0)));
    answers found;
    for ([[maybe_unused]] auto round : state) {
        // A user moves the rows in. The copy is needed only to repeat the round.
        state.PauseTiming();
        regression_rows copy = table;
        state.ResumeTiming();
        found = estimates_from(std::move(copy));
    }
    publish(state, found);
    count_bytes(state, [&table] { estimates_from(table); });
}

BENCHMARK(motors_fit);
BENCHMARK(motors_posterior);
BENCHMARK(covariate_rows)->Arg(100'000)->Arg(1'000'000);

}  // namespace
}  // namespace bench
