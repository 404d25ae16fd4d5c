// Exponential residual life from a Type-II test: the failure rate, and when the survivors will fail.
#include <cstddef>
#include <iostream>

#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    // Minutes to breakdown of an insulating fluid at 40 kV, divided by 100: the first 9 of 12 (Nelson 1982).
    const lt::type2_censored test{{0.01, 0.01, 0.02, 0.03, 0.12, 0.25, 0.46, 0.56, 0.68}, 12};

    // The times count from this age. Any distribution can stand here; only for the exponential does the age drop out.
    const lt::residual model{lt::exponential{1.0}, 0.2};
    std::cout << "ML rate " << lt::fit(model, test).estimate(lt::rate) << '\n';

    const auto posterior = lt::posterior(model, test, lt::rate = lt::gamma_prior{1, 2});
    const auto rate = posterior.marginal(lt::rate);
    const lt::interval credible = lt::equal_tailed(rate, 0.95);
    std::cout << "Bayes rate " << lt::mean(rate) << ", 95% from " << credible.lower << " to " << credible.upper << '\n';

    for (std::size_t rank = 10; rank <= 12; ++rank) {
        const auto failure = posterior.predictive(lt::remaining_failure{rank});
        const lt::interval range = lt::equal_tailed(failure, 0.95);
        std::cout << "failure " << rank << " at " << lt::mean(failure) << ", 95% from " << range.lower << " to "
                  << range.upper << '\n';
    }
}
