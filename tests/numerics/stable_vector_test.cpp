#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "support/checks.hpp"

#include <lifetest/core/detail/stable_vector.hpp>

namespace stable_vector_test {

using lifetest::detail::stable_vector;

TEST_CASE("a stable vector keeps the order and the addresses of its objects as it grows") {
    stable_vector<std::string> own;
    std::vector<const std::string*> addresses(200);
    for (std::size_t i = 0; i < addresses.size(); ++i) {
        addresses[i] = &own.emplace_back(i, 'x');
    }
    std::size_t index = 0;
    for (const std::string& each : own) {
        CHECK(&each == addresses[index]);
        CHECK(own[index] == std::string(index, 'x'));
        ++index;
    }
    CHECK(index == addresses.size());
    CHECK(&own.front() == addresses.front());
    CHECK(&own.back() == addresses.back());
}

TEST_CASE("a stable vector destroys each object once, through copies and moves") {
    const auto counted = std::make_shared<int>();
    {
        stable_vector<std::shared_ptr<int>> first;
        first.emplace_back(counted);
        first.emplace_back(counted);
        stable_vector<std::shared_ptr<int>> copy = first;
        copy[0].reset();
        CHECK(first[0] == counted);
        CHECK(counted.use_count() == 4);
        stable_vector<std::shared_ptr<int>> moved = std::move(first);
        CHECK(counted.use_count() == 4);
        copy = std::move(moved);
        CHECK(copy[0] == counted);
    }
    CHECK(counted.use_count() == 1);
}

TEST_CASE("a stable vector is unchanged when the making of an object throws") {
    stable_vector<std::string> own;
    own.emplace_back("kept");
    CHECK_THROWS_AS(own.emplace_back(own.front(), 9U), std::out_of_range);
    REQUIRE(own.size() == 1);
    CHECK(own.back() == "kept");
}

}  // namespace stable_vector_test
