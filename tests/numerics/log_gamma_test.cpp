#include <cmath>
#include <limits>

#include <lifetest/numerics/special/gamma_tail.hpp>

#include "support/checks.hpp"

TEST_CASE("the logarithm of the gamma function overflows to infinity, without an error") {
    constexpr double unbounded = std::numeric_limits<double>::infinity();
    CHECK_THAT(lifetest::detail::log_gamma(1e305), support::near(1e305 * (std::log(1e305) - 1), 1e-15));
    for (const double x : {3e305, std::numeric_limits<double>::max(), unbounded}) {
        CHECK(lifetest::detail::log_gamma(x) == unbounded);
    }
}
