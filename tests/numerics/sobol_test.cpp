#include <cstddef>
#include <cstdint>
#include <vector>

#include <boost/random/sobol.hpp>
#include "support/checks.hpp"

#include <lifetest/numerics/cubature/scrambled_sobol.hpp>

TEST_CASE("the direction numbers are those of Boost's Sobol generator") {
    constexpr std::size_t dimension = 300;
    constexpr std::size_t count = 16;
    boost::random::sobol_engine<std::uint32_t, 32> peer{dimension};
    for (std::size_t k = 0; k < count; ++k) {
        // In Gray's order, point 2^(k + 1) - 1 is the k-th direction itself. Boost's begin at point 1.
        peer.seed((2U << k) - 2);
        std::vector<std::uint32_t> own;
        std::vector<std::uint32_t> expected;
        for (std::size_t j = 0; j < dimension; ++j) {
            own.push_back(lifetest::detail::sobol_directions<count>(j)[k]);
            expected.push_back(peer());
        }
        CHECK(own == expected);
    }
}
