#pragma once

#include <array>
#include <cstddef>

#include <lifetest/core/concepts.hpp>
#include <lifetest/core/errors.hpp>
#include <lifetest/distributions/detail/structure.hpp>
#include <lifetest/distributions/standard_variables.hpp>
#include <lifetest/numerics/search/differences.hpp>

// The `standard_law` of a user's Z.

namespace lifetest::detail {

/// The first two derivatives of the log density, to about eleven and nine digits.
template <life_distribution Z>
derivatives score_of(const Z& variable, double z) {
    constexpr double step = 1.0 / 64;  // for a density that changes over a distance of 1
    return differentiate([&](double x) { return variable.log_pdf(x); }, z, variable.log_pdf(z), step);
}

/// The log density for a `Sign` of 0, and else the log cdf (1) or the log survival function (-1).
template <life_distribution Z, int Sign>
void own_loop(instruction_set /*set*/, const double* z, std::size_t size, const derivative_arrays& result) {
    const Z variable{};
    for (std::size_t i = 0; i < size; ++i) {
        const double x = z[i];
        const bool needs_score = (Sign == 0 ? result.first : result.second) != nullptr;
        derivatives found = needs_score ? score_of(variable, x) : derivatives{};
        if constexpr (Sign == 0) {
            result.value[i] = variable.log_pdf(x);
        } else {
            result.value[i] = Sign > 0 ? variable.log_cdf(x) : variable.log_survival(x);
            const double slope = result.first != nullptr ? Sign * std::exp(variable.log_pdf(x) - result.value[i]) : 0;
            found = {slope, slope * (found.first - slope)};
        }
        if (result.first != nullptr) {
            result.first[i] = found.first;
        }
        if (result.second != nullptr) {
            result.second[i] = found.second;
        }
    }
}

/// Refuses a tail that the slope of the log density belies, where other orders have long parted from it.
template <life_distribution Z>
tail_kind checked_tail(const Z& variable, tail_order order, double side) {
    constexpr double largest_miss = 0.1;  // terms of a lower order are below this share by then
    struct expectation {
        tail_kind kind;
        double distance;
        double slope;
    };
    constexpr std::array all{expectation{tail_kind::exponential, 25, 1}, expectation{tail_kind::gaussian, 25, 25},
                             expectation{tail_kind::double_exponential, 5, 148.4}};
    const auto [kind, distance, slope] = all.at(static_cast<std::size_t>(order));
    if (const double found = -side * score_of(variable, side * distance).first;
        !(std::abs(found / slope - 1) < largest_miss)) {
        reject(concat({"the fall of the log density of Z at ", side * distance}), found,
               {"be about ", slope, " for each unit, as its tails() declares"});
    }
    return kind;
}

template <life_distribution Z>
void require_log_concave(const Z& variable) {
    constexpr int reach = 40;          // in quarters
    constexpr double rounding = 1e-6;  // of a second difference
    for (int quarters = -reach; quarters <= reach; ++quarters) {
        if (const double curvature = score_of(variable, quarters / 4.0).second; curvature > rounding) {
            reject(concat({"the second derivative of the log density of Z at ", quarters / 4.0}), curvature,
                   "not be positive if Z has tails(); leave that member out");
        }
    }
}

template <life_distribution Z>
const standard_law& own_variable() {
    static const standard_law law = [] {
        const Z variable{};
        standard_law result{tail_kind::undeclared,
                            tail_kind::undeclared,
                            {{}, own_loop<Z, 0>},
                            {{}, own_loop<Z, 1>},
                            {{}, own_loop<Z, -1>},
                            -variable.log_survival(0),
                            [](double log_cumulative) { return time_at_log_cumulative(Z{}, log_cumulative).value; }};
        if (const interval range = variable.support(); is_finite(range.lower) || is_finite(range.upper)) {
            reject("an end of the support of Z", is_finite(range.lower) ? range.lower : range.upper, "be infinite");
        }
        if constexpr (requires { variable.tails(); }) {
            const tail_orders_of_variable declared = variable.tails();
            result.left = checked_tail(variable, declared.lower, -1);
            result.right = checked_tail(variable, declared.upper, 1);
            require_log_concave(variable);
        }
        return result;
    }();
    return law;
}

}  // namespace lifetest::detail
