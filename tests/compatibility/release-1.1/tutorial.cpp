#include <iostream>

#include <lifetest/lifetest.hpp>

#include "gompertz.hpp"
#include "one_shot_test.hpp"

namespace lt = lifetest;

int main() {
    const lt::field_data pumps{{lt::failed_at(410), lt::failed_at(730), lt::failed_at(1150, 2),
                                lt::failed_between(500, 1000), lt::censored_at(800, 4),
                                lt::entered_at(300, lt::censored_at(1200, 6))}};

    const auto best = lt::fit<lt::weibull>(pumps);
    const lt::interval b10 = best.confidence_interval(lt::life_quantile{0.1}, 0.9);
    std::cout << "shape " << best.estimate(lt::shape) << " +- " << best.standard_error(lt::shape) << '\n'
              << "B10 life " << b10.lower << " to " << b10.upper << '\n';

    const auto post = lt::posterior<lt::weibull>(pumps, lt::shape = lt::gamma_prior::from_mean_and_variance(2, 1));
    const lt::posterior_law survives = post.marginal(lt::reliability{500});
    std::cout << "R(500) " << lt::bayes_estimate(survives, lt::linex{5}) << ", at least "
              << lt::at_least(survives, 0.95).lower << '\n';

    const lt::posterior_law spares = post.predictive(lt::failures_within{250});
    std::cout << "spares to hold " << quantile(spares, 0.95) << '\n';

    const lt::posterior_law life_left = post.predictive(lt::remaining_life{800});
    try {
        std::cout << mean(life_left) << '\n';
    } catch (const lt::does_not_exist& reason) {
        std::cout << reason.what() << "\nmedian " << median(life_left) << '\n';
    }

    const auto in_series = post.predictive([](const lt::weibull& pump) { return lt::minimum{pump, 3}; });
    const auto shortfall = [](double estimate, double truth) {
        return estimate > truth ? 9 * (estimate - truth) : truth - estimate;
    };
    const auto ratio = post.marginal([](const lt::weibull& pump) { return hazard(pump, 1000) / hazard(pump, 100); });
    std::cout << "three in series " << median(in_series) << ", wear-out ratio " << median(ratio) << ", cautious R(500) "
              << lt::bayes_estimate(survives, shortfall) << '\n';

    const one_shot_test airbags{{{2, 20, 1}, {5, 20, 6}, {8, 20, 13}, {11, 20, 19}}};
    const auto ageing = lt::posterior<gompertz>(airbags, gompertz::growth = lt::gamma_prior{4, 12});
    std::cout << "first dud of ten " << median(ageing.predictive(lt::future_failure{1, 10})) << '\n';
}
