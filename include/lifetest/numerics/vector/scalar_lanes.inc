// A pack of one number, and its functions from the standard library. vector_lanes.inc has the same names.

using pack = double;
inline constexpr std::size_t lanes = 1;

LIFETEST_LANEWISE pack splat(double x) { return x; }
LIFETEST_LANEWISE pack load(const double* from) { return *from; }
LIFETEST_LANEWISE pack load_some(const double* from, std::size_t /*count*/) { return *from; }
LIFETEST_LANEWISE void store(pack x, double* to) { *to = x; }
LIFETEST_LANEWISE void store_some(pack x, double* to, std::size_t /*count*/) { *to = x; }
LIFETEST_LANEWISE pack lane_numbers() { return 0; }
LIFETEST_LANEWISE double total(pack x) { return x; }
LIFETEST_LANEWISE pack leading_half(pack x) {
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(x) & leading_half_bits);
}

LIFETEST_LANEWISE pack exp_of(pack x) { return std::exp(x); }
LIFETEST_LANEWISE pack exp_of_sum(pack leading, pack trailing) { return std::exp(leading) * std::exp(trailing); }
LIFETEST_LANEWISE pack one_less_exp(pack x) { return -std::expm1(x); }
LIFETEST_LANEWISE pack log_of(pack x) { return std::log(x); }

struct sine_and_cosine {
    pack sine;
    pack cosine;
};

LIFETEST_LANEWISE sine_and_cosine turn(pack angle) { return {std::sin(angle), std::cos(angle)}; }
LIFETEST_LANEWISE pack angle_of(pack y, pack x) { return std::atan2(y, x); }

#include <lifetest/numerics/vector/horner.inc>

LIFETEST_LANEWISE void leave_vectors() {}
