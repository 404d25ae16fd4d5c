#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>

#include <boost/multiprecision/cpp_int.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/errors.hpp>

namespace lifetest::detail {

/// mantissa * 2^exponent. Sums and products of doubles are exact in this form.
struct dyadic {
    using integer =
        boost::multiprecision::number<boost::multiprecision::cpp_int_backend<512>, boost::multiprecision::et_off>;

    integer mantissa = 0;
    int exponent = 0;

    static dyadic of(double finite) {
        constexpr int digits = std::numeric_limits<double>::digits;
        int power = 0;
        const double fraction = std::frexp(finite, &power);
        return {static_cast<std::int64_t>(std::ldexp(fraction, digits)), power - digits};
    }

    dyadic& operator+=(const dyadic& other) {
        if (other.exponent < exponent) {
            mantissa <<= exponent - other.exponent;
            exponent = other.exponent;
        }
        mantissa += other.mantissa << (other.exponent - exponent);
        return *this;
    }

    friend dyadic operator*(const dyadic& a, const dyadic& b) {
        return {a.mantissa * b.mantissa, a.exponent + b.exponent};
    }

    /// The leading digits and their power of two, apart, since the product may be beyond a double.
    [[nodiscard]] std::pair<double, int> rounded() const {
        if (mantissa == 0) {
            return {0, 0};
        }
        const integer size = abs(mantissa);
        const int dropped = std::max(0, static_cast<int>(msb(size)) - 63);
        const auto leading = static_cast<double>(static_cast<std::uint64_t>(size >> dropped));
        return {mantissa < 0 ? -leading : leading, exponent + dropped};
    }
};

/// A count, a sum and a sum of squares with no rounding, so that neither order nor grouping changes a bit of them.
struct exact_moments {
    std::uint64_t count = 0;
    std::uint64_t not_finite = 0;  ///< of `count`; these are left out of the sums
    dyadic sum;
    dyadic squares;

    void add(double value) {
        ++count;
        if (!is_finite(value)) {
            ++not_finite;
        } else if (value != 0) {
            const dyadic exact = dyadic::of(value);
            sum += exact;
            squares += exact * exact;
        }
    }

    void merge(const exact_moments& other) {
        count += other.count;
        not_finite += other.not_finite;
        sum += other.sum;
        squares += other.squares;
    }

    [[nodiscard]] double mean() const {
        const auto [leading, power] = sum.rounded();
        return std::ldexp(leading / static_cast<double>(count), power);
    }

    /// The standard error of the mean: infinite for a single value, which shows no spread.
    [[nodiscard]] double standard_error() const {
        if (count < 2) {
            return std::numeric_limits<double>::infinity();
        }
        dyadic spread = dyadic{count} * squares;
        spread += dyadic{-1} * sum * sum;
        const auto [leading, power] = spread.rounded();
        const auto n = static_cast<double>(count);
        return std::ldexp(std::sqrt(std::ldexp(std::max(0.0, leading), power % 2) / (n - 1)) / n, power / 2);
    }
};

}  // namespace lifetest::detail
