#include <iostream>

#include <lifetest/estimation/approximate_estimates.hpp>
#include <lifetest/estimation/balanced_loss.hpp>
#include <lifetest/estimation/e_bayes.hpp>
#include <lifetest/estimation/posterior_mode.hpp>
#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    const lt::type2_censored test{{0.21, 0.34, 0.52, 0.61, 0.77, 0.93, 1.08, 1.30}, 12};
    const auto given = [&test](double a, double b) {
        return lt::posterior<lt::weibull>(test, lt::rate = lt::gamma_prior{a, b}, lt::shape = lt::gamma_prior{2, 1});
    };
    const auto post = given(2, 2);
    const lt::reliability wanted{0.5};
    const lt::linex loss{2};
    const double ml = lt::fit<lt::weibull>(test).estimate(wanted);
    const auto bayes = [&](double a, double b) { return bayes_estimate(given(a, b).marginal(wanted), loss); };

    std::cout << "ML              " << ml << '\n'
              << "mode            " << posterior_mode(post, wanted) << '\n'
              << "Bayes           " << bayes(2, 2) << '\n'
              << "Lindley         " << lindley_estimate(post, wanted, loss) << '\n'
              << "Tierney-Kadane  " << tierney_kadane_estimate(post, wanted, loss) << '\n'
              << "balanced        " << bayes_estimate(post.marginal(wanted), lt::balanced{loss, 0.3, ml}) << '\n'
              << "E-Bayes         " << lt::e_bayes({lt::hyperprior::beta(2, 3), lt::hyperprior::falling(4)}, bayes)
              << '\n';
}
