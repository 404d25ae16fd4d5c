#include <cstddef>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/schemes/group_minima.hpp>
#include <lifetest/schemes/hybrid.hpp>
#include <lifetest/schemes/independent.hpp>
#include <lifetest/schemes/inspection.hpp>
#include <lifetest/schemes/pooled.hpp>
#include <lifetest/schemes/progressive_type2.hpp>
#include <lifetest/schemes/type1_censored.hpp>

#include "support/checks.hpp"

namespace validation_test {

using namespace lifetest;
using support::mentions;
using times = std::vector<double>;
using counts = std::vector<std::size_t>;

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

template <sampling_scheme S, class... Arguments>
std::string refusal(const Arguments&... arguments) {
    return support::message_of<invalid_input>([&] { return S(arguments...); });
}

TEST_CASE("a bad time is named by its place in the input") {
    const auto [bad, text] =
        GENERATE(table<double, std::string>({{-2, "-2"}, {endless, "inf"}, {not_a_number, "nan"}}));
    const times values{5, bad};
    const std::string rest = " is " + text + ", but must be finite and not negative";
    CHECK(refusal<type2_censored>(values, 4U) == "failures[1]" + rest);
    CHECK(refusal<type1_censored>(values, 4U, 9) == "failures[1]" + rest);
    CHECK(refusal<progressive_type2>(values, counts{1, 1}) == "failures[1]" + rest);
    CHECK(refusal<upper_records>(values) == "records[1]" + rest);
    CHECK(refusal<pooled<type2_censored>>(values, type2_plan{2, 1}, type2_plan{2, 1}) == "values[1]" + rest);
    CHECK(refusal<field_data>(std::vector{failed_at(5), censored_at(bad)}) == "rows[1].time" + rest);
    CHECK(support::message_of<invalid_input>([&] { return lower_records::from_series(values); }) == "series[1]" + rest);
}

TEST_CASE("failures must fit the test that they came from") {
    CHECK(refusal<type2_censored>(times{1, 2, 3}, 2U) == "units is 2, but must be at least the number of failures, 3");
    CHECK_THAT(refusal<type2_censored>(times{1}, static_cast<std::size_t>(-4)), mentions("units is -4, but must lie"));
    CHECK_THAT(refusal<type2_censored>(times{}, 2U), mentions("the number of failures of a Type-II test is 0"));
    CHECK_THAT(refusal<type2_censored>(times{}), mentions("the number of failures of a Type-II test is 0"));
    const std::string too_late = "the last failure is 4, but must not come after the end of the test, 3";
    CHECK(refusal<type1_censored>(times{4, 1}, 5U, 3) == too_late);
    CHECK(refusal<type1_censored>(times{}, 5U, 0) == "time limit is 0, but must be positive and finite");
    CHECK(refusal<type1_hybrid>(times{1, 4}, type1_hybrid_plan{5, 2, 3}) == too_late);
    CHECK(refusal<type2_hybrid>(times{1, 2, 4}, type2_hybrid_plan{5, 2, 3}) == too_late);
    CHECK(refusal<type1_hybrid>(times{1, 2, 3}, type1_hybrid_plan{5, 2, 3}) ==
          "the number of failures is 3, but must lie between 0 and 2");
    CHECK(refusal<type2_hybrid>(times{1}, type2_hybrid_plan{5, 2, 3}) ==
          "the number of failures is 1, but must lie between 2 and 5");
    CHECK(refusal<type2_hybrid>(times{1}, type2_hybrid_plan{5, 0, 3}) ==
          "planned failures is 0, but must lie between 1 and 5");
}

TEST_CASE("progressive failures and records must be in order") {
    CHECK_THAT(refusal<progressive_type2>(times{2, 1}, counts{0, 1}), mentions("failures[1] is 1, but must not be"));
    CHECK(refusal<progressive_type2>(times{1, 2}, counts{1}) ==
          "the number of removals is 1, but must equal the number of failures, 2");
    CHECK(refusal<progressive_type2>(times{1, 2}, counts{1, static_cast<std::size_t>(-1)}) ==
          "removals[1] is -1, but must lie between 0 and 1000000000000");
    CHECK(refusal<upper_records>(times{1, 3, 2}) == "records[2] is 2, but must not be below the record before it, 3");
    CHECK(refusal<lower_records>(times{1, 3}) == "records[1] is 3, but must not be above the record before it, 1");
    CHECK_THAT(refusal<upper_records>(times{}), mentions("the number of records is 0"));
}

TEST_CASE("combined samples check their sizes") {
    CHECK(refusal<pooled<upper_records>>(times{1, 2}, upper_records_plan{2}, upper_records_plan{1}) ==
          "the number of pooled values is 2, but must equal the sum of the two sizes, 3");
    CHECK(refusal<pooled<type2_censored>>(times{1, 2, 3, 4}, type2_plan{2, 3}, type2_plan{2, 1}) ==
          "failures is 3, but must lie between 1 and 2");
    CHECK_THAT(refusal<independent<upper_records>>(std::vector<upper_records>{}), mentions("number of samples is 0"));
    CHECK_THAT(refusal<group_minima>(right_censored{{failed_at(1)}}, 0U), mentions("group size is 0"));
}

TEST_CASE("a bad row is named with its field") {
    const auto of_row = [](const observation& row) { return refusal<field_data>(std::vector{row}); };
    CHECK(of_row(failed_between(3, 3)) == "rows[0].time_upper is 3, but must be finite and exceed the row's time, 3");
    CHECK_THAT(of_row(failed_between(3, endless)), mentions("rows[0].time_upper is inf"));
    CHECK(of_row(entered_at(4, failed_at(3))) == "rows[0].entry is 4, but must lie between 0 and the row's time, 3");
    CHECK_THAT(of_row(entered_at(not_a_number, failed_at(3))), mentions("rows[0].entry is nan"));
    CHECK(of_row(failed_before(0)) == "rows[0].time is 0, but must exceed the entry age of a left-censored row, 0");
    CHECK(of_row({1, status::failed, 0}) == "rows[0].count is 0, but must lie between 1 and 4000000000");
    CHECK(of_row({1, static_cast<status>(7)}) == "rows[0].status is 7, but must be failed, censored, left or interval");
    CHECK_THAT(support::message_of<invalid_input>([] { return failed_at(1, 5'000'000'000); }),
               mentions("count is 5000000000"));
    CHECK_THAT(refusal<field_data>(std::vector<observation>{}), mentions("the number of rows is 0"));
    CHECK_THAT(refusal<right_censored>(std::vector{failed_before(2)}), mentions("rows[0] (time 2) is left- or"));
    CHECK(refusal<right_censored>(std::vector{entered_at(1, failed_at(2))}) ==
          "rows[0].entry is 1, but must be 0 in right-censored data");
}

TEST_CASE("terms written by hand are checked") {
    const auto of_terms = [](const likelihood_terms& terms) {
        return support::message_of<invalid_input>([&] { return likelihood{terms}; });
    };
    CHECK(of_terms({.log_constant = endless}) == "log_constant is inf, but must be finite");
    CHECK(of_terms({.densities = {{1, -1}}}) == "densities[0].weight is -1, but must not be negative");
    CHECK(of_terms({.survivals = {{1, 0}, {1, endless}}}) == "survivals[1].weight is inf, but must be finite");
    CHECK(of_terms({.cdfs = {{endless, 1}}}) == "cdfs[0].time is inf, but must be finite");
    CHECK_THAT(of_terms({.intervals = {{2, 1, 1}}}), mentions("the end of an interval is 1"));
    CHECK_THAT(of_terms({.intervals = {{1, 2, -1}}}), mentions("the weight of an interval is -1"));
    CHECK_THAT(of_terms({.mixtures = {{{-endless, {}, {}}}}}), mentions("the size of a mixture is 0"));
    CHECK_THAT(of_terms({.mixtures = {{}}}), mentions("the size of a mixture is 0"));
}

TEST_CASE("a plan that cannot be run says why") {
    const auto of_plan = [](const auto& plan) {
        std::mt19937_64 engine{1};
        return support::message_of<invalid_input>([&] { return plan.simulate(exponential{1}, engine); });
    };
    CHECK(of_plan(type2_plan{3, 4}) == "failures is 4, but must lie between 1 and 3");
    CHECK(of_plan(type1_plan{3, -1}) == "time limit is -1, but must be positive and finite");
    CHECK(of_plan(type1_hybrid_plan{3, 4, 1}) == "planned failures is 4, but must lie between 1 and 3");
    CHECK(of_plan(type2_hybrid_plan{3, 2, endless}) == "time limit is inf, but must be positive and finite");
    CHECK_THAT(of_plan(progressive_type2_plan{}), mentions("the number of removals is 0"));
    CHECK_THAT(of_plan(upper_records_plan{0}), mentions("the number of records is 0"));
    CHECK_THAT(of_plan(inspection_plan{3, {}}), mentions("the number of inspections is 0"));
    CHECK_THAT(of_plan(random_censoring_plan{0, exponential{1}}), mentions("units is 0"));
}

}  // namespace validation_test
