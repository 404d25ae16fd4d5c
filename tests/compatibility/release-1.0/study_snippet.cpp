#include <iostream>
#include <numeric>

#include <boost/math/special_functions/gamma.hpp>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/schemes/type2_censored.hpp>
#include <lifetest/study/study.hpp>

namespace lt = lifetest;

int main() {
    // Twenty units, stopped at the tenth failure. Every figure needs the total time on test.
    lt::study study{lt::exponential{2.0}, lt::type2_plan{20, 10}};
    const lt::shared_analysis total{[](const lt::type2_censored& test) {
        return std::accumulate(test.failures().begin(), test.failures().end(), 10 * test.end_time());
    }};
    study.add("ML", lt::rate, total, [](double time) { return 10 / time; }, {.tolerance = 0.5});
    study.add("90% interval", lt::rate, total, [](double time) {
        return lt::interval{boost::math::gamma_p_inv(10, 0.05) / time, boost::math::gamma_p_inv(10, 0.95) / time};
    });
    std::cout << lt::study_table(study.run({.replications = 10'000, .seed = 1}));
}
