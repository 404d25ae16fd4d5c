#pragma once

#include <array>
#include <cstddef>

// The power series behind the vector functions, lowest power first. Each is cut where the next term is below 1e-17 of
// the result, over the range that its comment gives.
namespace lifetest::detail::series {

/// sign^k / (first + stride k)!
template <std::size_t Terms>
constexpr std::array<double, Terms> inverse_factorials(int first, int stride, double sign) {
    std::array<double, Terms> terms{};
    double factorial = 1;
    double signed_one = 1;
    for (int k = 0, n = 0; k < static_cast<int>(Terms); ++k, signed_one *= sign) {
        while (n < first + stride * k) {
            factorial *= ++n;
        }
        terms[static_cast<std::size_t>(k)] = signed_one / factorial;
    }
    return terms;
}

/// sign^k / (3 + 2 k)
template <std::size_t Terms>
constexpr std::array<double, Terms> inverse_odds(double sign) {
    std::array<double, Terms> terms{};
    double signed_one = 1;
    for (std::size_t k = 0; k < Terms; ++k, signed_one *= sign) {
        terms[k] = signed_one / static_cast<double>(3 + 2 * k);
    }
    return terms;
}

/// (e^x - 1 - x) / x^2, for |x| up to log(2) / 2 and up to 2.
inline constexpr auto short_exponential = inverse_factorials<12>(2, 1, 1);
inline constexpr auto long_exponential = inverse_factorials<22>(2, 1, 1);

/// In x^2: (x - sin x) / x^3 and (1 - cos x) / x^2, for |x| up to pi / 4.
inline constexpr auto sine = inverse_factorials<8>(3, 2, -1);
inline constexpr auto cosine = inverse_factorials<8>(2, 2, -1);

/// In x^2: (atanh x - x) / x^3 for |x| up to 0.172, and (x - atan x) / x^3 for |x| up to tan(pi / 8).
inline constexpr auto area_tangent = inverse_odds<10>(1);
inline constexpr auto arc_tangent = inverse_odds<20>(-1);

/// (x + 3) (h(x) - x) in (x - 3) / (x + 3), where h is the normal hazard and x is not negative. It is a Chebyshev fit,
/// from tests/numerics/fit_normal_hazard.py.
inline constexpr double normal_hazard_centre = 3;
inline constexpr std::array normal_hazard_excess{
    1.698591929582619,      -0.8415387946870332,     0.017163146774306772,    0.18569957991791414,
    -0.025434750641395026,  -0.05463860594437267,    0.0076997623131083125,   0.01843122499803153,
    -0.0009428858599653566, -0.006371543766967961,   -0.0006340017207229711,  0.002043526201883026,
    0.0006121208123174968,  -0.0005421554740408016,  -0.00032285880822024613, 9.18695053838498e-05,
    0.00012218931093341685, 5.390023173300267e-06,   -3.27380512577405e-05,   -1.0473473071291055e-05,
    4.893400531331622e-06,  3.6670617217901106e-06,  3.35127025973943e-07,    -4.5554003408036604e-07,
    -3.808769188259553e-07, -1.2186714103688495e-07, 8.75111536130135e-08,    5.980396769850392e-08,
    -7.669217745994272e-09, -7.963712369097434e-09};

}  // namespace lifetest::detail::series
