// What a paper on a new life distribution reports, from the law's formulas to its simulation table.
#include <cmath>
#include <iostream>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/literature.hpp>
#include <lifetest/study/design_table.hpp>
#include <lifetest/study/study.hpp>

namespace lt = lifetest;

// The inverted exponentiated Rayleigh law: S(x) = (1 - exp(-scale / x^2))^power.
struct new_law : lt::positive_parameters<double, lt::power, lt::scale>, lt::cdf_model<new_law> {
    using positive_parameters::positive_parameters;

    static constexpr lt::parameter proportional_hazard() { return lt::power; }

    [[nodiscard]] double survival(double x) const {
        const auto [a, b] = parameters();
        return std::pow(-std::expm1(-b / (x * x)), a);
    }
    [[nodiscard]] double cdf(double x) const { return 1 - survival(x); }
    [[nodiscard]] double pdf(double x) const {
        const auto [a, b] = parameters();
        return 2 * a * b / (x * x * x) / std::expm1(b / (x * x)) * survival(x);
    }
};

auto posterior_from(const lt::progressive_type2& test) {
    return lt::posterior<new_law>(test, lt::power = lt::gamma_prior{3, 2}, lt::scale = lt::gamma_prior{2, 2});
}

int main() {
    const new_law truth{1.5, 1};
    lt::check_distribution(truth);

    // Twenty units, of which some were removed at the first, the fourth and the last failure.
    const lt::progressive_type2 test{{0.48, 0.57, 0.63, 0.74, 0.81, 0.93, 1.08, 1.21, 1.47, 1.92},
                                     {4, 0, 0, 3, 0, 0, 0, 0, 0, 3}};
    const auto post = posterior_from(test);
    const auto removed = post.predictive(lt::removed_failure{4, 2});
    const auto [lower, upper] = lt::hpd(removed);
    std::cout << "power: ML " << lt::fit<new_law>(test).estimate(lt::power) << ", LINEX "
              << bayes_estimate(post.marginal(lt::power), lt::linex{1}) << '\n'
              << "second failure of those removed at the fourth: " << median(removed) << " (" << lower << " to "
              << upper << ")\n\n";

    const lt::shared_analysis best{[](const lt::progressive_type2& data) { return lt::fit<new_law>(data); }};
    const lt::shared_analysis belief{
        [](const lt::progressive_type2& data) { return posterior_from(data).marginal(lt::power); }};
    std::vector<lt::study_result> designs;
    for (const auto& [n, m] : {std::pair{20, 10}, std::pair{20, 15}, std::pair{40, 30}}) {
        std::vector<int> removals{n - m};
        removals.resize(static_cast<std::size_t>(m));
        lt::study study{truth, lt::progressive_type2_plan{lt::unit_counts{removals}}};
        study.add("ML", lt::power, best, [](const auto& found) { return found.estimate(lt::power); });
        study.add("LINEX", lt::power, belief, [](const auto& law) { return bayes_estimate(law, lt::linex{1}); });
        study.add("HPD", lt::power, belief, [](const auto& law) { return lt::hpd(law); });
        designs.push_back(study.run({.replications = 200, .title = std::to_string(n) + "; " + std::to_string(m)}));
    }
    std::cout << lt::design_table(designs, {.headings = {"n", "m"}, .standard_errors = false, .decimals = 3});
}
