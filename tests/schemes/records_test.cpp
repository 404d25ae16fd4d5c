#include <vector>

#include <lifetest/schemes/records.hpp>

#include "schemes/plain_likelihood.hpp"

namespace records_test {

using namespace lifetest;
using plain::f, plain::F, plain::h, plain::S, plain::is_log_of, plain::log_likelihood;

TEST_CASE("upper records multiply hazards, and lower records reversed hazards") {
    CHECK_THAT(log_likelihood(upper_records{{1, 3, 3, 7}}), is_log_of(h(1) * h(3) * h(3) * h(7) * S(7)));
    CHECK_THAT(log_likelihood(lower_records{{7, 3, 1}}), is_log_of(f(7) / F(7) * f(3) / F(3) * f(1)));
    CHECK_THAT(log_likelihood(upper_records{{2.0}}), is_log_of(f(2)));
}

TEST_CASE("a series sets a record only when it strictly beats the last") {
    const std::vector<double> series{4, 2, 4, 6, 2, 6, 1, 9, 5};
    CHECK(upper_records::from_series(series).values() == std::vector<double>{4, 6, 9});
    CHECK(lower_records::from_series(series).values() == std::vector<double>{4, 2, 1});
    CHECK(upper_records::from_series({3, 2, 1}).values() == std::vector<double>{3});
}

TEST_CASE("a k-record is the worst of k values that beat the record before") {
    CHECK_THAT(log_likelihood(upper_k_records{{1, 3}, 3}), is_log_of(9 * h(1) * h(3) * S(3) * S(3) * S(3)));
    CHECK_THAT(log_likelihood(lower_k_records{{3, 1}, 2}), is_log_of(4 * f(3) / F(3) * f(1) * F(1)));
    const std::vector<double> series{4, 2, 3, 6, 1, 9, 5};
    CHECK(upper_k_records::from_series(series, 2).values() == std::vector<double>{2, 3, 4, 6});
    CHECK(lower_k_records::from_series(series, 3).values() == std::vector<double>{4, 3});
    CHECK_THROWS_AS(upper_k_records::from_series(series, 8), invalid_input);
    CHECK_THROWS_AS((upper_k_records{{1, 3}, 0}), invalid_input);
}

TEST_CASE("a sequence continues from its last record") {
    const sample_state upper = upper_records{{1, 3, 7}}.states().at(0);
    CHECK(upper.failures == 3);
    CHECK(upper.survivors.empty());
    CHECK(upper.last_record == 7.0);
    CHECK(upper.records == record_kind::upper);
    const sample_state lower = lower_records{{7, 3}}.states().at(0);
    CHECK(lower.last_record == 3.0);
    CHECK(lower.records == record_kind::lower);
    CHECK(lower_records{{7, 3}}.plan().count == 2);
}

}  // namespace records_test
