// Small, awkward, random data sets, against rules that need no reference value.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include <lifetest/lifetest.hpp>

#include "support/checks.hpp"
#include "support/repeats.hpp"

namespace random_tests {

namespace lt = lifetest;
using support::mentions;
using any_posterior = lt::posterior_distribution<lt::any_distribution>;

struct experiment {
    lt::any_scheme data;
    std::function<lt::posterior_law(const any_posterior&)> predict;
};

template <std::copyable T>
T pick(const std::vector<T>& choices, std::mt19937_64& engine) {
    return choices[engine() % choices.size()];
}

experiment field_rows(const std::vector<double>& times, bool late, bool inspected, std::mt19937_64& engine) {
    const double middle = times[times.size() / 2];
    std::vector<lt::observation> rows;
    rows.reserve(times.size() + 2);
    for (const double time : times) {
        rows.push_back(inspected ? lt::failed_between(0.85 * time, time) : lt::failed_at(time));
    }
    for (const double time : {middle, times.back()}) {
        rows.push_back(lt::censored_at(time, pick<std::size_t>({1, 5, 200}, engine)));
    }
    for (lt::observation& row : rows) {
        row.entry = late ? row.time * pick<double>({0, 0, 0.1, 0.5, 0.8}, engine) : 0;
    }
    return {lt::field_data{rows},
            [middle](const any_posterior& post) { return post.predictive(lt::failures_within{middle / 4}); }};
}

experiment draw_experiment(const std::vector<double>& times, std::mt19937_64& engine) {
    const auto predicting = [](const auto& target) {
        return [target](const any_posterior& post) { return post.predictive(target); };
    };
    const auto kind = engine() % 7;
    switch (kind) {
        case 0:
            return {lt::type2_censored{times, times.size() + 8}, predicting(lt::remaining_failure{times.size() + 3})};
        case 1:
            return {lt::progressive_type2{times, std::vector<std::size_t>(times.size(), 2)},
                    predicting(lt::next_failure{})};
        case 2:
            return {lt::upper_records{times}, predicting(lt::next_record{})};
        case 3:
            return {lt::lower_records{{times.rbegin(), times.rend()}}, predicting(lt::next_record{})};
        default:
            return field_rows(times, kind == 4, kind == 5, engine);
    }
}

/// Empty if the figure is declared not to exist, or is too large for a double. Any other refusal fails the test.
template <std::invocable Compute>
auto figure(const Compute& compute) -> std::optional<decltype(compute())> {
    try {
        return compute();
    } catch (const lt::does_not_exist& reason) {
        CHECK_THAT(reason.what(), !mentions("numerical evidence"));
    } catch (const lt::not_converged& reason) {
        CHECK_THAT(reason.what(), mentions("range of a double"));
    }
    return std::nullopt;
}

void check_holds(const std::optional<lt::interval>& range, const std::optional<double>& value) {
    if (range && value) {
        const double slack = 1e-8 * std::abs(*value);
        CHECK(range->lower <= *value + slack);
        CHECK(*value - slack <= range->upper);
    }
}

void check_law(const lt::posterior_law& law) {
    INFO(law.name());
    const auto central = figure([&] { return lt::equal_tailed(law); });
    const auto middle = figure([&] { return median(law); });
    const auto average = figure([&] { return mean(law); });
    const auto shortest = figure([&] { return lt::hpd(law); });
    check_holds(central, middle);
    check_holds(shortest, middle);
    check_holds(law.support(), average);
    CHECK((central || !middle));
    CHECK((average || !std::isfinite(law.support().length())));
    if (central && shortest) {
        CHECK(shortest->length() <= central->length() * (1 + 1e-8));
    }
}

TEST_CASE("on small random data sets, every figure is computed or declared not to exist, and they agree") {
    const std::vector<lt::any_distribution> models{lt::weibull{1, 1},
                                                   lt::weibull{1, 1},
                                                   lt::lognormal{0, 1},
                                                   lt::loglogistic{1, 1},
                                                   lt::gamma{1, 1},
                                                   lt::exponential{1},
                                                   lt::inverse_exponential{1},
                                                   lt::rayleigh{1},
                                                   lt::kies{1, 1},
                                                   lt::two_parameter_exponential{1, 0}};
    for (std::size_t run = 0; run < support::repeats(40); ++run) {
        INFO("run " << run);
        std::mt19937_64 engine{run};
        const lt::any_distribution model = pick(models, engine);
        const double unit = pick<double>({1e-3, 1, 1e3, 1e7}, engine);
        const lt::weibull truth{pick<double>({0.5, 1, 2, 4, 25}, engine), 1};
        const auto failures = pick<std::size_t>({2, 3, 3, 4, 6, 12, 40}, engine);
        std::vector<double> times = lt::type2_plan{failures, failures}.simulate(truth, engine).failures();
        for (double& time : times) {
            time = model.support().upper == 1 ? time / (1 + time) : time * unit;
        }
        const experiment test = draw_experiment(times, engine);
        std::vector<lt::quantity> quantities{lt::reliability{times[failures / 2]}, lt::hazard_rate{times[failures / 2]},
                                             lt::life_quantile{0.1}};
        for (const lt::parameter_spec& spec : model.parameter_list()) {
            quantities.emplace_back(spec.tag);
        }

        const auto best = figure([&] { return lt::fit(model, test.data); });
        const auto post = figure([&] { return lt::posterior(model, test.data); });
        for (const lt::quantity& wanted : quantities) {
            if (best) {
                check_holds(figure([&] { return best->confidence_interval(wanted); }),
                            figure([&] { return best->estimate(wanted); }));
            }
            if (post) {
                check_law(post->marginal(wanted));
            }
        }
        if (post) {
            check_law(test.predict(*post));
        }
    }
}

}  // namespace random_tests
