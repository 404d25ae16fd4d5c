#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>

#include <lifetest/numerics/log_space.hpp>
#include <lifetest/numerics/vector/kernel_table.hpp>
#include <lifetest/numerics/vector/series.hpp>

// The kernels are written once, in the .inc files, and compiled here for each instruction set. So a program needs no
// flag to get them, and still runs on a processor that has none.

#ifdef __GNUC__
#define LIFETEST_LANEWISE [[gnu::always_inline]] inline
#define LIFETEST_UNROLLED _Pragma("GCC unroll 16")
#else
#define LIFETEST_LANEWISE inline
#define LIFETEST_UNROLLED
#endif

// On Windows, g++ does not align the stack for these vectors.
#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
#define LIFETEST_X86_VECTORS
#endif

namespace lifetest::detail {

/// The sign, the exponent and 25 bits of the fraction of a double, whose square is exact.
inline constexpr std::uint64_t leading_half_bits = ~std::uint64_t{0} << 27U;
inline constexpr double smallest_normal = std::numeric_limits<double>::min();

// clang-format off
namespace portable {
#include <lifetest/numerics/vector/scalar_lanes.inc>
#include <lifetest/numerics/vector/all_kernels.inc>
}  // namespace portable

#ifdef LIFETEST_X86_VECTORS

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

namespace avx2 {
inline constexpr std::size_t lanes = 4;
#include <lifetest/numerics/vector/vector_lanes.inc>
#include <lifetest/numerics/vector/all_kernels.inc>
}  // namespace avx2

#ifdef __clang__
#pragma clang attribute pop
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,fma"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq")
#endif

namespace avx512 {
inline constexpr std::size_t lanes = 8;
#include <lifetest/numerics/vector/vector_lanes.inc>
#include <lifetest/numerics/vector/all_kernels.inc>
}  // namespace avx512

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

#endif
// clang-format on

enum class instruction_set { portable, avx2, avx512 };

/// Null if this build or this processor lacks the instructions.
inline const kernel_table* kernels_for(instruction_set wanted) {
#ifdef LIFETEST_X86_VECTORS
    __builtin_cpu_init();
    if (wanted == instruction_set::avx2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return &avx2::table;
    }
    if (wanted == instruction_set::avx512 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
        return &avx512::table;
    }
#endif
    return wanted == instruction_set::portable ? &portable::table : nullptr;
}

/// The widest that can run.
inline const kernel_table& kernels() {
    static const kernel_table* const best = [] {
        const kernel_table* wide = kernels_for(instruction_set::avx512);
        wide = wide != nullptr ? wide : kernels_for(instruction_set::avx2);
        return wide != nullptr ? wide : &portable::table;
    }();
    return *best;
}

/// The sum of weight * value.
inline double weighted_sum(const double* weights, const double* values, std::size_t size) {
    double sum = 0;
    kernels().weighted_rows(weights, size, values, 1, 1, &sum);
    return sum;
}

}  // namespace lifetest::detail

#undef LIFETEST_LANEWISE
#undef LIFETEST_UNROLLED
#undef LIFETEST_X86_VECTORS
