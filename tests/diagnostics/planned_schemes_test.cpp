#include <random>
#include <vector>

#include <lifetest/lifetest.hpp>
#include <lifetest/schemes/generalized_hybrid.hpp>
#include <lifetest/schemes/joint_type2.hpp>
#include <lifetest/schemes/progressive_first_failure.hpp>
#include <lifetest/schemes/progressive_interval.hpp>
#include <lifetest/schemes/ranked_set.hpp>

#include "support/checks.hpp"

namespace planned_schemes_test {

namespace lt = lifetest;

TEST_CASE("goodness of fit: the literature's schemes keep the true law and reject a constant hazard") {
    const lt::any_distribution life = lt::weibull{3, 1};
    std::mt19937_64 engine{2};
    const lt::joint_type2 joint = lt::joint_type2_plan{60, 60, 80}.simulate(life, engine);
    const std::vector<lt::any_scheme> samples{
        lt::unified_hybrid_plan{60, 20, 40, 0.8, 1.1}.simulate(life, engine),
        lt::progressive_first_failure_plan{std::vector(40, 1), 3}.simulate(life, engine),
        lt::progressive_interval_plan{100, {0.3, 0.6, 0.9, 1.2}, {5, 5, 5}}.simulate(life, engine),
        lt::ranked_set_plan::balanced(3, 15).simulate(life, engine),
        joint,
        joint.first()};
    for (const lt::any_scheme& data : samples) {
        CAPTURE(&data - samples.data());
        const auto p_value = [&data](const lt::any_distribution& family) {
            return lt::goodness_of_fit(lt::fit(family, data), data, {199, 1}).p_value;
        };
        CHECK(p_value(life) > 0.01);
        CHECK(p_value(lt::exponential{1}) <= 0.01);
    }
}

}  // namespace planned_schemes_test
