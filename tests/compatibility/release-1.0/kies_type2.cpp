// A Kies distribution from a Type-II test: both parameters, and when the survivors will fail.
#include <cstddef>
#include <iostream>
#include <vector>

#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    // The first 25 failures of 40 turbochargers (Xu, Xie, Tang and Ho 2003), in 10,000 hours to fit them into (0, 1).
    const std::vector<double> failures{0.16, 0.20, 0.26, 0.30, 0.35, 0.39, 0.45, 0.46, 0.48, 0.50, 0.51, 0.53, 0.54,
                                       0.56, 0.58, 0.60, 0.60, 0.61, 0.63, 0.65, 0.65, 0.67, 0.70, 0.71, 0.73};
    const lt::type2_censored test{failures, 40};

    const auto fit = lt::fit<lt::kies>(test);
    std::cout << "ML rate " << fit.estimate(lt::rate) << ", shape " << fit.estimate(lt::shape) << '\n';

    const auto posterior =
        lt::posterior<lt::kies>(test, lt::rate = lt::gamma_prior{2, 1}, lt::shape = lt::gamma_prior{1, 1});
    std::cout << "Bayes rate " << lt::mean(posterior.marginal(lt::rate)) << ", shape "
              << lt::mean(posterior.marginal(lt::shape)) << '\n';

    for (std::size_t rank = 26; rank <= 40; ++rank) {
        const auto failure = posterior.predictive(lt::remaining_failure{rank});
        const lt::interval range = lt::equal_tailed(failure, 0.95);
        std::cout << "failure " << rank << " at " << lt::mean(failure) << ", 95% from " << range.lower << " to "
                  << range.upper << '\n';
    }
}
