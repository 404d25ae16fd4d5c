#include <array>
#include <cmath>
#include <iostream>
#include <span>
#include <vector>

#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

// A machine that is repaired after each failure, and expects (t / scale)^shape failures by the time t.
struct repaired_machine {
    std::vector<double> failures;
    double watched = 0;

    static constexpr auto parameter_list() {
        return std::array{lt::parameter_spec{lt::shape}, lt::parameter_spec{lt::scale}};
    }
    static std::array<double, 2> parameters() { return {1, 100}; }

    [[nodiscard]] double log_likelihood(std::span<const double> values) const {
        const double shape = values[0];
        const double scale = values[1];
        double sum = -std::pow(watched / scale, shape);
        for (const double time : failures) {
            sum += std::log(shape / time) + shape * std::log(time / scale);
        }
        return sum;
    }

    // The time to a new machine's first failure.
    static lt::weibull life(std::span<const double> values) { return {values[0], values[1]}; }
};

int main() {
    const repaired_machine model{{310, 560, 720, 850, 910, 1040, 1090, 1170}, 1200};
    const auto best = lt::fit(model);
    const auto [lower, upper] = best.confidence_interval(lt::shape);
    std::cout << "shape " << best.estimate(lt::shape) << " (" << lower << " to " << upper << ")\n";

    const auto post = lt::posterior(model, lt::shape = lt::gamma_prior{2, 1});
    const auto expected_by_1500 = [](std::span<const double> values) { return std::pow(1500 / values[1], values[0]); };
    std::cout << "failures expected by 1500: " << median(post.marginal(expected_by_1500)) << '\n'
              << "first failure of a new machine: " << median(post.predictive(lt::future_failure{1, 1})) << '\n';
}
