#include <algorithm>
#include <cmath>
#include <concepts>
#include <random>
#include <vector>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/distributions/weibull.hpp>
#include <lifetest/schemes/generalized_hybrid.hpp>
#include <lifetest/schemes/hybrid.hpp>
#include <lifetest/schemes/independent.hpp>
#include <lifetest/schemes/inspection.hpp>
#include <lifetest/schemes/joint_type2.hpp>
#include <lifetest/schemes/pooled.hpp>
#include <lifetest/schemes/progressive_first_failure.hpp>
#include <lifetest/schemes/progressive_interval.hpp>
#include <lifetest/schemes/progressive_type2.hpp>
#include <lifetest/schemes/ranked_set.hpp>
#include <lifetest/schemes/right_censored.hpp>
#include <lifetest/schemes/timed_progressive.hpp>
#include <lifetest/schemes/type1_censored.hpp>

#include "schemes/plain_likelihood.hpp"

// The cumulative hazard H turns any life into a standard exponential one, whose moments are known.
namespace simulation_test {

using namespace lifetest;
using plain::F, plain::S;

double H(double x) { return plain::cumulative_hazard(x); }

/// The mean of a statistic over seeded runs of the plan must lie within four standard errors of `expected`.
template <sampling_plan<weibull> Plan, std::copy_constructible Statistic>
void check_mean(const Plan& plan, double expected, const Statistic& statistic) {
    constexpr int runs = 20000;
    std::mt19937_64 engine{2024};
    double sum = 0;
    double squares = 0;
    for (int run = 0; run < runs; ++run) {
        const auto value = static_cast<double>(statistic(plan.simulate(weibull{1.5, 4}, engine)));
        sum += value;
        squares += value * value;
    }
    const double average = sum / runs;
    CHECK_THAT(average, support::within(expected, 4 * std::sqrt((squares / runs - average * average) / runs)));
}

TEST_CASE("a Type-II plan gives the first order statistics") {
    const type2_plan plan{10, 3};
    const double last = 1.0 / 10 + 1.0 / 9 + 1.0 / 8;
    check_mean(plan, 0.1, [](const auto& test) { return H(test.failures().at(0)); });
    check_mean(plan, last, [](const auto& test) { return H(test.end_time()); });
    check_mean(plan, 1.0 / 100 + 1.0 / 81 + 1.0 / 64,
               [last](const auto& test) { return std::pow(H(test.end_time()) - last, 2); });
    check_mean(type2_plan{2, 2}, 1.5, [](const auto& test) { return H(test.end_time()); });
}

TEST_CASE("a Type-I plan gives a binomial number of failures") {
    const type1_plan plan{6, 2};
    check_mean(plan, 6 * F(2), [](const auto& test) { return test.failures().size(); });
    check_mean(plan, std::pow(S(2), 6), [](const auto& test) { return test.failures().empty(); });
}

TEST_CASE("hybrid plans cap the binomial number of failures from above and from below") {
    const double none = std::pow(S(2), 6);
    const double one = 6 * F(2) * std::pow(S(2), 5);
    const double shortfall = 2 * none + one;  // E max(2 - failures by the limit, 0)
    const auto failures = [](const auto& test) { return test.failures().size(); };
    const auto ends_at_limit = [](const auto& test) { return test.end_time() == 2; };
    check_mean(type1_hybrid_plan{6, 2, 2}, 2 - shortfall, failures);
    check_mean(type1_hybrid_plan{6, 2, 2}, none + one, ends_at_limit);
    check_mean(type2_hybrid_plan{6, 2, 2}, 6 * F(2) + shortfall, failures);
    check_mean(type2_hybrid_plan{6, 2, 2}, 1 - none - one, ends_at_limit);
}

TEST_CASE("a progressive plan spaces failures by the units still running") {
    const progressive_type2_plan plan{{4, 0, 3}};
    check_mean(plan, 1.0 / 10 + 1.0 / 5, [](const auto& test) { return H(test.failures().at(1)); });
    check_mean(plan, 1.0 / 10 + 1.0 / 5 + 1.0 / 4, [](const auto& test) { return H(test.failures().at(2)); });
}

TEST_CASE("a time limit cuts, extends or hastens a progressive plan") {
    // Of five units, two come off at the first failure. It falls by the limit with this chance, and alone with the
    // next.
    const double some = 1 - std::pow(S(2), 5);
    const double one = 5 * S(2) * S(2) * (1 - std::pow(S(2), 3)) / 3;
    const auto failures = [](const auto& test) { return test.failures().size(); };
    check_mean(progressive_type1_hybrid_plan{{2, 1}, 2}, 2 * some - one, failures);
    const double two = 10 * S(2) * ((1 - std::pow(S(2), 4)) / 4 - S(2) * (1 - std::pow(S(2), 3)) / 3);
    check_mean(progressive_type2_hybrid_plan{{2, 1}, 2}, 2 + some - one - two, failures);
    check_mean(adaptive_progressive_plan{{2, 1}, 2}, 1.0 / 5 + some / 2 + (1 - some) / 4,
               [](const auto& test) { return H(test.end_time()); });
}

/// The chance that at most `most` of six units fail by a time.
double at_most(int most, double time) {
    double sum = 0;
    double term = std::pow(S(time), 6);
    for (int i = 0; i <= most; ++i) {
        sum += term;
        term *= (6.0 - i) / (i + 1) * F(time) / S(time);
    }
    return sum;
}

TEST_CASE("generalized hybrid plans end at a limit as often as the binomial law says") {
    const auto ends_at = [](double time) { return [time](const auto& test) { return test.end_time() == time; }; };
    const auto overruns = [](const auto& test) { return test.end_time() > 4; };
    check_mean(generalized_type1_hybrid_plan{6, 3, 5, 4}, at_most(4, 4) - at_most(2, 4), ends_at(4));
    check_mean(generalized_type1_hybrid_plan{6, 3, 5, 4}, at_most(2, 4), overruns);
    check_mean(generalized_type2_hybrid_plan{6, 4, 3, 4}, 1 - at_most(3, 3), ends_at(3));
    check_mean(generalized_type2_hybrid_plan{6, 4, 3, 4}, at_most(3, 4), ends_at(4));
    const unified_hybrid_plan plan{6, 3, 4, 3, 4};
    check_mean(plan, 1 - at_most(3, 3), ends_at(3));
    check_mean(plan, at_most(3, 4) - at_most(2, 4), ends_at(4));
    check_mean(plan, at_most(2, 4), overruns);
    check_mean(plan, 1 - at_most(4, 3), [](const auto& test) { return test.failures().size() > 4; });
}

TEST_CASE("first failures of groups come as much sooner as the groups are large") {
    check_mean(progressive_first_failure_plan{{4, 0, 3}, 3}, (1.0 / 10 + 1.0 / 5 + 1.0 / 4) / 3,
               [](const auto& test) { return H(test.failures().at(2)); });
}

TEST_CASE("a progressive interval plan exposes only the units that it has not removed") {
    const auto late_failures = [](const auto& test) { return test.failure_counts().at(1); };
    const double chance = 1 - S(5) / S(3);
    // Of three units, two or three pass the first inspection with these chances.
    const double two = 3 * S(3) * S(3) * F(3);
    const double three = std::pow(S(3), 3);
    check_mean(progressive_interval_plan{3, {3, 5}, {1}}, (two + 2 * three) * chance, late_failures);
    check_mean(progressive_interval_plan{3, {3, 5}, {}, {0.5}}, (3 * S(3) - two - three) * chance, late_failures);
    check_mean(progressive_interval_plan{1000, {3, 5}, {100}}, (1000 * S(3) - 100) * chance, late_failures);
}

TEST_CASE("ranked sets give independent order statistics") {
    const ranked_set_plan plan = ranked_set_plan::balanced(3, 2);
    check_mean(plan, 0.5, [](const auto& sample) { return F(sample.times().at(4)); });
    check_mean(plan, 0.25 * 0.75, [](const auto& sample) { return F(sample.times().at(0)) * F(sample.times().at(2)); });
    check_mean(ranked_set_plan::maxima(4), 0.8, [](const auto& sample) { return F(sample.times().at(3)); });
}

/// A joint plan whose second sample has an eighth of the hazard of the first.
template <std::copyable Plan>
struct with_second_law {
    Plan plan;

