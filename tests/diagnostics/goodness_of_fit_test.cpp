#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <random>
#include <vector>

#include <lifetest/diagnostics/goodness_of_fit.hpp>
#include <lifetest/diagnostics/kolmogorov_smirnov.hpp>
#include <lifetest/lifetest.hpp>

#include "support/checks.hpp"

namespace goodness_of_fit_test {

namespace lt = lifetest;
using support::mentions;
using support::message_of;
using support::near;

const lt::any_distribution constant_hazard{lt::exponential{1}};
const lt::any_distribution wear_out{lt::weibull{3, 1}};

lt::goodness_of_fit_result test(const lt::any_distribution& family, const lt::any_scheme& data,
                                const lt::goodness_of_fit_options& options = {199, 1}) {
    return lt::goodness_of_fit(lt::fit(family, data), data, options);
}

using collector = std::function<lt::any_scheme(const lt::any_distribution&, std::mt19937_64&)>;

template <lt::sampling_plan<lt::any_distribution> Plan>
collector by(const Plan& plan) {
    return [plan](const lt::any_distribution& life, std::mt19937_64& engine) { return plan.simulate(life, engine); };
}

/// Units enter at different ages, and are withdrawn at different ages.
lt::any_scheme late_entry(const lt::any_distribution& life, std::mt19937_64& engine) {
    std::vector<lt::observation> rows;
    while (rows.size() < 60) {
        const double entry = std::uniform_real_distribution{0.0, 0.6}(engine);
        const double end = std::uniform_real_distribution{0.6, 1.6}(engine);
        if (const double time = lt::sample(life, engine); time > entry) {
            rows.push_back(lt::entered_at(entry, time < end ? lt::failed_at(time) : lt::censored_at(end)));
        }
    }
    return lt::field_data{rows};
}

lt::any_scheme one_visit_each(const lt::any_distribution& life, std::mt19937_64& engine) {
    std::vector<lt::observation> rows(100);
    for (lt::observation& row : rows) {
        const double visit = std::uniform_real_distribution{0.1, 1.6}(engine);
        row = lt::sample(life, engine) < visit ? lt::failed_before(visit) : lt::censored_at(visit);
    }
    return lt::field_data{rows};
}

lt::any_scheme detection_limit(const lt::any_distribution& life, std::mt19937_64& engine) {
    std::vector<lt::observation> rows(60);
    for (lt::observation& row : rows) {
        const double time = lt::sample(life, engine);
        row = time < 0.5 ? lt::failed_before(0.5) : lt::failed_at(time);
    }
    return lt::field_data{rows};
}

lt::any_scheme groups_of_three(const lt::any_distribution& life, std::mt19937_64& engine) {
    return lt::group_minima{lt::random_censoring_plan{50, lt::exponential{0.5}}.simulate(lt::minimum{life, 3}, engine),
                            3};
}

lt::any_scheme mixed_samples(const lt::any_distribution& life, std::mt19937_64& engine) {
    return lt::independent<lt::any_scheme>{lt::type1_plan{30, 1}.simulate(life, engine), late_entry(life, engine)};
}

std::vector<collector> collectors() {
    return {by(lt::type2_plan{60, 40}),
            by(lt::type1_plan{60, 1}),
            by(lt::type1_hybrid_plan{60, 40, 1.1}),
            by(lt::type2_hybrid_plan{60, 40, 1.1}),
            by(lt::progressive_type2_plan{std::vector<std::size_t>(40, 1)}),
            by(lt::upper_records_plan{60}),
            by(lt::pooled_plan{lt::type2_plan{30, 25}, lt::type2_plan{40, 15}}),
            by(lt::pooled_plan{lt::upper_records_plan{40}, lt::upper_records_plan{30}}),
            by(lt::random_censoring_plan{60, lt::exponential{0.5}}),
            by(lt::inspection_plan{100, {0.3, 0.6, 0.9, 1.2, 1.5}}),
            late_entry,
            one_visit_each,
            detection_limit,
            groups_of_three,
            mixed_samples};
}

/// With 19 replications a p-value is one of 20 equally likely steps, which a uniform jitter spreads over (0, 1).
double uniformity(const lt::any_distribution& life, const collector& collect) {
    std::mt19937_64 engine{1};
    std::vector<double> hazards;
    for (int i = 0; i < 200; ++i) {
        const lt::any_scheme data = collect(life, engine);
        const lt::goodness_of_fit_result result = test(life, data, {19, engine()});
        REQUIRE(result.used == 19);
        hazards.push_back(-std::log(result.p_value - std::uniform_real_distribution{0.0, 0.05}(engine)));
    }
    return lt::kolmogorov_smirnov(hazards, lt::exponential{1}).p_value;
}

TEST_CASE("goodness of fit: p-values are uniform under the true model") {
    const std::size_t scheme = GENERATE(range(std::size_t{0}, collectors().size()));
    CAPTURE(scheme);
    CHECK(uniformity(constant_hazard, collectors()[scheme]) > 1e-3);
}

TEST_CASE("goodness of fit: p-values are uniform for two parameters and for lower records") {
    CHECK(uniformity(wear_out, by(lt::type2_plan{30, 20})) > 1e-3);
    CHECK(uniformity(wear_out, by(lt::random_censoring_plan{40, lt::exponential{0.5}})) > 1e-3);
    CHECK(uniformity(lt::inverse_exponential{1}, by(lt::lower_records_plan{12})) > 1e-3);
}

TEST_CASE("goodness of fit: wear-out is told from a constant hazard") {
    const std::size_t scheme = GENERATE(range(std::size_t{0}, collectors().size()));
    CAPTURE(scheme);
    std::mt19937_64 engine{2};
    CHECK(test(constant_hazard, collectors()[scheme](wear_out, engine)).p_value <= 0.02);
}

TEST_CASE("goodness of fit: the statistic is the largest gap between observed and expected failures") {
    // The gap is largest just before the last failure in the first test, and before the first in the second.
    const lt::type2_censored stopped{{1, 3}, 3};
    CHECK_THAT(lt::goodness_of_fit(lt::fit<lt::exponential>(stopped), stopped).statistic, near(1 / std::sqrt(2.0)));
    const lt::type2_censored late{{2, 3}, 3};
    CHECK_THAT(test(constant_hazard, late).statistic, near(6 * 0.25 / std::sqrt(2.0)));

    // Half should fail between inspections. 8 of 10 do, and each one too many counts 2 log 2.
    const lt::field_data found{{lt::failed_before(1, 8), lt::censored_at(1, 2)}};
    const auto given = lt::fit<lt::exponential>(found, lt::rate = lt::known{std::log(2.0)});
    CHECK_THAT(lt::goodness_of_fit(given, found).statistic, near(6 * std::log(2.0) / std::sqrt(8.0)));
}

TEST_CASE("goodness of fit: known parameters stay known") {
    std::mt19937_64 engine{3};
    const lt::any_scheme data = lt::type2_plan{30, 20}.simulate(constant_hazard, engine);
    const auto fixed = lt::fit(wear_out, data, lt::shape = lt::known{1});
    CHECK(fixed.refit(lt::any_scheme{lt::type2_censored{{1, 2, 6}}}).estimate(lt::shape) == 1);
    CHECK(lt::goodness_of_fit(fixed, data, {199, 1}).p_value == test(constant_hazard, data).p_value);
    CHECK(test(constant_hazard, data, {999, 1}).p_value != test(constant_hazard, data, {999, 2}).p_value);
}

TEST_CASE("goodness of fit: replications without a fit are counted") {
    // One failure is expected, so a share 1 / e of the replications has none.
    const auto result = test(constant_hazard, lt::type1_censored{{0.5}, 1000, 1}, {2000, 1});
    CHECK(result.used + result.nonexistent == 2000);
    CHECK_THAT(static_cast<double>(result.nonexistent), support::within(2000 / std::exp(1.0), 4 * 21.6));
}

TEST_CASE("goodness of fit: a model that fits inspections exactly has p-value 1") {
    CHECK(test(constant_hazard, lt::field_data{{lt::failed_before(1, 30), lt::censored_at(1, 70)}}).p_value == 1);
}

TEST_CASE("goodness of fit: huge counts cost no more than their rows") {
    const auto halving = [](std::size_t second) {
        return lt::field_data{
            {lt::failed_before(1, 2'000'000'000), lt::failed_between(1, 2, second), lt::censored_at(2, 1'000'000'000)}};
    };
    CHECK(test(constant_hazard, halving(1'000'000'000)).p_value > 0.9);
    CHECK(test(constant_hazard, halving(1'001'000'000)).p_value == 1.0 / 200);
    const lt::field_data fleet{{lt::failed_at(1, 10), lt::failed_at(2, 10), lt::censored_at(3, 4'000'000'000)}};
    CHECK(test(constant_hazard, fleet).used == 199);
}

struct unplanned {
    [[nodiscard]] static lt::likelihood likelihood() { return lt::likelihood_terms{0, {{1, 1}, {2, 1}}}; }
};

TEST_CASE("goodness of fit: bad input is refused") {
    const lt::any_scheme data = lt::type2_censored{{1, 2, 4}};
    const auto refusal = [](const lt::any_scheme& given, std::size_t replications) {
        return message_of<lt::invalid_input>([&] { return test(constant_hazard, given, {replications}); });
    };
    CHECK_THAT(refusal(data, 0), mentions("replications is 0"));
    CHECK_THAT(refusal(data, 1'000'000'000), mentions("replications is 1000000000"));
    CHECK_THAT(refusal(lt::field_data{{lt::failed_at(1, 20'000'000)}}, 9), mentions("number of failures is 2e+07"));
    CHECK_THAT(refusal(unplanned{}, 9), mentions("has no plan()"));
    const auto other = lt::fit(constant_hazard, lt::type2_censored{{1, 2, 9}});
    CHECK_THAT(message_of<lt::invalid_input>([&] { return lt::goodness_of_fit(other, data); }),
               mentions("a fit to these data"));
}

TEST_CASE("the bootstrap reports each replication, and gives the same result") {
    const lt::type2_censored data{{0.2, 0.5, 0.9, 1.4}, 6};
    const auto model = lt::fit<lt::weibull>(data);
    std::vector<std::uint64_t> seen;
    const auto result = lt::goodness_of_fit(model, data, {5, 1}, [&seen](std::uint64_t done, std::uint64_t total) {
        seen.insert(seen.end(), {done, total});
    });
    CHECK(seen == std::vector<std::uint64_t>{1, 5, 2, 5, 3, 5, 4, 5, 5, 5});
    CHECK(result.p_value == lt::goodness_of_fit(model, data, {5, 1}).p_value);
}

}  // namespace goodness_of_fit_test
