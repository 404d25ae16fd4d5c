// Models with parts, each with a prediction. Each round starts from bare numbers, so validation is timed too.

#include <cstdint>
#include <string>
#include <vector>

#include "workloads.hpp"

namespace bench {
namespace {

void defective_posterior(benchmark::State& state) {
    measure(state, [rows = example_rows("defective.csv")] {
        const auto belief = lt::posterior<lt::defective<lt::weibull>>(
            lt::field_data{rows}, lt::shape = lt::lognormal_prior{0, 1}, lt::scale = lt::lognormal_prior{4, 1});
        return medians_and_intervals({belief.marginal(lt::fraction), belief.predictive(lt::future_failure{5, 500})});
    });
}

void modes_posterior(benchmark::State& state) {
    const lt::io::data_table table = lt::io::read_data_file(std::string{LIFETEST_DATA_DIR} + "/shock-absorbers.csv");
    std::vector<std::string> modes;
    for (const std::uint32_t index : table.mode_indices) {
        modes.push_back(index == lt::io::no_mode ? "" : table.mode_labels[index]);
    }
    measure(state, [&] {
        const auto belief = lt::posterior<lt::competing_risks<lt::weibull>>(lt::mode_data{table.rows, modes});
        return medians_and_intervals(
            {belief.marginal(lt::reliability{10'000}), belief.predictive(lt::future_failure{2, 5})});
    });
}

BENCHMARK(defective_posterior);
BENCHMARK(modes_posterior);

}  // namespace
}  // namespace bench
