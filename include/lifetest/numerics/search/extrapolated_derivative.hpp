#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest::detail {

struct derivative_estimate {
    double value = unknown;
    double error = infinity;
};

/// The first, second or third derivative at 0 of the polynomial through 13 even steps from -reach to reach, where `f`
/// is 0 at 0. Its error is the change from the polynomials that leave out the outer points.
inline derivative_estimate derivative_within(curve f, int order, double reach) {
    constexpr std::size_t pairs = 6;
    const double step = reach / pairs;
    // In the square of the distance x, the odd part over x is f' + f''' x^2 / 6 + ..., and the even part over x^2 is
    // f'' / 2 + .... Newton's form of their interpolants gains a term with each pair of points.
    std::array<double, pairs> differences{};
    const auto square = [](std::size_t i) { return static_cast<double>((i + 1) * (i + 1)); };
    std::array<double, 2> basis{1, 0};  // its value and its slope at 0
    double sum = 0;
    std::array<double, 2> last_terms{};
    for (std::size_t i = 0; i < pairs; ++i) {
        const auto x = static_cast<double>(i + 1);
        differences[i] = order == 2 ? (f(x * step) + f(-x * step)) / (x * x) : (f(x * step) - f(-x * step)) / (2 * x);
        for (std::size_t k = 0; k < i; ++k) {
            differences[i] = (differences[i] - differences[k]) / (square(i) - square(k));
        }
        last_terms = {last_terms[1], differences[i] * (order == 3 ? 6 * basis[1] : basis[0])};
        sum += last_terms[1];
        basis = {-square(i) * basis[0], basis[0] - square(i) * basis[1]};
    }
    constexpr double usual_fall = 0.01;  // from one term to the next; it guards against a last term that is 0 by chance
    const double scale = std::pow(step, order);
    return {sum / scale, std::max(std::abs(last_terms[1]), usual_fall * std::abs(last_terms[0])) / scale};
}

/// The same with the reach halved until the error is least. `size` is that against which an error counts, unless the
/// derivative is larger. It is unknown if it never has 7 digits, as at a corner.
inline double extrapolated_derivative(curve f, int order, double reach, double size = 1) {
    constexpr int max_halvings = 16;
    constexpr double ample = 1e-11;
    constexpr double tolerable = 1e-7;
    derivative_estimate best;
    const auto is_within = [&](double share) { return best.error <= share * std::max(size, std::abs(best.value)); };
    for (int halving = 0; halving < max_halvings && !is_within(ample); ++halving, reach /= 2) {
        if (const derivative_estimate next = derivative_within(f, order, reach); next.error < best.error) {
            best = next;
        } else if (is_within(tolerable)) {  // rounding has taken over
            break;
        }
    }
    return is_within(tolerable) ? best.value : unknown;
}

}  // namespace lifetest::detail
