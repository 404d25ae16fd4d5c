#include <concepts>
#include <functional>
#include <memory>

#include "support/checks.hpp"

#include <lifetest/numerics/shared_function.hpp>

namespace shared_function_test {

using real_function = lifetest::detail::shared_function<double(double)>;

static_assert(!std::convertible_to<std::function<double(double)>, real_function>);
static_assert(!std::convertible_to<double (*)(double), real_function>);

TEST_CASE("a copy of a small shared function keeps its callable when the original changes") {
    real_function original;
    CHECK_FALSE(original);
    original = [slope = 2.0, offset = 1.0](double x) { return slope * x + offset; };
    const real_function copy = original;
    original = [slope = -1.0](double x) { return slope * x; };
    REQUIRE(copy);
    CHECK(copy(3) == 7);
    CHECK(original(3) == -3);
}

TEST_CASE("the copies of a shared function hold one callable until the last is gone") {
    const auto slope = std::make_shared<double>(2);
    real_function original = [slope](double x) { return *slope * x; };
    real_function copy = original;
    CHECK(slope.use_count() == 2);
    original = {};
    CHECK(copy(3) == 6);
    copy = [](double x) { return x; };
    CHECK(copy(3) == 3);
    CHECK(slope.use_count() == 1);
}

}  // namespace shared_function_test
