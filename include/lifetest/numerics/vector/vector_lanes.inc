// A pack of `lanes` numbers in the vector extension of GCC and Clang, and its elementary functions. They need no fused
// multiply-add, and keep infinities, NaNs and subnormal numbers as the standard library does.

using pack [[gnu::vector_size(lanes * sizeof(double))]] = double;
using pack_bits [[gnu::vector_size(lanes * sizeof(double))]] = std::uint64_t;

LIFETEST_LANEWISE pack_bits bits_of(pack x) { return reinterpret_cast<pack_bits>(x); }
LIFETEST_LANEWISE pack from_bits(pack_bits x) { return reinterpret_cast<pack>(x); }
LIFETEST_LANEWISE pack splat(double x) { return x - pack{}; }

LIFETEST_LANEWISE pack load(const double* from) {
    pack x;
    __builtin_memcpy(&x, from, sizeof x);
    return x;
}

LIFETEST_LANEWISE void store(pack x, double* to) { __builtin_memcpy(to, &x, sizeof x); }

LIFETEST_LANEWISE pack lane_numbers() {
    static constexpr std::array<double, 8> numbers{0, 1, 2, 3, 4, 5, 6, 7};
    return load(numbers.data());
}

/// Fewer numbers than lanes; the last fills the rest.
inline pack load_some(const double* from, std::size_t count) {
    pack x = splat(*from);
    for (std::size_t i = 1; i < count; ++i) {
        x = lane_numbers() < static_cast<double>(i) ? x : splat(from[i]);
    }
    return x;
}

inline void store_some(pack x, double* to, std::size_t count) {
    // Written lane by lane, or it becomes a call of memcpy.
    LIFETEST_UNROLLED
    for (std::size_t i = 0; i < lanes; ++i) {
        if (i < count) {
            to[i] = x[i];
        }
    }
}

LIFETEST_LANEWISE double total(pack x) {
    double sum = 0;
    LIFETEST_UNROLLED
    for (std::size_t i = 0; i < lanes / 2; ++i) {
        sum += x[i] + x[i + lanes / 2];
    }
    return sum;
}

LIFETEST_LANEWISE pack leading_half(pack x) { return from_bits(bits_of(x) & leading_half_bits); }

#include <lifetest/numerics/vector/horner.inc>

/// Adding it rounds to a whole number, which is then also the last bits of the sum.
inline constexpr double rounder = 0x1.8p52;
inline constexpr unsigned fraction_bits = 52;
inline constexpr std::uint64_t exponent_bias = 1023;

/// log 2 in two parts. The first has so few bits that its product with an exponent is exact.
inline constexpr double ln2_high = 0x1.62e42fep-1;
inline constexpr double ln2_low = 0x1.f473de6af278fp-30;

/// e^x as (1 + excess) * first_scale * second_scale. One scale could not reach the subnormal numbers.
struct split_exponential {
    pack excess;
    pack first_scale;
    pack second_scale;
};

LIFETEST_LANEWISE split_exponential split_exp(pack leading, pack trailing) {
    constexpr double past_range = 750;
    leading = leading < -past_range ? splat(-past_range) : leading;
    leading = leading > past_range ? splat(past_range) : leading;
    const pack rounded = leading * std::numbers::log2e + rounder;
    const pack power = rounded - rounder;
    const pack rest = (leading - power * ln2_high) + (trailing - power * ln2_low);
    const pack_bits half = bits_of(power * 0.5 + rounder);
    return {rest + rest * rest * power_series(series::short_exponential, rest),
            from_bits((half + exponent_bias) << fraction_bits),
            from_bits((bits_of(rounded) - half + exponent_bias) << fraction_bits)};
}

/// The sum of the arguments is never rounded. `trailing` is below 1e-3.
LIFETEST_LANEWISE pack exp_of_sum(pack leading, pack trailing) {
    const split_exponential e = split_exp(leading, trailing);
    return (1 + e.excess) * e.first_scale * e.second_scale;
}

