#include <random>
#include <string>
#include <vector>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/distributions/minimum.hpp>
#include <lifetest/distributions/three_parameter_weibull.hpp>
#include <lifetest/distributions/two_parameter_exponential.hpp>
#include <lifetest/prediction/average_life.hpp>

#include "diagnostics/example_rows.hpp"
#include "support/checks.hpp"

namespace average_life_warnings_test {

namespace lt = lifetest;
using support::mentions;

const lt::two_parameter_exponential life{1100, 900};
const lt::exponential light{0.0001};

std::string joined(const std::vector<std::string>& warnings) {
    std::string all;
    for (const std::string& each : warnings) {
        all += each + '\n';
    }
    return all;
}

template <lt::life_distribution D, lt::life_distribution Censoring>
lt::group_minima groups(std::size_t count, const D& unit, const Censoring& censoring, unsigned seed = 1) {
    std::mt19937_64 engine{seed};
    return {lt::random_censoring_plan{count, censoring}.simulate(lt::minimum{unit, 3}, engine), 3};
}

TEST_CASE("average life: data that meet the conditions seldom draw a warning") {
    int warned = 0;
    for (unsigned seed = 0; seed < 1000; ++seed) {
        const lt::group_minima data = groups(40, life, light, seed);
        warned += lt::average_life_warnings(data, 1250, light).empty() ? 0 : 1;
    }
    // Two tests at 1%.
    CHECK(warned < 40);
    CHECK(lt::average_life_warnings(groups(200, life, light), 1250).empty());
}

TEST_CASE("average life: a few huge weights are named") {
    const lt::group_minima data{lt::right_censored{example_rows::read("groups.csv")}, 3};
    // The failure at 2700 has the weight exp((2400 / 900)^2).
    CHECK_THAT(
        joined(lt::average_life_warnings(data, 1250, lt::three_parameter_weibull{2, 900, 300})),
        mentions("at 2700 has the weight 1226") && mentions("and 9 were censored") && mentions("finite variance"));
    CHECK(lt::average_life_warnings(data, 1250).empty());
}

TEST_CASE("average life: each broken condition draws its own warning") {
    const lt::group_minima sound = groups(2000, life, light);
    CHECK_THAT(joined(lt::average_life_warnings(sound, 600)), mentions("too high by about 60"));
    CHECK_THAT(joined(lt::average_life_warnings(sound, 1250, lt::exponential{0.00001})),
               mentions("does not fit the data"));
    CHECK_THAT(joined(lt::average_life_warnings(groups(500, lt::three_parameter_weibull{3, 1100, 900}, light), 1250)),
               mentions("one constant hazard"));
    const lt::three_parameter_weibull short_test{50, 1400, 0};
    CHECK_THAT(joined(lt::average_life_warnings(groups(500, life, short_test), 1000)), mentions("too low: about 2"));
    // A group's hazard is 3 / 1100.
    const lt::three_parameter_weibull heavy{1, 600, 900};
    CHECK_THAT(joined(lt::average_life_warnings(groups(2000, life, heavy), 1250, heavy)), mentions("finite variance"));
    const lt::three_parameter_weibull lighter{1, 900, 900};
    CHECK_THAT(joined(lt::average_life_warnings(groups(2000, life, lighter), 1250, lighter)),
               !mentions("finite variance"));
}

}  // namespace average_life_warnings_test
