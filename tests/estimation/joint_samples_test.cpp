#include <cmath>

#include <lifetest/lifetest.hpp>
#include <lifetest/schemes/joint_type2.hpp>

#include "support/checks.hpp"

namespace joint_samples {

namespace lt = lifetest;
using support::near;

TEST_CASE("the samples of a joint test are fitted alone, together, and with a common shape") {
    const lt::joint_type2 test{{1, 2, 4, 5}, 6, {3, 6, 7}, 8};
    const double first_time = 12 + 2 * 7;
    const double second_time = 16 + 5 * 7;
    const lt::any_distribution life = lt::exponential{1};
    const lt::any_scheme first = test.first();
    const lt::any_scheme second = test.second();
    CHECK_THAT(lt::fit(life, first).estimate(lt::rate), near(4 / first_time));
    CHECK_THAT(mean(lt::posterior(life, second).marginal(lt::rate)), near(3 / second_time));
    CHECK_THAT(lt::fit(life, lt::any_scheme{test}).estimate(lt::rate), near(7 / (first_time + second_time)));

    const auto common = lt::fit(life, test.by_sample());
    CHECK_THAT(common.estimate(lt::coefficient{"sample=second"}), near(std::log(second_time / 3 / (first_time / 4))));
    CHECK_THAT(common.log_likelihood(),
               near(lt::fit(life, first).log_likelihood() + lt::fit(life, second).log_likelihood()));
    CHECK_THAT(mean(lt::posterior(life, test.by_sample()).predictive(lt::remaining_failure{4, 1})),
               near(7 + second_time / 2 / 5, 1e-6));

    // A sample's own number of failures is random, so the exact pivots do not hold for it.
    const lt::classical_predictors classical{lt::fit(life, first), first};
    CHECK_THROWS_AS(classical.best_unbiased(lt::remaining_failure{5}), lt::invalid_input);
}

}  // namespace joint_samples
