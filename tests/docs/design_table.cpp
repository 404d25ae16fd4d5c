#include <cstddef>
#include <iostream>
#include <string>
#include <vector>

#include <lifetest/lifetest.hpp>
#include <lifetest/study/design_table.hpp>
#include <lifetest/study/study.hpp>

namespace lt = lifetest;

int main() {
    const lt::shared_analysis law{[](const lt::type2_censored& test) {
        return lt::posterior<lt::exponential>(test, lt::rate = lt::gamma_prior{2, 1}).marginal(lt::rate);
    }};
    std::vector<lt::study_result> designs;
    for (const std::size_t r : {10U, 15U, 20U}) {
        lt::study study{lt::exponential{2.0}, lt::type2_plan{20, r}};
        study.add("mean", lt::rate, law, [](const auto& x) { return mean(x); });
        study.add("LINEX", lt::rate, law, [](const auto& x) { return bayes_estimate(x, lt::linex{1}); });
        study.add("95% interval", lt::rate, law, [](const auto& x) { return equal_tailed(x); });
        designs.push_back(study.run({.title = "20; " + std::to_string(r)}));
    }
    std::cout << lt::design_table(designs, {.headings = {"n", "r"}, .standard_errors = false, .decimals = 3});
}
