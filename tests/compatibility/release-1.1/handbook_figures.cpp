// The figures that standards and handbooks name: confidence bounds, a demonstration plan, rank regression, and an
// estimate from inspections.
#include <iostream>

#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    // Twenty units ran for 1,000 hours, and none failed.
    const lt::type1_censored quiet{{}, 20, 1000};
    const auto assumed = lt::chi_square_bounds<lt::weibull>(quiet, lt::shape = lt::known{2});
    std::cout << "scale above " << assumed.limits(lt::scale).lower_bound(0.9) << '\n';

    // To show 95% reliability at 500 hours with 90% confidence, allowing one failure:
    const auto plan = lt::plan_demonstration<lt::weibull>({500, 0.95, 0.9, 1}, lt::shape = lt::known{2});
    std::cout << plan.units_for(1000) << " units for 1000 hours, or 10 for " << plan.duration_for(10) << '\n';

    // Six of ten failed. Three lower bounds on the B10 life:
    const lt::type2_censored test{{420, 610, 750, 810, 980, 1150}, 10};
    const auto fitted = lt::fit<lt::weibull>(test);
    const lt::life_quantile b10{0.1};
    std::cout << "likelihood ratio " << fitted.lower_bound(b10, 0.9) << ", Wald " << fitted.wald(b10).lower_bound(0.9)
              << ", bootstrap-t " << lt::bootstrap(fitted, test, b10).bootstrap_t().lower_bound(0.9) << '\n'
              << "covariance " << fitted.covariance(lt::shape, lt::scale) << '\n';

    const auto line = lt::fit_by_ranks<lt::weibull>(test, lt::regression_direction::x_on_y);
    std::cout << "shape by ranks " << line.distribution().shape() << ", correlation " << line.correlation() << '\n';

    const lt::field_data inspected{{lt::failed_before(100), lt::failed_between(100, 300, 2),
                                    lt::failed_between(200, 400), lt::censored_at(300, 2), lt::censored_at(400, 4)}};
    std::cout << "surviving 300 hours " << lt::turnbull{inspected}.survival(300) << '\n';
}
