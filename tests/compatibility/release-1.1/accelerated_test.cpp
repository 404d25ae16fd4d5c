// An accelerated test, from the data to a lower bound on the B10 life at the temperature of use.
#include <iostream>

#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    // Ten motors at each of four temperatures (Nelson and Hahn 1972): the hours to failure, and when the test ended.
    const lt::covariate_data motors{{lt::covariate::arrhenius("temp")},
                                    {{{150}, lt::type1_censored{{}, 10, 8064}},
                                     {{170}, lt::type1_censored{{1764, 2772, 3444, 3542, 3780, 4860, 5196}, 10, 5448}},
                                     {{190}, lt::type1_censored{{408, 408, 1344, 1344, 1440}, 10, 1680}},
                                     {{220}, lt::type1_censored{{408, 408, 504, 504, 504}, 10, 528}}}};
    const auto post = lt::posterior<lt::weibull>(motors.at({130}));
    const auto b10 = post.marginal(lt::life_quantile{0.1});
    std::cout << "B10 life " << median(b10) << ", at least " << lt::at_least(b10, 0.95).lower << '\n'
              << "activation energy " << median(post.marginal(lt::coefficient{"temp"})) << '\n'
              << "an hour at 190 is " << median(post.marginal(lt::acceleration_factor{{190}})) << " at 130\n"
              << "common shape: p = " << lt::common_shape_test<lt::weibull>(motors).p_value << '\n';
}
