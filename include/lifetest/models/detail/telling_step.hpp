#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/model/parameter_values.hpp>

namespace lifetest::detail {

/// The size of a step in one parameter that changes log H by about 1 somewhere in the body of a law. A real parameter,
/// unlike a logarithm, may have any. `stepped` gives the values after a step, and `first` is a guess.
template <on_demand = 0>
double telling_step(const family& law, function_ref<parameter_values(double step)> stepped, double first,
                    double largest = infinity) {
    constexpr std::array log_cumulatives{-2.0, 0.0, 2.5};
    constexpr double slight = 1.0 / 64;  // a change so small is in proportion to its step
    constexpr double leap = 64;
    constexpr int max_leaps = 12;
    std::array<double, log_cumulatives.size()> times{};
    std::array<double, log_cumulatives.size()> before{};
    const parameter_values start = stepped(0);
    for (std::size_t i = 0; i < times.size(); ++i) {
        times[i] = law.time_at_log_cumulative(start, log_cumulatives[i]).value;
        before[i] = law.log_cumulative_hazard(start, times[i]);
    }
    double step = first;
    for (int leaps = 0; leaps < max_leaps; ++leaps) {
        const parameter_values there = stepped(step * slight);
        double change = 0;
        for (std::size_t i = 0; i < times.size(); ++i) {
            change = larger(change, std::abs(law.log_cumulative_hazard(there, times[i]) - before[i]) / slight);
        }
        const double factor = is_nan(change) ? 1 / leap : std::clamp(1 / change, 1 / leap, leap);
        step = std::min(step * factor, largest);
        if (step == largest || (factor > 1 / leap && factor < leap)) {
            return step;
        }
    }
    return first;
}

}  // namespace lifetest::detail
