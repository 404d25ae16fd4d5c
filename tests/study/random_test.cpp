#include <cmath>
#include <cstddef>
#include <random>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/numerics/random.hpp>
#include <lifetest/study/study.hpp>

#include "support/checks.hpp"

namespace random_test {

namespace detail = lifetest::detail;

// Release 1.0 drew with libstdc++'s own distributions, which may change after version 12.
#if defined(_GLIBCXX_RELEASE) && _GLIBCXX_RELEASE <= 12
TEMPLATE_TEST_CASE("the draws are those of libstdc++, and use as much of the engine", "", std::mt19937, std::mt19937_64,
                   std::minstd_rand) {
    TestType ours{5};
    TestType theirs{5};
    std::size_t different = 0;
    for (int i = 0; i < 20'000; ++i) {
        const double shape = 1 + i % 50 * 0.37;
        different += detail::draw_canonical(ours) != std::generate_canonical<double, 53>(theirs) ? 1U : 0U;
        different += detail::draw_gamma(shape, ours) != std::gamma_distribution<double>{shape}(theirs) ? 1U : 0U;
        different += detail::draw_binomial(300, 0.2, ours) != std::binomial_distribution<std::size_t>{300, 0.2}(theirs)
                         ? 1U
                         : 0U;
    }
    CHECK(different == 0);
    CHECK(ours == theirs);
}
#endif

TEST_CASE("uniform and gamma draws are the same with every standard library") {
    // From std::generate_canonical and std::gamma_distribution of libstdc++ 12.
    std::mt19937_64 engine{2026};
    CHECK(detail::draw_uniform(engine) == 0.31749613579856173);
    double sum = 0;
    for (int i = 0; i < 1000; ++i) {
        sum += detail::draw_gamma(2.5, engine);
    }
    CHECK_THAT(sum, support::near(2449.7715025356365, 1e-13));
}

// Under the thread sanitizer this finds any write to signgam that is not locked.
TEST_CASE("a study's threads may draw binomial counts") {
    const auto plan = [](const auto& life, lifetest::study_engine& engine) {
        return detail::draw_binomial(1000, cdf(life, 1.0), engine);
    };
    lifetest::study counts{lifetest::exponential{0.5}, plan};
    counts.add("share", lifetest::reliability{1},
               [](std::size_t failed) { return 1 - static_cast<double>(failed) / 1000; });
    const lifetest::study_result alone = counts.run({.replications = 4000, .threads = 1});
    CHECK(counts.run({.replications = 4000, .threads = 4}).save() == alone.save());
    CHECK_THAT(alone.row("share").mse->value, support::near(std::exp(-0.5) * -std::expm1(-0.5) / 1000, 0.1));
}

}  // namespace random_test