LIFETEST_LANEWISE pack exp_of(pack x) { return exp_of_sum(x, pack{}); }

/// 1 - e^x, for x up to 0.
LIFETEST_LANEWISE pack one_less_exp(pack x) {
    const split_exponential e = split_exp(x, pack{});
    const pack scale = e.first_scale * e.second_scale;
    return (1 - scale) - scale * e.excess;
}

/// x = 2^power (1 + f) with 1 + f between the roots of 1/2 and of 2, and log(1 + f) = 2 atanh(f / (2 + f)).
LIFETEST_LANEWISE pack log_of(pack x) {
    constexpr auto root_half = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
    constexpr std::uint64_t fraction = (std::uint64_t{1} << fraction_bits) - 1;
    constexpr double lift = 0x1p52;  // makes a subnormal number normal
    const auto is_subnormal = x < smallest_normal;
    const pack_bits biased = bits_of(is_subnormal ? x * lift : x) + ((exponent_bias << fraction_bits) - root_half);
    const pack power = from_bits((biased >> fraction_bits) + std::bit_cast<std::uint64_t>(rounder)) -
                       (is_subnormal ? splat(rounder + exponent_bias + fraction_bits) : splat(rounder + exponent_bias));
    const pack f = from_bits((biased & fraction) + root_half) - 1;
    const pack s = f / (2 + f);
    const pack rest = s * (f - 2 * s * s * power_series(series::area_tangent, s * s)) - power * ln2_low;
    const pack ordinary = x < infinity ? power * ln2_high + (f - rest) : x;
    const pack non_positive = x == 0 ? splat(-infinity) : splat(unknown);
    return x > 0 ? ordinary : non_positive;
}

struct sine_and_cosine {
    pack sine;
    pack cosine;
};

/// For angles up to 1e6, with an absolute error of rounding.
LIFETEST_LANEWISE sine_and_cosine turn(pack angle) {
    constexpr double quarter_high = 0x1.921fb544p0;
    constexpr double quarter_low = 0x1.0b4611a626331p-34;
    const pack rounded = angle * (2 * std::numbers::inv_pi) + rounder;
    const pack quarters = rounded - rounder;
    const pack rest = (angle - quarters * quarter_high) - quarters * quarter_low;
    const pack square = rest * rest;
    const pack sine = rest - rest * square * power_series(series::sine, square);
    const pack cosine = 1 - square * power_series(series::cosine, square);
    const auto is_odd = (bits_of(rounded) & 1) != 0;
    const pack_bits sign = (bits_of(rounded) & 2) << 62;
    return {from_bits(bits_of(is_odd ? cosine : sine) ^ sign), from_bits(bits_of(is_odd ? -sine : cosine) ^ sign)};
}

/// The angle of the point (x, y), for a positive y.
LIFETEST_LANEWISE pack angle_of(pack y, pack x) {
    constexpr double pi = std::numbers::pi;
    const pack across = x < 0 ? -x : x;
    const pack shorter = y < across ? y : across;
    const pack longer = y < across ? across : y;
    const auto is_wide = shorter > (std::numbers::sqrt2 - 1) * longer;
    const pack ratio = (is_wide ? shorter - longer : shorter) / (is_wide ? shorter + longer : longer);
    const pack square = ratio * ratio;
    const pack in_octant =
        (is_wide ? splat(pi / 4) : pack{}) + (ratio - ratio * square * power_series(series::arc_tangent, square));
    const pack in_quadrant = y < across ? in_octant : pi / 2 - in_octant;
    return x < 0 ? pi - in_quadrant : in_quadrant;
}

/// Scalar code can be five times slower while the upper halves of the registers are in use. Below -O2, and at -Os, g++
/// does not clear them itself.
LIFETEST_LANEWISE void leave_vectors() { __builtin_ia32_vzeroupper(); }
