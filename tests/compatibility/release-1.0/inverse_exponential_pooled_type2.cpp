// An inverse exponential from two pooled Type-II tests, and the failures of ten new units.
#include <cstddef>
#include <iostream>

#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    // Simulated with scale 1 by Abdel-Aty, Shafay, Mohie El-Din and Nagy (2015): 6 failures of 10, and 4 of 10.
    // Pooling forgets which test each failure came from; lt::independent would keep that.
    const lt::pooled tests{lt::type2_censored{{0.2633, 0.6081, 1.0516, 1.0786, 1.1286, 1.1769}, 10},
                           lt::type2_censored{{0.4465, 0.6425, 0.9016, 1.0807}, 10}};
    std::cout << "ML scale " << lt::fit<lt::inverse_exponential>(tests).estimate(lt::scale) << '\n';

    const auto posterior = lt::posterior<lt::inverse_exponential>(tests, lt::scale = lt::gamma_prior{10, 10});
    const auto scale = posterior.marginal(lt::scale);
    std::cout << "Bayes scale " << lt::mean(scale) << ", under general entropy loss "
              << lt::bayes_estimate(scale, lt::general_entropy{0.5}) << '\n';

    // Medians, because the tail is so heavy that the last failure has no mean.
    for (std::size_t rank = 1; rank <= 10; ++rank) {
        const auto failure = posterior.predictive(lt::future_failure{rank, 10});
        const lt::interval range = lt::hpd(failure, 0.95);
        std::cout << "failure " << rank << " at " << lt::median(failure) << ", 95% HPD from " << range.lower << " to "
                  << range.upper << '\n';
    }
}
