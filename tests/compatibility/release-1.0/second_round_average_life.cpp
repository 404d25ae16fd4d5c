// Groups of units run to their first failure, under random censoring. Each group that lasts to a threshold supplies
// one more unit: how long will those live on average?
#include <iostream>
#include <vector>

#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    // Made-up hours for 20 groups of three units.
    std::vector<lt::observation> rows;
    for (const double time : {950, 950, 950, 1000, 1000, 1000, 1150, 1150, 1200, 1300, 1400, 1600, 1600, 1950, 2700}) {
        rows.push_back(lt::failed_at(time));
    }
    for (const double time : {50, 150, 850, 1200, 1950}) {
        rows.push_back(lt::censored_at(time));
    }
    const lt::group_minima groups{lt::right_censored{rows}, 3};
    const double threshold = 1250;

    std::cout << "with a known censoring law " << lt::predict_average_life(groups, threshold, lt::exponential{0.00025})
              << "\nwith its product-limit estimate " << lt::predict_average_life(groups, threshold) << '\n';

    // Those are points. The posterior also says how far off they may be.
    const auto posterior = lt::posterior<lt::two_parameter_exponential>(groups);
    const auto average = posterior.predictive(lt::second_round_average(groups, threshold));
    const lt::interval range = lt::equal_tailed(average, 0.95);
    std::cout << "predictive median " << lt::median(average) << ", 95% from " << range.lower << " to " << range.upper
              << '\n';
}
