#include <cmath>

#include <lifetest/numerics/search/roots.hpp>

#include "support/checks.hpp"

namespace roots_test {

namespace detail = lifetest::detail;

TEST_CASE("a root is found though the function is infinite inside the bracket") {
    const auto f = [](double x) { return x > 0.3 && x < 0.9 ? detail::infinity : std::log(x / 0.01); };
    CHECK_THAT(detail::root_between<double>(f, 1e-9, 1.0, f(1e-9), f(1.0), 0), support::near(0.01, 1e-12));
}

}  // namespace roots_test
