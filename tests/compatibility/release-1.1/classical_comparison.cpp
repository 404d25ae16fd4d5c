// Bayes answers beside the classical ones, for a progressive test and for k-records.
#include <iostream>
#include <random>

#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    // Two units come off at each failure.
    const lt::progressive_type2 test{{0.3, 0.8, 1.4, 1.9}, {2, 2, 2, 2}};
    const auto fitted = lt::fit<lt::exponential>(test);
    const auto post = lt::posterior<lt::exponential>(test, lt::rate = lt::gamma_prior{2, 5});

    const auto rate = post.marginal(lt::rate);
    std::cout << "precautionary " << lt::bayes_estimate(rate, lt::precautionary{}) << ", risk "
              << lt::posterior_risk(rate, lt::precautionary{}) << '\n'
              << "weighted " << lt::bayes_estimate(rate, lt::weighted_squared_error{}) << '\n';

    const lt::remaining_failure sixth{6};
    const lt::classical_predictors classical{fitted, test};
    std::mt19937_64 engine{1};
    std::cout << "ML " << classical.maximum_likelihood(sixth) << ", conditional median "
              << classical.conditional_median(sixth) << ", unbiased " << classical.best_unbiased(sixth) << ", before "
              << classical.pivotal(sixth).upper_bound() << '\n'
              << "Bayes " << mean(post.predictive(sixth)) << ", from draws "
              << mean(post.draws(1000, engine).predictive(sixth)) << '\n';

    // The same failures, if the test took no units off after time 1.
    const lt::adaptive_progressive hastened{test.failures(), {{2, 2, 2, 2}, 1.0}};
    std::cout << hastened.survivors() << " left, rate " << lt::fit<lt::exponential>(hastened).estimate(lt::rate)
              << '\n';

    // The lives of the first test as strengths, against a load of which the second largest value was recorded.
    const lt::upper_k_records loads{{0.1, 0.25, 0.5, 0.9}, 2};
    std::cout << "P(strength > load): ML " << lt::stress_strength(fitted, lt::fit<lt::exponential>(loads)).estimate()
              << ", median " << median(lt::stress_strength(post, lt::posterior<lt::exponential>(loads))) << '\n';
}
