// A law that lacks the one member which its base needs.
// The message names gives_hazard_or_log_hazard.

#include <lifetest/distributions/hazard_model.hpp>
#include <lifetest/distributions/positive_parameters.hpp>
#include <lifetest/estimation/fit.hpp>
#include <lifetest/schemes/type2_censored.hpp>

struct law : lifetest::positive_parameters<double, lifetest::rate>, lifetest::hazard_model<law> {
    using positive_parameters::positive_parameters;
#ifndef MISUSE
    [[nodiscard]] double hazard(double /*x*/) const { return parameters()[0]; }
#endif
    [[nodiscard]] double cumulative_hazard(double x) const { return parameters()[0] * x; }
};

int main() { static_cast<void>(lifetest::fit<law>(lifetest::type2_censored{{1, 2, 3}})); }
