#include <algorithm>
#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

#include <lifetest/numerics/approximation/piecewise_polynomial.hpp>
#include <lifetest/numerics/approximation/recombination.hpp>

#include "support/checks.hpp"

namespace approximation_test {

namespace numerics = lifetest::detail;

TEST_CASE("pieces follow an analytic function with few calls, and leave a corner to the function") {
    std::size_t calls = 0;
    const auto curve = [](double x) { return std::log1p(std::exp(x)) + std::abs(x - 7.3); };
    const numerics::piecewise_polynomial<> pieces{[&](double x) { return ++calls, curve(x); }, 0, 1, 0};
    double worst = 0;
    for (int i = -20'000; i <= 20'000; ++i) {
        worst = std::max(worst, std::abs(pieces(i / 1e3) / curve(i / 1e3) - 1));
    }
    CHECK(worst < 1e-14);
    CHECK(calls < 1000);
}

TEST_CASE("recombination keeps the sums of some functions on as many points") {
    constexpr std::size_t size = 10;
    std::mt19937_64 engine{2};
    std::uniform_real_distribution spread{-1.0, 1.0};
    const std::size_t count = GENERATE(11U, 20U, 21U, 5000U);
    const bool is_on_line = GENERATE(false, true);
    std::vector<double> xs;
    std::vector<double> ys;
    std::vector<double> weights;
    while (xs.size() < count) {
        xs.push_back(spread(engine));
        ys.push_back(is_on_line ? xs.back() / 2 : spread(engine));
        weights.push_back(std::exp(5 * spread(engine)));
    }
    const auto cubics = [&](std::size_t at, double* values) {
        for (int i = 0; i <= 3; ++i) {
            for (int j = 0; i + j <= 3; ++j) {
                *values++ = std::pow(xs[at], i) * std::pow(ys[at], j);
            }
        }
    };
    const auto sums = [&](const std::vector<double>& masses) {
        std::vector<double> totals(size);
        std::vector<double> values(size);
        for (std::size_t at = 0; at < count; ++at) {
            cubics(at, values.data());
            for (std::size_t k = 0; k < size; ++k) {
                totals[k] += masses[at] * values[k];
            }
        }
        return totals;
    };
    const std::vector<double> fewer = numerics::recombine(weights, size, cubics);
    CHECK(*std::min_element(fewer.begin(), fewer.end()) == 0);
    CHECK(std::count_if(fewer.begin(), fewer.end(), [](double mass) { return mass > 0; }) == (is_on_line ? 4 : 10));
    const std::vector<double> exact = sums(weights);
    for (std::size_t k = 0; k < size; ++k) {
        CHECK_THAT(sums(fewer)[k], support::within(exact[k], 1e-13 * exact[0]));
    }
}

}  // namespace approximation_test
