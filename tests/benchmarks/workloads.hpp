#pragma once

#include <cmath>
#include <cstddef>
#include <random>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>

#include <lifetest/io/read.hpp>
#include <lifetest/lifetest.hpp>

namespace bench {

namespace lt = lifetest;

using answers = std::vector<double>;

inline std::vector<lt::observation> example_rows(const std::string& name) {
    return lt::io::read_data_file(std::string{LIFETEST_DATA_DIR} + '/' + name).rows;
}

/// Weibull lives under random censoring, which hides about half of them. The same on every call.
inline std::vector<lt::observation> simulated_rows(std::size_t count) {
    std::mt19937_64 engine{1};
    return lt::random_censoring_plan{count, lt::exponential{0.0008}}.simulate(lt::weibull{1.5, 1000}, engine).rows();
}

struct regression_rows {
    std::vector<lt::observation> rows;
    std::vector<std::vector<double>> columns;
};

/// The same with five uniform covariates, whose coefficients are 0.2 to 1.
inline regression_rows simulated_regression(std::size_t count) {
    std::mt19937_64 engine{2};
    regression_rows table{{}, std::vector<std::vector<double>>(5)};
    while (table.rows.size() < count) {
        double shift = 0;
        for (std::size_t j = 0; j < table.columns.size(); ++j) {
            shift += 0.2 * static_cast<double>(j + 1) *
                     table.columns[j].emplace_back(std::uniform_real_distribution{-1.0, 1.0}(engine));
        }
        const double life = lt::sample(lt::weibull{1.5, 1000 * std::exp(shift)}, engine);
        const double end = lt::sample(lt::exponential{0.0008}, engine);
        table.rows.push_back(life < end ? lt::failed_at(life) : lt::censored_at(end));
    }
    return table;
}

inline void add_mean_and_interval(answers& found, const lt::posterior_law& law) {
    const lt::interval range = lt::equal_tailed(law, 0.95);
    found.insert(found.end(), {lt::bayes_estimate(law), range.lower, range.upper});
}

inline answers medians_and_intervals(const std::vector<lt::posterior_law>& laws) {
    answers found;
    for (const lt::posterior_law& law : laws) {
        const lt::interval range = lt::equal_tailed(law, 0.95);
        found.insert(found.end(), {lt::median(law), range.lower, range.upper});
    }
    return found;
}

/// Puts the answers in the output, for comparison with the peers'.
inline void publish(benchmark::State& state, const answers& found) {
    for (std::size_t i = 0; i < found.size(); ++i) {
        state.counters["answer" + std::to_string(i)] = found[i];
    }
}

template <class Work>
void measure(benchmark::State& state, const Work& work) {
    answers found;
    for ([[maybe_unused]] auto round : state) {
        found = work();
        benchmark::DoNotOptimize(found.data());
    }
    publish(state, found);
}

}  // namespace bench