    auto simulate(const weibull& life, std::mt19937_64& engine) const {
        return plan.simulate(life, weibull{1.5, 16}, engine);
    }
};

TEST_CASE("in a joint test each failure comes from a sample in proportion to its hazard") {
    // One unit against eight, so that the first failure is as likely to be either's.
    const with_second_law<joint_type2_plan> type2{{1, 8, 2}};
    check_mean(type2, 0.5 + 0.5 * 8 / 15, [](const auto& test) { return test.first().count(status::failed); });
    check_mean(type2, 0.5 + 0.5 + 0.5 * 8 / 15, [](const auto& test) { return H(test.failures().back().time); });
    // If the one unit outlives the first failure, it is among the two removed with the chance 1 / 4.
    const with_second_law<joint_progressive_plan> progressive{{1, 8, {2, 5}}};
    check_mean(progressive, 0.5 / 4, [](const auto& test) { return test.failures().front().removed[0]; });
    check_mean(progressive, 0.5 * 0.75 * 8 / 13, [](const auto& test) { return test.failures().back().sample == 0; });
    check_mean(joint_type2_plan{2, 3, 5}, 137.0 / 60, [](const auto& test) { return H(test.failures().back().time); });
}

TEST_CASE("k-records are k times closer than records") {
    check_mean(upper_k_records_plan{4, 3}, 4.0 / 3, [](const auto& records) { return H(records.values().back()); });
    check_mean(lower_k_records_plan{4, 2}, 2,
               [](const auto& records) { return -std::log(F(records.values().back())); });
}

TEST_CASE("the k-th record has a gamma law of shape k on the scale of its log tail") {
    check_mean(upper_records_plan{4}, 4, [](const auto& records) { return H(records.values().back()); });
    check_mean(upper_records_plan{4}, 20, [](const auto& records) { return std::pow(H(records.values().back()), 2); });
    check_mean(lower_records_plan{4}, 4, [](const auto& records) { return -std::log(F(records.values().back())); });
}

TEST_CASE("pooled and independent plans draw their samples separately") {
    const auto first = [](const auto& merged) { return H(merged.values().front()); };
    const auto last = [](const auto& merged) { return H(merged.values().back()); };
    check_mean(pooled_plan{type2_plan{5, 2}, type2_plan{3, 2}}, 1.0 / 8, first);
    check_mean(pooled_plan{type2_plan{5, 1}, type2_plan{3, 1}}, 1.0 / 5 + 1.0 / 3 - 1.0 / 8, last);
    check_mean(pooled_plan{upper_records_plan{2}, upper_records_plan{1}}, 2 + 1 - 0.75, last);
    check_mean(independent_plan<type2_plan>{{{5, 1}, {3, 1}}}, 1.0 / 15, [](const auto& tests) {
        return H(tests.samples().at(0).end_time()) * H(tests.samples().at(1).end_time());
    });
}

TEST_CASE("random censoring withdraws the share that proportional hazards imply") {
    const random_censoring_plan plan{5, weibull{1.5, 16}};  // Its hazard is an eighth of the life's.
    check_mean(plan, 5.0 / 9, [](const auto& data) { return data.count(status::censored); });
    check_mean(plan, 8.0 / 9, [](const auto& data) { return H(data.rows().at(4).time); });
}

TEST_CASE("inspections count the failures between visits") {
    const inspection_plan plan{8, {5, 1, 3, 3}};
    check_mean(plan, 8 * F(1), [](const auto& data) { return data.count(status::left); });
    check_mean(plan, 8 * S(5), [](const auto& data) { return data.count(status::censored); });
    check_mean(plan, 8 * (F(5) - F(3)), [](const auto& data) {
        const auto is_last = [](const observation& row) { return row.time == 3 && row.time_upper == 5; };
        const auto found = std::find_if(data.rows().begin(), data.rows().end(), is_last);
        return found == data.rows().end() ? 0 : found->count;
    });
}

TEST_CASE("a seed fixes a simulation, with any engine and real type") {
    const exponential_distribution<long double> life{2};
    const type2_plan plan{1'000'000'000, 3};
    std::minstd_rand engine{5};
    std::minstd_rand twin{5};
    const std::vector<double> failures = plan.simulate(life, engine).failures();
    CHECK(failures == plan.simulate(life, twin).failures());
    CHECK(failures != plan.simulate(life, twin).failures());
}

}  // namespace simulation_test
