// A released function may be passed as a callable. clang++ refuses that for a template, even one with nothing to
// deduce.

#include <cmath>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include <lifetest/lifetest.hpp>

#include "support/checks.hpp"

namespace compatibility::callables {

namespace lt = lifetest;
using support::near;

const std::vector<lt::observation> four_failures{lt::failed_at(1), lt::failed_at(2), lt::failed_at(1),
                                                 lt::failed_at(2)};

TEST_CASE("the released free functions are callables") {
    // One draw lies at least d from its law with the chance 2 (1 - d).
    CHECK_THAT(std::invoke(lt::kolmogorov_smirnov_p_value, std::size_t{1}, 0.75), near(0.5));
    const std::vector<double> times{381, 395, 408, 423, 431};
    CHECK(std::invoke(lt::rank_regression, times).correlation == lt::rank_regression(times).correlation);
    const std::vector<std::string> like_groups{"a", "a", "b", "b"};
    CHECK_THAT(
        std::invoke(lt::group_effect, four_failures, like_groups, std::vector<lt::covariate_column>{}).life_ratio,
        near(1));
    const lt::field_data rows{{lt::censored_at(1), lt::failed_at(2)}};
    CHECK_THAT(std::invoke(lt::product_limit::of_censoring, rows, 0.95).survival(1), near(0.5));
    const lt::posterior_law unit = std::invoke(lt::law_of, lt::exponential{1});
    CHECK_THAT(std::invoke(lt::hpd, unit, 0.9).upper, near(std::log(10.0)));
}

TEST_CASE("the members of the released results are callables") {
    const auto plan = lt::plan_demonstration<lt::exponential>({.time = 1, .reliability = 0.95, .level = 0.9});
    CHECK(std::invoke(&lt::demonstration_plan::units_for, plan, 1) == 45);
    CHECK_THAT(std::invoke(&lt::demonstration_plan::duration_for, plan, 1U), near(std::log(0.1) / std::log(0.95)));

    const auto bounds = lt::chi_square_bounds<lt::exponential>(lt::field_data{{lt::censored_at(1)}});
    CHECK_THAT(std::invoke(&lt::chi_square_result::limits, bounds, lt::rate).upper_bound(0.9), near(-std::log(0.1)));

    const lt::type2_censored test{{1, 2, 3}, 5};
    const auto runs = lt::bootstrap(lt::fit<lt::exponential>(test), test, lt::rate, {.replications = 39});
    CHECK(std::invoke(&lt::bootstrap_result::percentile, runs).lower_bound() == runs.percentile().lower_bound());
    CHECK(std::invoke(&lt::bootstrap_result::bootstrap_t, runs).lower_bound() == runs.bootstrap_t().lower_bound());
}

TEST_CASE("the members of the released schemes are callables") {
    using data = lt::covariate_data;
    const data tested{four_failures, {{lt::covariate::linear("load"), std::vector<double>{1, 1, 3, 3}}}};
    CHECK(std::invoke(&data::covariates, tested).size() == 1);
    CHECK(std::invoke(&data::coefficient_names, tested).at(0) == "coefficient:load");
    CHECK(std::invoke(&data::tested_range, tested, 0U).upper == 3);
    CHECK(std::invoke(&data::level_count, tested) == 2);
    CHECK(std::invoke(&data::levels, tested).size() == 2);
    CHECK(std::invoke(&data::extrapolated, std::invoke(&data::at, tested, lt::condition{5})).size() == 1);

    CHECK(std::invoke(&lt::field_data::states, lt::field_data{four_failures}).at(0).failures == 4);
    CHECK(std::invoke(&lt::right_truncated::plan, lt::right_truncated{four_failures, 3}).limits.size() == 4);
    const lt::group_minima pairs{lt::right_censored{four_failures}, 2};
    CHECK_THAT(std::invoke(&lt::group_minima::likelihood, pairs).terms().log_constant, near(4 * std::log(2)));
    const lt::mode_data modes{four_failures, {"wear", "shock", "wear", "shock"}};
    CHECK(std::invoke(&lt::mode_data::of_mode, modes, "wear").likelihood().terms().survivals.back().time == 2);
}

}  // namespace compatibility::callables
