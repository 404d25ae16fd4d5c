#include <iostream>

#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    // Twelve units on test, stopped at the ninth failure.
    const lt::type2_censored test{{1, 1, 2, 3, 12, 25, 46, 56, 68}, 12};
    const auto post = lt::posterior<lt::exponential>(test);
    const auto last = post.predictive(lt::remaining_failure{12});
    const auto [lower, upper] = lt::equal_tailed(last, 0.95);
    std::cout << "mean life " << mean(post.marginal(lt::mean_life{})) << '\n'
              << "last failure " << median(last) << " (" << lower << " to " << upper << ")\n";
}
