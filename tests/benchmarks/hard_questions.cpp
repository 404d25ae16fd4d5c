// The costliest kinds of everyday question, each with all the figures that analyze would print.

#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

#include "workloads.hpp"

namespace bench {
namespace {

void add_figures(answers& found, const lt::posterior_law& law) {
    found.insert(found.end(), {median(law), lt::equal_tailed(law, 0.95).upper, lt::hpd(law, 0.95).upper});
    try {
        found.push_back(mean(law));
        found.push_back(variance(law));
    } catch (const lt::does_not_exist&) {
        found.push_back(0);  // in place of an infinite moment, which JSON cannot hold
    }
}

template <lt::estimable_distribution Life, lt::prediction_target<Life>... Targets>
void ask(benchmark::State& state, const std::vector<lt::observation>& rows, const lt::prior_set& priors,
         const Targets&... targets) {
    measure(state, [&] {
        const lt::field_data data{rows};
        const auto best = lt::fit<Life>(data);
        const auto belief = lt::posterior<Life>(data, priors);
        std::vector<lt::quantity> wanted{lt::mean_life{}, lt::life_quantile{0.1}};
        for (const auto& spec : best.distribution().parameter_list()) {
            wanted.emplace_back(spec.tag);
        }
        answers found;
        for (const lt::quantity& each : wanted) {
            found.insert(found.end(), {best.standard_error(each), best.confidence_interval(each, 0.95).upper});
            add_figures(found, belief.marginal(each));
        }
        (add_figures(found, belief.predictive(targets)), ...);
        return found;
    });
}

/// Monthly batches of equal size, with their failures by the month.
std::vector<lt::observation> batches(int months, std::size_t units_each, const lt::weibull& life) {
    std::vector<lt::observation> rows;
    for (int month = 1; month <= months; ++month) {
        const double share = cdf(life, 30 * month) - cdf(life, 30 * (month - 1));
        const auto failed =
            static_cast<std::size_t>(std::ceil(share * static_cast<double>(units_each) * (months + 1 - month)));
        rows.insert(rows.end(), {lt::failed_at(30 * month - 15, failed), lt::censored_at(30 * month, units_each)});
    }
    return rows;
}

std::vector<lt::observation> intervals(std::size_t count, bool is_periodic) {
    std::mt19937_64 engine{1};
    std::uniform_real_distribution share{0.0, 1.0};
    std::vector<lt::observation> rows;
    while (rows.size() < count) {
        const double life = 30 + lt::sample(lt::weibull{2, 1000}, engine);
        const double lower = life - share(engine) * (is_periodic ? 30 : 0.4 * life);
        rows.push_back(lt::failed_between(lower, is_periodic ? lower + 30 : life * (1 + 0.5 * share(engine))));
    }
    return rows;
}

void fleet(benchmark::State& state) {
    ask<lt::weibull>(state, batches(50, 5000, {3, 7000}), {}, lt::failures_within{1000});
}

void million_rows(benchmark::State& state) {
    ask<lt::weibull>(state, simulated_rows(1'000'000), {}, lt::failures_within{1000});
}

void millions_in_warranty(benchmark::State& state) {
    ask<lt::weibull>(state, batches(6, 1'000'000, {1.2, 200'000}), {}, lt::failures_within{365});
}

void nearly_equal(benchmark::State& state) {
    const std::vector rows{lt::failed_at(998),  lt::failed_at(999.5), lt::failed_at(1000.2),
                           lt::failed_at(1001), lt::failed_at(1003),  lt::censored_at(1003, 2)};
    ask<lt::gamma>(state, rows, {});
}

void wide_intervals(benchmark::State& state) { ask<lt::gamma>(state, intervals(300, false), {}); }

void periodic_intervals(benchmark::State& state) { ask<lt::gamma>(state, intervals(100'000, true), {}); }

void bounded_prior(benchmark::State& state) {
    std::vector rows{lt::censored_at(1300, 4)};
    for (const double time : {152, 310, 455, 520, 689, 803, 950, 1210}) {
        rows.push_back(lt::failed_at(time));
    }
    ask<lt::lognormal>(state, rows, lt::prior_set{}.add(lt::scale = lt::uniform_prior{0.5, 5}),
                       lt::future_failure{1, 1}, lt::remaining_life{500}, lt::next_failure{});
}

void many_ages(benchmark::State& state) {
    std::mt19937_64 engine{1};
    const auto data = lt::random_censoring_plan{3030, lt::weibull{2, 500}}.simulate(lt::gamma{2, 3000}, engine);
    ask<lt::gamma>(state, data.rows(), {}, lt::next_failure{});
}

BENCHMARK(fleet);
BENCHMARK(million_rows);
BENCHMARK(millions_in_warranty);
BENCHMARK(nearly_equal);
BENCHMARK(wide_intervals);
BENCHMARK(periodic_intervals);
BENCHMARK(bounded_prior);
BENCHMARK(many_ages);

}  // namespace
}  // namespace bench
