#include <cmath>
#include <iostream>

#include <lifetest/literature.hpp>

namespace lt = lifetest;

// The xgamma law, as a paper would print it.
struct xgamma : lt::positive_parameters<double, lt::rate>, lt::cdf_model<xgamma> {
    using positive_parameters::positive_parameters;

    [[nodiscard]] double cdf(double x) const {
        const auto [r] = parameters();
        return 1 - (1 + r + r * x + r * r * x * x / 2) / (1 + r) * std::exp(-r * x);
    }
    [[nodiscard]] double pdf(double x) const {
        const auto [r] = parameters();
        return r * r / (1 + r) * (1 + r * x * x / 2) * std::exp(-r * x);
    }
};

// The logit-normal law: the log odds of the time are normal.
struct log_odds {
    static double value(double t) { return std::log(t / (1 - t)); }
    static double slope(double t) { return 1 / (t * (1 - t)); }
    static double inverse(double y) { return 1 / (1 + std::exp(-y)); }
    static lt::interval support() { return {0, 1}; }
};
using logit_normal =
    lt::location_scale_law<log_odds, lt::normal_variable<>, lt::as_location<lt::location>, lt::as_scale<lt::scale>>;

int main() {
    lt::check_distribution(xgamma{3});
    lt::check_distribution(logit_normal{-0.5, 0.8});
    const lt::type2_censored test{{0.11, 0.19, 0.24, 0.33, 0.38, 0.52}, 8};
    std::cout << median(lt::posterior<xgamma>(test).predictive(lt::remaining_failure{8})) << '\n'
              << median(lt::posterior<logit_normal>(test).predictive(lt::remaining_failure{8})) << '\n';
}
